import type { BedEvaluation, Evaluation, EvaluationRequest, WhatIfEvaluation } from "@edtwin/sim";
import type { ForecastEvaluation } from "@edtwin/twin";
import type { Log } from "../log.ts";

export interface RunRef {
  readonly hospitalId: string;
  readonly runId: string;
}

export interface JobRequest extends EvaluationRequest {
  /** An evaluator with another engine refuses the job. Release 0.1 left it out, and had engine 1. */
  readonly engineVersion?: number;
}

/** Names a job, and comes back with its result. */
export interface JobRef extends RunRef {
  /** The evaluation's row in the cache. */
  readonly id: string;
  readonly isTrial: boolean;
}

/** One evaluation to make. It holds nothing about any patient: the evaluator fetches the bundle by its hash. */
export interface Job extends JobRef {
  readonly bundle: string;
  readonly request: JobRequest;
  /** About how many it simulates. */
  readonly patients: number;
}

export type Evaluated = (Evaluation | WhatIfEvaluation | BedEvaluation | ForecastEvaluation) & {
  readonly seconds: number;
};

export interface Failure {
  readonly message: string;
  /** A fault of the model, which another attempt would only repeat. */
  readonly isInput: boolean;
}

export type JobResult = JobRef & ({ readonly evaluated: Evaluated } | { readonly failure: Failure });

/**
 * Makes evaluations somewhere. It may lose a job, or deliver a result late, twice or out of order: the coordinator
 * sends again what is overdue, and counts each result once.
 */
export interface Executor {
  /** How long a job counts as under way once it is submitted or reported by `working`. */
  readonly leaseSeconds: number;
  /** Gets ready for jobs that will soon come. */
  warmUp?(): void;
  submit(jobs: readonly Job[]): Promise<void>;
  /** The ids of the jobs that it knows to be queued or under way. */
  working(): string[];
  /** Drops the run's jobs that have not begun, as far as it can. */
  withdraw(runId: string): Promise<void>;
  /** These bundles have been deleted, so no copy of them may stay. */
  forget(bundles: readonly string[]): Promise<void>;
  close(): Promise<void>;
}

export interface ExecutorPorts {
  readonly log: Log;
  loadBundle(hospitalId: string, hash: string): Promise<Uint8Array>;
  deliver(results: readonly JobResult[]): void;
}
