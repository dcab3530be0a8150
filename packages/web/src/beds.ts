/** Bed demand as the report, the dashboard and the CLI read it. */
import { type Client, request } from "./client.ts";
import { graphql, type ResultOf, type SchemaType } from "./graphql.ts";
import { figure } from "./words.ts";

export const BED_FORECAST =
  graphql(`query ($id: ID!, $input: ForecastInput) { run(id: $id) { chosen { forecast(input: $input) {
  dates infections notes beds { name median low high capacity chanceOfExceeding } } } } }`);

export type Forecast = NonNullable<NonNullable<ResultOf<typeof BED_FORECAST>["run"]>["chosen"]>["forecast"];
export type BedForecast = Forecast["beds"][number];

const NAMES: Record<string, string> = {
  ward: "Ward",
  intensive: "Intensive care, not ventilated",
  ventilated: "Ventilated",
  icu: "All intensive care",
};
export const bedName = (name: string): string => NAMES[name] ?? name;

/** Undefined if there is no such run, or it has not finished. */
export async function fetchForecast(
  client: Client,
  id: string,
  input: SchemaType<"ForecastInput">,
): Promise<Forecast | undefined> {
  return (await request(client, BED_FORECAST, { id, input })).run?.chosen?.forecast;
}

export function peakText(
  { median, low, high, capacity, chanceOfExceeding }: BedForecast,
  dates: readonly string[],
): string {
  const day = median.indexOf(Math.max(...median));
  const percent = Math.round(100 * (chanceOfExceeding ?? 0));
  const chance = percent < 1 ? "under 1" : percent > 99 ? "over 99" : percent;
  const risk = capacity === null ? "" : ` The chance of needing more than ${figure(capacity)} is ${chance}%.`;
  return `The peak is ${figure(median[day])} beds on ${dates[day]} (90% band ${figure(low[day])} to ${figure(high[day])}).${risk}`;
}
