/** Arrivals replayed from a dataset. */

import { DAY, type DayRange, HOUR, modulo, offsetAt, startOfDay, WEEK, type Zone } from "../local-time.ts";
import {
  ACUITY_SLOTS,
  AREAS,
  firstArrivalFrom,
  NO_ACUITY,
  type Timestamp,
  UNKNOWN,
  type VisitTable,
} from "../visits.ts";
import { COOL_DOWN_DAYS, endOfArrivals, type Margins, type Period, USUAL_MARGINS, WARM_UP_DAYS } from "./period.ts";

/** What a replay carries only for a model that asks: an attribute, or the minutes between two timestamps. */
export type ExtraColumn = "outcome" | "area" | `${Timestamp}..${Timestamp}`;

export function intervalColumn(from: Timestamp, to: Timestamp): ExtraColumn {
  return `${from}..${to}`;
}

/** Consecutive days of recorded arrivals with their warm-up and cool-down, as plain data. */
export interface Replay extends Period {
  /** Minutes from `start`. */
  readonly times: readonly number[];
  readonly acuity: readonly number[];
  readonly mode: readonly number[];
  /** A visit without a value has UNKNOWN. A column that is missing is unknown for every visit. */
  readonly extras?: Readonly<Partial<Record<ExtraColumn, readonly number[]>>>;
}

function extraValues(visits: VisitTable, name: ExtraColumn, rows: readonly number[]): number[] {
  if (name === "outcome") return rows.map((row) => visits.outcome[row]);
  if (name === "area") return rows.map((row) => (visits.area[row] < AREAS.length ? visits.area[row] : UNKNOWN));
  const [from, to] = name.split("..").map((stamp) => visits[stamp as Timestamp]);
  return rows.map((row) => (to[row] >= from[row] ? to[row] - from[row] : UNKNOWN));
}

/** The usual margins borrow from the first week. Longer ones take every week in turn, so that one odd week is not repeated. */
function lenderOf(day: number, { first, last }: DayRange): number {
  const days = last - first + 1;
  const isNear = day >= first - WARM_UP_DAYS && day <= last + COOL_DOWN_DAYS;
  const weeks = isNear ? 1 : Math.max(1, Math.floor(days / 7));
  return first + (modulo(day - first, 7 * weeks) % days);
}

/**
 * A day of the warm-up or the cool-down that `isUsable` refuses (it is not in the file, or is kept for validation)
 * borrows the arrivals of the same weekday from within the range.
 */
export function buildReplay(
  visits: VisitTable,
  zone: Zone,
  range: DayRange,
  isUsable: (day: number) => boolean,
  extraColumns: readonly ExtraColumn[] = [],
  { warmUpDays, coolDownDays }: Margins = USUAL_MARGINS,
): Replay {
  const start = startOfDay(zone, range.first - warmUpDays);
  const [times, rows]: number[][] = [[], []];
  for (let day = range.first - warmUpDays; day <= range.last + coolDownDays; day++) {
    const isOwn = (day >= range.first && day <= range.last) || isUsable(day);
    const lender = isOwn ? day : lenderOf(day, range);
    const shift = startOfDay(zone, day) - startOfDay(zone, lender);
    const end = Math.min(startOfDay(zone, lender + 1), startOfDay(zone, day + 1) - shift);
    for (let row = firstArrivalFrom(visits, startOfDay(zone, lender)); visits.arrival[row] < end; row++) {
      times.push(visits.arrival[row] + shift - start);
      rows.push(row);
    }
  }
  return {
    start,
    from: startOfDay(zone, range.first),
    to: startOfDay(zone, range.last + 1),
    zone,
    ...(coolDownDays !== COOL_DOWN_DAYS && { coolDownDays }),
    times,
    acuity: rows.map((row) => visits.acuity[row]),
    mode: rows.map((row) => visits.mode[row]),
    ...(extraColumns.length > 0 && {
      extras: Object.fromEntries(extraColumns.map((name) => [name, extraValues(visits, name, rows)])),
    }),
  };
}

export function longestOf(replays: readonly Replay[]): Replay {
  return replays.reduce((a, b) => (b.times.length > a.times.length ? b : a));
}

/** A `share` of the replay's scored days, in one piece. `position` runs from 0 for the first days to 1 for the last. */
export function shortened(replay: Replay, share: number, position = 0): Replay {
  const length = DAY * Math.ceil((share * (replay.to - replay.from)) / DAY);
  const spare = replay.to - replay.from - length;
  if (spare <= 0) return replay;
  const skipped = DAY * Math.floor((position * spare) / DAY);
  const period = {
    ...replay,
    start: replay.start + skipped,
    from: replay.from + skipped,
    to: replay.from + skipped + length,
  };
  const [first, end] = [skipped, endOfArrivals(period) - replay.start].map(
    (minutes) => replay.times.findLastIndex((time) => time < minutes) + 1,
  );
  return {
    ...period,
    times: replay.times.slice(first, end).map((time) => time - skipped),
    acuity: replay.acuity.slice(first, end),
    mode: replay.mode.slice(first, end),
    extras: Object.fromEntries(
      Object.entries(replay.extras ?? {}).map(([name, values]) => [name, values.slice(first, end)]),
    ),
  };
}

/** The replay's whole weeks, again and again for at least so many days, with no margins. It must score a week or more. */
export function repeated(replay: Replay, days: number): Replay {
  const { start, from, to, zone } = replay;
  const cycle = WEEK * Math.floor((to - from + HOUR) / WEEK);
  const own = [...replay.times.keys()].filter(
    (row) => replay.times[row] >= from - start && replay.times[row] < from - start + cycle,
  );
  const cycles = Array.from({ length: Math.ceil((days * DAY) / cycle) }, (_, index) => index * cycle);
  const again = (values: readonly number[]): number[] => cycles.flatMap(() => own.map((row) => values[row]));
  return {
    start: from,
    from,
    to: from + cycles.length * cycle,
    zone: { changes: [], offsets: [offsetAt(zone, from)] },
    coolDownDays: 0,
    times: cycles.flatMap((shift) => own.map((row) => replay.times[row] - (from - start) + shift)),
    acuity: again(replay.acuity),
    mode: again(replay.mode),
    extras: Object.fromEntries(Object.entries(replay.extras ?? {}).map(([name, values]) => [name, again(values)])),
  };
}

/** Which of the model's labels stands for each recorded acuity: the nearest level, or -1 to draw one. */
export function labelsByAcuity(levels: readonly number[]): number[] {
  return Array.from({ length: ACUITY_SLOTS }, (_, acuity) => {
    if (acuity === NO_ACUITY) return levels.indexOf(NO_ACUITY);
    const distances = levels.map((level) => (level === NO_ACUITY ? ACUITY_SLOTS : Math.abs(level - acuity)));
    return distances.indexOf(Math.min(...distances));
  });
}
