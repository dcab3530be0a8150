/** Reads a model's `arrivals` and the mix of its patients from data. */

import type { ModelDefinition, Sample, Shares, Value } from "@edtwin/sim";
import {
  acuityLabel,
  DAY,
  daysIn,
  HOUR,
  labelsByAcuity,
  localTime,
  MODES,
  mean,
  modulo,
  round,
  sum,
  UNKNOWN,
  variance,
  WEEKDAYS,
  weekdayOf,
  weekOf,
} from "@edtwin/sim";

/** As in paper 4, the five working days share one shape and differ only in volume. */
const DAY_TYPES: readonly (readonly [string, readonly number[]])[] = [
  ["mon-fri", [0, 1, 2, 3, 4]],
  ["sat", [5]],
  ["sun", [6]],
];
const MIN_WEEKS_FOR_SPREAD = 4;

function countsByDayAndHour(sample: Sample): Map<number, number[]> {
  const counts = new Map([...daysIn(sample.ranges)].map((day) => [day, new Array<number>(24).fill(0)]));
  for (const row of sample.rows) {
    const local = localTime(sample.zone, sample.table.arrival[row]);
    const hours = counts.get(Math.floor(local / DAY));
    if (hours) hours[Math.floor(modulo(local, DAY) / HOUR)]++;
  }
  return counts;
}

function meanByHour(days: readonly number[][]): number[] {
  return Array.from({ length: 24 }, (_, hour) => mean(days.map((hours) => hours[hour])));
}

export function arrivalsByHour(sample: Sample): number[] {
  return meanByHour([...countsByDayAndHour(sample).values()]);
}

export function fitArrivals(sample: Sample): NonNullable<ModelDefinition["arrivals"]> {
  const counts = countsByDayAndHour(sample);
  const byWeekday = WEEKDAYS.map((_, weekday) =>
    [...counts].filter(([day]) => weekdayOf(day) === weekday).map(([, c]) => c),
  );
  const rounded = (rates: number[]): number[] => rates.map((rate) => round(rate, 4));
  if (byWeekday.some((days) => days.length < 2)) return { perHour: rounded(meanByHour([...counts.values()])) };

  const totals = byWeekday.map((days) => days.map((hours) => sum(hours)));
  const shapes = DAY_TYPES.map(([, weekdays]) => meanByHour(weekdays.flatMap((weekday) => byWeekday[weekday])));
  const factors = totals.map((days, weekday) => (weekday < 5 ? mean(days) / sum(shapes[0]) || 0 : 1));
  return {
    perHour: {
      by: "weekday",
      values: Object.fromEntries(DAY_TYPES.map(([key], type) => [key, rounded(shapes[type])])),
    },
    factor: { by: "weekday", values: rounded(factors) },
    ...fitSpread(counts, totals),
  };
}

/**
 * With day factors of variance a and week factors of variance b, and c = a (1 + b), a day of mean m has the variance
 * m + (b + c) m², and a week of mean M has M + b M² + c Σm². The observed variances give b and c.
 */
function fitSpread(counts: Map<number, number[]>, totals: number[][]): { daySd?: number; weekSd?: number } {
  const weeks = new Map<number, number[]>();
  for (const [day, hours] of counts) weeks.set(weekOf(day), [...(weeks.get(weekOf(day)) ?? []), sum(hours)]);
  const weekly = [...weeks.values()].filter((days) => days.length === 7).map((days) => sum(days));
  if (weekly.length < MIN_WEEKS_FOR_SPREAD) return {};
  const means = totals.map(mean);
  const [weekMean, squares] = [sum(means), sum(means.map((m) => m * m))];
  const both = Math.max(0, (sum(totals.map(variance)) - weekMean) / squares);
  const b = Math.min(
    both,
    Math.max(0, (variance(weekly) - weekMean - both * squares) / (weekMean ** 2 - squares)) || 0,
  );
  const spread = (of: number): number => round(Math.min(1, Math.sqrt(of)), 3);
  return { daySd: spread((both - b) / (1 + b)), weekSd: spread(b) };
}

const QUARTERS = ["00:00-06:00", "06:00-12:00", "12:00-18:00", "18:00-24:00"];
const MIN_VISITS_A_QUARTER = 300;

/** The shares of a model's acuity `levels`, by quarter of the day if there are visits enough. */
export function fitAcuityShares(sample: Sample, levels: readonly number[]): Shares | undefined {
  const labels = labelsByAcuity(levels);
  const counts = QUARTERS.map(() => levels.map(() => 0));
  for (const row of sample.rows) {
    const quarter = Math.floor(modulo(localTime(sample.zone, sample.table.arrival[row]), DAY) / (6 * HOUR));
    const label = labels[sample.table.acuity[row]];
    if (label >= 0) counts[quarter][label]++;
  }
  const total = sum(counts.flat());
  if (total === 0) return undefined;
  const shareOf = (label: number): Value =>
    counts.some((quarter) => sum(quarter) < MIN_VISITS_A_QUARTER) || levels.length === 1
      ? round(sum(counts.map((quarter) => quarter[label])) / total, 4)
      : {
          by: "hour",
          values: Object.fromEntries(QUARTERS.map((key, q) => [key, round(counts[q][label] / sum(counts[q]), 4)])),
        };
  return { shares: Object.fromEntries(levels.map((level, label) => [acuityLabel(level), shareOf(label)])) };
}

/** The visits that a model with these acuity `levels` treats as each of them. */
export function splitByLevel(sample: Sample, levels: readonly number[]): Sample[] {
  const labels = labelsByAcuity(levels);
  return levels.map((_, label) => sample.where((row) => labels[sample.table.acuity[row]] === label));
}

export function byAcuity(levels: readonly number[], values: readonly Value[]): Value {
  if (values.every((value) => value === values[0])) return values[0];
  return {
    by: "acuity",
    values: Object.fromEntries(levels.map((level, index) => [acuityLabel(level), values[index]])),
  };
}

export function fitModeShares(sample: Sample, levels: readonly number[]): Shares | undefined {
  const known = sample.where((row) => sample.table.mode[row] !== UNKNOWN);
  if (known.size === 0) return undefined;
  const shares = splitByLevel(known, levels).map((group) =>
    round(
      (group.size > 0 ? group : known).share((row) => MODES[sample.table.mode[row]] === "ambulance"),
      3,
    ),
  );
  return { shares: { ambulance: byAcuity(levels, shares), "walk-in": "rest" } };
}
