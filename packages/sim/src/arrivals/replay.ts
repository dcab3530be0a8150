/** Arrivals replayed from a dataset. */
import type { Period } from "../engine/engine.ts";
import { DAY, type DayRange, modulo, startOfDay, type Zone } from "../local-time.ts";
import { ACUITY_SLOTS, firstArrivalFrom, NO_ACUITY, type Timestamp, UNKNOWN, type VisitTable } from "../visits.ts";

export const WARM_UP_DAYS = 2;
/** Later arrivals still compete with a period's last patients. */
export const COOL_DOWN_DAYS = 1;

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
  if (name === "outcome" || name === "area") return rows.map((row) => visits[name][row]);
  const [from, to] = name.split("..").map((stamp) => visits[stamp as Timestamp]);
  return rows.map((row) => (to[row] >= from[row] ? to[row] - from[row] : UNKNOWN));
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
): Replay {
  const start = startOfDay(zone, range.first - WARM_UP_DAYS);
  const [times, rows]: number[][] = [[], []];
  for (let day = range.first - WARM_UP_DAYS; day <= range.last + COOL_DOWN_DAYS; day++) {
    const isOwn = (day >= range.first && day <= range.last) || isUsable(day);
    const lender = isOwn ? day : range.first + (modulo(day - range.first, 7) % (range.last - range.first + 1));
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
    times,
    acuity: rows.map((row) => visits.acuity[row]),
    mode: rows.map((row) => visits.mode[row]),
    ...(extraColumns.length > 0 && {
      extras: Object.fromEntries(extraColumns.map((name) => [name, extraValues(visits, name, rows)])),
    }),
  };
}

/** The first `share` of the replay's scored days. */
export function shortened(replay: Replay, share: number): Replay {
  const to = replay.from + DAY * Math.ceil((share * (replay.to - replay.from)) / DAY);
  if (to >= replay.to) return replay;
  const end = replay.times.findLastIndex((time) => time < to - replay.start + COOL_DOWN_DAYS * DAY) + 1;
  return {
    ...replay,
    to,
    times: replay.times.slice(0, end),
    acuity: replay.acuity.slice(0, end),
    mode: replay.mode.slice(0, end),
    extras: Object.fromEntries(
      Object.entries(replay.extras ?? {}).map(([name, values]) => [name, values.slice(0, end)]),
    ),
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
