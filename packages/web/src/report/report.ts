/** report.html: one file, with no script and nothing loaded from outside. */
import type { RunResult } from "../run-result.ts";
import { figure } from "../words.ts";
import { adviceSections } from "./advice.ts";
import { fit } from "./fit.ts";
import { Html, html } from "./html.ts";
import style from "./report.css?raw";
import { parameters, searches, settings, verdict } from "./sections.ts";

export function renderReport(run: RunResult): string {
  const title = `${run.model.name}, calibrated to ${run.dataset.name}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(style)}</style>
</head>
<body>
<h1>${title}</h1>
<p class="quiet">${run.dataset.visits > 0 && `${figure(run.dataset.visits)} visits. `}Run ${run.id}, finished ${run.finishedAt.slice(0, 10)}.</p>
${verdict(run.chosen)}
${adviceSections(run)}
${fit(run.chosen)}
${parameters(run)}
${searches(run)}
${settings(run)}
</body>
</html>
`.text;
}
