import { InputError, parseModel } from "@edtwin/sim";
import { usualLevers } from "../levers/usual.ts";
import { describeChange, expandSweep, parseChange } from "./change-text.ts";
import { boardingResponse, changedModel, newProcessFor } from "./changes.ts";
import type { ComparisonRequest, ScenarioRequest } from "./request.ts";
import type { ComparisonSetup } from "./setup.ts";
import { MIN_ROUNDS } from "./setup.ts";
import type { StudyWriter } from "./writer.ts";

const MAX_SCENARIOS = 25;

export function prepareComparison(writer: StudyWriter, request: ComparisonRequest): ComparisonSetup {
  const { indicator, precision = indicator.startsWith("share") ? 0.002 : 0.5 } = request;
  const swept = (request.sweep ? expandSweep(request.sweep) : []).map(({ change, value }) => ({
    changes: [change],
    sweepValue: value,
  }));
  const levers = request.levers
    ? usualLevers(writer.model, writer.members[0]).filter(
        ({ changes }) => writer.trustIn(changes.map(parseChange))?.level !== "none",
      )
    : [];
  const scenarios: (ScenarioRequest & { sweepValue?: number })[] = [...request.scenarios, ...swept, ...levers];
  if ((scenarios.length === 0 && !request.levers) || scenarios.length > MAX_SCENARIOS)
    throw new InputError(`Give from 1 to ${MAX_SCENARIOS} scenarios, those of a sweep included.`);
  const variants = scenarios.map(({ name: given, changes: texts, modelSource, sweepValue }) => {
    const changes = texts.map(parseChange);
    const name =
      given ?? (changes.map(describeChange).join("; ").slice(0, 200) || (modelSource ? "Another model" : "No change"));
    const start = modelSource === undefined ? writer.model : parseModel(modelSource, name);
    const assumptions = changes.flatMap((change) => newProcessFor(start.definition, change)?.assumption ?? []);
    const response = boardingResponse(start, changes);
    if (response !== 1)
      assumptions.push(
        `Boarding here is longer after weeks with more admissions, so this takes it to be ${Math.round(100 * Math.abs(response - 1))}% ${response > 1 ? "longer" : "shorter"}.`,
      );
    const variant = writer.variant(name, changedModel(start, changes, `The model after "${name}"`), changes);
    return { ...variant, notes: [...new Set([...assumptions, ...variant.notes])], sweepValue };
  });
  return {
    ...writer.common(),
    kind: "COMPARISON",
    variants: [writer.variant("Baseline", writer.model), ...variants],
    precision: { indicator, within: precision },
    indicators: writer.indicators.measurable,
    omitted: writer.indicators.omitted,
    maxRounds: Math.max(MIN_ROUNDS, Math.floor(request.maxReplications / writer.members.length)),
  };
}
