import type { Random } from "../random.ts";
import type { Outcome, SolverSetup, Trial } from "../solver.ts";
import type { Point } from "../space.ts";
import type { Ranging } from "../trust/ranging.ts";
import type { Plan, Split } from "./plan.ts";

/** Raise it when the shape changes, and convert the older shape in `readState`. */
export const STATE_VERSION = 1;

/** An evaluation that the calibration wants. Ids count up from 0, and results are taken in that order. */
export interface Request extends Trial {
  readonly id: number;
  readonly split: Split;
  /** A trial is one of a search's; a check scores an optimum; the baseline scores the typical values; the rest find the ranges. */
  readonly purpose: "trial" | "check" | "baseline" | "ranges";
  /** An index into `searches`. */
  readonly search: number;
}

export interface Result {
  readonly id: number;
  readonly outcome: Outcome;
}

export interface Check {
  readonly requestId: number;
  readonly fitness: number;
}

export interface Search {
  readonly setup: Omit<SolverSetup, "space">;
  /** Dropped when the search ends. */
  solver?: unknown;
  asked: number;
  told: number;
  /** Each new best score, after so many outcomes. */
  readonly progress: [told: number, score: number][];
  optimum?: Point;
  /** The solver's, near the optimum. They are kept only for a guessed start, and until the ranges begin. */
  slopes?: readonly (readonly number[])[];
  readonly checks: Partial<Record<Split, Check>>;
}

/** All that a calibration knows, as plain JSON data. */
export interface CalibrationState {
  readonly version: typeof STATE_VERSION;
  readonly plan: Plan;
  stage: "searching" | "validating" | "finished";
  readonly random: Random;
  readonly searches: Search[];
  /** Random starts that lay too near an earlier one. */
  skippedStarts: number;
  /** The search that is asked next. */
  turn: number;
  nextId: number;
  /** The cost of all requests so far, and whether the limit on it has cut anything short. */
  committed: number;
  isCapped: boolean;
  /** Whether `restart` has been applied. */
  isRestarted?: boolean;
  /** Wanted, and waiting for room in the window. */
  readonly queued: Omit<Request, "id">[];
  readonly outstanding: Request[];
  baseline?: Check;
  /** Around the best optimum. */
  ranging?: Ranging;
}

export function readState(saved: unknown): CalibrationState {
  const { version } = saved as { version: unknown };
  if (version !== STATE_VERSION)
    throw new Error(`The run was saved in format ${version}, which this edtwin cannot read.`);
  return saved as CalibrationState;
}
