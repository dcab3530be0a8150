import { type ResourceLimits, Worker } from "node:worker_threads";
import { InputError } from "@edtwin/sim";
import { packagePath } from "../package-root.ts";
import type { TaskAnswer, TaskInput, TaskName, TaskOutput } from "./tasks.ts";

interface Thread {
  readonly worker: Worker;
  /** A worker answers in the order in which it was asked. */
  readonly awaited: ((answer: TaskAnswer) => void)[];
  timer?: NodeJS.Timeout;
}

export interface PoolOptions {
  /** A task that runs longer is refused as too large, and its worker is replaced. */
  readonly limitSeconds?: number;
  readonly resourceLimits?: ResourceLimits;
  /** Whether its threads run at a low priority. */
  readonly givesWay?: boolean;
}

/** A quarter of the default, which saves each thread about 25 MB. */
const YOUNG_MEGABYTES = 12;

/** Worker threads that start when first needed. One that dies fails its tasks and is replaced. */
export class WorkerPool {
  private threads: Thread[] = [];
  isClosed = false;

  constructor(
    readonly size: number,
    private readonly options: PoolOptions = {},
  ) {}

  /** Sends the task at once to the worker that has the fewest tasks. */
  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    if (this.isClosed) throw new Error("The workers have been stopped.");
    const [idlest] = [...this.threads].sort((a, b) => a.awaited.length - b.awaited.length);
    const thread =
      idlest && (idlest.awaited.length === 0 || this.threads.length === this.size) ? idlest : this.startThread();
    const answer = await this.ask(thread, name, input);
    if ("output" in answer) return answer.output as TaskOutput<Name>;
    throw answer.isInput ? new InputError(answer.message) : new Error(answer.message);
  }

  startAll(): void {
    while (!this.isClosed && this.threads.length < this.size) this.startThread();
  }

  /** Queues the task on every worker that has started. */
  tellAll<Name extends TaskName>(name: Name, input: TaskInput<Name>): void {
    for (const thread of this.threads) void this.ask(thread, name, input);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private ask(thread: Thread, name: TaskName, input: unknown): Promise<TaskAnswer> {
    return new Promise((resolve) => {
      thread.worker.postMessage({ name, input });
      if (thread.awaited.push(resolve) === 1) this.restartTimer(thread);
    });
  }

  /** Applies the time limit to the task that the worker is running. */
  private restartTimer(thread: Thread): void {
    clearTimeout(thread.timer);
    const { limitSeconds } = this.options;
    if (limitSeconds === undefined || thread.awaited.length === 0) return;
    thread.timer = setTimeout(() => {
      const message = `The work was stopped after ${limitSeconds} seconds. Use a simpler model or a shorter period.`;
      this.threads = this.threads.filter((other) => other !== thread);
      thread.worker.removeAllListeners("message");
      thread.awaited.shift()?.({ message, isInput: true });
      void thread.worker.terminate();
    }, 1000 * limitSeconds);
  }

  private startThread(): Thread {
    const { givesWay } = this.options;
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_MEGABYTES, ...this.options.resourceLimits };
    const worker = new Worker(packagePath("dist", "worker.js"), { resourceLimits, workerData: { givesWay } });
    const thread: Thread = { worker, awaited: [] };
    let message = "A worker thread ended.";
    thread.worker.on("message", (answer: TaskAnswer) => {
      thread.awaited.shift()?.(answer);
      this.restartTimer(thread);
    });
    thread.worker.on("error", (error: Error) => {
      message = `A worker thread failed: ${error.message}`;
    });
    thread.worker.on("exit", () => {
      clearTimeout(thread.timer);
      this.threads = this.threads.filter((other) => other !== thread);
      for (const resolve of thread.awaited) resolve({ message, isInput: false });
    });
    this.threads.push(thread);
    return thread;
  }
}
