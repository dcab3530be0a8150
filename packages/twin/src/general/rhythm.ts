/** How a duration follows the hour, the weekday and the day. */
import { clamp, DAY, hourOfWeek, localTime, mean, round, sum, variance, weekdayOf, type Zone } from "@edtwin/sim";

export interface Timed {
  readonly at: number;
  readonly minutes: number;
  /** What is usual for such a patient, whatever the time. */
  readonly expected: number;
}

export interface Rhythm {
  /** Factors of about mean 1. */
  readonly byHour: readonly number[];
  readonly byWeekday: readonly number[];
  /** Of the factor that all patients of one day share, and its correlation from one day to the next. */
  readonly daySd: number;
  readonly persistence: number;
}

/** An hour's mean is drawn towards the day's, as if it also had so many usual visits. */
const PRIOR_VISITS = 50;
const LEAST_DAYS = 28;

export function hourlyFactors(items: readonly Timed[], zone: Zone): number[] {
  const [minutes, expected] = [Array<number>(24).fill(0), Array<number>(24).fill(0)];
  for (const item of items) {
    const hour = hourOfWeek(localTime(zone, item.at)) % 24;
    minutes[hour] += item.minutes;
    expected[hour] += item.expected;
  }
  const prior = (PRIOR_VISITS * sum(expected)) / items.length;
  const around = (values: number[], hour: number): number =>
    values[(hour + 23) % 24] + 2 * values[hour] + values[(hour + 1) % 24];
  return minutes.map((_, hour) =>
    round(clamp((around(minutes, hour) + prior) / (around(expected, hour) + prior) || 1, 0.1, 10), 3),
  );
}

/** Each day's minutes over those expected at its hours, with the variance that chance alone gives that ratio. */
function dailyRatios(
  items: readonly Timed[],
  zone: Zone,
  byHour: readonly number[],
): Map<number, { ratio: number; noise: number }> {
  const days = new Map<number, [minutes: number, expected: number][]>();
  for (const { at, minutes, expected } of items) {
    const local = localTime(zone, at);
    const own = days.get(Math.floor(local / DAY)) ?? [];
    days.set(Math.floor(local / DAY), own);
    own.push([minutes, expected * byHour[hourOfWeek(local) % 24]]);
  }
  const ratios = [...days].flatMap(([day, own]) => {
    const expected = sum(own.map((pair) => pair[1]));
    const ratio = sum(own.map((pair) => pair[0])) / expected;
    const squares = (sum(own.map((pair) => (pair[0] - ratio * pair[1]) ** 2)) * own.length) / (own.length - 1);
    return own.length < 2 || !(expected > 0) ? [] : [[day, { ratio, noise: squares / expected ** 2 }] as const];
  });
  return new Map(ratios);
}

export function readRhythm(items: readonly Timed[], zone: Zone): Rhythm {
  const byHour = hourlyFactors(items, zone);
  const days = dailyRatios(items, zone, byHour);
  if (days.size < LEAST_DAYS) return { byHour, byWeekday: Array<number>(7).fill(1), daySd: 0, persistence: 0 };
  const ratios = [...days.values()].map(({ ratio }) => ratio);
  const usual = mean(ratios);
  const ofWeekday = (weekday: number): number[] =>
    [...days].flatMap(([day, { ratio }]) => (weekdayOf(day) === weekday ? [ratio] : []));
  const gaps = Array.from({ length: 7 }, (_, weekday) => mean(ofWeekday(weekday)) - usual || 0);
  // James and Stein's estimator: weekdays keep only the differences that chance does not explain.
  const kept = Math.max(0, 1 - (6 * variance(ratios) * 7) / days.size / sum(gaps.map((gap) => gap * gap))) || 0;
  const errors = new Map([...days].map(([day, { ratio }]) => [day, ratio - usual - kept * gaps[weekdayOf(day)]]));
  const shared = Math.max(0, variance([...errors.values()]) - mean([...days.values()].map(({ noise }) => noise)));
  const products = [...errors].flatMap(([day, error]) =>
    errors.has(day + 1) ? [error * (errors.get(day + 1) ?? 0)] : [],
  );
  return {
    byHour,
    byWeekday: gaps.map((gap) => round(clamp(1 + (kept * gap) / usual || 1, 0.1, 10), 3)),
    daySd: round(Math.min(1, Math.sqrt(shared) / usual || 0), 2),
    persistence: round(clamp(mean(products) / shared || 0, 0, 0.9), 2),
  };
}
