/** Finds a lasting change in the level of a daily figure, such as the number of visits. */
import { mean, sum } from "./statistics.ts";

export interface LevelShift {
  /** The index of the first day at the new level. */
  readonly at: number;
  /** The mean of the stretch before it, and of all days since. */
  readonly before: number;
  readonly after: number;
}

const LEAST_DAYS = 14;
/** Seasons move an ED's volume by up to about a tenth. */
const LEAST_CHANGE = 0.12;
/** In standard errors. It is high because the best of many dates is tested. */
const LEAST_SCORE = 5;
/** A step shows at least this share of its size between the weeks on either side of it, and a season or a trend does not. */
const STEP = { days: 21, share: 0.5 };

/** The days' values over their weekday's usual share of the week. */
function withoutWeekdays(values: readonly number[]): number[] {
  const means = Array.from({ length: 7 }, (_, weekday) => mean(values.filter((_, day) => day % 7 === weekday)));
  return values.map((value, day) => (value * mean(means)) / means[day % 7] || 0);
}

/** The split into two levels that leaves the least squared error, if it is a real step. */
function bestStep(values: readonly number[]): number | undefined {
  const [total, days] = [sum(values), values.length];
  let best = { at: 0, gain: 0 };
  for (let at = 1, earlier = values[0]; at <= days - LEAST_DAYS; earlier += values[at++]) {
    const gain = (earlier - (total * at) / days) ** 2 / (at * (days - at));
    if (at >= LEAST_DAYS && gain > best.gain) best = { at, gain };
  }
  const { at } = best;
  if (at === 0) return undefined;
  const [before, after] = [mean(values.slice(0, at)), mean(values.slice(at))];
  // Busy days come in runs, so the noise is measured on whole weeks.
  const errors = values.map((value, day) => value - (day < at ? before : after));
  const weeks = Array.from({ length: Math.floor(days / 7) }, (_, week) => sum(errors.slice(7 * week, 7 * week + 7)));
  const noise = Math.max(
    mean(errors.map((error) => error ** 2)),
    sum(weeks.map((week) => week ** 2)) / (7 * (weeks.length - 2)),
  );
  const nearby = mean(values.slice(at, at + STEP.days)) - mean(values.slice(Math.max(0, at - STEP.days), at));
  const isStep =
    Math.abs(after - before) > LEAST_CHANGE * before &&
    Math.abs(after - before) > LEAST_SCORE * Math.sqrt(noise * (1 / at + 1 / (days - at))) &&
    nearby / (after - before) > STEP.share;
  return isStep ? at : undefined;
}

/** The latest one in the values of consecutive days. Undefined if the last days are at a level that has held throughout. */
export function findLevelShift(daily: readonly number[]): LevelShift | undefined {
  const values = withoutWeekdays(daily);
  let shift: LevelShift | undefined;
  for (let from = 0; ; ) {
    const step = bestStep(values.slice(from));
    if (step === undefined) return shift;
    shift = { at: from + step, before: mean(values.slice(from, from + step)), after: mean(values.slice(from + step)) };
    from += step;
  }
}
