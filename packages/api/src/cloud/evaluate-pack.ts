/** An evaluator function's work. */

import { ENGINE_VERSION, type Evaluator, InputError, sum, type Tallied } from "@edtwin/sim";
import { evaluate, evaluatorFor, requireEngine } from "../evaluation/evaluate.ts";
import type { Evaluated, JobResult } from "../evaluation/executor.ts";
import { sha256 } from "../hash.ts";
import { type Bucket, KEYS } from "./bucket.ts";
import { failureOf, MESSAGE_VERSION, type Pack, type Piece } from "./packs.ts";

const textOf = (bytes: Uint8Array | undefined): string => Buffer.from(bytes ?? []).toString();

/**
 * Undefined unless the other parts are there. Each part is stored before the others are looked for, and S3 lists what has
 * been stored, so at least one evaluator sees them all.
 */
async function evaluatePart(
  bucket: Bucket,
  evaluator: Evaluator,
  piece: Piece,
  part: NonNullable<Piece["part"]>,
): Promise<Evaluated | undefined> {
  const folder = `${KEYS.parts(piece.bundle)}${sha256(JSON.stringify([piece.request, part.parts]))}/`;
  const started = performance.now();
  const own = evaluator.tally(piece.request, part);
  await bucket.put(
    folder + part.from,
    JSON.stringify({ ...own, from: part.from, seconds: (performance.now() - started) / 1000 }),
  );
  const keys = await bucket.list(folder);
  if (keys.length < part.parts) return undefined;
  const parts: (Tallied & { from: number; seconds: number })[] = await Promise.all(
    keys.map(async (key) => JSON.parse(textOf(await bucket.get(key)))),
  );
  const whole = evaluate(
    evaluator,
    piece.request,
    parts.sort((a, b) => a.from - b.from),
  );
  return { ...whole, seconds: whole.seconds + sum(parts.map(({ seconds }) => seconds)) };
}

async function evaluatePiece(bucket: Bucket, piece: Piece): Promise<JobResult[]> {
  const { hospitalId, runId, id, isTrial, bundle, request, part } = piece;
  try {
    requireEngine(request);
    const evaluator = evaluatorFor(bundle) ?? evaluatorFor(bundle, await bucket.get(KEYS.bundle(bundle)));
    if (!evaluator) return [failureOf(piece, "The evaluator finds no such bundle in its bucket.")];
    const evaluated = part
      ? await evaluatePart(bucket, evaluator as Evaluator, piece, part)
      : evaluate(evaluator, request);
    return evaluated ? [{ hospitalId, runId, id, isTrial, evaluated }] : [];
  } catch (error) {
    return [failureOf(piece, (error as Error).message, error instanceof InputError)];
  }
}

export async function evaluatePack(bucket: Bucket, pack: Pack): Promise<JobResult[]> {
  if (pack.version !== MESSAGE_VERSION) {
    const message = `The evaluator has engine ${ENGINE_VERSION} and reads messages of version ${MESSAGE_VERSION}, not ${pack.version}.`;
    return pack.pieces.map((piece) => failureOf(piece, message));
  }
  const results: JobResult[] = [];
  for (const piece of pack.pieces) results.push(...(await evaluatePiece(bucket, piece)));
  return results;
}

/** A message cannot be taken out of a queue, so a run that has stopped leaves the time in the bucket. */
export async function isWithdrawn(bucket: Bucket, { runId, sentAt }: Pack): Promise<boolean> {
  return sentAt <= Number(textOf(await bucket.get(KEYS.withdrawn(runId))));
}
