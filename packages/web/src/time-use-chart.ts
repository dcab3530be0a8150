import * as Plot from "@observablehq/plot";
import { minutesText, TIME_KINDS, timeKindOf, totalMinutes } from "./advice-words.ts";
import { OBSERVED, SIMULATED } from "./charts.ts";
import type { TimeShare } from "./run-result.ts";

/** In the order of `TIME_KINDS`, and the same as the keys in report.css. They differ in lightness as well as in hue. */
const COLOURS = ["#e08a1e", SIMULATED, OBSERVED];

/** One bar for each owner, the longest first, with its waits before its care. */
export function timeUseChart(timeUse: readonly TimeShare[]): Plot.PlotOptions {
  const owners = [...new Set(timeUse.map(({ owner }) => owner))]
    .map((owner) => ({ owner, minutes: totalMinutes(timeUse.filter((share) => share.owner === owner)) }))
    .sort((a, b) => b.minutes - a.minutes);
  return {
    width: 480,
    height: 50 + 36 * owners.length,
    marginLeft: 104,
    marginRight: 40,
    marginBottom: 42,
    style: { fontSize: "13px" },
    x: { label: "Minutes of the mean visit", labelAnchor: "center", labelArrow: "none", grid: true, ticks: 5 },
    y: {
      domain: owners.map(({ owner }) => owner),
      label: null,
      tickSize: 0,
      tickFormat: (owner: string) => owner.replace(/^(.{13}).{2,}/s, "$1…"),
      padding: 0.25,
    },
    color: { domain: TIME_KINDS, range: COLOURS },
    marks: [
      Plot.barX(timeUse, {
        ...Plot.groupY({ x: "sum" }, { y: "owner", x: "minutes", fill: timeKindOf }),
        order: [...TIME_KINDS],
      }),
      Plot.text(owners, {
        y: "owner",
        x: "minutes",
        text: ({ minutes }) => minutesText(minutes),
        textAnchor: "start",
        dx: 5,
      }),
      Plot.ruleX([0]),
    ],
  };
}
