/** Scores forecasts against what happened. A score is a set of sums, so that scores can be added. */
import { sum } from "@edtwin/sim";
import { type Moments, QUANTILE_SHARES, quantilesOf } from "./distribution.ts";
import type { Quantity } from "./quantities.ts";

export const SCORE_PARTS = [
  "count",
  "error",
  "bias",
  "pinball",
  "within50",
  "within90",
  "compared",
  "comparedError",
  "lastValueError",
  "weeklyError",
] as const;
/** The last three are over the `compared` forecasts, for which both baselines exist. */
export type ScoreSums = Record<(typeof SCORE_PARTS)[number], number>;

/** Means. Those that have nothing to go on are null. */
export interface Score {
  readonly count: number;
  /** Absolute. */
  readonly error: number | null;
  /** The forecast less what happened. */
  readonly bias: number | null;
  /** Over the 19 quantiles. */
  readonly pinball: number | null;
  readonly shareWithin50: number | null;
  readonly shareWithin90: number | null;
  readonly lastValueError: number | null;
  readonly weeklyError: number | null;
  /** The error over the better baseline's, on the same hours. Below 1 the forecast has beaten both. */
  readonly relativeError: number | null;
}

export function addScores(scores: readonly ScoreSums[]): ScoreSums {
  return Object.fromEntries(SCORE_PARTS.map((part) => [part, sum(scores.map((score) => score[part]))])) as ScoreSums;
}

export function pinballLoss(quantiles: readonly number[], observed: number): number {
  const losses = quantiles.map(
    (value, index) => (observed - value) * (QUANTILE_SHARES[index] - Number(observed < value)),
  );
  return sum(losses) / losses.length;
}

export function scoreOne(
  quantity: Quantity,
  forecast: Moments,
  observed: number,
  [lastValue, weekly]: readonly number[] = [],
): ScoreSums {
  const quantiles = quantilesOf(quantity, forecast);
  const isWithin = (low: number, high: number): number =>
    Number(quantiles[low] <= observed && observed <= quantiles[high]);
  const [error, compared] = [Math.abs(forecast.mean - observed), Number.isFinite(lastValue + weekly)];
  return {
    count: 1,
    error,
    bias: forecast.mean - observed,
    pinball: pinballLoss(quantiles, observed),
    within50: isWithin(4, 14),
    within90: isWithin(0, 18),
    compared: Number(compared),
    comparedError: compared ? error : 0,
    lastValueError: compared ? Math.abs(lastValue - observed) : 0,
    weeklyError: compared ? Math.abs(weekly - observed) : 0,
  };
}

export function meanScore(sums: ScoreSums): Score {
  const ratio = (total: number, count: number): number | null => (count > 0 ? total / count : null);
  const { count, compared, lastValueError, weeklyError } = sums;
  return {
    count,
    error: ratio(sums.error, count),
    bias: ratio(sums.bias, count),
    pinball: ratio(sums.pinball, count),
    shareWithin50: ratio(sums.within50, count),
    shareWithin90: ratio(sums.within90, count),
    lastValueError: ratio(lastValueError, compared),
    weeklyError: ratio(weeklyError, compared),
    relativeError: ratio(sums.comparedError, Math.min(lastValueError, weeklyError)),
  };
}
