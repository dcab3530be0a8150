import { InputError } from "@edtwin/sim";
import type { Evaluated, Executor, ExecutorPorts, Job, JobResult } from "../evaluation/executor.ts";
import { FairQueue } from "../evaluation/fair-queue.ts";
import { WorkerPool } from "../workers/pool.ts";

/** Longest time to hold a result so that it can be stored in one batch with others. */
const MAX_HOLD_MILLISECONDS = 1500;

/** An evaluation that takes longer is stopped, so that no model can keep a worker for itself. */
const EVALUATION_SECONDS = 600;

/** Evaluates on worker threads of this process. */
export class ThreadExecutor implements Executor {
  readonly leaseSeconds = 5;
  private readonly pool: WorkerPool;
  private readonly queued = new FairQueue<Job>();
  private readonly begun = new Set<Job>();
  private held: JobResult[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    workers: number,
    private readonly ports: ExecutorPorts,
    givesWay = false,
  ) {
    this.pool = new WorkerPool(workers, { limitSeconds: EVALUATION_SECONDS, givesWay });
  }

  async submit(jobs: readonly Job[]): Promise<void> {
    for (const job of jobs) this.queued.add(job);
    this.feed();
  }

  warmUp(): void {
    this.pool.startAll();
  }

  working(): string[] {
    return [...this.queued.all(), ...this.begun, ...this.held].map(({ id }) => id);
  }

  async withdraw(runId: string): Promise<void> {
    this.queued.drop((job) => job.runId === runId);
  }

  async forget(bundles: readonly string[]): Promise<void> {
    this.queued.drop(({ bundle }) => bundles.includes(bundle));
    this.pool.tellAll("forget", bundles);
  }

  async close(): Promise<void> {
    this.queued.drop(() => true);
    await this.pool.close();
    clearTimeout(this.timer);
  }

  /** Each worker has a second job in hand, so that it does not idle while this thread is busy. */
  private feed(): void {
    while (this.begun.size < 2 * this.pool.size && !this.queued.isEmpty) void this.run(this.queued.take());
  }

  private async run(job: Job): Promise<void> {
    const { bundle, request, patients, ...ref } = job;
    this.begun.add(job);
    try {
      const evaluated = await this.evaluate(job);
      this.queued.charge(job.hospitalId, evaluated.seconds);
      this.held.push({ ...ref, evaluated });
    } catch (error) {
      this.held.push({ ...ref, failure: { message: (error as Error).message, isInput: error instanceof InputError } });
    }
    this.begun.delete(job);
    this.feed();
    // A step of the coordinator costs the same for one result as for many, so they go together while work remains.
    const others = [...this.queued.all(), ...this.begun].filter(({ runId }) => runId === job.runId);
    if (others.length === 0 || (this.queued.isEmpty && this.begun.size <= this.pool.size)) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), MAX_HOLD_MILLISECONDS);
  }

  private async evaluate({ hospitalId, bundle, request }: Job): Promise<Evaluated> {
    const evaluated = await this.pool.run("evaluate", { bundle, request });
    if (evaluated) return evaluated;
    const bytes = await this.ports.loadBundle(hospitalId, bundle);
    return (await this.pool.run("evaluate", { bundle, request, bytes })) as Evaluated;
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.pool.isClosed) this.ports.deliver(this.held.splice(0));
  }
}
