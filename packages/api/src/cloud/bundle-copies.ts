import type { ExecutorPorts, Job } from "../evaluation/executor.ts";
import { type Bucket, KEYS } from "./bucket.ts";

/** Well within the day after which the bucket drops an object. */
const FRESH_MILLISECONDS = 3_600_000;

/** Keeps in the bucket a copy of each bundle that evaluators are about to need. */
export class BundleCopies {
  private readonly copies = new Map<string, { at: number; done: Promise<void> }>();

  constructor(
    private readonly bucket: Bucket,
    private readonly loadBundle: ExecutorPorts["loadBundle"],
  ) {}

  async provideFor(jobs: readonly Job[]): Promise<void> {
    for (const [hash, { at }] of this.copies) if (Date.now() - at > FRESH_MILLISECONDS) this.copies.delete(hash);
    await Promise.all(jobs.map((job) => this.copies.get(job.bundle)?.done ?? this.copy(job)));
  }

  private copy({ hospitalId, bundle }: Job): Promise<void> {
    const done = this.loadBundle(hospitalId, bundle).then((bytes) => this.bucket.put(KEYS.bundle(bundle), bytes));
    this.copies.set(bundle, { at: Date.now(), done });
    done.catch(() => this.copies.delete(bundle));
    return done;
  }
}

export async function deleteCopies(bucket: Bucket, hashes: readonly string[]): Promise<void> {
  await Promise.all(hashes.flatMap((hash) => [bucket.delete(KEYS.bundle(hash)), bucket.deleteUnder(KEYS.parts(hash))]));
}
