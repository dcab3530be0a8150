/**
 * `forecast-arrivals FILE [YEARS_BACK]`: backtests the last year, or an earlier one, of the hourly arrivals at the
 * University of Iowa's emergency department. The file has no stays, so each arrival is given a minute and a stay. The
 * losses are worked out here from forecast.csv.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DAY, formatDay, HOUR, mean, quantiles, WEEK } from "@edtwin/sim";
import { folder, runCommand } from "./support/command.ts";
import { minutesOf, readRows } from "./support/csv.ts";
import { machine, printTable } from "./support/measure.ts";

const SHARES = Array.from({ length: 19 }, (_, index) => (index + 1) / 20);
const HOURS_AHEAD = 48;

const [file, yearsBack = "0"] = process.argv.slice(2);
if (!file) throw new Error("Name iowa-hourly-arrivals.csv.gz, which edtwin does not ship.");

/** By the start of the hour. */
const counts = new Map(readRows(file).map(({ hour, arrivals }) => [minutesOf(hour), Number(arrivals)]));
const text = (minutes: number): string => new Date(minutes * 60_000).toISOString().slice(0, 16);
const visits = [...counts].flatMap(([start, count]) =>
  Array.from({ length: count }, (_, index) => {
    const arrival = start + Math.floor((HOUR * (index + 0.5)) / count);
    return `${text(arrival)},${text(arrival + 60 + ((37 * arrival) % 240))}`;
  }),
);
writeFileSync(join(folder, "visits.csv"), ["arrival,departure", ...visits].join("\n"));

const lastDay = Math.floor(([...counts.keys()].at(-1) as number) / DAY) - 365 * Number(yearsBack);
const period = [lastDay - 364, lastDay].map(formatDay).join("..");

const loss = (quantiles: readonly number[], actual: number): number =>
  mean(quantiles.map((value, index) => (actual - value) * (SHARES[index] - Number(actual < value))));

/** The quantiles of the same hour of the week in the 52 weeks before. */
function baseline(hour: number): number[] {
  const past = Array.from({ length: 52 }, (_, week) => counts.get(hour - (week + 1) * WEEK) ?? []).flat();
  return quantiles(past, SHARES);
}

const results = ["--holidays US-IA", ""].map((holidays) => {
  const words = `backtest visits.csv --timezone UTC --period ${period} --every 24 --hours ${HOURS_AHEAD} --quantities arrivals --out forecast.csv ${holidays}`;
  runCommand(words.trim().split(" "));
  const scored = readRows(join(folder, "forecast.csv")).flatMap((row) => {
    const hour = minutesOf(row.origin) + (Number(row.hoursAhead) - 1) * HOUR;
    const actual = counts.get(hour);
    if (actual === undefined) return [];
    const own = SHARES.map((share) => Number(row[`p${String(Math.round(100 * share)).padStart(2, "0")}`]));
    return [
      {
        own: loss(own, actual),
        baseline: loss(baseline(hour), actual),
        isWithin: own[0] <= actual && actual <= own[18],
      },
    ];
  });
  const [own, past] = (["own", "baseline"] as const).map((name) => mean(scored.map((row) => row[name])));
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  return [
    holidays || "No holidays stated",
    scored.length,
    own.toFixed(4),
    past.toFixed(4),
    percent(1 - own / past),
    percent(mean(scored.map(({ isWithin }) => Number(isWithin)))),
  ];
});
console.log(`${machine()}. ${period}, from each midnight.\n`);
printTable(["Given", "Forecasts", "Pinball loss", "The past year's quantiles", "Gain", "In the 90% band"], results);
