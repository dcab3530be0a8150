/** How well a finished run fits, for the terminal. */
import { figure, groupName, intervalName, parameterNotes, type RunResult, trustText } from "@edtwin/web";
import type { Truth } from "./example/truth.ts";
import { table } from "./terminal.ts";

export function fitText({ chosen, evaluations }: RunResult, { parameters: truth }: Truth): (string | false)[] {
  const { parameters, fit } = chosen;
  return [
    fit !== null &&
      table(
        ["Validation", "", ">Visits", ">Observed mean", ">Simulated mean", ">Distance"],
        fit.histograms.map(({ interval, visits, observedMean, simulatedMean, distance, ...group }) => [
          intervalName(interval),
          groupName(group),
          ...[visits, observedMean, simulatedMean].map(figure),
          distance.toFixed(4),
        ]),
      ),
    table(
      ["Parameter", ">Value", ">90% range", ...(truth ? [">Truth"] : []), "Unit", "By the data"],
      parameters.map((parameter) => [
        parameter.name,
        figure(parameter.value),
        `${figure(parameter.low)} to ${figure(parameter.high)}`,
        ...(truth ? [figure(truth[parameter.name])] : []),
        parameter.unit ?? "",
        trustText(parameter),
      ]),
    ),
    parameterNotes(chosen).join("\n"),
    `${figure(evaluations.simulated)} evaluations simulated, ${figure(evaluations.cached)} from the cache.`,
  ];
}

export function verdictText({ chosen: { verdict } }: RunResult): string {
  const { headline, findings, warnings, evidence } = verdict;
  return [headline, ...[...findings, ...warnings].map((line) => `- ${line}`), ...evidence].join("\n");
}

export function nextSteps({ id, chosen, candidates }: RunResult): string {
  return [
    chosen.beds ? "Next: edtwin forecast" : 'Next: edtwin compare "arrivals+10%"',
    ...(candidates.length > 1
      ? [`The report compares ${candidates.length} candidates. Take another with: edtwin choose ${id} RANK`]
      : []),
  ].join("\n");
}
