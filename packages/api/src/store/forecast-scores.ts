/** The scores of a department's issued forecasts, added up by the UTC day of their origins. */
import type { BacktestScores } from "@edtwin/twin";
import { asJson, type Tenant } from "./store.ts";

const VERSION = 1;

export interface ScoredDay {
  /** In days since 1970. */
  readonly day: number;
  readonly forecasts: number;
  /** The visits up to this instant, in minutes since 1970, were known. */
  readonly scoredUntil: number;
  readonly scores: BacktestScores;
}

export async function saveScoredDay(
  { db, hospitalId }: Tenant,
  departmentId: string,
  { day, scores, ...rest }: ScoredDay,
): Promise<void> {
  const data = { ...rest, content: asJson({ version: VERSION, scores }) };
  const create = { ...data, day, departmentId, hospitalId };
  await db.forecastScore.upsert({ where: { departmentId_day: { departmentId, day } }, create, update: data });
}

/** The latest first: all, or those of the `days` that end with the latest. */
export async function listScoredDays(
  { db, hospitalId }: Tenant,
  departmentId: string,
  days?: number,
): Promise<ScoredDay[]> {
  const rows = await db.forecastScore.findMany({
    where: { departmentId, hospitalId },
    orderBy: { day: "desc" },
    take: days,
  });
  return rows
    .filter(({ day }) => days === undefined || day > rows[0].day - days)
    .map(({ day, forecasts, scoredUntil, content }) => {
      const { version, scores } = content as unknown as Pick<ScoredDay, "scores"> & { version: number };
      if (version !== VERSION)
        throw new Error(`A score is stored in format ${version}, which this edtwin cannot read. Upgrade edtwin.`);
      return { day, forecasts, scoredUntil, scores };
    });
}

/** The days with forecasts whose scores could change, now that the visits reach `end`. A day is final `settled` minutes after it. */
export async function daysToScore(
  { db, hospitalId }: Tenant,
  departmentId: string,
  end: number,
  settled: number,
): Promise<number[]> {
  const rows = await db.$queryRaw<{ day: number }[]>`
    with own as (
      select day, "scoredUntil" from "ForecastScore"
      where "departmentId" = ${departmentId}::uuid and "hospitalId" = ${hospitalId}::uuid
    ), issued as (
      select distinct floor(extract(epoch from origin) / 86400)::int as day from "IssuedForecast"
      where "departmentId" = ${departmentId}::uuid and "hospitalId" = ${hospitalId}::uuid
        and origin < to_timestamp(60 * ${end}::float8)
        and origin >= (select to_timestamp(86400.0 * coalesce(max(day) + 1, 0)) from own
          where "scoredUntil" >= 1440 * (day + 1) + ${settled}::float8)
    )
    select day from issued left join own using (day)
    where "scoredUntil" is null or "scoredUntil" < ${end}::float8 order by day`;
  return rows.map(({ day }) => day);
}
