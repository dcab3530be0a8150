/** Tonight's what-ifs: a comparison's changes, which apply from the origin on, and boarders who leave at once. */

import { checkModel, InputError } from "@edtwin/sim";
import type { Now } from "../levers/lever.ts";
import { tonightsChanges } from "../levers/offers.ts";
import { twinOf } from "../levers/twin.ts";
import { type Change, parseChange, refuseChange } from "../studies/change-text.ts";
import { changedAtOnce, changedValues, refuseFewerThanNone } from "../studies/changes.ts";
import { assumptionsOf, nameChanges, questionsIn } from "../studies/naming.ts";
import { mayRank, trustInAnswer } from "../trust/answer.ts";
import { beyondRecords, weekOf } from "../trust/reach.ts";
import type { Calibrated, ForecastRequest } from "./request.ts";
import type { ScenarioOutline } from "./setup.ts";
import type { ForecastVariant } from "./simulated.ts";

const MAX_MEMBERS = 16;
const MAX_SCENARIOS = 10;

const isBoarders = ({ path }: Change): boolean => path.join() === "boarders";
const boarders = (count: number): string => (count === 1 ? "1 boarder leaves" : `${count} boarders leave`);
const describe = (change: Change): string | undefined =>
  isBoarders(change) ? `${boarders(-change.value)} in the next hour` : undefined;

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

export function prepareScenarios(
  calibrated: Calibrated,
  request: Pick<ForecastRequest, "scenarios" | "levers">,
  now: Now,
): { outline: ScenarioOutline; variant: ForecastVariant }[] {
  if (request.scenarios.length > MAX_SCENARIOS)
    throw new InputError(`A forecast takes at most ${MAX_SCENARIOS} scenarios.`);
  if (request.scenarios.length === 0 && !request.levers) return [];
  const [twin, { members }] = [twinOf(calibrated.run), asItIs(calibrated)];
  const { model, department } = twin;
  const [evidence, today] = [
    { verdict: calibrated.candidate.verdict, since: calibrated.since },
    weekOf(model, members[0]),
  ];
  const prepare = (
    scenario: ForecastRequest["scenarios"][number],
  ): { outline: ScenarioOutline; variant: ForecastVariant } => {
    const all = scenario.changes.map(parseChange);
    for (const change of all.filter(({ season }) => season))
      refuseChange(change, "a forecast's changes apply from now on, so they take no months or dates.");
    const names = scenario.name === undefined ? nameChanges(model.definition, all, describe) : { name: scenario.name };
    const leaving = all.filter(isBoarders).reduce((total, change) => total + boardersLeaving(change, now), 0);
    const changes = all.filter((change) => !isBoarders(change));
    refuseFewerThanNone(changes, today.onDuty);
    const changed = changedAtOnce(model, changes, `The model after "${names.name}"`, department);
    const values = members.map((member) => changedValues(changed, member, changes));
    if (changes.length > 0) checkModel(changed, values[0]);
    const trust = trustInAnswer(
      evidence,
      all,
      changes.length > 0 ? beyondRecords(today, weekOf(changed, values[0])) : [],
    );
    const notes = [...questionsIn(changes), ...assumptionsOf(model.definition, changes), ...trust.doubts];
    if (leaving > (now.boarding ?? 0)) notes.push({ code: "fewBoarders", boarding: now.boarding ?? 0 });
    return {
      outline: { ...names, changes: all.map(({ text }) => text), notes, trust: trust.level },
      variant: {
        model: { source: changed.source, fileName: changed.fileName },
        members: values,
        boardersLeaving: leaving,
      },
    };
  };
  const levers = (request.levers && mayRank(evidence) ? tonightsChanges(twin, now) : []).map(
    ({ name, change, along }) => prepare({ name, changes: along ? [change, along] : [change] }),
  );
  return [...request.scenarios.map(prepare), ...levers.filter(({ outline }) => outline.trust !== "none")];
}
