/** Sends the due deliveries of all hospitals from a long-running process. */
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../log.ts";
import type { Store } from "../store/store.ts";
import { deleteOldDeliveries, dueWebhooks, type WebhookRef } from "../store/webhook-deliveries.ts";
import { beginAttempt, recordOutcome } from "./attempts.ts";
import { send } from "./send.ts";

const POLL_MILLISECONDS = 1000;
const PRUNE_MILLISECONDS = 3_600_000;
const GRACE_MILLISECONDS = 3000;
/** Well above a hospital's number of webhooks, so that one hospital's slow receivers hold up no other's. */
const MAX_AT_ONCE = 100;

export class WebhookSender {
  private readonly underWay = new Map<string, Promise<void>>();
  private readonly closing = new AbortController();
  private readonly stopping = new AbortController();
  private readonly polling: Promise<void>;
  private prunedAt = 0;

  constructor(
    private readonly store: Store,
    private readonly log: Log,
  ) {
    setMaxListeners(MAX_AT_ONCE, this.stopping.signal);
    this.polling = this.poll();
  }

  /** Gives what is due a few seconds to go out, so that a single command announces its own run. */
  async close(): Promise<void> {
    this.closing.abort();
    const deadline = sleep(GRACE_MILLISECONDS, undefined, { ref: false });
    await Promise.race([this.polling.then(() => Promise.all(this.underWay.values())), deadline]);
    this.stopping.abort();
    await Promise.all(this.underWay.values());
  }

  private async poll(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      await sleep(POLL_MILLISECONDS, undefined, { signal }).catch(() => {});
      await this.beginDue().catch((error) => this.log.error({ err: error }, "Webhooks were not looked for."));
    }
  }

  private async beginDue(): Promise<void> {
    const now = new Date();
    for (const webhook of await dueWebhooks(this.store, now, MAX_AT_ONCE - this.underWay.size)) {
      const { webhookId } = webhook;
      if (this.underWay.has(webhookId)) continue;
      const sending = this.sendAll(webhook)
        .catch((error) => this.log.error({ err: error, webhookId }, "A webhook's attempt was not recorded."))
        .finally(() => this.underWay.delete(webhookId));
      this.underWay.set(webhookId, sending);
    }
    if (now.getTime() - this.prunedAt < PRUNE_MILLISECONDS) return;
    this.prunedAt = now.getTime();
    await deleteOldDeliveries(this.store, now);
  }

  private async sendAll(webhook: WebhookRef): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const attempt = await beginAttempt(this.store, webhook);
      if (!attempt) return;
      await recordOutcome(this.store, attempt.ref, await send(attempt.request, { signal }));
    }
  }
}
