/** report.html, the technical record of a calibration: one file, with no script and nothing loaded from outside. */
import type { Answerer } from "../client.ts";
import type { RunResult } from "../run-result.ts";
import { figure } from "../words.ts";
import { adviceSections } from "./advice.ts";
import { fit } from "./fit.ts";
import { html, page } from "./html.ts";
import { fetchMethod } from "./method.ts";
import style from "./report.css?raw";
import { parameters, searches, settings, verdict } from "./sections.ts";
import { checklist } from "./stress.ts";

export async function renderReport(api: Answerer, run: RunResult): Promise<string> {
  const title = `Calibration to ${run.dataset.name}`;
  const body = html`<main>
<p class="kind">Technical report</p>
<h1>${title}</h1>
<p class="quiet">The model is ${run.model.name}. ${run.dataset.visits > 0 && `${figure(run.dataset.visits)} visits. `}Run ${run.id}, finished ${run.finishedAt.slice(0, 10)}.</p>
${verdict(run.chosen)}
${adviceSections(run)}
${fit(run.chosen)}
${parameters(run)}
${searches(run)}
${settings(run)}
${checklist(run, await fetchMethod(api, run.id))}
</main>`;
  return page(title, style, body);
}
