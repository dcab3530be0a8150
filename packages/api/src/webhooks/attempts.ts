/**
 * Begins and ends attempts. Any number of processes may do so at once: a webhook has one attempt under way at a time,
 * and holds a lease for it. If that process dies, another tries again when the lease has run out.
 */
import { Webhook as Signer } from "standardwebhooks";
import { ownHospital } from "../store/hospitals.ts";
import type { Store, Tenant } from "../store/store.ts";
import {
  createAttempt,
  type Delivery,
  endAttempt,
  findDelivery,
  firstPending,
  updateDelivery,
  type WebhookRef,
} from "../store/webhook-deliveries.ts";
import { TEST_EVENT } from "../store/webhook-events.ts";
import { disableWebhook, lockWebhook, signingSecrets, updateWebhook, type Webhook } from "../store/webhooks.ts";
import { MAX_TRIES, pauseSeconds, waitSeconds } from "./retries.ts";
import type { Outcome, SignedRequest } from "./send.ts";

export interface AttemptRef extends WebhookRef {
  readonly deliveryId: string;
  readonly attemptId: string;
}

export interface Attempt {
  readonly ref: AttemptRef;
  readonly request: SignedRequest;
}

export const LEASE_SECONDS = 90;
const GONE = 410;

const later = (now: Date, seconds: number): Date => new Date(now.getTime() + 1000 * seconds);
const isSpent = ({ type, tries }: Delivery): boolean => tries >= (type === TEST_EVENT ? 1 : MAX_TRIES);

function headersFor({ id, payload }: Delivery, secrets: readonly string[], now: Date): SignedRequest["headers"] {
  const messageId = `msg_${id}`;
  return {
    "content-type": "application/json",
    "user-agent": "edtwin",
    "webhook-id": messageId,
    "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
    "webhook-signature": secrets.map((secret) => new Signer(secret).sign(messageId, now, payload)).join(" "),
  };
}

async function giveUp(tenant: Tenant, webhook: Webhook, delivery: Delivery): Promise<void> {
  await updateDelivery(tenant, delivery.id, { status: "FAILED", nextAttemptAt: null });
  const hasWorkedSince = webhook.lastDeliveredAt !== null && webhook.lastDeliveredAt > delivery.createdAt;
  if (delivery.type !== TEST_EVENT && !hasWorkedSince)
    await disableWebhook(tenant, webhook.id, "Every attempt has failed for three days.");
}

/** Takes the webhook's oldest due delivery, and signs it. Undefined if there is none, or the webhook is busy. */
export function beginAttempt(
  store: Store,
  { hospitalId, webhookId }: WebhookRef,
  now = new Date(),
): Promise<Attempt | undefined> {
  return store.forHospital(hospitalId, async (tenant) => {
    const webhook = await lockWebhook(tenant, webhookId);
    if (!webhook || (webhook.busyUntil && webhook.busyUntil > now)) return undefined;
    const delivery = await firstPending(tenant, webhookId, { dueBy: now });
    if (!delivery) return undefined;
    // An event may have been queued while the webhook was being disabled.
    if (webhook.disabledReason !== null) {
      await disableWebhook(tenant, webhookId, webhook.disabledReason);
      return undefined;
    }
    // The process that made the last attempt has died.
    if (isSpent(delivery)) {
      await giveUp(tenant, webhook, delivery);
      return undefined;
    }
    await updateWebhook(tenant, webhookId, { busyUntil: later(now, LEASE_SECONDS) });
    await updateDelivery(tenant, delivery.id, { tries: delivery.tries + 1 });
    return {
      ref: { hospitalId, webhookId, deliveryId: delivery.id, attemptId: await createAttempt(tenant, delivery.id) },
      request: {
        url: webhook.url,
        headers: headersFor(delivery, await signingSecrets(tenant, webhookId, now), now),
        body: delivery.payload,
        networks: (await ownHospital(tenant)).webhookNetworks,
      },
    };
  });
}

/** An outcome may come twice, or after its lease. Then only a success changes the delivery. */
export function recordOutcome(store: Store, ref: AttemptRef, outcome: Outcome, now = new Date()): Promise<void> {
  return store.forHospital(ref.hospitalId, async (tenant) => {
    const webhook = await lockWebhook(tenant, ref.webhookId);
    const delivery = await findDelivery(tenant, ref.deliveryId);
    const { statusCode, error, milliseconds } = outcome;
    if (!webhook || !delivery) return;
    const isNew = await endAttempt(tenant, ref.attemptId, { statusCode, error, milliseconds });
    const isCurrent = isNew && delivery.attempts.at(-1)?.id === ref.attemptId;
    if (isCurrent) {
      const pause = pauseSeconds(outcome);
      await updateWebhook(tenant, webhook.id, { busyUntil: pause > 0 ? later(now, pause) : null });
    }
    if (statusCode !== undefined && statusCode >= 200 && statusCode < 300) {
      await updateDelivery(tenant, delivery.id, { status: "DELIVERED", nextAttemptAt: null });
      await updateWebhook(tenant, webhook.id, { lastDeliveredAt: now });
      return;
    }
    if (!isCurrent || delivery.status !== "PENDING") return;
    if (statusCode === GONE) await disableWebhook(tenant, webhook.id, "Its receiver answered 410 Gone.");
    else if (isSpent(delivery)) await giveUp(tenant, webhook, delivery);
    else {
      // A delivery that was retried by hand during this attempt has no tries yet.
      const wait = waitSeconds(Math.max(delivery.tries, 1), Math.random());
      await updateDelivery(tenant, delivery.id, { nextAttemptAt: later(now, Math.max(wait, pauseSeconds(outcome))) });
    }
  });
}
