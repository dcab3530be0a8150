import * as Plot from "@observablehq/plot";
import type { BedForecast } from "./beds.ts";
import { OBSERVED, SIMULATED, SMALL } from "./charts.ts";
import type { BedFit } from "./run-result.ts";

function overDays(
  dates: readonly string[],
  label: string,
  marks: (x: (value: unknown, day: number) => Date) => Plot.Markish[],
): Plot.PlotOptions {
  return {
    ...SMALL,
    width: 500,
    marginLeft: 56,
    x: { type: "utc", ticks: 5 },
    y: { label, labelArrow: "none", grid: true, ticks: 4 },
    marks: [...marks((_, day) => new Date(dates[day])), Plot.ruleY([0])],
  };
}

const y = (value: number | null): number | null => value;

export function seriesChart(
  dates: readonly string[],
  counts: readonly (number | null)[],
  label: string,
): Plot.PlotOptions {
  return overDays(dates, label, (x) => [Plot.line(counts, { x, y, stroke: SIMULATED })]);
}

export function bedFitChart({ dates, observed, simulated }: BedFit): Plot.PlotOptions {
  return overDays(dates, "Occupied beds", (x) => [
    Plot.ruleX(observed, { x, y, stroke: OBSERVED, strokeWidth: Math.min(12, 300 / dates.length) }),
    Plot.line(simulated, { x, y, stroke: SIMULATED, strokeWidth: 2 }),
  ]);
}

export function forecastChart(
  { median, low, high, capacity }: BedForecast,
  dates: readonly string[],
): Plot.PlotOptions {
  return overDays(dates, "Beds needed", (x) => [
    Plot.areaY(low, { x, y1: y, y2: (_, day) => high[day], fill: OBSERVED }),
    Plot.line(median, { x, y, stroke: SIMULATED, strokeWidth: 2 }),
    Plot.ruleY(capacity === null ? [] : [capacity], { strokeDasharray: "4 3" }),
  ]);
}
