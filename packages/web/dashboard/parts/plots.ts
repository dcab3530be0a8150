/** The plots that several pages share. */
import * as Plot from "@observablehq/plot";
import { figure } from "../../src/words.ts";
import { dateText, hourText } from "../words/format.ts";
import { COLOURS, TIP } from "./chart.tsx";

type Values = readonly (number | null)[];

const YEAR_MILLISECONDS = 366 * 86_400_000;

export const HOUR_LABELS = Array.from({ length: 24 }, (_, hour) => hourText(hour));

export interface Series {
  readonly name: string;
  readonly values: Values;
}

/** Bars, and perhaps a line to compare with them, over a few labels. */
export function barPlot(
  width: number,
  labels: readonly string[],
  { bars, line, across, up }: { bars: Series; line?: Series; across?: string; up: string },
): Plot.PlotOptions {
  const longest = Math.max(...labels.map(({ length }) => length));
  const fitting = (width - 50) / (6.5 * longest + 8);
  const every = [1, 2, 3, 4, 6, 8, 12].find((step) => labels.length / step <= fitting) ?? 24;
  const x = (_: unknown, index: number): string => labels[index];
  const y = (value: number | null): number | null => value;
  const title = (_: unknown, index: number): string =>
    [labels[index], ...[bars, line].flatMap((own) => (own ? `${own.name}: ${figure(own.values[index])}` : []))].join(
      "\n",
    );
  return {
    x: { type: "band", domain: labels, label: across ?? null, ticks: labels.filter((_, index) => index % every === 0) },
    y: { label: up },
    marks: [
      Plot.barY(bars.values, { x, y, fill: line ? COLOURS.neutral : COLOURS.care, ry2: 2, title, tip: TIP }),
      line && Plot.line(line.values, { x, y, stroke: COLOURS.care, strokeWidth: 2.2 }),
    ],
  };
}

/** Over more than a year, the ticks name the year in place of the day. */
export function dateAxis(width: number, from = "", to = ""): Plot.ScaleOptions {
  const isLong = Date.parse(to) - Date.parse(from) > YEAR_MILLISECONDS;
  const tickFormat = (date: Date): string =>
    date.toLocaleDateString("en-GB", { [isLong ? "year" : "day"]: "numeric", month: "short", timeZone: "UTC" });
  return { type: "utc", ticks: Math.max(2, Math.floor(width / 110)), tickFormat };
}

/** A line for each series, day by day. The last is the one in colour. */
export function dailyPlot(width: number, dates: readonly string[], up: string, ...series: Series[]): Plot.PlotOptions {
  const x = (_: unknown, day: number): Date => new Date(dates[day]);
  const y = (value: number | null): number | null => value;
  const title = (_: unknown, day: number): string =>
    [dateText(dates[day]), ...series.map(({ name, values }) => `${name}: ${figure(values[day])}`)].join("\n");
  return {
    marginLeft: 46,
    x: dateAxis(width, dates[0], dates.at(-1)),
    y: { label: up, zero: true },
    marks: series.map(({ values }, index) =>
      index === series.length - 1
        ? Plot.line(values, { x, y, stroke: COLOURS.care, strokeWidth: 1.8, title, tip: TIP })
        : Plot.line(values, { x, y, stroke: COLOURS.neutral, strokeWidth: 3 }),
    ),
  };
}
