/** Bed demand as the report, the dashboard and the CLI read it. */
import type { Client } from "./client.ts";
import { figure } from "./words.ts";

export interface BedForecast {
  readonly name: string;
  readonly median: number[];
  readonly low: number[];
  readonly high: number[];
  readonly capacity: number | null;
  readonly chanceOfExceeding: number | null;
}

export interface Forecast {
  readonly dates: string[];
  readonly infections: number[];
  readonly beds: BedForecast[];
  readonly notes: string[];
}

const NAMES: Record<string, string> = {
  ward: "Ward",
  intensive: "Intensive care, not ventilated",
  ventilated: "Ventilated",
  icu: "All intensive care",
};
export const bedName = (name: string): string => NAMES[name] ?? name;

/** Undefined if there is no such run, or it has not finished. */
export async function fetchForecast(client: Client, id: string, input: object): Promise<Forecast | undefined> {
  const { run } = await client.query<{ run: { chosen: { forecast: Forecast } | null } | null }>(
    `query ($id: ID!, $input: ForecastInput) { run(id: $id) { chosen { forecast(input: $input) {
      dates infections notes beds { name median low high capacity chanceOfExceeding } } } } }`,
    { id, input },
  );
  return run?.chosen?.forecast;
}

export function peakText(
  { name, median, low, high, capacity, chanceOfExceeding }: BedForecast,
  dates: readonly string[],
): string {
  const day = median.indexOf(Math.max(...median));
  const percent = Math.round(100 * (chanceOfExceeding ?? 0));
  const chance = percent < 1 ? "under 1" : percent > 99 ? "over 99" : percent;
  const risk = capacity === null ? "" : ` The chance of needing more than ${figure(capacity)} is ${chance}%.`;
  return `${bedName(name)}: the peak is ${figure(median[day])} beds on ${dates[day]} (90% band ${figure(low[day])} to ${figure(high[day])}).${risk}`;
}
