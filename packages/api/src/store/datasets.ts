import type { RecordsDescription } from "@edtwin/records";
import type { VisitTable } from "@edtwin/sim";
import type { Dataset as DatasetRow } from "../generated/prisma/client.ts";
import { sha256 } from "../hash.ts";
import type { PackedDataset } from "./packed-dataset.ts";
import { asJson, isId, isSet, type NameFilter, nameFilter, type PageRequest, pageQuery, type Tenant } from "./store.ts";
import { decodeChunks } from "./visit-chunks.ts";

export interface Dataset extends RecordsDescription {
  readonly id: string;
  readonly name: string;
  readonly createdAt: Date;
  /** The department that it is a snapshot of. */
  readonly departmentId: string | null;
}

function fromRow({ id, name, createdAt, departmentId, description }: DatasetRow): Dataset {
  return { ...(description as unknown as RecordsDescription), id, name, createdAt, departmentId };
}

export function datasetHash(name: string, { hash }: PackedDataset, departmentId = ""): string {
  return sha256(JSON.stringify([name, hash]), departmentId);
}

/** How many visits are stored. For a sample of stays, that counts its generated arrivals. */
export function storedLength({ sample, visits }: RecordsDescription): number {
  return sample?.generated?.arrivals ?? visits;
}

/** The same file under the same name gives the dataset that is already there, and so its cached evaluations. */
export async function saveDataset(
  { db, hospitalId }: Tenant,
  name: string,
  packed: PackedDataset,
  departmentId?: string,
): Promise<Dataset> {
  const { description, chunks } = packed;
  const hash = datasetHash(name, packed, departmentId);
  const data = { hospitalId, departmentId, name, hash, description: asJson(description) };
  const { count } = await db.dataset.createMany({ data, skipDuplicates: true });
  const row = await db.dataset.findUniqueOrThrow({ where: { hospitalId_hash: { hospitalId, hash } } });
  for (const [position, bytes] of count === 0 ? [] : chunks.entries()) {
    await db.datasetChunk.createMany({ data: { hospitalId, datasetId: row.id, position, bytes } });
  }
  return fromRow(row);
}

export async function findDatasets({ db, hospitalId }: Tenant, ids: readonly string[]): Promise<Dataset[]> {
  return (await db.dataset.findMany({ where: { id: { in: ids.filter(isId) }, hospitalId } })).map(fromRow);
}

export async function findDataset(tenant: Tenant, id: string): Promise<Dataset | undefined> {
  return (await findDatasets(tenant, [id]))[0];
}

export async function listDatasets(
  { db, hospitalId }: Tenant,
  page: PageRequest<NameFilter & { hasDepartment?: boolean | null }>,
): Promise<Dataset[]> {
  const where = { hospitalId, name: nameFilter(page), departmentId: isSet(page.filter?.hasDepartment) };
  return (await db.dataset.findMany(pageQuery(page, where))).map(fromRow);
}

export async function snapshotIds({ db, hospitalId }: Tenant, departmentId: string): Promise<string[]> {
  return (await db.dataset.findMany({ where: { hospitalId, departmentId }, select: { id: true } })).map(({ id }) => id);
}

export async function setDatasetName({ db, hospitalId }: Tenant, id: string, name: string): Promise<void> {
  await db.dataset.updateMany({ where: { id, hospitalId }, data: { name } });
}

export function countDatasets({ db, hospitalId }: Tenant): Promise<number> {
  return db.dataset.count({ where: { hospitalId } });
}

/** It waits for the step of any run on the dataset. All that derives from it follows by its foreign key. */
export async function removeDataset({ db, hospitalId }: Tenant, id: string): Promise<void> {
  await db.$executeRaw`select pg_advisory_xact_lock(hashtextextended(${id}, 0))`;
  await db.dataset.deleteMany({ where: { id, hospitalId } });
}

/** Visits as they are stored. Decoding them takes long enough to be left to a thread. */
export interface EncodedVisits {
  readonly chunks: readonly Uint8Array[];
  readonly length: number;
}

export async function loadEncodedVisits({ db, hospitalId }: Tenant, dataset: Dataset): Promise<EncodedVisits> {
  const rows = await db.datasetChunk.findMany({
    where: { hospitalId, datasetId: dataset.id },
    orderBy: { position: "asc" },
  });
  return { chunks: rows.map(({ bytes }) => bytes), length: storedLength(dataset) };
}

export async function loadVisits(tenant: Tenant, dataset: Dataset): Promise<VisitTable> {
  const { chunks, length } = await loadEncodedVisits(tenant, dataset);
  return decodeChunks(chunks, length);
}
