import { Dispatcher } from "../cloud/dispatcher.ts";
import { readAnswer } from "../cloud/packs.ts";
import { backOff } from "../cloud/queues.ts";
import { leaseSeconds } from "../cloud/settings.ts";
import type { Executor, ExecutorPorts } from "../evaluation/executor.ts";

const LISTENERS = 2;

/** Sends jobs to the evaluators' queue from a long-lived process, and listens for their results. */
export class SqsExecutor extends Dispatcher implements Executor {
  readonly leaseSeconds = leaseSeconds();
  private readonly closing = new AbortController();
  private readonly listeners: Promise<void>[];

  constructor(private readonly ports: ExecutorPorts) {
    super(ports.loadBundle);
    this.listeners = Array.from({ length: LISTENERS }, () => this.listen());
  }

  /** Nothing is known of a message once it is sent, so a job's lease simply runs out. */
  working(): string[] {
    return [];
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.listeners);
  }

  private async listen(): Promise<void> {
    const { signal } = this.closing;
    for (let failures = 0; !signal.aborted; ) {
      try {
        const bodies = await this.queues.take(this.resultQueue, signal);
        this.ports.deliver(await this.resultsOf(bodies.flatMap((body) => readAnswer(body) ?? [])));
        failures = 0;
      } catch (error) {
        if (!signal.aborted) this.ports.log.error({ err: error }, "The queue of results cannot be read.");
        await backOff(++failures, signal);
      }
    }
  }
}
