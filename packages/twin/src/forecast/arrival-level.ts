/** Adjusts the calendar's arrivals to the level of the last hours, days and weeks. */
import { factorise, solveWith } from "@edtwin/optimizer";
import type { Moments } from "./distribution.ts";
import { smoothed } from "./series.ts";

/** In hours. A level is the ratio of actual to expected arrivals, smoothed with such a half-life. */
const SLOW_HALF_LIFE = 56 * 24;
/** The faster levels, and the share of each one's departure from the slow level that is assumed to last, until the data say more. */
const FAST = [
  { halfLife: 8, prior: 0.05 },
  { halfLife: 3 * 24, prior: 0.15 },
  { halfLife: 14 * 24, prior: 0.3 },
];
const PRIOR_SD = 0.15;
/** The horizons up to each of these hours share their weights. The last leaves room for arrivals after a forecast's end. */
const BLOCK_ENDS = [4, 12, 24, 52];
export const MAX_ARRIVAL_HOURS = 52;

export class ArrivalForecaster {
  private readonly slow: Float64Array;
  private readonly fast: Float64Array[];
  private readonly weights: number[][];
  /** The variance of an hour's rate around its forecast, over the square of that forecast. */
  private readonly dispersion: number;
  /** The same for the rate of half a day. */
  readonly levelVariance: number;

  /** It learns from the hours up to `learned`. `actual` is NaN in the holes of the record. */
  constructor(
    private readonly actual: Float64Array,
    private readonly expected: Float64Array,
    private readonly learned: number,
  ) {
    const recorded = expected.map((value, hour) => (Number.isNaN(actual[hour]) ? 0 : value));
    const level = (halfLife: number): Float64Array => {
      const due = smoothed(recorded, halfLife);
      // One patient is added to both sides, for the first hours and for the end of a hole.
      return smoothed(actual, halfLife).map((came, hour) => (came * halfLife + 1) / (due[hour] * halfLife + 1));
    };
    this.slow = level(SLOW_HALF_LIFE);
    this.fast = FAST.map(({ halfLife }) => level(halfLife).map((value, hour) => value - this.slow[hour]));
    this.weights = BLOCK_ENDS.map((last, block) => this.fitWeights(BLOCK_ENDS[block - 1] ?? 0, last));
    this.dispersion = this.excessVariance(1);
    this.levelVariance = this.excessVariance(12);
  }

  /** For the hour that ends `ahead` hours after the hour `origin`. */
  forecast(origin: number, ahead: number): Moments {
    const mean = this.mean(origin, ahead);
    return { mean, variance: mean + this.dispersion * mean * mean };
  }

  mean(origin: number, ahead: number): number {
    const weights = this.weights[BLOCK_ENDS.findIndex((last) => ahead <= last)];
    let level = this.slow[origin];
    for (let index = 0; index < weights.length; index++) level += weights[index] * this.fast[index][origin];
    return Math.max(0, level) * this.expected[origin + ahead];
  }

  /** The origins are as far apart as the block is long, so that each hour is used once. */
  private fitWeights(after: number, last: number): number[] {
    const gram = FAST.map((_, row) => FAST.map((_, column) => (row === column ? PRIOR_SD ** -2 : 0)));
    const right = FAST.map(({ prior }) => prior * PRIOR_SD ** -2);
    for (let origin = this.learned - last; origin >= 0; origin -= last - after) {
      let [came, due] = [0, 0];
      for (let hour = origin + after + 1; hour <= origin + last; hour++) {
        came += this.actual[hour];
        due += this.expected[hour];
      }
      if (Number.isNaN(came)) continue;
      for (const [row, level] of this.fast.entries()) {
        right[row] += level[origin] * (came - due * this.slow[origin]);
        for (const [column, other] of this.fast.entries()) gram[row][column] += due * (level[origin] * other[origin]);
      }
    }
    return solveWith(factorise(gram, 0), right);
  }

  /** Beyond that of counting, for totals over so many hours that were forecast half a day before. */
  private excessVariance(hours: number): number {
    let [excess, squares] = [0, 0];
    for (let origin = this.learned - 12 - hours; origin >= 0; origin -= hours) {
      let [came, due] = [0, 0];
      for (let ahead = 13; ahead <= 12 + hours; ahead++) {
        came += this.actual[origin + ahead];
        due += this.mean(origin, ahead);
      }
      if (Number.isNaN(came)) continue;
      excess += (came - due) ** 2 - due;
      squares += due * due;
    }
    return Math.max(0, excess / squares || 0);
  }
}
