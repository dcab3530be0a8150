/** Takes answers from the queue of results, advances their runs, and sends the requests that follow. */

import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { Dispatcher } from "../cloud/dispatcher.ts";
import { answerFor, readAnswer } from "../cloud/packs.ts";
import { leaseSeconds } from "../cloud/settings.ts";
import { createLog } from "../log.ts";
import { Coordinator } from "../runs/coordinator.ts";
import { loadBundle } from "../store/bundles.ts";
import { store, withDatabase } from "./database.ts";
import { eachGroup } from "./records.ts";

const log = createLog("info");
const coordinator = new Coordinator(store, leaseSeconds());
const dispatcher = new Dispatcher((hospitalId, hash) =>
  store.forHospital(hospitalId, (tenant) => loadBundle(tenant, hash)),
);

function handle({ Records }: SQSEvent): Promise<SQSBatchResponse> {
  const runIds = Records.map(({ body, messageId }) => readAnswer(body)?.runId ?? messageId);
  const byRun = [...new Set(runIds)].map((runId) => Records.filter((_, index) => runIds[index] === runId));
  return eachGroup(byRun, log, async (bodies) => {
    const answers = bodies.flatMap((body) => readAnswer(body) ?? []);
    if (answers.length === 0) throw new Error("The message is no answer of this version.");
    const [run] = answers;
    const { jobs, status } = await coordinator.step(run, await dispatcher.resultsOf(answers));
    if (status === "over") return dispatcher.withdraw(run.runId);
    await dispatcher.submit(jobs);
    if (status === "ready") await dispatcher.queues.send(dispatcher.resultQueue, [{ body: answerFor(run) }]);
  });
}

export const handler = withDatabase(handle);
