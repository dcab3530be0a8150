/**
 * All that the forecasts of one week read of a department's visits. What the methods learn, they learn once, from what
 * was known at the start of the week. After that, each value depends only on what was known at its own moment.
 */
import {
  DAY,
  dayOf,
  HOUR,
  HOURS_A_WEEK,
  InputError,
  modulo,
  startOfDay,
  type VisitTable,
  WEEK,
  weekdayOf,
  type Zone,
} from "@edtwin/sim";
import { MAX_ARRIVAL_HOURS } from "./arrival-level.ts";
import { expectedArrivals, type HourlyArrivals } from "./calendar.ts";
import type { Holidays } from "./day-effects.ts";
import { knownAt } from "./known.ts";
import { PRESENCE_MINUTES, Presence, type PresentPatient } from "./present.ts";
import { type Coverage, coverageOf } from "./quantities.ts";
import { blankHoles, type Grid, hourlySeries, type Series } from "./series.ts";

export interface Source {
  readonly visits: VisitTable;
  readonly zone: Zone;
  readonly byHour: HourlyArrivals;
  readonly holidays: Holidays;
}

export interface History {
  readonly grid: Grid;
  /** The last hour that ends by the start of the week. */
  readonly learned: number;
  readonly series: Series;
  readonly expected: Float64Array;
  readonly holidayFactors: Float64Array;
  readonly coverage: Coverage;
  presentAt(origin: number): PresentPatient[];
}

const MIN_HISTORY_DAYS = 14;
/** With less history than this, every further day matters, and the methods learn each midnight. */
const WEEKLY_FROM_DAYS = 28;
/** Only the calendar's arrivals look further back. */
const SERIES_HOURS = 52 * HOURS_A_WEEK;

/** The day at whose start the methods last learned. */
export function learningDay({ zone, byHour }: Source, origin: number): number {
  const today = dayOf(zone, origin);
  const monday = today - weekdayOf(today);
  if (today - byHour.firstDay < MIN_HISTORY_DAYS - 1) {
    const days = Math.max(0, today - byHour.firstDay + 1);
    throw new InputError(`A forecast needs ${MIN_HISTORY_DAYS} days of visits before it, and this one has ${days}.`);
  }
  return monday - byHour.firstDay >= WEEKLY_FROM_DAYS ? monday : today;
}

/** For the origins up to `lastOrigin` that share its learning day, and its minute of the hour. */
export function historyFor(source: Source, lastOrigin: number): History {
  const { visits, zone, byHour, holidays } = source;
  const day = learningDay(source, lastOrigin);
  const start = startOfDay(zone, day);
  const learnedAt = start - modulo(start - lastOrigin, HOUR);
  // The first day is left out, since those who were there when the record began are not in it.
  const learned = Math.min(SERIES_HOURS, Math.floor((learnedAt - visits.arrival[0] - DAY) / HOUR));
  const first = learnedAt - learned * HOUR;
  const last = (lastOrigin - first) / HOUR;
  const grid = { first, length: last + 1 + MAX_ARRIVAL_HOURS };

  const known = knownAt(visits, start, start - PRESENCE_MINUTES);
  const [presence, coverage] = [new Presence(known, start), coverageOf(known, zone)];
  const { arrivals: expected, holidayFactors } = expectedArrivals(byHour, day, holidays, zone, grid);
  const open = { presence, settledBefore: start - presence.oldestMinutes };
  const series = hourlySeries(knownAt(visits, lastOrigin, first - WEEK), grid, coverage.hasDecisions, open);
  for (const column of Object.values(series)) column.fill(Number.NaN, last + 1);
  blankHoles(series, expected);
  const presentAt = (origin: number): PresentPatient[] =>
    presence.among(knownAt(visits, origin, origin - presence.oldestMinutes), origin);
  return { grid, learned, series, expected, holidayFactors, coverage, presentAt };
}
