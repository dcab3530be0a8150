import type { Dimension, Point } from "./space.ts";

export interface SolverSetup {
  /** The most effort that a trial for a slope needs. The default is 1. */
  readonly slopeEffort?: number;
  /** For `auto`: after so many iterations in a row that gain next to nothing, the search ends. The default is 3. */
  readonly maxStalls?: number;
  /** For `auto`, on a problem whose misfit outweighs its noise: fewer trials, and all slopes at `slopeEffort`. */
  readonly isBrief?: boolean;
  readonly space: readonly Dimension[];
  readonly start: Point;
  /** Whether the start is someone's best guess, and not a random point. */
  readonly startIsGuess: boolean;
  readonly seed: number;
  /** The caller stops asking after this many trials. */
  readonly budget: number;
  /** For the solvers that begin with random points: how many, in place of their own default. */
  readonly randomStarts?: number;
}

export interface Trial {
  /** Within the bounds, with whole values for the integers. */
  readonly point: Point;
  /** For the solver's own use; it comes back with the outcome. */
  readonly tag?: readonly number[];
  /** Refuses the cached outcome of a nearby point. */
  readonly exact?: boolean;
  /** Below 1, the fraction of the data that is enough; above 1, how many times the usual replications are wanted. */
  readonly effort?: number;
  /** Asks for this further part of the outcome. */
  readonly extra?: "jackknife" | "probes";
  /** Probes are not needed if the fitness is worse than this. */
  readonly probesUpTo?: number;
  /** Trials of one seed set have common random numbers. The default is 0. */
  readonly seedSet?: number;
}

export interface Outcome {
  /** Lower is better. */
  readonly fitness: number;
  /** Present if the evaluation broke off with a flat penalty: the share of it, from 0 to 1, that was still to do. */
  readonly unfinished?: number;
  /** If the problem has them: errors whose squares add up to about the fitness. */
  readonly residuals?: readonly number[];
  /** The residuals again, with each block of the data left out in turn. */
  readonly jackknife?: readonly (readonly number[])[];
  /** By the name of something that is not observed but could be: a few statistics of it. Null where there is none. */
  readonly probes?: Readonly<Record<string, readonly (number | null)[]>>;
}

/** What to minimise. Of two evaluations that broke off, the one that got further is better, so there is a way out. */
export function scoreOf({ fitness, unfinished = 0 }: Outcome): number {
  return fitness + unfinished;
}

export interface Scored {
  readonly point: Point;
  readonly score: number;
}

/**
 * A search that is asked for trials and told their outcomes. Its whole state, its random generator included, is plain
 * JSON data that the methods change in place, so it can be saved between any two calls.
 *
 * The caller may ask several times before it tells, and tells every outcome in the order in which it asked.
 */
export interface Solver<State = unknown> {
  /** How many trials one search usually needs in this many dimensions. */
  usualBudget(dimensions: number): number;
  start(setup: SolverSetup): State;
  /** Undefined means that it waits for outcomes, or, if none is outstanding, that the search is over. */
  ask(state: State, setup: SolverSetup): Trial | undefined;
  tell(state: State, setup: SolverSetup, trial: Trial, outcome: Outcome): void;
  /** The answer so far. Undefined until the first outcome. */
  best(state: State): Scored | undefined;
  /** By axis: how the residuals move near the answer. Undefined unless the search has come to rest there. */
  slopes?(state: State, setup: SolverSetup): readonly (readonly number[])[] | undefined;
}
