/**
 * Draws parameter sets that could have produced the data. Each draw solves the calibration again, in a linear model of
 * the residuals, for data that were resampled by blocks and for a first guess drawn anywhere within the bounds. What the
 * data determine follows their noise; what they do not follows the guess.
 */
import { minimiseQuadratic } from "../numerics/linear.ts";
import { addScaled, average, combine, dot, gram, mean, minus, scaled, type Vector } from "../numerics/vectors.ts";
import { normal, type Random } from "../random.ts";
import { type Dimension, feasible, type Point, randomPoint } from "../space.ts";
import { assess } from "./assessment.ts";

/** One over the variance of a coordinate that is uniform within its bounds. */
const GUESS_PRECISION = 12;

/** From residuals with each block left out: vectors whose sum, with standard normal weights, varies as the residuals do. */
export function deviationsOf(jackknife: readonly Vector[]): Vector[] {
  const middle = average(jackknife);
  return jackknife.map((residuals) => scaled(minus(residuals, middle), Math.sqrt(1 - 1 / jackknife.length)));
}

function orthonormal(columns: readonly Vector[]): Vector[] {
  const basis: Vector[] = [];
  const floor = 1e-12 * Math.max(...columns.map((column) => dot(column, column)));
  for (const column of columns) {
    const rest = basis.reduce((left, unit) => addScaled(left, -dot(left, unit), unit), column);
    if (dot(rest, rest) > floor) basis.push(scaled(rest, 1 / Math.sqrt(dot(rest, rest))));
  }
  return basis;
}

export interface Evidence {
  readonly centre: Point;
  readonly residuals: Vector;
  readonly deviations: readonly Vector[];
  /** Two measurements with independent noise. */
  readonly jacobians: readonly [readonly Vector[], readonly Vector[]];
}

/**
 * Noise in a Jacobian looks like information, and would make every range too narrow. So one measurement only chooses
 * the directions in which to look at the residuals, and the other says how the parameters move them there.
 */
function sampler(
  space: readonly Dimension[],
  { centre, residuals, deviations }: Evidence,
  directionsFrom: readonly Vector[],
  jacobian: readonly Vector[],
) {
  // Residuals larger than their noise explains mean that the model is off, and its parameters are that much less sure.
  const excess = Math.sqrt(
    Math.max(1, dot(residuals, residuals) / deviations.reduce((sum, one) => sum + dot(one, one), 1e-300)),
  );
  const directions = orthonormal(directionsFrom);
  const variances = directions.map((unit) => deviations.reduce((sum, one) => sum + dot(unit, one) ** 2, 0));
  const weighted = directions.map((unit, index) =>
    scaled(unit, 1 / (excess * Math.sqrt((variances[index] + mean(variances)) / 2) + 1e-9)),
  );
  const project = (vector: Vector): number[] => weighted.map((unit) => dot(unit, vector));
  const [slopes, noise, misfit] = [jacobian.map(project), deviations.map(project), project(residuals)];
  const hessian = gram(slopes);
  const [lower, upper] = [scaled(centre, -1), centre.map((coordinate) => 1 - coordinate)];
  return (random: Random): Point => {
    // Student's t in place of the normal, since the noise itself is only estimated from the blocks.
    const spare = deviations.slice(1).map(() => normal(random) ** 2);
    const factor = excess / Math.sqrt(Math.max(0.1, mean(spare) || 1));
    const resampled = addScaled(
      misfit,
      factor,
      combine(
        noise,
        deviations.map(() => normal(random)),
      ),
    );
    const guess = minus(randomPoint(space, random), centre);
    const gradient = slopes.map((column, axis) => dot(column, resampled) - GUESS_PRECISION * guess[axis]);
    return feasible(space, addScaled(centre, 1, minimiseQuadratic(hessian, GUESS_PRECISION, gradient, lower, upper)));
  };
}

export function drawPlausible(space: readonly Dimension[], evidence: Evidence, count: number, random: Random): Point[] {
  const [a, b] = evidence.jacobians;
  const samplers = [sampler(space, evidence, a, b), sampler(space, evidence, b, a)];
  return Array.from({ length: count }, (_, index) => samplers[index % 2](random));
}

export interface Rival {
  readonly point: Point;
  readonly excessFitness: number;
  /** Whether it counts as fitting as well, whatever the noise. */
  readonly isKept?: boolean;
}

/** A plausible point, and the optimum around which it was drawn. */
export interface Member {
  readonly point: Point;
  readonly optimum: Point;
}

/** Chance alone puts the truth about one noise variance for each parameter above an optimum, and seldom more than this many. */
const RIVAL_VARIANCES = 3;
/** Every so many draws go to the rivals. */
const RIVAL_TURN = 3;

/**
 * A linear model misses a distant optimum, such as one where the bottleneck is the nurses and not the doctors. If another
 * search ended there and fits as well, a third of the draws move to such optima, with half their spread.
 */
export function withRivals(
  space: readonly Dimension[],
  centre: Point,
  draws: readonly Point[],
  rivals: readonly Rival[],
  noise: number,
): Member[] {
  const { axes } = assess(space, draws);
  const isElsewhere = ({ point }: Rival): boolean =>
    point.some((at, axis) => at < axes[axis].low || at > axes[axis].high);
  const equals = rivals.filter(
    (rival) =>
      (rival.isKept || rival.excessFitness <= RIVAL_VARIANCES * space.length * noise ** 2) && isElsewhere(rival),
  );
  const middle = average(draws);
  return draws.map((draw, index) => {
    const rival = index % RIVAL_TURN === RIVAL_TURN - 1 && equals[Math.floor(index / RIVAL_TURN) % equals.length];
    if (!rival) return { point: draw, optimum: centre };
    return { point: feasible(space, addScaled(rival.point, 0.5, minus(draw, middle))), optimum: rival.point };
  });
}
