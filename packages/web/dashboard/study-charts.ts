import * as Plot from "@observablehq/plot";
import { OBSERVED, SIMULATED, SMALL } from "../src/charts.ts";
import type { Comparison, RosterSearch, Scenario } from "../src/study.ts";
import { scaled, withUnit } from "../src/study-words.ts";

const WIDE: Plot.PlotOptions = {
  ...SMALL,
  width: 700,
  height: 260,
  marginRight: 30,
  marginBottom: 44,
  style: { fontSize: "12px" },
};
const across = (label: string): Plot.ScaleOptions => ({ label, labelAnchor: "center", labelArrow: "none" });
const up = (label: string): Plot.ScaleOptions => ({ label, labelArrow: "none", grid: true, ticks: 5 });

/** Figures that the data cannot support are kept out of the charts, where they would look like answers. */
export const isAnswered = ({ effects, trust }: Scenario): boolean => effects.length > 0 && trust !== "NONE";

/** An open end of an interval is drawn out beyond everything else. */
function differences({ indicator, scenarios }: Comparison) {
  const found = scenarios.flatMap((scenario, index) => {
    const { name, sweepValue, effects } = scenario;
    const effect = isAnswered(scenario) && effects.find((own) => own.indicator.name === indicator.name);
    return effect ? [{ ...effect, index, name, sweepValue }] : [];
  });
  const all = [0, ...found.flatMap(({ low, difference, high }) => [low ?? 0, difference, high ?? 0])];
  const beyond = (Math.max(...all) - Math.min(...all)) / 4;
  return found.map(({ difference, low, high, ...rest }) => ({
    ...rest,
    difference: scaled(indicator, difference),
    low: scaled(indicator, low ?? Math.min(...all) - beyond),
    high: scaled(indicator, high ?? Math.max(...all) + beyond),
    isOpenBelow: low === null,
    isOpenAbove: high === null,
  }));
}

function openEnds(rows: ReturnType<typeof differences>, along: "x" | "y", at: Plot.TextOptions): Plot.Markish[] {
  const [below, above] = along === "x" ? ["◀", "▶"] : ["▼", "▲"];
  return [
    Plot.text(rows, { ...at, [along]: "low", filter: "isOpenBelow", text: () => below, fontSize: 16 }),
    Plot.text(rows, { ...at, [along]: "high", filter: "isOpenAbove", text: () => above, fontSize: 16 }),
  ];
}

export function differenceChart(comparison: Comparison): Plot.PlotOptions {
  const rows = differences(comparison).filter(({ sweepValue }) => sweepValue === null);
  const shortName = (index: number): string => comparison.scenarios[index].name.replace(/^(.{51}).{2,}/s, "$1…");
  return {
    ...WIDE,
    height: 70 + 34 * rows.length,
    width: 860,
    marginLeft: 350,
    x: { ...across(`Change in ${withUnit(comparison.indicator).toLowerCase()}`), grid: true, nice: true },
    y: { type: "point", label: null, tickFormat: shortName, tickSize: 0 },
    marks: [
      Plot.ruleX([0]),
      Plot.ruleY(rows, { y: "index", x1: "low", x2: "high", stroke: OBSERVED, strokeWidth: 9 }),
      ...openEnds(rows, "x", { y: "index" }),
      Plot.dot(rows, { y: "index", x: "difference", fill: SIMULATED, r: 5 }),
    ],
  };
}

export function sweepChart(comparison: Comparison): Plot.PlotOptions {
  const rows = differences(comparison).filter(({ sweepValue }) => sweepValue !== null);
  return {
    ...WIDE,
    x: across(`From "${rows[0]?.name}" to "${rows.at(-1)?.name}"`),
    y: up(`Change in ${withUnit(comparison.indicator).toLowerCase()}`),
    marks: [
      Plot.areaY(rows, { x: "sweepValue", y1: "low", y2: "high", fill: OBSERVED }),
      ...openEnds(rows, "y", { x: "sweepValue" }),
      Plot.line(rows, { x: "sweepValue", y: "difference", stroke: SIMULATED, marker: "dot" }),
      Plot.ruleY([0]),
    ],
  };
}

export function utilisationChart(baseline: Scenario, { utilisation }: Scenario): Plot.PlotOptions {
  const percent = ({ value }: { value: number }): number => 100 * value;
  return {
    ...SMALL,
    height: 90 + 16 * Math.min(10, utilisation.length),
    marginLeft: 100,
    x: { ...across("Busy (% of time on duty)"), domain: [0, Math.max(100, ...utilisation.map(percent))] },
    y: { domain: utilisation.slice(0, 10).map(({ name }) => name), label: null, tickSize: 0 },
    marks: [
      Plot.barX(baseline.utilisation, { y: "name", x: percent, fill: OBSERVED }),
      Plot.dot(utilisation, { y: "name", x: percent, fill: SIMULATED }),
      Plot.ruleX([0]),
    ],
  };
}

export function rosterChart({ curve, indicator, target, budget }: RosterSearch): Plot.PlotOptions {
  const rows = curve.flatMap(({ cost, isRecommended, outcome: { value, low, high } }) =>
    value === null
      ? []
      : [
          {
            cost,
            isRecommended,
            value: scaled(indicator, value),
            low: scaled(indicator, low ?? value),
            high: scaled(indicator, high ?? value),
          },
        ],
  );
  const dashed = { strokeDasharray: "4 3" };
  return {
    ...WIDE,
    x: { ...across("Cost a day"), inset: 12 },
    y: { ...up(withUnit(indicator)), nice: true },
    marks: [
      target === null ? Plot.ruleX([budget], dashed) : Plot.ruleY([scaled(indicator, target)], dashed),
      Plot.ruleX(rows, { x: "cost", y1: "low", y2: "high", stroke: OBSERVED, strokeWidth: 7 }),
      Plot.line(rows, { x: "cost", y: "value", stroke: SIMULATED, marker: "dot" }),
      Plot.dot(
        rows.filter(({ isRecommended }) => isRecommended),
        { x: "cost", y: "value", r: 9, strokeWidth: 2 },
      ),
    ],
  };
}
