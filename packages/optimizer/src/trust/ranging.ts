/**
 * Finds how far each parameter could lie from an optimum, in batches: the noise of the data; slopes along the axes, unless
 * the search has left them; slopes along the principal directions, twice; and a trial of each member of the ensemble.
 * docs/calibration-method.md has the method.
 */

import { addOutcome, type Batch, batchOf } from "../batch.ts";
import { addScaled, compact, dot, minus, type Vector } from "../numerics/vectors.ts";
import { type Random, seededRandom } from "../random.ts";
import type { Outcome, Trial } from "../solver.ts";
import { type Dimension, feasible, type Point } from "../space.ts";
import { addRemedies, assess, knowNothing, type Trust } from "./assessment.ts";
import type { Member } from "./plausible.ts";
import { deviationsOf, drawPlausible, type Rival, withRivals } from "./plausible.ts";
import { axisPairs, jacobianFrom, noiseAlong, principalPairs } from "./slopes.ts";

const DRAWS = 400;
const ENSEMBLE_SIZE = 24;
const CENTRE_EFFORT = { thorough: 4, brief: 2 };
/** A member is judged by its own fitness, which takes more data than a slope on common random numbers. */
const MEMBER_OVER_SLOPE_EFFORT = 2;
const FIRST_SEED_SET = 910;
const MEMBER_SEED_SET = 920;
/**
 * If a member fits worse than the centre by more than this share, the linear model fails there, and it is moved halfway to
 * its optimum.
 */
const MEMBER_TOLERANCE = 0.5;
const MAX_HALVINGS = 3;
/** In a brief search it is moved at once to about this share of the tolerance, but keeps at least so much of its way. */
const [AIM, LEAST_SHARE_KEPT] = [0.4, 0.15];
/** The last halving leaves a member almost at its optimum, so it is skipped if this many fit already. A study uses no more members. */
const ENOUGH_MEMBERS = 16;

export interface RangingSettings {
  /** The share of the data on which slopes are measured. The default is all. */
  readonly slopeEffort?: number;
  /** See `SolverSetup`. */
  readonly isBrief?: boolean;
  /** In place of `MEMBER_TOLERANCE`. */
  readonly memberTolerance?: number;
  /** In place of `ENSEMBLE_SIZE`. With it, the members too are tried on a share of the data. */
  readonly ensembleSize?: number;
}

export interface Ranging extends RangingSettings {
  readonly random: Random;
  readonly centre: Point;
  /** The other searches' optima, with how much worse each fits the training data. */
  readonly rivals: readonly Rival[];
  batch: Batch;
  residuals?: Vector;
  deviations?: Vector[];
  /** The first is along the axes, and only steers the other two. */
  jacobians: Vector[][];
  members: (Member & { probes: Outcome["probes"] })[];
  /** For each member that the batch tries, the optimum around which it was drawn. */
  optima?: Point[];
  halvings: number;
  /** For members that are tried on a share of the data: the centre on all of it, and its residuals on that share. */
  reference?: { readonly fitness: number; readonly whole: Vector; readonly part?: Vector };
  /** The worst fitness that a member may have. It follows from the centre's, which is tried with the last slopes. */
  limit?: number;
  /** Complete once the batch is empty. */
  trust?: Trust;
}

export function startRanging(
  space: readonly Dimension[],
  centre: Point,
  seed: number,
  rivals: readonly Rival[] = [],
  {
    slopeEffort,
    isBrief,
    memberTolerance,
    ensembleSize,
    slopes,
  }: RangingSettings & { readonly slopes?: readonly Vector[] } = {},
): Ranging {
  const noise: Trial = {
    point: centre,
    exact: true,
    seedSet: FIRST_SEED_SET - 1,
    effort: isBrief ? CENTRE_EFFORT.brief : CENTRE_EFFORT.thorough,
    extra: "jackknife",
  };
  const alongAxes = slopes ? [] : slopeTrials(centre, axisPairs(space, centre), 0, slopeEffort);
  return {
    random: seededRandom(seed),
    centre,
    rivals,
    slopeEffort,
    isBrief,
    memberTolerance,
    ensembleSize,
    batch: batchOf([noise, ...alongAxes]),
    jacobians: slopes ? [[...slopes]] : [],
    members: [],
    halvings: 0,
  };
}

/** Leaves every range as wide as its bounds. */
export function giveUpRanging(ranging: Ranging): void {
  Object.assign(ranging, { batch: batchOf([]), trust: knowNothing(ranging.centre) });
}

/** In whole evaluations, for the worst case: every member is moved towards its optimum as often as is allowed. */
export function mostRangingEffort(dimensions: number): number {
  return CENTRE_EFFORT.thorough + 3 * (1 + 2 * dimensions) + 1 + (1 + MAX_HALVINGS) * ENSEMBLE_SIZE;
}

function slopeTrials(centre: Point, pairs: readonly Point[], round: number, effort?: number): Trial[] {
  return [centre, ...pairs].map((point) => ({
    point,
    exact: true,
    seedSet: FIRST_SEED_SET + round,
    ...(effort && { effort }),
  }));
}

function memberTrial({ ensembleSize, slopeEffort }: Ranging, point: Point): Trial {
  const effort = ensembleSize && slopeEffort && Math.min(1, MEMBER_OVER_SLOPE_EFFORT * slopeEffort);
  return { point, exact: true, seedSet: MEMBER_SEED_SET, ...(effort && { effort }) };
}

function memberTrials(ranging: Ranging, points: readonly Point[]): Trial[] {
  const probesUpTo = ranging.reference ? undefined : ranging.limit;
  return points.map((point) => ({ ...memberTrial(ranging, point), extra: "probes", probesUpTo }));
}

export function tellRanging(ranging: Ranging, space: readonly Dimension[], outcome: Outcome): void {
  if (!addOutcome(ranging.batch, outcome)) return;
  const { trials, outcomes } = ranging.batch;
  const tried = outcomes.map((one, index) => ({ ...one, point: trials[index].point }));
  ranging.batch = batchOf(
    ranging.trust ? afterMembers(ranging, ranging.trust, space, tried) : afterSlopes(ranging, space, tried),
  );
}

type Tried = Outcome & { readonly point: Point };

/**
 * On all the data. A few weeks differ from the whole period by more than the members differ from each other, and would favour
 * those that err the other way. So a member's residuals count only by how they differ from the centre's on the same weeks.
 */
function fitnessOf({ reference }: Ranging, { fitness, residuals }: Outcome): number {
  if (!reference?.part || !residuals) return fitness;
  const moved = minus(residuals, reference.part);
  return reference.fitness + dot(moved, moved) + 2 * dot(moved, reference.whole);
}

/** The share of its way from its optimum that a member keeps. The fitness grows with the square of that way. */
function shareKept(ranging: Ranging, member: Outcome): number {
  const { reference, limit = 0 } = ranging;
  if (!reference || member.unfinished !== undefined) return 0.5;
  const excess = fitnessOf(ranging, member) - reference.fitness;
  return Math.max(LEAST_SHARE_KEPT, Math.sqrt((AIM * (limit - reference.fitness)) / excess));
}

function afterSlopes(ranging: Ranging, space: readonly Dimension[], tried: Tried[]): Trial[] {
  const { centre, jacobians } = ranging;
  if (!ranging.residuals) {
    const { fitness, residuals, jackknife } = tried.shift() as Tried;
    if (ranging.isBrief && residuals) ranging.reference = { fitness, whole: compact(residuals) };
    // An anchored search has further residuals, for its penalty.
    if (jacobians[0]) jacobians[0] = jacobians[0].map((column) => column.slice(0, residuals?.length));
    ranging.residuals = residuals;
    ranging.deviations = jackknife && jackknife.length > 1 ? deviationsOf(jackknife).map(compact) : undefined;
  }
  const { residuals, deviations } = ranging;
  if (!residuals || !deviations) {
    giveUpRanging(ranging);
    return [];
  }
  if (jacobians.length === 2) {
    const own = tried.shift() as Tried;
    ranging.reference &&= { ...ranging.reference, part: own.residuals && compact(own.residuals) };
    ranging.limit = (1 + (ranging.memberTolerance ?? MEMBER_TOLERANCE)) * fitnessOf(ranging, own);
  }
  const [base, ...pairs] = tried;
  if (base)
    jacobians.push(jacobianFrom({ point: centre, residuals: base.residuals ?? residuals }, pairs, jacobians[0]));
  const latest = jacobians[jacobians.length - 1];
  if (jacobians.length < 3) {
    const ends = principalPairs(space, centre, latest, noiseAlong(latest, deviations));
    const trials = slopeTrials(centre, ends, jacobians.length, ranging.slopeEffort);
    return jacobians.length === 2 ? [memberTrial(ranging, centre), ...trials] : trials;
  }

  const evidence = { centre, residuals, deviations, jacobians: [jacobians[1], jacobians[2]] } as const;
  const nearby = drawPlausible(space, evidence, DRAWS, ranging.random);
  const draws = withRivals(space, centre, nearby, ranging.rivals, noiseAlong(latest, deviations));
  Object.assign(ranging, {
    trust: assess(
      space,
      draws.map(({ point }) => point),
    ),
    jacobians: [],
    residuals: undefined,
    deviations: undefined,
  });
  const members = draws.slice(0, ranging.ensembleSize ?? ENSEMBLE_SIZE);
  ranging.optima = members.map(({ optimum }) => optimum);
  return memberTrials(
    ranging,
    members.map(({ point }) => point),
  );
}

function afterMembers(ranging: Ranging, trust: Trust, space: readonly Dimension[], tried: Tried[]): Trial[] {
  const { centre, members, limit = 0 } = ranging;
  const fits = (member: Tried): boolean => member.unfinished === undefined && fitnessOf(ranging, member) <= limit;
  const placed = tried.map((member, index) => ({ ...member, optimum: ranging.optima?.[index] ?? centre }));
  members.push(...placed.filter(fits).map(({ point, optimum, probes }) => ({ point, optimum, probes })));
  const strays = placed.filter((member) => !fits(member));
  const halvings = members.length >= ENOUGH_MEMBERS ? MAX_HALVINGS - 1 : MAX_HALVINGS;
  if (strays.length > 0 && ranging.halvings++ < halvings) {
    ranging.optima = strays.map(({ optimum }) => optimum);
    return memberTrials(
      ranging,
      strays.map((own) =>
        feasible(space, addScaled(own.optimum, shareKept(ranging, own), minus(own.point, own.optimum))),
      ),
    );
  }
  if (members.length > 0) trust.optima = members.map(({ optimum }) => optimum);
  addRemedies(trust, members);
  trust.ensemble = members.length > 0 ? members.map(({ point }) => point) : [centre];
  Object.assign(ranging, { members: [], reference: undefined });
  return [];
}
