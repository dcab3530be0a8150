import { setTimeout as sleep } from "node:timers/promises";
import {
  DeleteMessageBatchCommand,
  GetQueueAttributesCommand,
  ReceiveMessageCommand,
  SendMessageBatchCommand,
  SQSClient,
} from "@aws-sdk/client-sqs";
import { LIMITS } from "./limits.ts";

const MAX_BATCH = 10;
const SENDING_ATTEMPTS = 4;

export interface Outgoing {
  readonly body: object;
  /** SQS serves the quiet groups first when one has a backlog. */
  readonly group?: string;
}

/** Consecutive groups of at most `most` items that weigh at most `limit` together. A heavier item goes alone. */
export function inGroups<Item>(
  items: readonly Item[],
  weigh: (item: Item) => number,
  limit: number,
  most: number,
): Item[][] {
  const groups: Item[][] = [];
  let weight = Number.POSITIVE_INFINITY;
  for (const item of items) {
    const own = weigh(item);
    if (weight + own > limit || groups.at(-1)?.length === most) [weight] = [0, groups.push([])];
    groups[groups.length - 1].push(item);
    weight += own;
  }
  return groups;
}

/** Full jitter, from a tenth of a second up to twenty. */
export function backOff(attempt: number, signal?: AbortSignal): Promise<void> {
  return sleep(Math.random() * Math.min(20_000, 100 * 2 ** attempt), undefined, { signal }).catch(() => {});
}

interface Entry {
  readonly Id: string;
  readonly MessageBody: string;
  readonly MessageGroupId?: string;
}

export class Queues {
  private readonly client = new SQSClient({ useQueueUrlAsEndpoint: false, maxAttempts: 5 });

  async send(url: string, messages: readonly Outgoing[]): Promise<void> {
    const entries = messages.map(
      ({ body, group }, index): Entry => ({
        Id: String(index),
        MessageBody: JSON.stringify(body),
        MessageGroupId: group,
      }),
    );
    const batches = inGroups(
      entries,
      ({ MessageBody }) => Buffer.byteLength(MessageBody),
      LIMITS.messageBytes,
      MAX_BATCH,
    );
    await Promise.all(batches.map((batch) => this.sendBatch(url, batch)));
  }

  /** Waits for messages, and deletes them at once: whatever a crash then loses is found overdue and made again. */
  async take(url: string, abortSignal: AbortSignal): Promise<string[]> {
    const { Messages = [] } = await this.client.send(
      new ReceiveMessageCommand({ QueueUrl: url, MaxNumberOfMessages: MAX_BATCH, WaitTimeSeconds: 20 }),
      { abortSignal },
    );
    const Entries = Messages.map(({ ReceiptHandle }, index) => ({ Id: String(index), ReceiptHandle }));
    if (Entries.length > 0) await this.client.send(new DeleteMessageBatchCommand({ QueueUrl: url, Entries }));
    return Messages.map(({ Body }) => Body ?? "");
  }

  /** The most bytes that the queue takes in one message. */
  async messageLimit(url: string): Promise<number> {
    const { Attributes } = await this.client.send(
      new GetQueueAttributesCommand({ QueueUrl: url, AttributeNames: ["MaximumMessageSize"] }),
    );
    return Number(Attributes?.MaximumMessageSize);
  }

  /** A batch can fail in part while the call succeeds, and the SDK does not try those again. */
  private async sendBatch(url: string, entries: Entry[], attempt = 1): Promise<void> {
    const { Failed = [] } = await this.client.send(new SendMessageBatchCommand({ QueueUrl: url, Entries: entries }));
    if (Failed.length === 0) return;
    if (attempt === SENDING_ATTEMPTS) throw new Error(`SQS refused ${Failed.length} message(s): ${Failed[0].Code}.`);
    await backOff(attempt);
    return this.sendBatch(
      url,
      entries.filter(({ Id }) => Failed.some((failed) => failed.Id === Id)),
      attempt + 1,
    );
  }
}
