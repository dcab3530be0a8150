/** Finds the holes in a log's dates, a lasting change of its volume, and the months that differ from those around them. */
import {
  type DayRange,
  dayOf,
  findLevelShift,
  formatDay,
  quantile,
  rangesOf,
  recordedDays,
  Sample,
  type VisitTable,
  type Zone,
} from "@edtwin/sim";

/** Both dates are included. */
export interface DateSpan {
  readonly from: string;
  readonly to: string;
}

export interface UnusualMonth extends DateSpan {
  readonly visitsPerDay: number;
  readonly usualVisitsPerDay: number;
  /** In minutes. Null if no visit has a departure. */
  readonly medianStay: number | null;
  readonly usualMedianStay: number | null;
}

/** A change in the visits a day that lasts until the file's end. */
export interface VolumeShift {
  /** The first day at the new level. */
  readonly date: string;
  readonly visitsPerDayBefore: number;
  readonly visitsPerDayAfter: number;
}

export interface CalendarReport {
  /** Days without arrivals where there should be some. A calibration never uses them. */
  readonly gaps: readonly DateSpan[];
  readonly unusualMonths: readonly UnusualMonth[];
  readonly levelShift?: VolumeShift;
}

const MIN_MONTH_DAYS = 10;
/** A month is compared with up to this many on either side, so that growth over the years is not unusual. */
const NEIGHBOURS = 6;
const MIN_NEIGHBOURS = 3;
const UNUSUAL_VOLUME = 0.12;
const UNUSUAL_STAY = 0.25;
/** A difference must also be this many standard errors, which small departments do not reach by chance. */
const STANDARD_ERRORS = 4;

function spanOf({ first, last }: DayRange): DateSpan {
  return { from: formatDay(first), to: formatDay(last) };
}

function tenths(value: number): number {
  return Math.round(value * 10) / 10;
}

function findVolumeShift(visits: VisitTable, zone: Zone, days: readonly number[]): VolumeShift | undefined {
  if (days.length === 0) return undefined;
  const [first] = days;
  const daily = new Array<number>(days[days.length - 1] - first + 1).fill(Number.NaN);
  for (const day of days) daily[day - first] = 0;
  for (const arrival of visits.arrival) {
    const at = dayOf(zone, arrival) - first;
    if (at >= 0 && at < daily.length) daily[at]++;
  }
  // A gap repeats the week before it, so that it is no change of level and the weekdays stay in step.
  for (let at = 0; at < daily.length; at++) if (Number.isNaN(daily[at])) daily[at] = daily[at - (at < 7 ? 1 : 7)];
  const shift = findLevelShift(daily);
  // The end of an unusual month is a step too, but back to the level of most earlier days.
  if (!shift || Math.abs(shift.after / quantile(daily.slice(0, shift.at), 0.5) - 1) < UNUSUAL_VOLUME / 2)
    return undefined;
  return {
    date: formatDay(first + shift.at),
    visitsPerDayBefore: tenths(shift.before),
    visitsPerDayAfter: tenths(shift.after),
  };
}

export function levelShiftNote({ date, visitsPerDayBefore, visitsPerDayAfter }: VolumeShift): string {
  const [before, after] = [visitsPerDayBefore, visitsPerDayAfter].map(Math.round);
  return `The level of arrivals changed around ${date}, from ${before} to ${after} visits a day, and stayed there to the end of the file.`;
}

export function reviewCalendar(visits: VisitTable, zone: Zone): CalendarReport {
  const days = recordedDays(visits, zone);
  const ranges = rangesOf(days);
  const gaps = ranges.slice(1).map(({ first }, index) => spanOf({ first: ranges[index].last + 1, last: first - 1 }));
  const levelShift = findVolumeShift(visits, zone, days);
  const levels = levelShift
    ? [days.filter((day) => formatDay(day) < levelShift.date), days.filter((day) => formatDay(day) >= levelShift.date)]
    : [days];
  return { gaps, unusualMonths: levels.flatMap((own) => findUnusualMonths(visits, zone, own)), levelShift };
}

function findUnusualMonths(visits: VisitTable, zone: Zone, days: readonly number[]): UnusualMonth[] {
  const byMonth = new Map<string, number[]>();
  for (const day of days) {
    const month = formatDay(day).slice(0, 7);
    byMonth.set(month, [...(byMonth.get(month) ?? []), day]);
  }
  const months = [...byMonth.values()]
    .filter((own) => own.length >= MIN_MONTH_DAYS)
    .map((own) => {
      const sample = new Sample(visits, zone, rangesOf(own));
      const span = spanOf({ first: own[0], last: own[own.length - 1] });
      return { span, size: sample.size, rate: sample.size / own.length, stay: quantile(sample.minutes("stay"), 0.5) };
    });
  return months.flatMap((month, index) => {
    const around = months
      .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
      .filter((other) => other !== month);
    const rate = quantile(
      around.map((other) => other.rate),
      0.5,
    );
    const stay = quantile(around.map((other) => other.stay).filter(Number.isFinite), 0.5);
    const differs = (value: number, usual: number, share: number): boolean =>
      Math.abs(value / usual - 1) > Math.max(share, STANDARD_ERRORS / Math.sqrt((month.size * rate) / month.rate));
    const isUnusual = differs(month.rate, rate, UNUSUAL_VOLUME) || differs(month.stay, stay, UNUSUAL_STAY);
    if (around.length < MIN_NEIGHBOURS || !isUnusual) return [];
    return {
      ...month.span,
      visitsPerDay: tenths(month.rate),
      usualVisitsPerDay: tenths(rate),
      medianStay: Number.isNaN(month.stay) ? null : tenths(month.stay),
      usualMedianStay: Number.isNaN(stay) ? null : tenths(stay),
    };
  });
}
