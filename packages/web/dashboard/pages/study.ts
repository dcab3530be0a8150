import { TRUST_MEANINGS, withoutBaselineFlag } from "../../src/advice-words.ts";
import { hourlyChart } from "../../src/charts.ts";
import { trustBadge } from "../../src/report/advice.ts";
import { type Html, html, table } from "../../src/report/html.ts";
import { chart, list } from "../../src/report/sections.ts";
import { type Comparison, fetchStudy, type RosterSearch, type Scenario, studyProgress } from "../../src/study.ts";
import { effectRows, rosterRows, studyNotes } from "../../src/study-words.ts";
import { differenceChart, isAnswered, rosterChart, sweepChart, utilisationChart } from "../study-charts.ts";
import { card, found, type Page, problem } from "../view.ts";
import { finishedRun, runHeading } from "./run.ts";

const KEY = "Grey is the baseline, and blue the scenario.";

function scenarioCard(comparison: Comparison, scenario: Scenario): Html {
  const { baseline } = comparison;
  const { trust } = scenario;
  const waits = { observed: baseline.doorToDoctorByHour, simulated: scenario.doorToDoctorByHour };
  const details = html`${table(...effectRows(comparison, scenario))}<h3>Where patients wait</h3><p>${scenario.bottleneck}</p><div class="charts">
${waits.simulated.some((wait) => wait !== null) && chart(hourlyChart(waits, "Hour of arrival", "Mean door to doctor (minutes)"), "Waits by hour", KEY)}
${chart(utilisationChart(baseline, scenario), "Resources", KEY)}</div>`;
  const shown =
    scenario.sweepValue === null && trust !== "NONE"
      ? details
      : html`<details><summary>Details</summary>${details}</details>`;
  return card(
    scenario.name,
    html`<p class="lead">${scenario.headline}</p>`,
    trust && html`<p>Trust: ${trustBadge(trust)} <span class="quiet">(${TRUST_MEANINGS[trust]})</span></p>`,
    scenario.notes.length > 0 && html`<div class="caution">${list(scenario.notes)}</div>`,
    scenario.effects.length > 0 && shown,
  );
}

function comparisonCards(comparison: Comparison, notes: Html | false): Html {
  const { baseline, scenarios } = comparison;
  const has = (isSwept: boolean): boolean =>
    scenarios.some((scenario) => isAnswered(scenario) && (scenario.sweepValue !== null) === isSwept);
  const isOpen = scenarios.some(({ effects }) => effects.some(({ low, high }) => low === null || high === null));
  const note = `Grey is the 95% interval, which includes what the data left open.${isOpen ? " An arrowhead marks an open end." : ""}`;
  const undrawn = scenarios.filter((scenario) => !isAnswered(scenario));
  return html`${card(
    "Against the baseline",
    html`<p>${baseline.headline} ${baseline.bottleneck}</p>`,
    has(false) && chart(differenceChart(comparison), "Differences", note),
    has(true) && chart(sweepChart(comparison), "The sweep", note),
    undrawn.map(({ name, headline }) => html`<p class="problem">${name}. ${headline}</p>`),
    notes,
  )}${scenarios.map((scenario) => scenarioCard(comparison, scenario))}`;
}

function rosterCard(search: RosterSearch, notes: Html | false): Html {
  return card(
    `A roster for ${search.resource}`,
    html`<p class="lead">${search.headline}</p>`,
    search.curve.length > 0 &&
      chart(
        rosterChart(search),
        "What more money buys",
        "The dashed line is your goal, and the ring the recommended roster.",
      ),
    table(...rosterRows(search)),
    notes,
  );
}

export const studyPage: Page = async (view, id) => {
  const { runId } = found(await fetchStudy(view.client, id), "study");
  const heading = runHeading(await finishedRun(view, runId, "id"), "what-if");
  view.on("[data-change]", "click", ({ change }) =>
    view.ask(`mutation ($id: ID!) { ${change}(id: $id) { id } }`, { id }).then(() => view.go(`/studies/${id}`)),
  );
  const button = (change: string, text: string): Html | false =>
    view.mayChange && html`<div class="row"><button data-change="${change}">${text}</button></div>`;
  view.show(
    html`${heading}${card("Simulating", html`<p id="live"></p><progress aria-label="Simulating"></progress>`, button("cancelStudy", "Stop"))}`,
  );
  await view.poll(async () => {
    const study = found(await fetchStudy(view.client, id), "study");
    const { status, error, comparison, rosterSearch } = study;
    const notes = list(studyNotes(study).map(withoutBaselineFlag));
    if (status === "RUNNING") view.show(html`${studyProgress(study)}`, "#live");
    else if (status !== "FINISHED")
      view.show(html`${heading}${card("Stopped", error && problem(error.message), button("resumeStudy", "Resume"))}`);
    else
      view.show(
        html`${heading}${comparison && comparisonCards(comparison, notes)}${rosterSearch && rosterCard(rosterSearch, notes)}`,
      );
    return status !== "RUNNING";
  });
};
