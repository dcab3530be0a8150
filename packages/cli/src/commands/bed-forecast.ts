import { InputError } from "@edtwin/sim";
import { bedName, type Client, fetchForecast, figure, peakText } from "@edtwin/web";
import type { SessionOptions } from "../session.ts";
import { print, printJson, table } from "../terminal.ts";

export interface BedForecastOptions extends SessionOptions {
  readonly run?: string;
  readonly from?: string;
  readonly days?: number;
  readonly growth?: number;
  readonly infections?: number[];
  readonly capacity?: Record<string, number>;
  readonly seed: number;
  readonly json?: boolean;
}

export async function forecastBeds(client: Client, runId: string, options: BedForecastOptions): Promise<void> {
  const { from, days, growth, infections, capacity = {}, seed } = options;
  const capacities = Object.entries(capacity).map(([name, beds]) => ({ name, beds }));
  const input = {
    from,
    days,
    infections,
    capacities,
    seed,
    weeklyGrowth: growth === undefined ? undefined : growth / 100,
  };
  const found = await fetchForecast(client, runId, input);
  if (!found) throw new InputError(`There is no finished run ${runId}. "edtwin runs" lists them all.`);
  if (options.json) return printJson({ version: 1, ...found });
  const { dates, beds } = found;
  const rows = dates.map((date, day) => [
    date,
    figure(found.infections[day]),
    ...beds.flatMap(({ median, low, high }) => [figure(median[day]), `${figure(low[day])} to ${figure(high[day])}`]),
  ]);
  print(
    table(["Date", ">Infections", ...beds.flatMap(({ name }) => [`>${name}`, ">90% band"])], rows),
    beds.map((own) => `${bedName(own.name)}. ${peakText(own, dates)}`).join("\n"),
    found.notes.join("\n"),
  );
}
