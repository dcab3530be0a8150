/** The counts and sums of visits that an objective compares. Tallies add up, and hold nothing about any one patient. */

import type { Replay } from "../arrivals/replay.ts";
import { HOUR } from "../local-time.ts";
import { INTERVAL_NAMES, INTERVALS, type Interval } from "../model/objective-schema.ts";
import {
  ACUITY_SLOTS,
  AREAS,
  LEFT,
  OUTCOMES,
  type Outcome,
  TIMESTAMPS,
  UNKNOWN,
  type Visit,
  writeTimestamps,
} from "../visits.ts";
import { CROWDING_LEVELS, classifyHours } from "./crowding.ts";
import type { CurveTarget } from "./curve-targets.ts";
import type { Objective } from "./objective.ts";

export interface Tally {
  visits: number;
  left: number;
  /** One for each of the objective's histograms, with the sum of the minutes and of their squares. */
  histograms: { counts: number[]; minutes: number; squares: number }[];
  /** One for each of its curves: visits and minutes, by hour, by level of crowding or by length of queue. */
  curves: { counts: number[]; minutes: number[] }[];
}

export type HourClasses = ReturnType<typeof classifyHours>;

/** Keeps an interval of exactly 30 minutes out of the bin below, when its ends were not exact in binary. */
const SLACK_MINUTES = 1e-6;

/** An index into `OUTCOMES`, or `UNKNOWN` for a target that counts all patients. */
export const outcomeIndex = (outcome: Outcome | undefined): number => (outcome ? OUTCOMES.indexOf(outcome) : UNKNOWN);

function endsOf(interval: Interval): { from: number; to: number } {
  const [from, to] = INTERVALS[interval].map((stamp) => TIMESTAMPS.indexOf(stamp));
  return { from, to };
}

interface CurveCounter {
  readonly from: number;
  readonly to: number;
  readonly by: CurveTarget["by"];
  readonly outcome: number;
  readonly area: number;
  readonly counts: Float64Array;
  readonly minutes: Float64Array;
}

class HistogramCounter {
  readonly counts: Float64Array;
  /** The sum of the minutes, and of their squares. */
  readonly sums = new Float64Array(2);

  constructor(
    readonly from: number,
    readonly to: number,
    readonly shift: number,
    readonly binsAMinute: number,
    readonly outcome: number,
    bins: number,
  ) {
    this.counts = new Float64Array(bins);
  }
}

/** Counts what each visit adds on its own. It leaves the curves by queue and census empty, for a `QueueTallier`. */
export class Tallier {
  private visits = 0;
  private left = 0;
  private readonly histograms: readonly HistogramCounter[];
  private readonly histogramsByAcuity: readonly (readonly HistogramCounter[])[];
  private readonly curves: readonly CurveCounter[];
  private readonly curvesByArrival: readonly CurveCounter[];
  private readonly stamps = new Float64Array(TIMESTAMPS.length);
  private start = Number.NaN;
  private classes: HourClasses = { hour: new Uint8Array(), crowding: new Uint8Array(), staffing: new Uint8Array() };

  constructor(
    private readonly objective: Objective,
    origin: "observed" | "simulated",
  ) {
    const rounding = new Map(
      INTERVAL_NAMES.map((name) => [name, origin === "simulated" && objective.roundingMinutes[name]]),
    );
    this.histograms = objective.histograms.map(({ interval, binMinutes, bins, outcome }) => {
      const { from, to } = endsOf(interval);
      return new HistogramCounter(
        from,
        to,
        rounding.get(interval) || SLACK_MINUTES,
        1 / binMinutes,
        outcomeIndex(outcome),
        bins,
      );
    });
    this.histogramsByAcuity = Array.from({ length: ACUITY_SLOTS }, (_, acuity) =>
      this.histograms.filter((_, index) => objective.histograms[index].levels.includes(acuity)),
    );
    this.curves = objective.curves.map(({ interval, by, queue, outcome, area }) => {
      const size = queue
        ? queue.thresholds.length + 1
        : ({ crowding: CROWDING_LEVELS, staffing: 2 }[by as string] ?? 24);
      const { from, to } = endsOf(interval);
      return {
        from,
        to,
        by,
        outcome: outcomeIndex(outcome),
        area: area ? AREAS.indexOf(area) : UNKNOWN,
        counts: new Float64Array(size),
        minutes: new Float64Array(size),
      };
    });
    this.curvesByArrival = this.curves.filter(({ by }) => by in this.classes);
  }

  /** Names the period of the visits that follow. */
  enter(replay: Replay, classes: HourClasses = classifyHours(replay, this.objective.crowding)): void {
    this.start = replay.start;
    this.classes = classes;
  }

  visit(visit: Visit): void {
    this.visits++;
    if (visit.outcome === LEFT) {
      this.left++;
      return;
    }
    const { stamps, curvesByArrival: curves } = this;
    writeTimestamps(visit, stamps);
    const histograms = this.histogramsByAcuity[visit.acuity];
    for (let index = 0; index < histograms.length; index++) {
      const { from, to, shift, binsAMinute, outcome, counts, sums } = histograms[index];
      const minutes = stamps[to] - stamps[from];
      if (!(minutes >= 0) || (outcome !== UNKNOWN && outcome !== visit.outcome)) continue;
      counts[Math.min(counts.length - 1, (minutes + shift) * binsAMinute) | 0]++;
      sums[0] += minutes;
      sums[1] += minutes * minutes;
    }
    const { hour: byHour, crowding, staffing } = this.classes;
    const hour = ((visit.arrival - this.start) / HOUR) | 0;
    for (let index = 0; index < curves.length; index++) {
      const curve = curves[index];
      const minutes = stamps[curve.to] - stamps[curve.from];
      if (!(minutes >= 0) || (curve.outcome !== UNKNOWN && curve.outcome !== visit.outcome)) continue;
      if (curve.area !== UNKNOWN && curve.area !== visit.area) continue;
      const group = (curve.by === "hour" ? byHour : curve.by === "crowding" ? crowding : staffing)[hour];
      curve.counts[group]++;
      curve.minutes[group] += minutes;
    }
  }

  tally(): Tally {
    return {
      visits: this.visits,
      left: this.left,
      histograms: this.histograms.map(({ counts, sums }) => ({
        counts: [...counts],
        minutes: sums[0],
        squares: sums[1],
      })),
      curves: this.curves.map(({ counts, minutes }) => ({ counts: [...counts], minutes: [...minutes] })),
    };
  }
}

export function addTallies([first, ...others]: readonly Tally[]): Tally {
  const plus = (a: readonly number[], b: readonly number[]): number[] => a.map((value, index) => value + b[index]);
  return others.reduce(
    (total, tally) => ({
      visits: total.visits + tally.visits,
      left: total.left + tally.left,
      histograms: total.histograms.map(({ counts, minutes, squares }, index) => ({
        counts: plus(counts, tally.histograms[index].counts),
        minutes: minutes + tally.histograms[index].minutes,
        squares: squares + tally.histograms[index].squares,
      })),
      curves: total.curves.map(({ counts, minutes }, index) => ({
        counts: plus(counts, tally.curves[index].counts),
        minutes: plus(minutes, tally.curves[index].minutes),
      })),
    }),
    first,
  );
}
