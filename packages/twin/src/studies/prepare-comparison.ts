import { InputError, type Model, parseModel } from "@edtwin/sim";
import { usualChanges } from "../levers/offers.ts";
import { mayRank } from "../trust/answer.ts";
import { type Change, expandSweep, parseChange } from "./change-text.ts";
import { boardingResponse, changedModel, wardOutcomes } from "./changes.ts";
import { assumptionsOf, nameChanges } from "./naming.ts";
import type { ComparisonRequest, ScenarioRequest } from "./request.ts";
import { type ComparisonSetup, MIN_ROUNDS, unitOf, type Variant } from "./setup.ts";
import type { StudyWriter } from "./writer.ts";

const MAX_SCENARIOS = 25;
/** Unless a precision is stated, noise of this share of an effect is little enough. No model is nearly that sure. */
const DEFAULT_SHARE = 0.05;
const ANOTHER_MODEL = { name: "Another model", plainName: "Another way of working" };

export function prepareComparison(writer: StudyWriter, request: ComparisonRequest): ComparisonSetup {
  const { indicator, precision = unitOf(indicator) === "share" ? 0.002 : 0.5 } = request;
  const swept = (request.sweep ? expandSweep(request.sweep) : []).map(({ change, value }) => ({
    changes: [change],
    sweepValue: value,
  }));
  const levers = (request.levers && mayRank(writer.evidence) ? usualChanges(writer, writer.members[0]) : [])
    .filter(({ change }) => writer.trustIn([parseChange(change)]).level !== "none")
    .map(({ change, along, ...names }) => ({ ...names, changes: along ? [change, along] : [change] }));
  const scenarios: (ScenarioRequest & Pick<Variant, "sweepValue" | "action">)[] = [
    ...request.scenarios,
    ...swept,
    ...levers,
  ];
  if ((scenarios.length === 0 && !request.levers) || scenarios.length > MAX_SCENARIOS)
    throw new InputError(`Give from 1 to ${MAX_SCENARIOS} scenarios, those of a sweep included.`);
  const questions = scenarios.map(({ name: given, changes: texts, modelSource, sweepValue, action }) => {
    const changes = texts.map(parseChange);
    const own = modelSource && changes.length === 0 ? ANOTHER_MODEL : nameChanges(writer.model.definition, changes);
    const name = given ?? own.name;
    const start = modelSource === undefined ? writer.model : parseModel(modelSource, name);
    const department = modelSource === undefined ? writer.department : undefined;
    const modelWith = (holding: readonly Change[]): Model =>
      changedModel(start, holding, `The model after "${name}"`, department);
    const plainName = given === undefined || action ? own.plainName : undefined;
    return { name, changes, start, department, modelWith, plainName, action, sweepValue };
  });
  const [usualYear, ...years] = writer.yearsOf(questions);
  const variants = questions.map(({ name, changes, start, department, plainName, action, sweepValue }, index) => {
    const year = years[index];
    const assumptions = assumptionsOf(start.definition, changes);
    for (const factor of new Set(
      year.parts.map((part) => boardingResponse({ model: start, department }, part.changes)),
    ))
      if (factor !== 1) assumptions.push({ code: "boardingFollowsArrivals", factor });
    const variant = writer.variant(
      name,
      year.parts[0].model,
      changes,
      year,
      department && wardOutcomes(writer, year.parts.at(-1)?.changes ?? []),
    );
    return { ...variant, plainName, action, notes: [...assumptions, ...variant.notes], sweepValue };
  });
  return {
    ...writer.common(usualYear),
    kind: "COMPARISON",
    variants: [writer.variant("Baseline", writer.model, [], usualYear), ...variants],
    precision: { indicator, within: precision, ...(request.precision === undefined && { ofEffect: DEFAULT_SHARE }) },
    indicators: writer.indicators.measurable,
    omitted: writer.indicators.omitted,
    maxRounds: Math.max(MIN_ROUNDS, Math.floor(request.maxReplications / writer.members.length)),
  };
}

/** The first half, since the members' volumes come in opposite pairs. */
export function withHalfTheMembers(setup: ComparisonSetup): ComparisonSetup {
  const variants = setup.variants.map((own) => ({
    ...own,
    members: own.members.slice(0, Math.ceil(own.members.length / 2)),
  }));
  return { ...setup, variants };
}
