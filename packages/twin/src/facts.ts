/** What a manager knows about the department, beside its timestamps. Any of it may be missing. */
import { HOURS_A_WEEK, InputError, suggest, type Value, WEEKDAYS } from "@edtwin/sim";

/** Rosters are text, as `parseRoster` reads it. */
export interface StatedFacts {
  readonly doctors?: string;
  readonly beds?: number;
  /** The fast track's own doctors. Hours that it leaves out are those in which it is closed. */
  readonly fastTrack?: string;
  readonly triageNurses?: string;
}

export const FACT_NAMES = ["doctors", "beds", "fastTrack", "triageNurses"] as const satisfies (keyof StatedFacts)[];

/** How many are on duty in each hour of the week, from Monday 00:00. */
export type WeeklyRoster = readonly number[];

export interface Facts {
  readonly doctors?: WeeklyRoster;
  readonly beds?: number;
  readonly fastTrack?: WeeklyRoster;
  readonly triageNurses?: WeeklyRoster;
}

/** Whole hours; `to` may lie past midnight. `days` count from Monday as 0, and are those on which the span starts. */
export interface WeeklySpan {
  readonly from: number;
  readonly to: number;
  readonly days?: readonly number[];
}

const MOST_STAFF = 1000;
const MOST_BEDS = 2000;
const DAY_GROUPS: Record<string, string> = {
  weekday: "mon-fri",
  weekdays: "mon-fri",
  weekend: "sat-sun",
  weekends: "sat-sun",
};
const DAY_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/** `sat`, `mon-fri`, `mon+wed` or `weekends`. */
export function parseDays(text: string): number[] {
  const indexOf = (name: string): number => {
    const index = DAY_NAMES.findIndex((day) => name.length >= 3 && day.startsWith(name));
    if (index < 0) throw new InputError(`"${name.slice(0, 40)}" is not a day of the week.${suggest(name, WEEKDAYS)}`);
    return index;
  };
  const days = text
    .toLowerCase()
    .split(/[+,]/)
    .flatMap((part) => {
      const ends = (Object.hasOwn(DAY_GROUPS, part) ? DAY_GROUPS[part] : part).split("-").map(indexOf);
      const [first, last] = [ends[0], ends[ends.length - 1]];
      return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => (first + step) % 7);
    });
  return [...new Set(days)];
}

const SPAN = /^(?:([a-z][a-z+-]*)[\s:@/]*)?(?:(\d\d?)(?::00)?\s*-\s*(\d\d?)(?::00)?)?(?:[\s@/]*([a-z][a-z+-]*))?$/i;

/** `8-16`, `sat-sun` or `mon-fri 8-16`. The days may also follow the hours. */
export function parseSpan(text: string): WeeklySpan {
  const [, before, start, end, after] = (text.length <= 100 && SPAN.exec(text.trim())) || [];
  const [from, to, days] = [Number(start ?? 0), Number(end ?? 24), before ?? after];
  if ((start === undefined && !days) || (before && after) || from > 23 || to > 24)
    throw new InputError(
      `"${text.slice(0, 100)}" is not a span of whole hours, such as 8-16 or sat-sun 8-16; hours run from 0 to 24.`,
    );
  return { from, to: to > from ? to : to + 24, ...(days && { days: parseDays(days) }) };
}

/** As a model file writes them: `mon-fri`, or `mon,wed`. */
export function daysText(days: readonly number[]): string {
  const isRange = days.length > 1 && days.every((day, index) => day === (days[0] + index) % 7);
  return isRange
    ? `${WEEKDAYS[days[0]]}-${WEEKDAYS[days[days.length - 1]]}`
    : days.map((day) => WEEKDAYS[day]).join(",");
}

export function describeSpan({ from, to, days }: WeeklySpan): string {
  const hours = days && to - from === 24 && from === 0 ? [] : [`from ${from} to ${to > 24 ? to - 24 : to} h`];
  return [...(days ? [`on ${daysText(days)}`] : []), ...hours].join(" ");
}

/** The hours of the week that a span covers. */
export function hoursOf({ from, to, days = [0, 1, 2, 3, 4, 5, 6] }: WeeklySpan): number[] {
  return days.flatMap((day) => Array.from({ length: to - from }, (_, hour) => (24 * day + from + hour) % HOURS_A_WEEK));
}

/** `5` for all the time, or `mon-fri 8-16=7,sat-sun 8-16=5,16-8=3`. Spans that overlap add up. */
export function parseRoster(what: string, text: string, gaps: "refused" | "empty" = "refused"): WeeklyRoster {
  const staff = new Array<number | undefined>(HOURS_A_WEEK).fill(undefined);
  for (const part of text.includes("=") ? text.split(",") : [`0-24=${text}`]) {
    const [span, count = "", ...more] = part.split("=");
    if (!/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(count) || more.length > 0 || Number(count) > MOST_STAFF) {
      throw new InputError(
        `The roster of ${what} has "${(text.includes("=") ? part : text).slice(0, 100)}". Write a number, or spans such as mon-fri 8-16=7,sat-sun 8-16=5,16-8=3.`,
      );
    }
    for (const hour of hoursOf(parseSpan(span))) staff[hour] = (staff[hour] ?? 0) + Number(count);
  }
  const gap = staff.indexOf(undefined);
  if (gap >= 0 && gaps === "refused")
    throw new InputError(
      `The roster of ${what} says nothing of ${WEEKDAYS[Math.floor(gap / 24)]} ${gap % 24}:00. Cover all 24 hours of every day.`,
    );
  if (!staff.some(Boolean)) throw new InputError(`The roster of ${what} has nobody on duty at any time.`);
  return staff.map((count) => count ?? 0);
}

export function parseFacts({ doctors, beds, fastTrack, triageNurses }: StatedFacts): Facts {
  if (beds !== undefined && !(Number.isInteger(beds) && beds >= 1 && beds <= MOST_BEDS))
    throw new InputError(`The number of beds must be a whole number from 1 to ${MOST_BEDS}.`);
  return {
    ...(doctors !== undefined && { doctors: parseRoster("doctors", doctors) }),
    ...(beds !== undefined && { beds }),
    ...(fastTrack !== undefined && { fastTrack: parseRoster("the fast track", fastTrack, "empty") }),
    ...(triageNurses !== undefined && { triageNurses: parseRoster("triage nurses", triageNurses) }),
  };
}

/** A value for each hour of the week, in the shortest form that a model file has for it. */
export function weeklyValue(hours: readonly Value[]): Value {
  const days = WEEKDAYS.map((_, day) => hours.slice(24 * day, 24 * day + 24));
  const isSame = (values: readonly unknown[]): boolean =>
    new Set(values.map((value) => JSON.stringify(value))).size === 1;
  if (isSame(hours)) return hours[0];
  return isSame(days)
    ? days[0]
    : { by: "weekday", values: Object.fromEntries(WEEKDAYS.map((name, day) => [name, days[day]])) };
}
