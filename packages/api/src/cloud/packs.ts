/** The messages between the coordinator and the evaluator functions, and how jobs are grouped or split into them. */
import type { ReplicationSpan } from "@edtwin/sim";
import type { Job, JobRef, JobResult, RunRef } from "../evaluation/executor.ts";
import { inGroups } from "./queues.ts";

export const MESSAGE_VERSION = 1;

/** About a quarter of a second of simulation, so that the work takes longer than sending it. */
const PACK_PATIENTS = 250_000;
/** Splitting a job costs three more requests to S3 for each part, so a part is about a second of simulation. */
const PART_PATIENTS = 1_000_000;
const MAX_JOBS_A_PACK = 16;

export interface Piece extends Job {
  /** Some of the job's replications. Whoever finishes the last part answers for the whole. */
  readonly part?: ReplicationSpan & { readonly parts: number };
}

/** The work of one invocation, all of one run. */
export interface Pack extends RunRef {
  readonly version: number;
  readonly sentAt: number;
  readonly pieces: readonly Piece[];
  /** The URL of the queue for the answer. A direct invocation returns it instead. */
  readonly replyTo?: string;
}

/** A result, or its key in the bucket. */
export type SentResult = JobResult | (JobRef & { readonly storedAt: string });

/** Without results, it only asks for a step of the run. */
export interface Answer extends RunRef {
  readonly version: number;
  readonly results: readonly SentResult[];
}

export function answerFor({ hospitalId, runId }: RunRef, results: readonly SentResult[] = []): Answer {
  return { version: MESSAGE_VERSION, hospitalId, runId, results };
}

/** Undefined for anything but an answer in this version's form. */
export function readAnswer(body: string): Answer | undefined {
  try {
    const answer = JSON.parse(body);
    return answer.version === MESSAGE_VERSION && Array.isArray(answer.results) ? answer : undefined;
  } catch {
    return undefined;
  }
}

export function failureOf({ hospitalId, runId, id, isTrial }: Job, message: string, isInput = false): JobResult {
  return { hospitalId, runId, id, isTrial, failure: { message, isInput } };
}

function split(job: Job, partPatients: number): Piece[] {
  const { replications, extra } = job.request;
  const parts = Math.min(replications, Math.floor(job.patients / partPatients));
  // Indicators hold quantiles, which cannot be put together from parts.
  if (parts < 2 || extra === "indicators") return [job];
  const edge = (index: number): number => Math.floor((index * replications) / parts);
  return Array.from({ length: parts }, (_, index) => ({
    ...job,
    patients: job.patients / parts,
    part: { from: edge(index), to: edge(index + 1), parts },
  }));
}

export function packJobs(jobs: readonly Job[], partPatients: number = PART_PATIENTS): Pack[] {
  return [...new Set(jobs.map(({ runId }) => runId))].flatMap((runId) => {
    const pieces = jobs.filter((job) => job.runId === runId).flatMap((job) => split(job, partPatients));
    return inGroups(pieces, ({ patients }) => patients, Math.min(PACK_PATIENTS, partPatients), MAX_JOBS_A_PACK).map(
      (group) => ({
        version: MESSAGE_VERSION,
        hospitalId: group[0].hospitalId,
        runId,
        sentAt: Date.now(),
        pieces: group,
      }),
    );
  });
}
