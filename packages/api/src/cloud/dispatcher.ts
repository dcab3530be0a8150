import type { ExecutorPorts, Job, JobResult } from "../evaluation/executor.ts";
import { Bucket, KEYS } from "./bucket.ts";
import { BundleCopies, deleteCopies } from "./bundle-copies.ts";
import { fetchResults } from "./large-results.ts";
import { type Answer, packJobs } from "./packs.ts";
import { Queues } from "./queues.ts";
import { setting } from "./settings.ts";

/** The sending half of the `sqs` executor, which is all that the coordinator function needs of it. */
export class Dispatcher {
  readonly resultQueue = setting("EDTWIN_RESULT_QUEUE");
  readonly queues = new Queues();
  private readonly requestQueue = setting("EDTWIN_REQUEST_QUEUE");
  private readonly bucket = new Bucket();
  private readonly copies: BundleCopies;

  constructor(loadBundle: ExecutorPorts["loadBundle"]) {
    this.copies = new BundleCopies(this.bucket, loadBundle);
  }

  async submit(jobs: readonly Job[]): Promise<void> {
    await this.copies.provideFor(jobs);
    const messages = packJobs(jobs).map((pack) => ({
      body: { ...pack, replyTo: this.resultQueue },
      group: pack.hospitalId,
    }));
    await this.queues.send(this.requestQueue, messages);
  }

  resultsOf(answers: readonly Answer[]): Promise<JobResult[]> {
    return fetchResults(
      this.bucket,
      answers.flatMap(({ results }) => results),
    );
  }

  withdraw(runId: string): Promise<void> {
    return this.bucket.put(KEYS.withdrawn(runId), String(Date.now()));
  }

  forget(bundles: readonly string[]): Promise<void> {
    return deleteCopies(this.bucket, bundles);
  }
}
