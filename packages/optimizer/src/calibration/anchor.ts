/** Ridge regression towards an earlier result, for a search that has too few data to determine every parameter anew. */
import { dot, minus, scaled } from "../numerics/vectors.ts";
import type { Outcome } from "../solver.ts";
import type { Point } from "../space.ts";

export interface Anchor {
  readonly point: Point;
  /** What a trial pays for each squared distance from the point, summed over the coordinates. */
  readonly weight: number;
}

/** The outcome at `point` as a solver sees it: with the penalty in its fitness, and among its residuals. */
export function withPenalty(outcome: Outcome, point: Point, anchor: Anchor | undefined): Outcome {
  if (!anchor || outcome.unfinished !== undefined) return outcome;
  const pull = scaled(minus(point, anchor.point), Math.sqrt(anchor.weight));
  return {
    ...outcome,
    fitness: outcome.fitness + dot(pull, pull),
    residuals: outcome.residuals && [...outcome.residuals, ...pull],
  };
}
