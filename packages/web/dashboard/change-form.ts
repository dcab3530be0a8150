/** The two forms that write a change for the user: one with ready questions, and one that builds any other. */
import { type Html, html } from "../src/report/html.ts";
import { select } from "./view.ts";

/** What a calibrated model has that a change can name. */
export interface ModelParts {
  readonly resourceNames: string[];
  readonly durationNames: string[];
  readonly parameters: { name: string }[];
  readonly observedIndicators: { byAcuity: { acuity: number | null }[] };
}

type Option = readonly [value: string, text: string];

/** What `general` can be asked about, whether or not it has a part of that name. */
const OF_GENERAL: readonly Option[] = [
  ["resources.fastTrack", "Fast-track doctors"],
  ["resources.triageDoctor", "Doctors at triage"],
  ["durations.tests", "Time for tests"],
];

const QUESTIONS: readonly Option[] = [
  ["arrivals+10%", "10% more patients come"],
  ["resources.doctor+1@16-24", "One more doctor works from 16 to 24 h"],
  ["resources.doctor+1@sat-sun 10-22", "One more doctor works at weekends from 10 to 22 h"],
  ["resources.bed+4", "There are four more beds"],
  ["durations.boarding-25%", "Boarding is a quarter shorter"],
  ["durations.boarding-60", "Boarding is an hour shorter"],
  ["durations.boarding<=240", "Nobody boards for more than four hours"],
  ["resources.fastTrack+1@10-22", "A fast track gains one doctor from 10 to 22 h"],
  ["resources.triageDoctor+1@10-22", "A doctor works at triage from 10 to 22 h"],
  ["durations.tests-20%", "Tests are a fifth faster"],
];

/** Undefined for a change that is none of the ready questions. */
export function questionName(change: string): string | undefined {
  return new Map(QUESTIONS).get(change.trim());
}

function targetsOf({ resourceNames, durationNames, parameters, observedIndicators }: ModelParts): Option[] {
  const named = (section: string, label: string, names: readonly (string | number)[]): Option[] =>
    names.map((name) => [`${section}.${name}`, `${label} ${name}`]);
  const isGeneral = resourceNames.includes("bed") && durationNames.includes("rest of stay");
  const levels = observedIndicators.byAcuity.flatMap(({ acuity }) => acuity ?? []);
  const parameterNames = parameters.map(({ name }) => name);
  return [
    ...new Map([
      ["arrivals", "All arrivals"],
      ...named("acuity", "Arrivals of acuity", levels),
      ...named("resources", "Number of", resourceNames),
      ...(isGeneral ? OF_GENERAL : []),
      ...named("durations", "Time for", durationNames),
      ...named("parameters", "Parameter", parameterNames),
    ]),
  ];
}

export function changeForms(parts: ModelParts): Html {
  const targets = targetsOf(parts);
  const questions = QUESTIONS.filter(([change]) => targets.some(([target]) => target === change.split(/[-+<]/)[0]));
  const operators: Option[] = [
    ["%", "per cent more"],
    ["+", "more, in number or minutes"],
    ["=", "the new value"],
    ["<=", "the upper limit"],
  ];
  const days: Option[] = [
    ["", "every day"],
    ["mon-fri", "weekdays"],
    ["sat-sun", "weekends"],
  ];
  return html`<form id="question" class="row">${select("What if", "change", questions)}<button>Add this question</button></form>
<form id="change" class="row">${select("Or change", "target", targets)}
<label>By<input name="amount" type="number" step="any" value="10" required></label>
${select("As", "how", operators)}${select("On", "days", days)}
<label>In the hours<input name="hours" placeholder="all day" size="8" pattern="\\d{1,2}-\\d{1,2}" title="Such as 16-24"></label>
<button name="action" value="new">Add a scenario</button><button name="action" value="join">Add to the last one</button></form>`;
}

/** From the fields of the second form, a change such as `resources.doctor+1@mon-fri 16-24`. */
export function changeText({ target, amount, how, days, hours }: Record<string, string>): string {
  const signed = Number(amount) < 0 ? amount : `+${amount}`;
  const operation = { "%": `${signed}%`, "+": signed }[how] ?? `${how}${amount}`;
  const span = [days, hours].filter(Boolean).join(" ");
  return `${target}${operation}${span && `@${span}`}`;
}
