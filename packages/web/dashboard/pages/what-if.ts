/** Forms that start studies, and the list of those that have been made. */
import { type Html, html, table } from "../../src/report/html.ts";
import { changeForms, changeText, type ModelParts, questionName } from "../change-form.ts";
import { readShifts } from "../shift-text.ts";
import { card, type Page, select, sentenceCase, type View, when } from "../view.ts";
import { costText } from "./calibration-form.ts";
import { finishedRun, runHeading } from "./run.ts";

interface Listed {
  readonly id: string;
  readonly status: string;
  readonly createdAt: string;
  readonly comparison: { scenarios: { name: string }[] } | null;
  readonly rosterSearch: { resource: string } | null;
}

const INDICATORS = [
  ["MEAN_STAY", "Mean stay"],
  ["P90_STAY", "90th percentile of stays"],
  ["MEAN_DOOR_TO_DOCTOR", "Mean door to doctor"],
  ["SHARE_SEEN_WITHIN", "Share seen in time"],
  ["SHARE_GONE_WITHIN", "Share gone in 4 hours"],
] as const;

const actions = (verb: string): Html =>
  html`<div class="row"><button class="primary" name="action" value="start">${verb}</button><button name="action" value="estimate">Estimate the cost</button><output></output></div>`;

function scenarioCard(parts: ModelParts): Html {
  return card(
    "Compare scenarios",
    html`${changeForms(parts)}
<form id="compare"><label>Scenarios, one on each line. A negative number means fewer.<textarea name="scenarios" rows="3" spellcheck="false"></textarea></label>
<div class="row"><label class="wide">Or a sweep over a range<input name="sweep" placeholder="arrivals+0..20:5%" spellcheck="false"></label>${select("Judge by", "indicator", INDICATORS)}</div>
<label class="check"><input name="levers" type="checkbox">Also try the usual changes, such as more doctors, more beds and less boarding</label>
${actions("Compare")}</form>`,
  );
}

function rosterCard({ resourceNames }: ModelParts): Html {
  return card(
    "Find a roster",
    html`<form id="staff"><div class="row">${select(
      "For",
      "resource",
      resourceNames.map((name) => [name, name]),
      resourceNames.find((name) => /doctor/i.test(name)),
    )}
<label class="wide">Shifts. Name days as in sat-sun 8-20. Each costs its hours, unless you write 0-8=12<input name="shifts" value="8-16, 16-24, 0-8" required></label></div>
<div class="row">${select("Judge by", "indicator", INDICATORS, "SHARE_SEEN_WITHIN")}
<label>In time, in minutes<input name="minutes" type="number" min="0" value="30" required></label>
${select("Find", "goal", [
  ["target", "the cheapest for a target"],
  ["budget", "the best for a daily budget"],
])}
<label>Target (% or minutes), or budget<input name="amount" type="number" min="0" step="any" value="90" required></label></div>
${actions("Find the roster")}</form>`,
  );
}

function addChange(view: View, change: string, joinsLast = false): void {
  const box = view.find<HTMLTextAreaElement>("textarea");
  box.value = [box.value.trim(), change].filter(Boolean).join(joinsLast ? "; " : "\n");
}

export const whatIfPage: Page = async (view, runId) => {
  const run = await finishedRun<ModelParts>(
    view,
    runId,
    "resourceNames durationNames parameters { name } observedIndicators { byAcuity { acuity } }",
  );
  const { nodes } = await view.ask<{ nodes: Listed[] }>(
    "query ($runId: ID) { studies(first: 50, filter: { runId: $runId }) { nodes { id status createdAt comparison { scenarios { name } } rosterSearch { resource } } } }",
    { runId },
  );
  const rows = nodes.map(({ id, status, createdAt, comparison, rosterSearch }) => [
    html`<a href="#/studies/${id}">${comparison?.scenarios.map(({ name }) => name).join(" | ") ?? `A roster for ${rosterSearch?.resource}`}</a>`,
    when(createdAt),
    sentenceCase(status),
  ]);
  view.show(html`${runHeading(run, "what-if")}${view.mayChange && [scenarioCard(run.chosen), rosterCard(run.chosen)]}
${card("Earlier questions", rows.length > 0 ? table(["Question", "Asked", "State"], rows) : html`<p class="quiet">None yet.</p>`)}`);

  const submit = async (form: string, action: string, question: object): Promise<void> => {
    const input = { runId, ...question };
    if (action === "start") {
      const { id } = await view.ask<{ id: string }>(
        "mutation ($input: StudyInput!) { startStudy(input: $input) { id } }",
        { input },
      );
      return view.go(`/studies/${id}`);
    }
    const { estimateStudy, prices } = await view.client.query<{
      estimateStudy: { cost: number };
      prices: { currency: string };
    }>("query ($input: StudyInput!) { estimateStudy(input: $input) { cost } prices { currency } }", { input });
    view.show(costText(estimateStudy.cost, prices.currency), `${form} output`);
  };
  view.on("#question", "submit", ({ change }) => addChange(view, change));
  view.on("#change", "submit", (fields) => addChange(view, changeText(fields), fields.action === "join"));
  view.on("#compare", "submit", ({ scenarios: text, sweep, levers, indicator, action }) => {
    const parts = (whole: string, mark: string): string[] => whole.split(mark).filter((part) => part.trim());
    const scenarios = parts(text, "\n").map((line) => ({ name: questionName(line), changes: parts(line, ";") }));
    if (scenarios.length === 0 && !sweep.trim() && !levers) throw new Error("Add a scenario first.");
    return submit("#compare", action, {
      comparison: { scenarios, sweep: sweep.trim() || null, levers: Boolean(levers), indicator },
    });
  });
  view.on("#staff", "submit", ({ resource, shifts: text, indicator, minutes, goal, amount, action }) => {
    const shifts = readShifts(text);
    const value = Number(amount) / (goal === "target" && indicator.startsWith("SHARE") ? 100 : 1);
    return submit("#staff", action, {
      seenWithinMinutes: Number(minutes),
      rosterSearch: { resource, shifts, indicator, [goal]: value },
    });
  });
};
