/** Scores a department's issued forecasts as their hours pass. */
import { DAY, formatDay, HOUR, sum } from "@edtwin/sim";
import {
  addTrackRecords,
  type BacktestScores,
  type Issued,
  PRESENCE_MINUTES,
  readForecastResult,
  SETTLED_MINUTES,
} from "@edtwin/twin";
import { within } from "../errors.ts";
import { arrivalRange, loadDepartmentVisits } from "../store/department-visits.ts";
import type { Department } from "../store/departments.ts";
import { daysToScore, listScoredDays, saveScoredDay } from "../store/forecast-scores.ts";
import { issuedForecastsAfter } from "../store/issued-forecasts.ts";
import type { Tenant } from "../store/store.ts";
import { zoneOf } from "./drift.ts";
import type { Scope } from "./scope.ts";
import { dateOf, minutesOf } from "./status.ts";

const MOST_DAYS = 366;
/** After a long pause, the upkeep catches up in steps. */
const DAYS_A_STEP = 8;
/** One an hour, and room for a change of the time zone. */
const MOST_FORECASTS_A_DAY = 30;

export interface TrackRecord {
  /** The UTC dates of the first and the last origin. */
  readonly from: string;
  readonly to: string;
  readonly forecasts: number;
  readonly scores: BacktestScores;
}

async function issuedOn(tenant: Tenant, departmentId: string, day: number): Promise<Issued[]> {
  const issued = await issuedForecastsAfter(tenant, departmentId, dateOf(day * DAY - 1 / 60), MOST_FORECASTS_A_DAY);
  return issued
    .filter(({ origin }) => minutesOf(origin) < (day + 1) * DAY)
    .map(({ origin, forecast }) => {
      const { curves, usual, baselines } = readForecastResult(forecast).findings;
      return { origin: minutesOf(origin), curves, usual, baselines };
    });
}

/** A step of the upkeep. It has work once an hour, when the arrivals have passed another whole hour. */
export async function scoreForecasts(scope: Scope, department: Department, now: Date): Promise<void> {
  const { id } = department;
  const last = (await scope.ask(arrivalRange, id, { before: minutesOf(now) }))?.last;
  if (last === undefined) return;
  const reached = HOUR * Math.floor(last / HOUR);
  for (const day of (await scope.ask(daysToScore, id, reached, SETTLED_MINUTES)).slice(0, DAYS_A_STEP)) {
    const end = Math.min(reached, (day + 1) * DAY + SETTLED_MINUTES);
    const forecasts = await scope.ask(issuedOn, id, day);
    const scores = await scope.compute("scoreIssued", async () => ({
      visits: await scope.ask(loadDepartmentVisits, id, { from: end - PRESENCE_MINUTES, before: end }),
      zone: zoneOf(department, Math.floor((end - PRESENCE_MINUTES) / DAY), Math.ceil(end / DAY)),
      forecasts,
      end,
    }));
    await scope.ask(saveScoredDay, id, { day, forecasts: forecasts.length, scoredUntil: end, scores });
  }
}

/** Over so many days, up to the latest forecast that has been scored. Undefined if none has. */
export async function trackRecordOf(scope: Scope, { id }: Department, days: number): Promise<TrackRecord | undefined> {
  const scored = await scope.ask(listScoredDays, id, within("number of days", days, 1, MOST_DAYS));
  if (scored.length === 0) return undefined;
  return {
    from: formatDay(scored[scored.length - 1].day),
    to: formatDay(scored[0].day),
    forecasts: sum(scored.map(({ forecasts }) => forecasts)),
    scores: addTrackRecords(scored.map(({ scores }) => scores)),
  };
}
