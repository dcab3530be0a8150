/** Stores the outcomes of webhooks' attempts, and queues each webhook's next. */

import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { Queues } from "../cloud/queues.ts";
import { type QueuedOutcome, queueAttempt } from "../cloud/webhook-queue.ts";
import { createLog } from "../log.ts";
import { recordOutcome } from "../webhooks/attempts.ts";
import { store, withDatabase } from "./database.ts";
import { eachRecord } from "./records.ts";

const [queues, log] = [new Queues(), createLog("info")];

function handle({ Records }: SQSEvent): Promise<SQSBatchResponse> {
  return eachRecord(Records, log, async (text) => {
    const { ref, outcome }: QueuedOutcome = JSON.parse(text);
    await recordOutcome(store, ref, outcome);
    await queueAttempt(store, queues, ref);
  });
}

export const handler = withDatabase(handle);
