/** The work of a stateless evaluator: a bundle, a point and seeds go in, and a few kilobytes come out. */
import { longestOf, type Replay, shortened } from "../arrivals/replay.ts";
import { compile } from "../compile/compile.ts";
import { Engine, type Observer } from "../engine/engine.ts";
import { type VisitIndicators, VisitStatistics } from "../indicators/visit-statistics.ts";
import { HOUR } from "../local-time.ts";
import { type Model, sharedModel } from "../model/model.ts";
import type { ParameterValues } from "../model/parameters.ts";
import { ImpasseError } from "../model/where.ts";
import { sum } from "../statistics.ts";
import { allBut, BlockTallier } from "./blocks.ts";
import type { Bundle } from "./bundle.ts";
import { classifyHours } from "./crowding.ts";
import { measureFit, SATURATION_PENALTY } from "./fitness.ts";
import { Probes } from "./probes.ts";
import { Residuals } from "./residuals.ts";
import { addTallies, type HourClasses, type Tally } from "./tally.ts";

export interface EvaluationRequest {
  readonly parameters: ParameterValues;
  readonly seed: number;
  readonly firstReplication: number;
  readonly replications: number;
  /** The fraction of each period that is enough. Without a `position`, it is the first days, and more if they have too few patients. */
  readonly share?: number;
  /** Where the share lies in each period, from 0 to 1. */
  readonly position?: number;
  readonly extra?: "jackknife" | "probes" | "indicators";
  /** Probes are left out if the fitness is worse than this. */
  readonly probesUpTo?: number;
}

export interface Evaluation {
  readonly outcome: {
    readonly fitness: number;
    /** Present if the department saturated: the share of the work, from 0 to 1, that was still to do. */
    readonly unfinished?: number;
    readonly residuals?: readonly number[];
    readonly jackknife?: readonly (readonly number[])[];
    readonly probes?: Record<string, (number | null)[]>;
  };
  /** Null if the department saturated. */
  readonly detail: { readonly tally: Tally; readonly indicators?: VisitIndicators } | null;
  readonly patients: number;
}

/** Some of a request's replications, counted from 0, without `to`. */
export interface ReplicationSpan {
  readonly from: number;
  readonly to: number;
}

export interface Tallied {
  readonly patients: number;
  readonly unfinished?: number;
  /** By replication and block of days. They are always added in this order, so parts give the very figures of the whole. */
  readonly tallies: readonly (readonly Tally[])[];
}

export const MIN_SHORT_PATIENTS = 15_000;
/** Tracing is several times as slow as simulating. */
const PROBED_PATIENTS = 6000;

interface Days {
  readonly replays: readonly Replay[];
  readonly classes: readonly HourClasses[];
}

/** A bundle made ready once, to evaluate many points. */
export class Evaluator {
  private readonly model: Model;
  private readonly residuals: Residuals;
  private readonly whole: Days;
  /** The latest shortened ones, which the next request mostly wants too. */
  private short?: Days & { readonly key: string };

  constructor(readonly bundle: Bundle) {
    this.model = sharedModel(bundle.model);
    this.residuals = new Residuals(bundle.objective, bundle.observed);
    this.whole = {
      replays: bundle.replays,
      classes: bundle.replays.map((replay) => classifyHours(replay, bundle.objective.crowding)),
    };
  }

  /** `parts` are what `tally` gave for spans that cover the replications in order. They cannot give indicators. */
  evaluate(request: EvaluationRequest, parts?: readonly Tallied[]): Evaluation {
    const { objective, observed, replays, blocks } = this.bundle;
    const { extra, replications, probesUpTo = Number.POSITIVE_INFINITY } = request;
    const statistics = extra === "indicators" ? new VisitStatistics(replays[0].zone) : undefined;
    // The whole stops at its first saturation, which a part cannot know of, so then it is simulated up to there.
    const pieces =
      parts?.every((part) => part.unfinished === undefined) && !statistics
        ? parts
        : [this.tally(request, undefined, statistics)];
    const [patients, { unfinished }] = [sum(pieces.map((piece) => piece.patients)), pieces[0]];
    if (unfinished !== undefined)
      return { patients, outcome: { fitness: SATURATION_PENALTY, unfinished }, detail: null };

    const byReplication = pieces.flatMap((piece) => piece.tallies);
    const tallies = byReplication[0].map((_, block) => addTallies(byReplication.map((own) => own[block])));
    const tally = addTallies(tallies);
    const actual = blocks.map((block) => block.observed);
    const jackknife =
      tallies.length > 1
        ? tallies.map((_, block) => this.residuals.of(allBut(actual, block), allBut(tallies, block)))
        : undefined;
    const { fitness } = measureFit(objective, observed, tally);
    const probed = extra === "probes" && fitness <= probesUpTo ? this.probe(request, patients / 4) : undefined;
    return {
      patients: patients + (probed?.patients ?? 0),
      outcome: {
        fitness,
        residuals: this.residuals.of(observed, tally),
        jackknife,
        probes: probed?.probes,
      },
      detail: { tally, indicators: statistics?.indicators(replications * sum(blocks.map(({ days }) => days))) },
    };
  }

  tally(request: EvaluationRequest, span?: ReplicationSpan, also?: Observer): Tallied {
    const [{ objective, blocks }, { replays, classes }] = [this.bundle, this.daysFor(request)];
    const starts = blocks.slice(0, request.extra === "jackknife" ? undefined : 1).map(({ from }) => from);
    const talliers: BlockTallier[] = [];
    const observerOf = (period: number): Observer => {
      if (period === 0) talliers.push(new BlockTallier(objective, "simulated", starts));
      const tallier = talliers[talliers.length - 1];
      tallier.enter(replays[period], classes[period]);
      if (!also) return tallier;
      return {
        visit(visit) {
          tallier.visit(visit);
          also.visit?.(visit);
        },
      };
    };
    const ran = this.run(request, observerOf, span);
    return { ...ran, tallies: talliers.map((own) => own.tallies()) };
  }

  /** Stops at the first saturation. Values at which nobody can get through count as saturated from the start. */
  run(
    request: EvaluationRequest,
    observerOf: (period: number) => Observer,
    span: ReplicationSpan = { from: 0, to: request.replications },
  ): { patients: number; unfinished?: number } {
    const { parameters, seed, firstReplication, replications } = request;
    const { replays } = this.daysFor(request);
    const total = replications * sum(replays.map(({ start, to }) => to - start));
    let [patients, done] = [0, 0];
    try {
      const engine = new Engine(compile(this.model, { parameters }));
      for (let replication = firstReplication + span.from; replication < firstReplication + span.to; replication++) {
        for (const [period, replay] of replays.entries()) {
          const result = engine.replicate(replay, seed, replication, observerOf(period));
          patients += result.patients;
          done += Math.min(replay.to - replay.start, result.saturatedAfter ?? Number.POSITIVE_INFINITY);
          if (result.saturatedAfter !== undefined) return { patients, unfinished: 1 - done / total };
        }
      }
      return { patients };
    } catch (error) {
      if (error instanceof ImpasseError) return { patients, unfinished: 1 };
      throw error;
    }
  }

  private daysFor({ share: asked = 1, position, replications }: EvaluationRequest): Days {
    const least = position === undefined ? MIN_SHORT_PATIENTS / (replications * this.bundle.observed.visits) : 0;
    const [share, whole] = [Math.max(asked, least), this.whole];
    if (share >= 1) return whole;
    const key = `${share} ${position}`;
    if (this.short?.key === key) return this.short;
    const replays = whole.replays.map((replay) => shortened(replay, share, position));
    const classes = whole.classes.map(({ hour, crowding, staffing }, period) => {
      const skipped = (replays[period].start - whole.replays[period].start) / HOUR;
      return {
        hour: hour.subarray(skipped),
        crowding: crowding.subarray(skipped),
        staffing: staffing.subarray(skipped),
      };
    });
    this.short = { key, replays, classes };
    return this.short;
  }

  private probe(
    { parameters, seed, firstReplication }: EvaluationRequest,
    most: number,
  ): {
    patients: number;
    probes: Record<string, (number | null)[]>;
  } {
    const longest = longestOf(this.bundle.replays);
    const engine = new Engine(compile(this.model, { parameters, traced: true }));
    const probes = new Probes(engine.program, this.bundle.recorded);
    const { patients } = engine.replicate(
      shortened(longest, Math.min(most, PROBED_PATIENTS) / longest.times.length),
      seed,
      firstReplication,
      probes,
    );
    return { patients, probes: probes.statistics() };
  }
}
