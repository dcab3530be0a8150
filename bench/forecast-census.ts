/**
 * `forecast-census FOLDER [MALMO]`: backtests the last eight weeks of each department in a folder with a truth.json, and
 * of the synthetic Malmö data. Each is calibrated on the visits before those weeks. What happened and the baseline are
 * worked out here from the log, and owe nothing to the backtest's own scores.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { countBelow, DAY, formatDay, HOUR, mean, sum, WEEK } from "@edtwin/sim";
import type { StatedFacts } from "@edtwin/twin";
import { folder, newHome, runCommand } from "./support/command.ts";
import { csvOf, malmoRows, minutesOf, type Row, readRows } from "./support/csv.ts";
import { machine, printTable } from "./support/measure.ts";

const HORIZONS = [1, 2, 4, 8, 12, 24];
const OTHERS = ["arrivals", "waiting", "boarding", "admissions", "doorToDoctor"];
const WEEKS = 8;

const [source, malmo] = process.argv.slice(2);
if (!source) throw new Error("Name a folder of departments, which edtwin does not ship.");

function censusOf(rows: readonly Row[]): (at: number) => number {
  const closed = rows.filter(({ departure }) => departure);
  const [arrivals, departures] = ["arrival", "departure"].map((name) =>
    Float64Array.from(closed, (row) => minutesOf(row[name])).sort(),
  );
  return (at) => countBelow(arrivals, at + 1e-6) - countBelow(departures, at + 1e-6);
}

/** The mean of the same hour in eight past weeks, plus a share of the excess that is fitted on the hours before `start`. */
function baselineOf(
  census: (at: number) => number,
  first: number,
  start: number,
): (origin: number, ahead: number) => number {
  const usual = (at: number): number =>
    mean(Array.from({ length: WEEKS }, (_, week) => census(at - (week + 1) * WEEK)));
  const excess = Array.from(
    { length: Math.floor((start - first - WEEKS * WEEK - DAY) / HOUR) },
    (_, back) => census(start - back * HOUR) - usual(start - back * HOUR),
  );
  const shareAt = (ahead: number): number =>
    sum(excess.slice(ahead).map((earlier, index) => earlier * excess[index])) /
    sum(excess.slice(ahead).map((earlier) => earlier ** 2));
  const shares = new Map(HORIZONS.map((ahead) => [ahead, shareAt(ahead)]));
  return (origin, ahead) =>
    usual(origin + ahead * HOUR) + (shares.get(ahead) as number) * (census(origin) - usual(origin));
}

interface Scores {
  readonly quantity: string;
  readonly overall: { readonly relativeError: number; readonly shareWithin90: number };
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function measure(name: string, rows: readonly Row[], facts: StatedFacts): { census: string[]; others: string[] } {
  const arrivals = Float64Array.from(rows, ({ arrival }) => minutesOf(arrival)).sort();
  const lastDay = Math.floor(arrivals[arrivals.length - 1] / DAY);
  const [from, to] = [lastDay + 1 - 7 * WEEKS, lastDay].map(formatDay);
  writeFileSync(join(folder, "all.csv"), csvOf(rows));
  writeFileSync(join(folder, "before.csv"), csvOf(rows.filter(({ arrival }) => arrival < from)));
  writeFileSync(join(folder, "facts.yaml"), JSON.stringify(facts));
  const home = newHome();
  const run = (words: string): string =>
    runCommand(`${words} --timezone UTC --json`.split(" "), undefined, home).stdout;
  run(`calibrate before.csv --out fit${Object.keys(facts).length > 0 ? " --facts facts.yaml" : ""}`);
  const scores: Scores[] = JSON.parse(run(`backtest all.csv --period ${from}..${to} --out forecast.csv`)).scores;

  const census = censusOf(rows);
  const baseline = baselineOf(census, arrivals[0], minutesOf(`${from} 00:00`));
  const scored = readRows(join(folder, "forecast.csv"))
    .filter(
      ({ quantity, hoursAhead, observed }) =>
        quantity === "census" && HORIZONS.includes(Number(hoursAhead)) && observed,
    )
    .map((row) => {
      const [origin, ahead] = [minutesOf(row.origin), Number(row.hoursAhead)];
      const actual = census(origin + ahead * HOUR);
      const [error, baselineError] = [Number(row.mean), baseline(origin, ahead)].map((value) =>
        Math.abs(value - actual),
      );
      return { ahead, error, baselineError, isWithin: Number(row.p05) <= actual && actual <= Number(row.p95) };
    });
  const ratio = (own: typeof scored): number =>
    sum(own.map(({ error }) => error)) / sum(own.map(({ baselineError }) => baselineError));
  const other = (quantity: string): string => {
    const overall = scores.find((own) => own.quantity === quantity)?.overall;
    return overall ? `${overall.relativeError.toFixed(2)}, ${Math.round(100 * overall.shareWithin90)}%` : "";
  };
  const row = [
    name,
    mean(scored.map(({ error }) => error)).toFixed(2),
    ratio(scored).toFixed(3),
    ...[1, 4, 24].map((hours) => ratio(scored.filter(({ ahead }) => ahead === hours)).toFixed(2)),
    percent(mean(scored.map(({ isWithin }) => Number(isWithin)))),
  ];
  console.error(row.join("  "));
  return { census: row, others: [name, ...OTHERS.map(other)] };
}

const truths: Record<string, { facts: StatedFacts }> = JSON.parse(readFileSync(join(source, "truth.json"), "utf8"));
const results = Object.entries(truths).map(([name, { facts }]) =>
  measure(name, readRows(join(source, `${name}.csv.gz`)), facts),
);
if (malmo) results.push(measure("Malmö", malmoRows(malmo), {}));
console.log(`${machine()}.\n`);
printTable(
  ["Department", "Error, in patients", "Over the baseline's", "At 1 hour", "At 4", "At 24", "In the 90% band"],
  results.map(({ census }) => census),
);
printTable(
  ["Department", ...OTHERS],
  results.map(({ others }) => others),
);
