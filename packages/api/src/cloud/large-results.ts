/** A result that does not fit a message or a function's answer waits in the bucket. Years of a daily series give such. */
import { randomUUID } from "node:crypto";
import { sum } from "@edtwin/sim";
import type { JobRef, JobResult } from "../evaluation/executor.ts";
import { type Bucket, KEYS } from "./bucket.ts";
import { jsonBytes, LIMITS } from "./limits.ts";
import type { Pack, SentResult } from "./packs.ts";
import { inGroups } from "./queues.ts";

/** Room for what surrounds the results. */
const ENVELOPE_BYTES = 4096;

/** It lies among the bundle's parts, and so is deleted with its dataset. */
async function store(bucket: Bucket, { pieces }: Pack, result: JobResult): Promise<SentResult> {
  const { hospitalId, runId, id, isTrial }: JobRef = result;
  const { bundle } = pieces.find((piece) => piece.id === id) ?? pieces[0];
  const storedAt = `${KEYS.parts(bundle)}results/${randomUUID()}`;
  await bucket.put(storedAt, JSON.stringify(result));
  return { hospitalId, runId, id, isTrial, storedAt };
}

/** The results of each message to send. */
export async function fitMessages(bucket: Bucket, pack: Pack, results: readonly JobResult[]): Promise<SentResult[][]> {
  const room = LIMITS.messageBytes - ENVELOPE_BYTES;
  const sent = await Promise.all(
    results.map(async (result) => (jsonBytes(result) > room ? store(bucket, pack, result) : result)),
  );
  return inGroups(sent, jsonBytes, room, sent.length);
}

/** The results as one answer to a direct invocation can hold them. */
export async function fitPayload(bucket: Bucket, pack: Pack, results: readonly JobResult[]): Promise<SentResult[]> {
  if (sum(results.map(jsonBytes)) <= LIMITS.payloadBytes - ENVELOPE_BYTES) return [...results];
  return Promise.all(results.map((result) => store(bucket, pack, result)));
}

/** One that has gone from the bucket counts as lost, and is made again. */
export async function fetchResults(bucket: Bucket, sent: readonly SentResult[]): Promise<JobResult[]> {
  const fetchOne = async (result: SentResult): Promise<JobResult[]> => {
    if (!("storedAt" in result)) return [result];
    const bytes = await bucket.get(result.storedAt);
    return bytes ? [JSON.parse(Buffer.from(bytes).toString())] : [];
  };
  return (await Promise.all(sent.map(fetchOne))).flat();
}
