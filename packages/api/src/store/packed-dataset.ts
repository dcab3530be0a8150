import {
  describeVisits,
  type Export,
  type ReadOptions,
  type RecordsDescription,
  readVisits,
  requireOneReplication,
} from "@edtwin/records";
import type { VisitTable } from "@edtwin/sim";
import { sha256 } from "../hash.ts";
import { encodeChunks } from "./visit-chunks.ts";

/** A file's visits, ready to be stored. */
export interface PackedDataset {
  readonly description: RecordsDescription;
  readonly chunks: readonly Uint8Array<ArrayBuffer>[];
  /** Of the description and the chunks. */
  readonly hash: string;
}

export async function packDataset(file: Export, options: ReadOptions): Promise<PackedDataset> {
  const records = await readVisits(file, options);
  requireOneReplication(file.name, records);
  return packVisits(records.visits, records.description);
}

/** For visits that come from no one file. */
export function packSnapshot(visits: VisitTable, timezone: string): PackedDataset {
  return packVisits(visits, describeVisits(visits, timezone));
}

export function packVisits(visits: VisitTable, description: RecordsDescription): PackedDataset {
  const chunks = encodeChunks(visits);
  return { description, chunks, hash: sha256(JSON.stringify(description), ...chunks) };
}
