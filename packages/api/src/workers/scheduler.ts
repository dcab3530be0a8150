import { FairQueue } from "../evaluation/fair-queue.ts";

/** Who waits for a piece of work. Without a signal, the work is done even if its client leaves. */
export interface Requester {
  readonly hospitalId: string;
  readonly signal?: AbortSignal;
}

interface Waiting {
  readonly hospitalId: string;
  start(): void;
}

/**
 * Shares a fixed number of slots, two or more, between hospitals. The last free slot goes only to a hospital that has
 * none, so that one hospital can never hold them all.
 */
export class FairScheduler {
  private readonly queue = new FairQueue<Waiting>();
  /** The hospital of each slot in use. */
  private readonly holders: string[] = [];

  constructor(private readonly slots: number) {}

  /** An abort takes the work out of the queue. Work under way must watch the signal itself, and keeps its slot until it ends. */
  async run<Value>(requester: Requester, work: () => Promise<Value>): Promise<Value> {
    const { hospitalId, signal } = requester;
    await this.acquire(requester);
    const started = performance.now();
    try {
      signal?.throwIfAborted();
      return await work();
    } finally {
      this.queue.charge(hospitalId, (performance.now() - started) / 1000);
      this.holders.splice(this.holders.indexOf(hospitalId), 1);
      this.startWaiting();
    }
  }

  private acquire({ hospitalId, signal }: Requester): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        this.queue.drop((other) => other === waiting);
        reject(signal?.reason);
      };
      const waiting: Waiting = {
        hospitalId,
        start(): void {
          signal?.removeEventListener("abort", leave);
          resolve();
        },
      };
      signal?.addEventListener("abort", leave, { once: true });
      this.queue.add(waiting);
      this.startWaiting();
    });
  }

  private startWaiting(): void {
    while (this.holders.length < this.slots) {
      const isLastSlot = this.holders.length === this.slots - 1;
      const next = this.queue.takeAmong((hospitalId) => !isLastSlot || !this.holders.includes(hospitalId));
      if (!next) return;
      this.holders.push(next.hospitalId);
      next.start();
    }
  }
}
