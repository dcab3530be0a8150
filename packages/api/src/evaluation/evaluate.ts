/** What every evaluator does, in a thread or in a Lambda function. It never touches the database. */

import { gunzipSync } from "node:zlib";
import type { Tallied } from "@edtwin/sim";
import { ENGINE_VERSION } from "@edtwin/sim";
import type { AnyEvaluator } from "@edtwin/twin";
import { evaluatorOf } from "@edtwin/twin";
import { LRUCache } from "lru-cache";
import type { Evaluated, JobRequest } from "./executor.ts";

const open = new LRUCache<string, AnyEvaluator>({ max: 12 });

/** Undefined if the bundle is not in memory and `bytes` are not given. The least recently used one is dropped. */
export function evaluatorFor(hash: string, bytes?: Uint8Array): AnyEvaluator | undefined {
  const evaluator = open.get(hash) ?? (bytes && unpackBundle(bytes));
  if (evaluator) open.set(hash, evaluator);
  return evaluator;
}

export function unpackBundle(bytes: Uint8Array): AnyEvaluator {
  return evaluatorOf(JSON.parse(gunzipSync(bytes).toString()));
}

export function requireEngine({ engineVersion = 1 }: JobRequest): void {
  if (engineVersion !== ENGINE_VERSION)
    throw new Error(`This is engine version ${ENGINE_VERSION}, and the work is for ${engineVersion}.`);
}

export function evaluate(evaluator: AnyEvaluator, request: JobRequest, parts?: readonly Tallied[]): Evaluated {
  requireEngine(request);
  const started = performance.now();
  return { ...evaluator.evaluate(request, parts), seconds: (performance.now() - started) / 1000 };
}

export function forgetBundles(hashes: readonly string[]): void {
  for (const hash of hashes) open.delete(hash);
}
