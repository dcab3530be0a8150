import { InvokeCommand, LambdaClient, TooManyRequestsException } from "@aws-sdk/client-lambda";
import { sum } from "@edtwin/sim";
import { Bucket } from "../cloud/bucket.ts";
import { BundleCopies, deleteCopies } from "../cloud/bundle-copies.ts";
import { fetchResults } from "../cloud/large-results.ts";
import { LIMITS } from "../cloud/limits.ts";
import { failureOf, type Pack, packJobs, readAnswer } from "../cloud/packs.ts";
import { backOff } from "../cloud/queues.ts";
import { concurrency, setting } from "../cloud/settings.ts";
import type { Executor, ExecutorPorts, Job, JobResult } from "../evaluation/executor.ts";
import { FairQueue } from "../evaluation/fair-queue.ts";

/** About a minute of being throttled counts as one failure. */
const MAX_THROTTLES = 12;

/** Invokes the evaluator function directly, with no more than so many invocations under way. */
export class LambdaExecutor implements Executor {
  readonly leaseSeconds = 5;
  private readonly evaluator = setting("EDTWIN_EVALUATOR");
  private readonly concurrency = concurrency();
  // The SDK would try a timed-out invocation again on its own, and that would be paid twice.
  private readonly client = new LambdaClient({
    maxAttempts: 1,
    requestHandler: { httpsAgent: { keepAlive: true, maxSockets: this.concurrency } },
  });
  private readonly bucket = new Bucket();
  private readonly copies: BundleCopies;
  private readonly queued = new FairQueue<Pack>();
  private readonly begun = new Set<Pack>();
  private readonly withdrawn = new WeakSet<Pack>();
  private readonly closing = new AbortController();
  private failuresInARow = 0;

  constructor(private readonly ports: ExecutorPorts) {
    this.copies = new BundleCopies(this.bucket, ports.loadBundle);
  }

  async submit(jobs: readonly Job[]): Promise<void> {
    await this.copies.provideFor(jobs);
    for (const pack of packJobs(jobs)) this.queued.add(pack);
    this.feed();
  }

  working(): string[] {
    return [...this.queued.all(), ...this.begun].flatMap(({ pieces }) => pieces.map(({ id }) => id));
  }

  async withdraw(runId: string): Promise<void> {
    this.queued.drop((pack) => pack.runId === runId);
    for (const pack of this.begun) if (pack.runId === runId) this.withdrawn.add(pack);
  }

  forget(bundles: readonly string[]): Promise<void> {
    this.queued.drop(({ pieces }) => pieces.some(({ bundle }) => bundles.includes(bundle)));
    return deleteCopies(this.bucket, bundles);
  }

  async close(): Promise<void> {
    this.queued.drop(() => true);
    this.closing.abort();
    this.client.destroy();
  }

  private feed(): void {
    while (this.begun.size < this.concurrency && !this.queued.isEmpty) void this.run(this.queued.take());
  }

  private async run(pack: Pack): Promise<void> {
    const { signal } = this.closing;
    this.begun.add(pack);
    const results = await this.invokePatiently(pack).catch((error: Error) =>
      pack.pieces.map((piece) => failureOf(piece, `${this.evaluator} answered: ${error.name}: ${error.message}`)),
    );
    this.queued.charge(
      pack.hospitalId,
      sum(results.map((result) => ("evaluated" in result ? result.evaluated.seconds : 0))) || 0.05,
    );
    // The coordinator sends a failed job again at once, so the pause is made here.
    if (results.some((result) => "failure" in result && !result.failure.isInput))
      await backOff(Math.min(5, ++this.failuresInARow), signal);
    else this.failuresInARow = 0;
    this.begun.delete(pack);
    if (signal.aborted) return;
    this.ports.deliver(results);
    this.feed();
  }

  private async invokePatiently(pack: Pack): Promise<readonly JobResult[]> {
    for (let throttles = 1; !this.withdrawn.has(pack); throttles++) {
      try {
        return await this.invoke(pack);
      } catch (error) {
        if (!(error instanceof TooManyRequestsException) || throttles === MAX_THROTTLES) throw error;
        await backOff(throttles, this.closing.signal);
      }
    }
    return [];
  }

  private async invoke(pack: Pack): Promise<readonly JobResult[]> {
    this.closing.signal.throwIfAborted();
    const { Payload, FunctionError } = await this.client.send(
      new InvokeCommand({ FunctionName: this.evaluator, Payload: JSON.stringify(pack) }),
      { abortSignal: AbortSignal.timeout(1000 * (LIMITS.seconds.evaluator + 30)) },
    );
    const text = Payload?.transformToString() ?? "";
    // A function that throws or runs out of time still answers with status 200.
    if (FunctionError) throw Object.assign(new Error(JSON.parse(text).errorMessage), { name: "FunctionError" });
    const answer = readAnswer(text);
    if (!answer) throw new Error("It is not an evaluator of this version of edtwin.");
    return fetchResults(this.bucket, answer.results);
  }
}
