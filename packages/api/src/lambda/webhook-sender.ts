/** Sends signed requests to webhooks. It stands outside the VPC, and reaches neither Postgres nor the bucket. */
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { Queues } from "../cloud/queues.ts";
import { setting } from "../cloud/settings.ts";
import type { QueuedAttempt, QueuedOutcome } from "../cloud/webhook-queue.ts";
import { createLog } from "../log.ts";
import { send } from "../webhooks/send.ts";
import { eachRecord } from "./records.ts";

const [queues, log] = [new Queues(), createLog("info")];

export function handler({ Records }: SQSEvent): Promise<SQSBatchResponse> {
  return eachRecord(Records, log, async (text) => {
    const { ref, request, sendBy }: QueuedAttempt = JSON.parse(text);
    if (Date.now() > sendBy) return;
    const body: QueuedOutcome = { ref, outcome: await send(request) };
    await queues.send(setting("EDTWIN_WEBHOOK_OUTCOME_QUEUE"), [{ body }]);
  });
}
