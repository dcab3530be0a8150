import * as Plot from "@observablehq/plot";
import { OBSERVED, SIMULATED, SMALL } from "./charts.ts";
import type { BedFit } from "./run-result.ts";

export function bedFitChart({ dates, observed, simulated }: BedFit): Plot.PlotOptions {
  const x = (_: unknown, day: number): Date => new Date(dates[day]);
  const y = (value: number | null): number | null => value;
  return {
    ...SMALL,
    width: 500,
    marginLeft: 56,
    x: { type: "utc", ticks: 5 },
    y: { label: "Occupied beds", labelArrow: "none", grid: true, ticks: 4 },
    marks: [
      Plot.ruleX(observed, { x, y, stroke: OBSERVED, strokeWidth: Math.min(12, 300 / dates.length) }),
      Plot.line(simulated, { x, y, stroke: SIMULATED, strokeWidth: 2 }),
      Plot.ruleY([0]),
    ],
  };
}
