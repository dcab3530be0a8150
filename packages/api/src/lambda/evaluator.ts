/** Simulates. It takes packs from the queue of requests, or directly. It has no way to the database. */
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { Bucket } from "../cloud/bucket.ts";
import { evaluatePack, isWithdrawn } from "../cloud/evaluate-pack.ts";
import { fitMessages, fitPayload } from "../cloud/large-results.ts";
import { type Answer, answerFor, type Pack } from "../cloud/packs.ts";
import { Queues } from "../cloud/queues.ts";
import { createLog } from "../log.ts";
import { eachRecord } from "./records.ts";

const [bucket, queues, log] = [new Bucket(), new Queues(), createLog("info")];

export async function handler(event: SQSEvent | Pack): Promise<SQSBatchResponse | Answer> {
  if (!("Records" in event))
    return answerFor(event, await fitPayload(bucket, event, await evaluatePack(bucket, event)));
  return eachRecord(event.Records, log, async (body) => {
    const pack: Pack = JSON.parse(body);
    if (!pack.replyTo) throw new Error("The message is no pack.");
    if (await isWithdrawn(bucket, pack)) return;
    const groups = await fitMessages(bucket, pack, await evaluatePack(bucket, pack));
    await queues.send(
      pack.replyTo,
      groups.map((group) => ({ body: answerFor(pack, group) })),
    );
  });
}
