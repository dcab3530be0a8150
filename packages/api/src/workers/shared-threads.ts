import { type PoolOptions, WorkerPool } from "./pool.ts";
import { FairScheduler, type Requester } from "./scheduler.ts";
import type { TaskInput, TaskName, TaskOutput } from "./tasks.ts";

/** A large input is given as a function, so that it is loaded only when its turn comes. */
export type TaskSource<Name extends TaskName> = TaskInput<Name> | (() => Promise<TaskInput<Name>>);

export interface Workers {
  /** Rejects with the signal's reason if that aborts first. */
  run<Name extends TaskName>(requester: Requester, name: Name, source: TaskSource<Name>): Promise<TaskOutput<Name>>;
}

export async function inputOf<Name extends TaskName>(source: TaskSource<Name>): Promise<TaskInput<Name>> {
  return typeof source === "function" ? source() : source;
}

export interface SharedThreadOptions extends PoolOptions {
  /** Ends each thread with its task, so that nothing that it read stays in memory. */
  readonly isSingleUse?: boolean;
}

/** Worker threads that hospitals share fairly. A task is stopped by ending its thread, so each has a pool of one. */
export class SharedThreads implements Workers {
  private readonly scheduler: FairScheduler;
  private readonly idle: WorkerPool[] = [];
  private readonly busy = new Set<WorkerPool>();
  private closedBy: Error | undefined;

  constructor(
    size: number,
    private readonly options: SharedThreadOptions = {},
  ) {
    this.scheduler = new FairScheduler(size);
  }

  run<Name extends TaskName>(requester: Requester, name: Name, source: TaskSource<Name>): Promise<TaskOutput<Name>> {
    return this.scheduler.run(requester, async (): Promise<TaskOutput<Name>> => {
      this.throwIfStopped(requester);
      const input = await inputOf(source);
      this.throwIfStopped(requester);
      const thread = this.idle.pop() ?? new WorkerPool(1, this.options);
      const stop = (): void => void thread.close();
      this.busy.add(thread);
      requester.signal?.addEventListener("abort", stop);
      try {
        return await thread.run(name, input);
      } catch (error) {
        this.throwIfStopped(requester);
        throw error;
      } finally {
        requester.signal?.removeEventListener("abort", stop);
        this.busy.delete(thread);
        if (thread.isClosed || this.options.isSingleUse) await thread.close();
        else this.idle.push(thread);
      }
    });
  }

  /** Tasks that are queued or under way fail with `reason`. */
  async close(reason: Error): Promise<void> {
    this.closedBy = reason;
    await Promise.all([...this.idle.splice(0), ...this.busy].map((thread) => thread.close()));
  }

  private throwIfStopped({ signal }: Requester): void {
    signal?.throwIfAborted();
    if (this.closedBy) throw this.closedBy;
  }
}
