/** The parts of a run's result, for report.html and the dashboard alike. */
import { type PlotOptions, plot } from "@observablehq/plot";
import { drawingDocument } from "#drawing-document";
import { bedFitChart } from "../bed-charts.ts";
import { bedName } from "../beds.ts";
import { censusChart, curveChart, distanceChart, histogramChart, OBSERVED, SIMULATED, searchChart } from "../charts.ts";
import type { BedFit, CalibratedParameter, ChosenCandidate, RunResult } from "../run-result.ts";
import { acuityName, figure, intervalName, parameterNotes, percent, periodsText, trustText } from "../words.ts";
import { Html, html, table } from "./html.ts";

export function chart(options: PlotOptions, title: string, note?: string): Html {
  const svg = new Html(plot({ ...options, document: drawingDocument(), ariaLabel: title }).outerHTML);
  return html`<figure><figcaption><b>${title}</b> <span>${note}</span></figcaption>${svg}</figure>`;
}

export function list(items: readonly string[]): Html | false {
  return items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

export function verdict({ verdict: { level, headline, findings, evidence, warnings } }: ChosenCandidate): Html {
  return html`<section class="verdict${level !== "FITS" && " poor"}">
<h2>${headline}</h2>
${list([...findings, ...warnings])}
<p>${evidence.join(" ")}</p>
</section>`;
}

/** The bounds as a track, the range as a bar on it, and the value as a dot. */
function rangeBar({ value, low, high, min, max }: CalibratedParameter): Html {
  const at = (number: number): string => (5 + (110 * (number - min)) / (max - min)).toFixed(1);
  return html`<svg width="120" height="12" aria-hidden="true"><path d="M5 6H115" stroke="${OBSERVED}"/>
<path d="M${at(low)} 6H${at(high)}" stroke="${OBSERVED}" stroke-width="8"/><circle cx="${at(value)}" cy="6" r="3.5" fill="${SIMULATED}"/></svg>`;
}

function bedFit(beds: readonly BedFit[]): Html {
  return html`<h2>Observed against simulated</h2>
<p><span class="key observed"></span> counted and <span class="key simulated"></span> expected from the actual infections, on the
validation period, which the search never saw.</p>
${beds.map((own) => chart(bedFitChart(own), bedName(own.name), `Mean error ${percent(own.error)}.`))}`;
}

export function fit({ fit, observedIndicators, simulatedIndicators, beds }: ChosenCandidate): Html {
  if (beds) return bedFit(beds);
  if (!fit)
    return html`<p>The simulated department saturates in the validation period, so there is nothing to compare.</p>`;
  const intervals = [...new Set(fit.histograms.map(({ interval }) => interval))].map((interval) => {
    const charts = fit.histograms
      .filter((histogram) => histogram.interval === interval)
      .map((histogram) => {
        const { acuity, visits, observedMean, simulatedMean, distance } = histogram;
        const note = `${figure(visits)} visits. Mean ${figure(observedMean)} observed, ${figure(simulatedMean)} simulated. Distance ${figure(distance)}.`;
        return chart(histogramChart(histogram), acuityName(acuity), note);
      });
    return html`<h3>${intervalName(interval)}</h3><div class="charts">${charts}</div>`;
  });
  const curves = fit.curves.map((curve) =>
    chart(curveChart(curve), `${intervalName(curve.interval)} by ${curve.by.toLowerCase()}`),
  );
  curves.unshift(
    chart(censusChart(observedIndicators.censusByHour, simulatedIndicators?.censusByHour ?? []), "Census by hour"),
  );
  return html`<h2>Observed against simulated</h2>
<p><span class="key observed"></span> observed and <span class="key simulated"></span> simulated, on the validation period,
which the search never saw. The last bar of a histogram holds all longer times.
Left without being seen: ${percent(fit.observedShareLeft)} recorded, ${percent(fit.simulatedShareLeft)} simulated.</p>
${intervals}
<h3>Through the day, and with crowding</h3><div class="charts">${curves}</div>`;
}

export function parameters({ chosen, settings }: RunResult): Html {
  const rows = chosen.parameters.map((parameter) => {
    const { name, value, low, high, min, max, unit, description } = parameter;
    const span = (from: number, to: number): string => `${figure(from)} to ${figure(to)}`;
    return [
      name,
      figure(value),
      unit,
      span(low, high),
      rangeBar(parameter),
      span(min, max),
      trustText(parameter),
      description,
    ];
  });
  const fixed = settings.fixed.map(({ name, value }) => `${name} = ${value}`).join(", ");
  return html`<h2>Parameters</h2>
${table(["Name", ">Value", "Unit", ">90% range", "", ">Bounds", "By the data", "Meaning"], rows)}
${list(parameterNotes(chosen))}
${fixed && html`<p>Stated, and not calibrated: ${fixed}.</p>`}`;
}

export function searches({ progress, candidates, evaluations }: RunResult): Html {
  const rows = candidates.map(({ rank, isChosen, fitness, passedTest, passedValidation }) => [
    `${rank}${isChosen ? " (chosen)" : ""}`,
    figure(fitness.train),
    figure(fitness.test),
    figure(fitness.validation),
    [passedTest && "test", passedValidation && "validation"].filter(Boolean).join(", ") || "neither",
  ]);
  const counts = `${figure(evaluations.simulated)} evaluations were simulated, and ${figure(evaluations.cached)} came from the cache.`;
  return html`<h2>The searches</h2>
${chart(searchChart(progress.searches), "Progress", `One line for each starting point. ${counts}`)}
${progress.optimumDistances.length > 0 && chart(distanceChart(progress.optimumDistances), "How far apart the searches ended")}
<h3>Candidates</h3>
${table(["Candidate", ">Fitness on train", ">On test", ">On validation", "Passes"], rows)}`;
}

export function settings({ settings, usage: { simulatedPatients } }: RunResult): Html {
  const { protocol, solver, seed, budget, engineVersion, splits } = settings;
  const rows = splits.map(({ split, periods, visits, replications, threshold }) => [
    split.toLowerCase(),
    periodsText(periods),
    figure(visits || null),
    replications,
    figure(threshold),
  ]);
  return html`<h2>Settings</h2>
${table(["Set", "Days", ">Visits", ">Replications", ">Highest fitness that passes"], rows)}
<p class="quiet">Protocol ${protocol.toLowerCase()}, solver ${solver.toLowerCase()}, seed ${seed}, budget ${figure(budget)},
engine ${engineVersion}. ${figure(simulatedPatients)} patients simulated.</p>`;
}
