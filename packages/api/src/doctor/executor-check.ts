/** Tries an executor with a small made-up evaluation. */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { builtInModel, ENGINE_VERSION } from "@edtwin/sim";
import { SetupError } from "../errors.ts";
import type { ExecutorPorts, JobResult } from "../evaluation/executor.ts";
import { type ExecutorName, executorNamed } from "../executors/by-name.ts";
import { ThreadExecutor } from "../executors/threads.ts";
import { createLog } from "../log.ts";
import { withPackedBundles } from "../store/bundles.ts";
import { type Finding, ok, warning } from "./check.ts";

const ANSWER_SECONDS = 60;

async function evaluateOnce(name: ExecutorName): Promise<void> {
  const { source, fileName } = builtInModel("bed-demand");
  const series = { firstDay: 0, groups: [{ counts: [100, 100, 100] }], beds: { ward: [1, 2, 3] } };
  const id = randomUUID();
  const [{ hash, bytes }] = withPackedBundles(id, (keep) =>
    keep({ kind: "beds", model: { source, fileName }, series }),
  ).bundles;
  let deliver: ExecutorPorts["deliver"] = () => {};
  const answered = new Promise<readonly JobResult[]>((resolve) => {
    deliver = resolve;
  });
  const create = (await executorNamed(name)) ?? ((ports: ExecutorPorts) => new ThreadExecutor(1, ports));
  const executor = create({ log: createLog("silent"), loadBundle: async () => bytes, deliver });
  try {
    const request = { parameters: {}, seed: 1, firstReplication: 0, replications: 1, engineVersion: ENGINE_VERSION };
    await executor.submit([{ hospitalId: id, runId: id, id: "0", isTrial: true, bundle: hash, patients: 0, request }]);
    const [result] = await Promise.race([answered, sleep(1000 * ANSWER_SECONDS, [], { ref: false })]);
    if (!result) throw new SetupError(`No answer came in ${ANSWER_SECONDS} seconds.`);
    if ("failure" in result) throw new SetupError(result.failure.message);
  } finally {
    await executor.forget([hash]).finally(() => executor.close());
  }
}

/** It sends no evaluation, since listening for the answer would take those of a running server. */
async function examineQueues(): Promise<Finding> {
  const [{ Bucket, KEYS }, { Queues }, { LIMITS }, { setting }] = await Promise.all([
    import("../cloud/bucket.ts"),
    import("../cloud/queues.ts"),
    import("../cloud/limits.ts"),
    import("../cloud/settings.ts"),
  ]);
  const [bucket, key] = [new Bucket(), `${KEYS.parts("doctor")}${randomUUID()}`];
  await bucket.put(key, "trial");
  await bucket.get(key).finally(() => bucket.delete(key));
  for (const name of ["EDTWIN_REQUEST_QUEUE", "EDTWIN_RESULT_QUEUE"] as const) {
    const bytes = await new Queues().messageLimit(setting(name));
    if (bytes < LIMITS.messageBytes)
      return warning(
        `sqs: ${name} takes messages of ${bytes} bytes, and edtwin sends ${LIMITS.messageBytes}. Deploy again.`,
      );
  }
  return ok("sqs: the bucket and both queues answer. No evaluation was sent.");
}

export async function examineExecutor(name: ExecutorName): Promise<Finding> {
  try {
    if (name === "sqs") return await examineQueues();
    await evaluateOnce(name);
    return ok(`${name}: a trial evaluation came back, on engine ${ENGINE_VERSION}.`);
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new SetupError(`${name}: ${message || code}`);
  }
}
