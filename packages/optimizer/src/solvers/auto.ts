/**
 * Our own solver: trust-region least squares on the residuals. An iteration measures how every residual moves with every
 * parameter, in one batch with common random numbers, and then tries steps of several lengths in a second.
 * The slopes come from short periods at first and from all the data once the steps are small; steps are always judged on
 * all the data. Unless the search is brief, the best points meet again on fresh seeds at the end. A problem without residuals
 * goes to `bayes`.
 */
import { addOutcome, type Batch, batchOf, nextInBatch } from "../batch.ts";
import { addScaled, compact, dot, minus, scaled, type Vector } from "../numerics/vectors.ts";
import { type Random, seededRandom } from "../random.ts";
import { type Scored, type Solver, type SolverSetup, scoreOf, type Trial } from "../solver.ts";
import { distance, feasible, type Point, spacing, withCoordinate } from "../space.ts";
import { bayes } from "./bayes.ts";
import { combinedStrides, farPoints, strides } from "./escape.ts";
import { trustRegionStep, withSecant } from "./gauss-newton.ts";
import { bestOf, type SurrogateState } from "./surrogate.ts";

const SHORT_EFFORT = 0.25;
/** Simulation noise swamps smaller differences, and curvature spoils larger ones. */
const DIFFERENCE = { early: 0.15, late: 0.12 };
/**
 * Each batch of steps tries these multiples of the radius. An iteration that gains less than `stallGain` of the score has
 * stalled, and so many in a row end the search.
 */
const PACE = {
  thorough: { stepLengths: [0.4, 1, 2.5], stallGain: 0.015, stalls: 3 },
  brief: { stepLengths: [0.6, 1.8], stallGain: 0.04, stalls: 2 },
};
const RADIUS = { first: 0.12, least: 0.015, most: 0.3 };
/** Slopes are used for another batch of steps for as long as each gains this much. */
const REUSE_GAIN = 0.2;
const FRESH_SEED_SETS = { averaging: 900, confirming: 901 };
const CONFIRMING_EFFORT = 3;
const FINALISTS = 3;

interface Known extends Scored {
  readonly residuals?: Vector;
}

interface State {
  readonly random: Random;
  phase: "start" | "far" | "strides" | "combined" | "slopes" | "steps" | "averaging" | "confirming" | "over";
  batch: Batch;
  spent: number;
  /** The best on the search's own seeds, and the one before it. */
  centre?: Known;
  runnerUp?: Point;
  answer?: Scored;
  /** By axis. Averaged over the iterations nearby, with `weight` as their effective number. */
  jacobian?: Vector[];
  weight: number;
  jacobianAt?: Point;
  /** A root-mean-square length. */
  radius: number;
  iteration: number;
  isLate: boolean;
  stalls: number;
  scoreAtSlopes: number;
  fallback?: SurrogateState;
}

export const auto: Solver<State> = {
  usualBudget: (dimensions) => 60 + 14 * dimensions,

  start: ({ start, seed }) => ({
    random: seededRandom(seed),
    phase: "start",
    batch: batchOf([{ point: start, exact: true }]),
    spent: 1,
    weight: 0,
    radius: RADIUS.first,
    iteration: 0,
    isLate: false,
    stalls: 0,
    scoreAtSlopes: 0,
  }),

  ask: (state, setup) => (state.fallback ? bayes.ask(state.fallback, setup) : nextInBatch(state.batch)),

  tell(state, setup, trial, outcome) {
    if (!state.fallback && !outcome.residuals && outcome.unfinished === undefined && state.phase === "start") {
      state.fallback = { ...bayes.start(setup), asked: 1 };
    }
    if (state.fallback) bayes.tell(state.fallback, setup, trial, outcome);
    else if (addOutcome(state.batch, outcome)) new Turn(state, setup).take();
  },

  best(state) {
    if (state.fallback) return bayes.best(state.fallback);
    return state.answer ?? (state.centre && { point: state.centre.point, score: state.centre.score });
  },

  slopes: (state, setup) => (hasStalled(state, setup) ? state.jacobian : undefined),
};

const paceOf = ({ isBrief }: SolverSetup): typeof PACE.brief => (isBrief ? PACE.brief : PACE.thorough);

function hasStalled({ stalls }: State, setup: SolverSetup): boolean {
  return stalls >= (setup.maxStalls ?? paceOf(setup).stalls);
}

/** What follows when a batch is complete. */
class Turn {
  private readonly tried: Known[];
  private readonly before: Known;

  constructor(
    private readonly state: State,
    private readonly setup: SolverSetup,
  ) {
    const { trials, outcomes } = state.batch;
    this.tried = outcomes.map((outcome, index) => ({
      point: trials[index].point,
      score: scoreOf(outcome),
      residuals: outcome.residuals,
    }));
    this.before = state.centre ?? this.tried[0];
  }

  private get centre(): Known {
    return this.state.centre ?? this.before;
  }

  private get remaining(): number {
    return this.setup.budget - this.state.spent;
  }

  private get stepLengths(): readonly number[] {
    return paceOf(this.setup).stepLengths;
  }

  private get endgameTrials(): number {
    return this.setup.isBrief ? 0 : 1 + FINALISTS;
  }

  take(): void {
    const { state } = this;
    if (state.phase === "slopes") this.afterSlopes();
    else if (state.phase === "steps") this.afterSteps();
    else if (state.phase === "averaging") this.confirm(this.tried[0]);
    else if (state.phase === "confirming") {
      // The score stays the one on the search's own seeds, which all its earlier scores are comparable with.
      state.answer = { point: bestOf(this.tried).point, score: this.centre.score };
      this.run("over", []);
    } else {
      this.keepBest();
      if (this.centre.residuals) this.measureSlopes();
      else this.escape();
    }
  }

  private run(phase: State["phase"], trials: readonly Trial[]): void {
    const affordable = trials.slice(0, this.remaining).map((trial) => ({ ...trial, exact: true }));
    this.state.phase = affordable.length > 0 ? phase : "over";
    this.state.batch = batchOf(affordable);
    this.state.spent += affordable.length;
  }

  private keepBest(): void {
    const best: Known = bestOf([this.before, ...this.tried]);
    if (best !== this.before && this.before.residuals) this.state.runnerUp = this.before.point;
    this.state.centre = best;
  }

  private escape(): void {
    const { state, setup, centre } = this;
    const run = (phase: State["phase"], points: Point[]): void =>
      this.run(
        phase,
        points.map((point) => ({ point })),
      );
    if (state.phase === "far") run("strides", strides(setup.space, centre.point));
    else if (state.phase === "strides") run("combined", combinedStrides(setup.space, this.before, this.tried));
    else
      run(
        "far",
        farPoints(setup.space, centre.point, state.random, state.phase === "start").filter(
          (point) => distance(point, centre.point) > 0,
        ),
      );
  }

  /** Successive iterations go to opposite sides, on new seeds, so that their average is a central difference with less noise. */
  private measureSlopes(): void {
    const { state, setup, centre } = this;
    const { space } = setup;
    const needed = space.length + 1 + this.stepLengths.length + (state.jacobian ? this.endgameTrials : 0);
    if (hasStalled(state, setup) || (this.remaining < needed && state.jacobian)) {
      this.finish();
      return;
    }
    state.iteration++;
    state.scoreAtSlopes = centre.score;
    state.isLate ||= this.remaining < 3 * needed;
    const common = {
      seedSet: 1 + (state.iteration % 800),
      effort: state.isLate || setup.isBrief ? (setup.slopeEffort ?? 1) : SHORT_EFFORT,
    };
    const probes = centre.point.map((coordinate, axis) => {
      const size = Math.max(spacing(space[axis]), state.isLate ? DIFFERENCE.late : DIFFERENCE.early);
      const preferred = state.iteration % 2 === 1 ? -size : size;
      const isInside = coordinate + preferred >= 0 && coordinate + preferred <= 1;
      return feasible(space, withCoordinate(centre.point, axis, coordinate + (isInside ? preferred : -preferred)));
    });
    this.run(
      "slopes",
      [centre.point, ...probes].map((point) => ({ point, ...common })),
    );
  }

  private afterSlopes(): void {
    const { state, centre } = this;
    const [{ residuals: base }, ...probes] = this.tried;
    const moved = state.jacobianAt ? distance(state.jacobianAt, centre.point) : 1;
    const kept = state.weight * Math.exp(-((moved / DIFFERENCE.late) ** 2) * 2);
    const added = state.isLate ? 1 : SHORT_EFFORT;
    state.jacobian = centre.point.map((coordinate, axis) => {
      const earlier = state.jacobian?.[axis] ?? scaled(centre.residuals ?? [], 0);
      const { point, residuals } = probes[axis] ?? {};
      if (!base || !residuals) return earlier;
      const slopes = scaled(minus(residuals, base), 1 / (point[axis] - coordinate));
      return compact(
        dot(earlier, earlier) === 0 ? slopes : addScaled(slopes, kept / (kept + added), minus(earlier, slopes)),
      );
    });
    state.weight = kept + added;
    state.jacobianAt = centre.point;
    this.trySteps();
  }

  private stepFrom({ point, residuals = [] }: Known, radius: number): Point {
    const { space } = this.setup;
    return trustRegionStep(space, this.state.jacobian ?? [], residuals, point, radius * Math.sqrt(space.length));
  }

  private trySteps(): void {
    const { state, centre, setup } = this;
    // An integer cannot move at all within a radius of less than half its spacing.
    const reach = Math.max(...setup.space.map(spacing)) / Math.sqrt(setup.space.length);
    const radii = this.stepLengths.map((length) => Math.max(length * state.radius, length > 1 ? 1.5 * reach : 0));
    const points = distinct([centre.point, ...radii.map((radius) => this.stepFrom(centre, radius))]).slice(1);
    if (points.length > 0)
      this.run(
        "steps",
        points.map((point) => ({ point })),
      );
    else this.endIteration();
  }

  private afterSteps(): void {
    const { state, before } = this;
    this.keepBest();
    const moved = distance(before.point, this.centre.point);
    const lesson: Known = moved > 0 ? this.centre : bestOf(this.tried);
    if (state.jacobian && before.residuals && lesson.residuals) {
      state.jacobian = withSecant(
        state.jacobian,
        minus(lesson.point, before.point),
        minus(lesson.residuals, before.residuals),
      );
    }
    const shortest = Math.min(...this.tried.map(({ point }) => distance(before.point, point)));
    state.radius = Math.min(RADIUS.most, Math.max(RADIUS.least, moved > 0 ? moved : shortest / 2));
    const canGoOn = this.remaining >= this.stepLengths.length + this.endgameTrials;
    if (canGoOn && before.score - this.centre.score > REUSE_GAIN * Math.abs(before.score)) this.trySteps();
    else this.endIteration();
  }

  private endIteration(): void {
    const { state } = this;
    const gain = (state.scoreAtSlopes - this.centre.score) / (Math.abs(state.scoreAtSlopes) || 1);
    state.stalls = gain < paceOf(this.setup).stallGain && state.isLate ? state.stalls + 1 : 0;
    state.isLate ||= gain < 0.3;
    this.measureSlopes();
  }

  private finish(): void {
    const trial = { point: this.centre.point, seedSet: FRESH_SEED_SETS.averaging, effort: CONFIRMING_EFFORT };
    this.run("averaging", this.endgameTrials > 0 && this.remaining >= this.endgameTrials ? [trial] : []);
  }

  /** The search's best point is partly luck with its seeds. So it competes with one more step, made from residuals on fresh seeds. */
  private confirm(fresh: Known): void {
    const { state, centre } = this;
    const polished = fresh.residuals && this.stepFrom(fresh, Math.max(state.radius, 2 * RADIUS.least));
    const finalists = distinct([centre.point, polished, state.runnerUp].filter((point) => point !== undefined));
    const common = { seedSet: FRESH_SEED_SETS.confirming, effort: CONFIRMING_EFFORT };
    this.run("confirming", finalists.length > 1 ? finalists.map((point) => ({ point, ...common })) : []);
  }
}

function distinct(points: readonly Point[]): Point[] {
  return points.filter((point, index) => points.slice(0, index).every((earlier) => distance(point, earlier) > 1e-4));
}
