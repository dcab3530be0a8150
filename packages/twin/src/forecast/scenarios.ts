/** Tonight's what-ifs: a comparison's changes, which apply from the origin on, and boarders who leave at once. */
import { checkModel, clockOf, InputError, type Model, sharedModel } from "@edtwin/sim";
import { TRUST_LEVELS, trustInChange } from "../levers/trust.ts";
import { type Change, describeChange, parseChange, refuseChange } from "../studies/change-text.ts";
import { changedAtOnce, changedValues, newProcessFor } from "../studies/changes.ts";
import type { Calibrated, ForecastRequest } from "./request.ts";
import type { ScenarioOutline } from "./setup.ts";
import type { ForecastVariant } from "./simulated.ts";

const MAX_MEMBERS = 16;
const MAX_SCENARIOS = 10;
const SHIFT_HOURS = 8;
const MOST_BOARDERS_LEAVING = 5;

/** The state of the department at the origin. `boarding` is undefined where the visits do not show it. */
export interface Now {
  readonly hourOfDay: number;
  readonly boarding: number | undefined;
}

const isBoarders = ({ path }: Change): boolean => path.join() === "boarders";
const boarders = (count: number): string => (count === 1 ? "1 boarder leaves" : `${count} boarders leave`);
const describe = (change: Change): string =>
  isBoarders(change) ? `${boarders(-change.value)} in the next hour` : describeChange(change);

function boardersLeaving(change: Change, now: Now): number {
  const count = -change.value;
  if (change.operator !== "+" || change.span || !Number.isInteger(count) || count < 1)
    refuseChange(change, 'write how many leave in the next hour, as in "boarders-5".');
  if (now.boarding === undefined)
    refuseChange(change, "the visits have no time of the decision to admit, so boarders cannot be told from others.");
  return count;
}

export function asItIs({ run, candidate: { ensemble, values } }: Calibrated): ForecastVariant {
  const members = ensemble.length > 1 ? ensemble.slice(0, MAX_MEMBERS) : [values];
  return { model: { source: run.fittedSource, fileName: "the calibrated model" }, members, boardersLeaving: 0 };
}

function tonightsLevers({ definition: { resources = {} } }: Model, now: Now): ForecastRequest["scenarios"] {
  const [from, to] = [Math.ceil(now.hourOfDay), Math.ceil(now.hourOfDay) + SHIFT_HOURS].map((hour) => hour % 24);
  const leaving = Math.min(MOST_BOARDERS_LEAVING, now.boarding ?? 0);
  return [
    ...(resources.doctor
      ? [
          {
            name: `One more doctor from ${clockOf(from)} to ${clockOf(to)}`,
            changes: [`resources.doctor+1@${from}-${to || 24}`],
          },
        ]
      : []),
    ...(leaving > 0 ? [{ changes: [`boarders-${leaving}`] }] : []),
    ...(resources.bed ? [{ name: "Four more beds", changes: ["resources.bed+4"] }] : []),
  ];
}

export function prepareScenarios(
  calibrated: Calibrated,
  request: Pick<ForecastRequest, "scenarios" | "levers">,
  now: Now,
): { outline: ScenarioOutline; variant: ForecastVariant }[] {
  if (request.scenarios.length > MAX_SCENARIOS)
    throw new InputError(`A forecast takes at most ${MAX_SCENARIOS} scenarios.`);
  if (request.scenarios.length === 0 && !request.levers) return [];
  const { model: file, members } = asItIs(calibrated);
  const model = sharedModel(file);
  const prepare = (
    scenario: ForecastRequest["scenarios"][number],
  ): { outline: ScenarioOutline; variant: ForecastVariant } => {
    const all = scenario.changes.map(parseChange);
    const name = scenario.name ?? (all.map(describe).join("; ").slice(0, 200) || "No change");
    const leaving = all.filter(isBoarders).reduce((total, change) => total + boardersLeaving(change, now), 0);
    const changes = all.filter((change) => !isBoarders(change));
    const changed = changedAtOnce(model, changes, `The model after "${name}"`);
    const values = members.map((member) => changedValues(changed, member, changes));
    if (changes.length > 0) checkModel(changed, values[0]);
    const [trust] = all
      .flatMap(
        (change) =>
          trustInChange(
            calibrated.candidate.verdict.levers ?? [],
            isBoarders(change) ? ["durations", "boarding"] : change.path,
          ) ?? [],
      )
      .sort((a, b) => TRUST_LEVELS.indexOf(b.level) - TRUST_LEVELS.indexOf(a.level));
    const notes = [
      ...changes.flatMap((change) => newProcessFor(model.definition, change)?.assumption ?? []),
      ...(trust && trust.level !== "good" ? [trust.reason] : []),
      ...(leaving > (now.boarding ?? 0) ? [`There are only ${now.boarding} boarders, so all of them leave.`] : []),
    ];
    return {
      outline: { name, changes: all.map(({ text }) => text), notes: [...new Set(notes)], trust: trust?.level },
      variant: {
        model: { source: changed.source, fileName: changed.fileName },
        members: values,
        boardersLeaving: leaving,
      },
    };
  };
  const levers = request.levers ? tonightsLevers(model, now).map(prepare) : [];
  return [...request.scenarios.map(prepare), ...levers.filter(({ outline }) => outline.trust !== "none")];
}
