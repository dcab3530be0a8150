/**
 * On AWS the functions that reach Postgres cannot reach the internet. So attempts are signed there and queued for a
 * function outside the VPC, which queues their outcomes. No secret travels.
 */
import type { Store } from "../store/store.ts";
import type { WebhookRef } from "../store/webhook-deliveries.ts";
import { type Attempt, type AttemptRef, beginAttempt, LEASE_SECONDS } from "../webhooks/attempts.ts";
import type { Outcome } from "../webhooks/send.ts";
import type { Queues } from "./queues.ts";
import { setting } from "./settings.ts";

export interface QueuedAttempt extends Attempt {
  /** In milliseconds since 1970. After it the attempt is dropped, since another will soon take its place. */
  readonly sendBy: number;
}

export interface QueuedOutcome {
  readonly ref: AttemptRef;
  readonly outcome: Outcome;
}

/** Queues the webhook's next attempt, if one is due. */
export async function queueAttempt(store: Store, queues: Queues, webhook: WebhookRef): Promise<void> {
  const attempt = await beginAttempt(store, webhook);
  if (!attempt) return;
  const body: QueuedAttempt = { ...attempt, sendBy: Date.now() + (1000 * LEASE_SECONDS * 2) / 3 };
  await queues.send(setting("EDTWIN_WEBHOOK_QUEUE"), [{ body, group: webhook.hospitalId }]);
}
