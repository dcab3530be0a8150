/**
 * Runs on a schedule. It asks for a step of each run that has gone quiet, which sends again whatever was lost,
 * queues the webhooks that are due, cleans up after imports whose function was killed, and deletes expired files.
 */

import { Bucket } from "../cloud/bucket.ts";
import { BucketFiles } from "../cloud/bucket-files.ts";
import { answerFor } from "../cloud/packs.ts";
import { Queues } from "../cloud/queues.ts";
import { leaseSeconds, setting } from "../cloud/settings.ts";
import { queueAttempt } from "../cloud/webhook-queue.ts";
import { sweepImports } from "../import-sweep.ts";
import { neglectedRuns } from "../store/runs.ts";
import { deleteOldDeliveries, dueWebhooks } from "../store/webhook-deliveries.ts";
import { store, withDatabase } from "./database.ts";

const MAX_WEBHOOKS = 200;

const queues = new Queues();
const uploads = new BucketFiles(new Bucket());

async function handle(): Promise<{ woken: number }> {
  const runs = await neglectedRuns(store, leaseSeconds() / 4);
  await queues.send(
    setting("EDTWIN_RESULT_QUEUE"),
    runs.map((run) => ({ body: answerFor(run) })),
  );
  await sweepImports(store, uploads);
  for (const webhook of await dueWebhooks(store, new Date(), MAX_WEBHOOKS)) await queueAttempt(store, queues, webhook);
  await deleteOldDeliveries(store, new Date());
  await uploads.discardExpired(Date.now());
  return { woken: runs.length };
}

export const handler = withDatabase(handle);
