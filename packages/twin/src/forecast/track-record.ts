/** Scores the forecasts that were really issued, against what has happened since. */
import { HOUR, modulo, type VisitTable, type Zone } from "@edtwin/sim";
import type { BacktestScores, ForecastFindings } from "./evaluation.ts";
import { SCORED_HOURS } from "./forecaster.ts";
import { knownAt } from "./known.ts";
import { PRESENCE_MINUTES, Presence } from "./present.ts";
import { byQuantity, coverageOf, MAX_FORECAST_HOURS, QUANTITIES } from "./quantities.ts";
import { addScores, meanScore, type ScoreSums, scoreOne } from "./scores.ts";
import { blankHoles, hourlySeries, LONGEST_WAIT_MINUTES, type Series } from "./series.ts";

export interface Issued extends Pick<ForecastFindings, "curves" | "usual" | "baselines"> {
  /** An instant. */
  readonly origin: number;
}

/** So long after its origin, all that a forecast says can be scored. */
export const SETTLED_MINUTES = MAX_FORECAST_HOURS * HOUR + LONGEST_WAIT_MINUTES;
/** With fewer scored forecasts, a comparison with the baselines is mostly chance. */
const LEAST_FORECASTS = 72;

/** Hour by hour from the first origin, for forecasts that lie whole hours apart. It is unknown after `end`, and in holes of the feed. */
function whatHappened(visits: VisitTable, zone: Zone, forecasts: readonly Issued[], end: number): Series {
  const first = forecasts[0].origin;
  const grid = { first, length: (forecasts[forecasts.length - 1].origin - first) / HOUR + MAX_FORECAST_HOURS + 1 };
  const known = knownAt(visits, end, end - PRESENCE_MINUTES);
  const presence = new Presence(known, end);
  const open = { presence, settledBefore: end - presence.oldestMinutes };
  const series = hourlySeries(known, grid, coverageOf(known, zone).hasDecisions, open);
  const hoursTo = (instant: number): number => Math.max(0, Math.floor((instant - first) / HOUR) + 1);
  for (const column of Object.values(series)) column.fill(Number.NaN, hoursTo(end));
  // Until then the longest waits of an hour's arrivals may still be going on.
  series.doorToDoctor.fill(Number.NaN, hoursTo(end - LONGEST_WAIT_MINUTES));
  const expected = new Float64Array(grid.length);
  for (const { origin, usual } of forecasts) expected.set(usual.arrivals ?? [], (origin - first) / HOUR + 1);
  blankHoles(series, expected);
  return series;
}

export function addTrackRecords(records: readonly BacktestScores[]): BacktestScores {
  const quantities = QUANTITIES.filter((quantity) => records.some((record) => record[quantity]));
  return byQuantity(quantities, (quantity) => {
    const all = records.map((record) => record[quantity] ?? []);
    const length = Math.max(...all.map((own) => own.length));
    return Array.from({ length }, (_, hour) => addScores(all.flatMap((own) => own[hour] ?? [])));
  });
}

/** The forecasts' origins ascend, and the visits are complete up to the instant `end`. */
export function scoreIssued(visits: VisitTable, zone: Zone, forecasts: readonly Issued[], end: number): BacktestScores {
  const minutes = [...new Set(forecasts.map(({ origin }) => modulo(origin, HOUR)))];
  const records = minutes.flatMap((minute) => {
    const group = forecasts.filter(({ origin }) => modulo(origin, HOUR) === minute);
    const series = whatHappened(visits, zone, group, end);
    return group.map(({ origin, curves, baselines }) =>
      byQuantity(
        QUANTITIES.filter((quantity) => curves[quantity]),
        (quantity) =>
          (curves[quantity] ?? []).map((moments, index): ScoreSums => {
            const observed = series[quantity][(origin - group[0].origin) / HOUR + index + 1];
            const others = baselines[quantity]?.[index]?.map((value) => value ?? Number.NaN);
            return Number.isNaN(observed) ? addScores([]) : scoreOne(quantity, moments, observed, others);
          }),
      ),
    );
  });
  return addTrackRecords(records);
}

/** It speaks of the patients present, which every department's forecasts have. */
export function trackRecordHeadline({ census = [] }: BacktestScores): string {
  const { error, shareWithin90, relativeError } = meanScore(
    addScores(SCORED_HOURS.flatMap((ahead) => census[ahead - 1] ?? [])),
  );
  if (error === null || shareWithin90 === null) return "No forecast's hours have passed yet.";
  const record = `Forecasts of the patients present have been off by ${error.toFixed(1)} on average, and their 90% band has held ${Math.round(100 * shareWithin90)}% of the time.`;
  if (relativeError === null || census[0].count < LEAST_FORECASTS)
    return `${record} It is too early to judge them by this.`;
  const gap = Math.round(100 * Math.abs(1 - relativeError));
  return `${record} That error is ${gap}% ${relativeError < 1 ? "smaller" : "larger"} than a simple rule's, from the latest count and past weeks.`;
}
