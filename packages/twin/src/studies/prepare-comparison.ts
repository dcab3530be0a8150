import { InputError, parseModel } from "@edtwin/sim";
import { describeChange, expandSweep, parseChange } from "./change-text.ts";
import { changedModel } from "./changes.ts";
import type { ComparisonRequest, ScenarioRequest } from "./request.ts";
import { MIN_ROUNDS, type StudySetup } from "./setup.ts";
import type { StudyWriter } from "./writer.ts";

const MAX_SCENARIOS = 25;

export function prepareComparison(writer: StudyWriter, request: ComparisonRequest): StudySetup {
  const { indicator, precision = indicator.startsWith("share") ? 0.002 : 0.5 } = request;
  const swept = (request.sweep ? expandSweep(request.sweep) : []).map(({ change, value }) => ({
    changes: [change],
    sweepValue: value,
  }));
  const scenarios: (ScenarioRequest & { sweepValue?: number })[] = [...request.scenarios, ...swept];
  if (scenarios.length === 0 || scenarios.length > MAX_SCENARIOS)
    throw new InputError(`Give from 1 to ${MAX_SCENARIOS} scenarios, those of a sweep included.`);
  const variants = scenarios.map(({ name: given, changes: texts, modelSource, sweepValue }) => {
    const changes = texts.map(parseChange);
    const name =
      given ?? (changes.map(describeChange).join("; ").slice(0, 200) || (modelSource ? "Another model" : "No change"));
    const start = modelSource === undefined ? writer.model : parseModel(modelSource, name);
    return { ...writer.variant(name, changedModel(start, changes, `The model after "${name}"`), changes), sweepValue };
  });
  return {
    ...writer.common(),
    kind: "COMPARISON",
    variants: [writer.variant("Baseline", writer.model), ...variants],
    precision: { indicator, within: precision },
    maxRounds: Math.max(MIN_ROUNDS, Math.floor(request.maxReplications / writer.members.length)),
  };
}
