/** The forecasts that were issued for a department, kept as they were so that they can be scored. */
import type { IssuedForecast as IssuedForecastRow } from "../generated/prisma/client.ts";
import { asJson, type Tenant } from "./store.ts";

const VERSION = 1;

export interface IssuedForecast<Forecast extends object = object> extends Omit<IssuedForecastRow, "content"> {
  readonly forecast: Forecast;
}

function fromRow({ content, ...row }: IssuedForecastRow): IssuedForecast {
  const { version, forecast } = content as unknown as { version: number } & Pick<IssuedForecast, "forecast">;
  if (version !== VERSION)
    throw new Error(`A forecast is stored in format ${version}, which this edtwin cannot read. Upgrade edtwin.`);
  return { ...row, forecast };
}

/** The first forecast for an origin stands. */
export async function saveIssuedForecast(
  { db, hospitalId }: Tenant,
  { forecast, ...row }: Pick<IssuedForecast, "departmentId" | "runId" | "origin" | "forecast">,
): Promise<void> {
  const content = asJson({ version: VERSION, forecast });
  await db.issuedForecast.createMany({ data: { ...row, hospitalId, content }, skipDuplicates: true });
}

/** The last one whose origin is not after `at`. */
export async function latestIssuedForecast(
  { db, hospitalId }: Tenant,
  departmentId: string,
  at: Date,
): Promise<IssuedForecast | undefined> {
  const where = { hospitalId, departmentId, origin: { lte: at } };
  const row = await db.issuedForecast.findFirst({ where, orderBy: { origin: "desc" } });
  return row ? fromRow(row) : undefined;
}

/** Up to `count` whose origins lie after `after`, the earliest first. */
export async function issuedForecastsAfter(
  { db, hospitalId }: Tenant,
  departmentId: string,
  after: Date,
  count: number,
): Promise<IssuedForecast[]> {
  const where = { hospitalId, departmentId, origin: { gt: after } };
  return (await db.issuedForecast.findMany({ where, orderBy: { origin: "asc" }, take: count })).map(fromRow);
}

export async function removeForecastsBefore(
  { db, hospitalId }: Tenant,
  departmentId: string,
  origin: Date,
): Promise<void> {
  await db.issuedForecast.deleteMany({ where: { hospitalId, departmentId, origin: { lt: origin } } });
}
