/** Stores the outcomes of webhooks' attempts, and queues each webhook's next. */
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { Queues } from "../cloud/queues.ts";
import { setting } from "../cloud/settings.ts";
import { type QueuedOutcome, queueAttempt } from "../cloud/webhook-queue.ts";
import { createLog } from "../log.ts";
import { Store } from "../store/store.ts";
import { recordOutcome } from "../webhooks/attempts.ts";
import { eachRecord } from "./records.ts";

const [store, queues, log] = [new Store(setting("DATABASE_URL")), new Queues(), createLog("info")];

export function handler({ Records }: SQSEvent): Promise<SQSBatchResponse> {
  return eachRecord(Records, log, async (text) => {
    const { ref, outcome }: QueuedOutcome = JSON.parse(text);
    await recordOutcome(store, ref, outcome);
    await queueAttempt(store, queues, ref);
  });
}
