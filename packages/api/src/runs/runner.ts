import { EventEmitter, once } from "node:events";
import type { Executor, ExecutorPorts, JobResult, RunRef } from "../evaluation/executor.ts";
import type { Log } from "../log.ts";
import { loadBundle } from "../store/bundles.ts";
import { renewLeases } from "../store/cache.ts";
import { neglectedRuns } from "../store/runs.ts";
import type { Store } from "../store/store.ts";
import { Coordinator } from "./coordinator.ts";
import type { RunDriver } from "./driver.ts";

const SWEEP_MILLISECONDS = 500;
/** A run that nobody has stepped for this long has lost its process. */
const NEGLECTED_SECONDS = 3;
/** A step reads the run's whole state, so a sweep passes over a run that results have just moved. Keep it well below `NEGLECTED_SECONDS`. */
const LIVELY_MILLISECONDS = 1700;

interface Mailbox {
  readonly run: RunRef;
  readonly results: JobResult[];
  wanted: boolean;
  /** When results last came, by `performance.now`. */
  deliveredAt?: number;
  draining?: Promise<void>;
}

/** Drives runs from a long-lived process: it passes results to the coordinator and jobs to the executor, and sweeps. */
export class Runner implements RunDriver {
  readonly coordinator: Coordinator;
  private readonly executor: Executor;
  private readonly mailboxes = new Map<string, Mailbox>();
  /** Emits the id of a run that is over. */
  private readonly endings = new EventEmitter();
  private timer: NodeJS.Timeout | undefined;
  private sweeping: Promise<void> | undefined;
  private isClosed = false;

  /** With `adoptsRuns`, it also takes over the runs of processes that have died. */
  constructor(
    private readonly store: Store,
    createExecutor: (ports: ExecutorPorts) => Executor,
    private readonly log: Log,
    private readonly adoptsRuns: boolean,
  ) {
    this.executor = createExecutor({
      log,
      loadBundle: (hospitalId, hash) => store.forHospital(hospitalId, (tenant) => loadBundle(tenant, hash)),
      deliver: (results) => {
        for (const result of results) this.mailboxOf(result).results.push(result);
        for (const run of new Map(results.map((result) => [result.runId, result])).values()) {
          this.mailboxOf(run).deliveredAt = performance.now();
          this.drive(run);
        }
      },
    });
    this.coordinator = new Coordinator(store, this.executor.leaseSeconds);
    this.scheduleSweep();
  }

  /** Steps the run now, and keeps doing so until it is over. */
  drive(run: RunRef): void {
    if (this.isClosed) return;
    const mailbox = this.mailboxOf(run);
    mailbox.wanted = true;
    mailbox.draining ??= this.drain(mailbox);
  }

  forget(bundles: readonly string[]): Promise<void> {
    return this.executor.forget(bundles);
  }

  async endOf(runId: string): Promise<void> {
    await once(this.endings, runId);
  }

  warmUp(): void {
    this.executor.warmUp?.();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await Promise.all([this.sweeping, ...[...this.mailboxes.values()].map(({ draining }) => draining)]);
    const unfinished = this.executor.working();
    await this.executor.close();
    // Whoever takes these runs over need not wait for the leases to run out.
    await renewLeases(this.store, unfinished, 0).catch(() => {});
  }

  private mailboxOf({ hospitalId, runId }: RunRef): Mailbox {
    const mailbox = this.mailboxes.get(runId) ?? { run: { hospitalId, runId }, results: [], wanted: false };
    this.mailboxes.set(runId, mailbox);
    return mailbox;
  }

  private async drain(mailbox: Mailbox): Promise<void> {
    const { run } = mailbox;
    let isOver = false;
    do {
      mailbox.wanted = false;
      const results = mailbox.results.splice(0);
      try {
        const { jobs, status } = await this.coordinator.step(run, results);
        isOver = status === "over";
        if (isOver) await this.executor.withdraw(run.runId);
        else await this.executor.submit(jobs);
        mailbox.wanted ||= status === "ready";
      } catch (error) {
        this.log.error({ err: error, runId: run.runId }, "A step failed; the next sweep tries it again.");
        mailbox.results.unshift(...results);
        isOver = mailbox.wanted = false;
      }
    } while (mailbox.wanted && !this.isClosed);
    mailbox.draining = undefined;
    if (!isOver) return;
    this.mailboxes.delete(run.runId);
    this.endings.emit(run.runId);
  }

  private scheduleSweep(): void {
    this.timer = setTimeout(() => {
      this.sweeping = this.sweep()
        .catch((error) => this.log.error({ err: error }, "A sweep failed."))
        .finally(() => this.isClosed || this.scheduleSweep());
    }, SWEEP_MILLISECONDS);
  }

  private async sweep(): Promise<void> {
    await renewLeases(this.store, this.executor.working(), this.executor.leaseSeconds);
    const adopted = this.adoptsRuns ? await neglectedRuns(this.store, NEGLECTED_SECONDS) : [];
    const quiet = [...this.mailboxes.values()].filter(
      ({ deliveredAt = Number.NEGATIVE_INFINITY }) => performance.now() - deliveredAt > LIVELY_MILLISECONDS,
    );
    for (const run of [...quiet.map((mailbox) => mailbox.run), ...adopted]) this.drive(run);
  }
}
