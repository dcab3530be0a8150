/** Observed against simulated, for report.html and the dashboard alike. */
import { bedFitChart } from "../bed-charts.ts";
import { bedName } from "../beds.ts";
import { curveChart, histogramChart } from "../charts.ts";
import type { BedFit, ChosenCandidate, Curve, Histogram } from "../run-result.ts";
import { curveName, figure, groupName, intervalName, percent, queueName } from "../words.ts";
import { type Html, html } from "./html.ts";
import { chart } from "./sections.ts";

function bedFit(beds: readonly BedFit[]): Html {
  return html`<h2>Observed against simulated</h2>
<p><span class="key observed"></span> counted and <span class="key simulated"></span> expected from the actual infections, on the
validation period, which the search never saw.</p>
${beds.map((own) => chart(bedFitChart(own), bedName(own.name), `Mean error ${percent(own.error)}.`))}`;
}

function histogramFigure(histogram: Histogram): Html {
  const { visits, observedMean, simulatedMean, distance } = histogram;
  const note = `${figure(visits)} visits. Mean ${figure(observedMean)} observed, ${figure(simulatedMean)} simulated. Distance ${figure(distance)}.`;
  return chart(histogramChart(histogram), groupName(histogram), note);
}

/** One group for each interval. There can be dozens of histograms, so all groups but the first are folded. */
function histogramGroups(histograms: readonly Histogram[]): Html[] {
  return [...new Set(histograms.map(({ interval }) => interval))].map((interval, index) => {
    const figures = histograms.filter((histogram) => histogram.interval === interval).map(histogramFigure);
    return html`<details${index === 0 && " open"}><summary>${intervalName(interval)}</summary><div class="charts">${figures}</div></details>`;
  });
}

function curveTitle({ by, interval, outcome, area, queue }: Curve): string {
  if (by === "CENSUS") return "Census by hour";
  const name = curveName(interval, outcome, area);
  if (queue) return `${name}, by ${queueName(queue.interval).toLowerCase()}`;
  return `${name} by ${by.toLowerCase()}`;
}

function curveGroup(heading: string, curves: readonly Curve[]): Html | false {
  const figures = curves.map((curve) => chart(curveChart(curve), curveTitle(curve)));
  return figures.length > 0 && html`<h3>${heading}</h3><div class="charts">${figures}</div>`;
}

export function fit({ fit, observedIndicators, simulatedIndicators, beds }: ChosenCandidate): Html {
  if (beds) return bedFit(beds);
  if (!fit)
    return html`<p>The simulated department saturates in the validation period, so there is nothing to compare.</p>`;
  const curvesBy = (axis: Curve["by"]): Curve[] => fit.curves.filter(({ by }) => by === axis);
  // The census is shown even where it was no target.
  const census: Curve = curvesBy("CENSUS")[0] ?? {
    interval: "STAY",
    by: "CENSUS",
    area: null,
    queue: null,
    observed: observedIndicators.censusByHour,
    simulated: simulatedIndicators?.censusByHour ?? [],
  };
  const leaving =
    fit.observedShareLeft > 0
      ? `Left without being seen: ${percent(fit.observedShareLeft)} recorded, ${percent(fit.simulatedShareLeft)} simulated.`
      : "No visit of that period is marked as having left without being seen.";
  return html`<h2>Observed against simulated</h2>
<p><span class="key observed"></span> observed and <span class="key simulated"></span> simulated, on the validation period,
which the search never saw.
${leaving}</p>
${curveGroup("Through the day", [census, ...curvesBy("HOUR")])}
${curveGroup("When it gets busy", [...curvesBy("CROWDING"), ...curvesBy("QUEUE")])}
<h3>How long each stage takes</h3><p class="quiet">The last bar of a histogram holds all longer times.</p>
${histogramGroups(fit.histograms)}`;
}
