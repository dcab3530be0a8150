/** A calibration: live while it runs, and then its verdict and evidence. */
import { searchChart } from "../../src/charts.ts";
import { adviceSections } from "../../src/report/advice.ts";
import { fit } from "../../src/report/fit.ts";
import { type Html, html, table } from "../../src/report/html.ts";
import { chart, parameters, searches, settings, verdict } from "../../src/report/sections.ts";
import { fetchRunResult, type RunResult, type Search } from "../../src/run-result.ts";
import { figure } from "../../src/words.ts";
import { card, found, type Page, problem, type View } from "../view.ts";

interface Titled {
  readonly id: string;
  readonly dataset: { id: string; name: string };
  readonly model: { name: string };
}

type Beds = { beds: { name: string }[] | null };

interface Live extends Titled {
  readonly status: string;
  readonly reportUrl: string | null;
  readonly chosen: { modelUrl: string } | null;
  readonly error: { message: string } | null;
  readonly settings: { budget: number };
  readonly progress: { stage: string; trials: number; bestFitness: number | null; searches: Search[] };
}

const TITLE = "id dataset { id name } model { name }";
const LIVE = `query ($id: ID!) { run(id: $id) { ${TITLE} status reportUrl chosen { modelUrl } error { message } settings { budget }
  progress { stage trials bestFitness searches { number trials improvements { trials fitness } } } } }`;
const TABS = { runs: "Result", "what-if": "What if", day: "A simulated day" };
const BED_TABS = { runs: "Result", forecast: "Forecast" };

export function runHeading(
  { id, dataset, model, chosen }: Titled & { chosen: object | null },
  tab?: keyof (typeof TABS & typeof BED_TABS),
): Html {
  const links = Object.entries(chosen && "beds" in chosen && chosen.beds ? BED_TABS : TABS).map(
    ([page, text]) => html`<a href="#/${page}/${id}" aria-current="${page === tab ? "page" : "false"}">${text}</a>`,
  );
  return html`<h1>${model.name}, calibrated to <a href="#/datasets/${dataset.id}">${dataset.name}</a></h1>${tab && html`<nav class="tabs" aria-label="This calibration">${links}</nav>`}`;
}

/** A finished run with these fields of its chosen candidate. */
export async function finishedRun<Chosen>(
  view: View,
  id: string,
  fields: string,
): Promise<Titled & { chosen: Chosen & Beds }> {
  const run = found(
    await view.ask<(Titled & { chosen: Chosen & Beds }) | null>(
      `query ($id: ID!) { run(id: $id) { ${TITLE} chosen { beds { name } ${fields} } } }`,
      { id },
    ),
    "calibration",
  );
  if (!run.chosen) throw new Error("The calibration has not finished.");
  return run;
}

function progress({
  status,
  error,
  settings: { budget },
  progress: { stage, trials, bestFitness, searches: all },
}: Live): Html {
  const doing =
    stage === "SEARCHING"
      ? `${figure(trials)} of at most ${figure(budget)} evaluations. Best fitness so far: ${figure(bestFitness)}.`
      : "Validating, finding the ranges, and trying what would help.";
  return html`${error && problem(error.message)}<p>${status === "RUNNING" ? doing : "It has stopped. All that it has done is kept."}</p>
<progress aria-label="Progress" max="${budget}" value="${stage === "SEARCHING" ? trials : budget}"></progress>
${bestFitness !== null && chart(searchChart(all), "The searches", "One line for each starting point.")}`;
}

function candidates(view: View, run: RunResult): Html {
  const row = (name: string, cell: (candidate: RunResult["candidates"][number]) => string | Html | false) => [
    name,
    ...run.candidates.map(cell),
  ];
  const rows = [
    ...run.chosen.parameters.map(({ name, unit }, index) =>
      row(unit ? `${name} (${unit})` : name, (own) => figure(own.parameters[index].value)),
    ),
    row("Fitness on the test days", ({ fitness }) => figure(fitness.test)),
    row("", ({ id, rank, isChosen }) =>
      isChosen ? html`<b>Chosen</b>` : view.mayChange && html`<button data-choose="${id}">Choose ${rank}</button>`,
    ),
  ];
  return card(
    "Compare the candidates",
    table(["Parameter", ...run.candidates.map(({ rank }) => `>Candidate ${rank}`)], rows),
  );
}

export const runPage: Page = async (view, id) => {
  const change = (mutation: string, subject: string): Promise<void> =>
    view.ask(`mutation ($id: ID!) { ${mutation}(id: $id) { id } }`, { id: subject }).then(() => view.go(`/runs/${id}`));
  view.on("[data-change]", "click", (data) => change(data.change, id));
  view.on("[data-choose]", "click", ({ choose }) => change("chooseCandidate", choose));
  view.on("[data-url]", "click", ({ url, name }) => view.download(url, name));
  let shownStatus = "";
  await view.poll(async () => {
    const live = found(await view.ask<Live | null>(LIVE, { id }), "calibration");
    if (live.chosen) {
      const run = await fetchRunResult(view.client, id);
      view.show(html`${runHeading(run, "runs")}${verdict(run.chosen)}
<div class="row"><button data-url="${live.reportUrl}" data-name="report.html">Download the report</button>
<button data-url="${live.chosen.modelUrl}" data-name="model.yaml">Download the model</button></div>
${[...adviceSections(run), fit(run.chosen), parameters(run), searches(run)].map((section) => html`<section class="card">${section}</section>`)}
${run.candidates.length > 1 && candidates(view, run)}<section class="card">${settings(run)}</section>`);
      return true;
    }
    const isRunning = live.status === "RUNNING";
    const button =
      view.mayChange &&
      html`<div class="row"><button data-change="${isRunning ? "cancelRun" : "resumeRun"}">${isRunning ? "Stop" : "Resume"}</button></div>`;
    // The button stays in place, so that it keeps the keyboard's focus.
    if (live.status !== shownStatus)
      view.show(
        html`${runHeading(live)}${card(isRunning ? "Calibrating" : "Stopped", html`<div id="live"></div>`, button)}`,
      );
    shownStatus = live.status;
    view.show(progress(live), "#live");
    return !isRunning;
  });
};
