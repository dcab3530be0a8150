/** Checks a request for a plan, and prepares its search. Whatever is wrong with it is refused before any cost is spent. */

import { type PlanProblem, planCost, planRounds, plansWithin, seededRandom } from "@edtwin/optimizer";
import {
  clamp,
  HOURS_A_WEEK,
  type Indicator,
  InputError,
  type Model,
  round,
  simulateReplication,
  suggest,
  sum,
} from "@edtwin/sim";
import { asResource } from "../description/names.ts";
import { feeInAdvance } from "../fees.ts";
import type { KeepBundle } from "../procedure.ts";
import { type Change, refuseChange } from "../studies/change-text.ts";
import { changedModel, changedValues, refuseFewerThanNone, wardOutcomes } from "../studies/changes.ts";
import { assumptionsOf, nameChanges } from "../studies/naming.ts";
import type { OptionRequest, PlanRequest, StudyInput } from "../studies/request.ts";
import { type PlanOption, type PlanSetup, unitOf } from "../studies/setup.ts";
import { StudyWriter } from "../studies/writer.ts";
import { mayRank } from "../trust/answer.ts";
import { weekOf } from "../trust/reach.ts";
import { type PlanBundle, repeated } from "./evaluation.ts";
import { changesIn, proposedOptions, shiftOptions } from "./options.ts";
import { scoreOf } from "./search.ts";

export const MOST_OPTIONS = 24;
const MOST_OF_AN_OPTION = 10;
const PATIENTS_A_REPLICATION = 5000;
/** Today's shifts are sometimes unfilled, and still count as cover. Half an hour without anybody does not. */
const COVER_SLACK = 0.3;

const modelWith = (writer: StudyWriter, changes: readonly Change[]): Model =>
  changedModel(writer.model, changes, "The model with the plan", writer.department);

function optionOf(writer: StudyWriter, { name, change, cost, least = 0, most }: OptionRequest): PlanOption {
  const changes = changesIn(change);
  const refuse = (why: string): never => refuseChange({ text: change }, why);
  if (changes.length === 0) throw new InputError("An option has no change. Give one such as staff.senior+1@16-24.");
  if (!Number.isFinite(cost)) refuse("give its cost as a number.");
  if (![least, most].every(Number.isInteger) || least < 0 || least > most || most > MOST_OF_AN_OPTION)
    refuse(`its least and its most are whole numbers from 0 to ${MOST_OF_AN_OPTION}, in that order.`);
  if (most > 1 && changes.some(({ operator }) => operator === "=" || operator === "<="))
    refuse("it sets a value, so it can be taken only once.");
  refuseFewerThanNone(changes, writer.today.onDuty);
  // Even one that is never taken must be a change that can be made.
  const judged = Array.from({ length: Math.max(1, most) }, (_, index) => {
    const own = repeated(changes, index + 1);
    const { trust, notes } = writer.judge([{ model: modelWith(writer, own), changes: own, surge: 1 }], own, {});
    return { trust, notes: [...assumptionsOf(writer.model.definition, changes), ...notes] };
  });
  if (judged[0].trust === "none" && most > 0) refuse("the records cannot judge it, so no plan can rest on it.");
  const names = name === undefined ? nameChanges(writer.model.definition, changes) : { name };
  return { ...names, changes: changes.map(({ text }) => text), cost, least, most, judged };
}

/** Nobody can be taken off duty who is not there, and the stated cover must hold in every hour. */
function floorsOf(writer: StudyWriter, options: readonly PlanOption[], { cover }: PlanRequest): PlanProblem["floors"] {
  const hours = Array<number>(HOURS_A_WEEK).fill(0);
  const today = (resource: string): readonly number[] => writer.today.onDuty.get(resource) ?? hours;
  const weeks = options.map((option) => {
    const changes = changesIn(option.changes.join(";")).filter(({ path }) => path[0] === "resources");
    const model = modelWith(writer, changes);
    return weekOf(model, changedValues(model, writer.members[0], [])).onDuty;
  });
  const resources = [...new Set([writer.today.onDuty, ...weeks].flatMap((week) => [...week.keys()]))];
  const fewest = new Map(
    cover.map(({ grade, least }) => {
      const [, resource] = asResource(["staff", ...grade.split(".")]);
      if (resources.includes(resource)) return [resource, least];
      throw new InputError(`The cover names "${grade}", whom the model lacks.${suggest(resource, resources)}`);
    }),
  );
  const floors = resources.flatMap((resource) =>
    today(resource).flatMap((count, hour) => {
      const adds = weeks.map((week) => round((week.get(resource) ?? hours)[hour] - count, 4));
      const spare = round(count + COVER_SLACK - (fewest.get(resource) ?? 0), 4);
      return spare + sum(adds.map((own, option) => Math.min(0, own) * options[option].most)) < 0 ? { spare, adds } : [];
    }),
  );
  return [...new Map(floors.map((floor) => [JSON.stringify(floor), floor])).values()];
}

function checkGoal(writer: StudyWriter, { indicator, target, limits }: PlanRequest): void {
  const today = simulateReplication(writer.model, { parameters: writer.members[0], days: 7, undated: true }, 0);
  const check = (name: Indicator, value = 0): void => {
    if (name === "patientsPerDay") throw new InputError("Fewer or more patients are no aim. Choose another indicator.");
    if (!today.saturated && Number.isNaN(today.all[name]))
      throw new InputError(`The model does not record what ${name} needs. Choose another indicator.`);
    if (unitOf(name) === "share" && value > 1)
      throw new InputError(`A value for ${name} lies between 0 and 1, as in 0.78.`);
  };
  check(indicator, target);
  for (const limit of limits) check(limit.indicator, limit.value);
}

function checkReach(problem: PlanProblem, budget = Number.POSITIVE_INFINITY): void {
  const { options } = problem;
  const plans = plansWithin(problem, budget, seededRandom(1));
  if (plans.some((counts) => counts.some((count) => count > 0)) || options.every(({ most }) => most === 0)) return;
  const least = options.map((option) => option.least);
  const isFixed = least.some((count) => count > 0);
  const cheapest = isFixed
    ? planCost(problem, least)
    : Math.min(...options.filter(({ most }) => most > 0).map(({ cost }) => cost));
  throw new InputError(
    cheapest > budget
      ? `The budget of ${budget} is below the ${isFixed ? "least that the plan must take" : "cheapest option"}, which costs ${cheapest}.`
      : "No plan within these options and this budget keeps the cover. Add shifts for the hours that lack it.",
  );
}

/** Where all the assumptions have months or dates, the plan is judged on the days on which they hold. */
function yearOf(writer: StudyWriter, assumed: readonly Change[], options: readonly PlanOption[]) {
  const dated = options.flatMap((option) => changesIn(option.changes.join(";"))).filter(({ season }) => season);
  const [, ofAll, own] = writer.yearsOf(
    [[...assumed, ...dated], assumed].map((changes) => ({ changes, modelWith: (some) => modelWith(writer, some) })),
  );
  const period = assumed.every(({ season }) => season) ? own.period : undefined;
  const always = options.flatMap(({ changes }) => changes).filter((text) => !dated.some((one) => one.text === text));
  const year = ofAll.stretches && {
    holding: ofAll.parts.map(({ changes }) => [...changes.map(({ text }) => text), ...always]),
    stretches: ofAll.stretches
      .filter((_, index) => !period || own.stretches?.[index].periods.includes(period.index))
      .map((stretch) => ({ ...stretch, periods: [] })),
  };
  return { own, year, period: period?.name };
}

export function preparePlan(input: StudyInput, request: PlanRequest, keep: KeepBundle<PlanBundle>): PlanSetup {
  const { indicator, target, budget, limits, targets } = request;
  const { prices, fees, run } = input;
  const writer = new StudyWriter(input, PATIENTS_A_REPLICATION, () => "");
  if (!mayRank(writer.evidence))
    throw new InputError("The model does not fit the records, so it can recommend no plan. Calibrate it again first.");
  const given = [...request.options, ...request.shifts.flatMap((shifts) => shiftOptions(shifts, prices))];
  const asked = given.length > 0 ? given : proposedOptions(writer, writer.members[0], writer.evidence, prices);
  if (asked.length === 0) throw new InputError("Give some options, or state the department's prices.");
  if (asked.length > MOST_OPTIONS)
    throw new InputError(
      `There are ${asked.length} options, those made from shifts included. Give at most ${MOST_OPTIONS}.`,
    );
  if ((request.shifts.length > 0 || given.length === 0) && (request.per ?? "week") !== "week")
    throw new InputError('Shifts and proposed options are priced by the week, so "per" must be "week".');
  const hasChoice = asked.some(({ least = 0, most }) => least !== most);
  if (target !== undefined ? budget !== undefined : budget === undefined && hasChoice)
    throw new InputError("Give either a target or a budget.");
  checkGoal(writer, request);
  const options = asked.map((option) => optionOf(writer, option));
  const problem: PlanProblem = {
    options: options.map(({ cost, least, most }) => ({ cost, least, most })),
    goal: target === undefined ? { budget: budget ?? Number.MAX_VALUE / 2 } : { score: scoreOf(indicator, target) },
    limits: limits.map((limit) => scoreOf(limit.indicator, limit.value)),
    floors: floorsOf(writer, options, request),
  };
  checkReach(problem, budget);
  const assumed = request.assume.flatMap(changesIn);
  const { own, year, period } = yearOf(writer, assumed, options);
  const wards = wardOutcomes(writer, own.parts.at(-1)?.changes ?? []);
  const nothing = writer.variant("Doing nothing", own.parts[0].model, assumed, own, wards);
  const days = year ? sum(year.stretches.map((stretch) => stretch.days)) : writer.days;
  const patients = nothing.patients * clamp(days / writer.common(own).days, 0, 1);
  const bundle = keep({
    kind: "plan",
    fittedSource: run.fittedSource,
    department: run.department,
    days: writer.days,
    targets,
    assumed: assumed.map(({ text }) => text),
    options: options.map(({ changes }) => changes),
    year,
  });
  return {
    ...writer.common(own),
    kind: "PLAN",
    days,
    currency: request.currency ?? prices?.currency ?? "",
    per: request.per ?? "week",
    options,
    indicator,
    target,
    budget,
    limits,
    problem,
    rounds: planRounds(problem),
    period,
    isGeneral: writer.isGeneral,
    variants: [
      {
        ...nothing,
        ...nameChanges(writer.model.definition, assumed),
        // The evaluator makes the changes to parameters, so the members are those of the department as it is.
        members: writer.variant("", writer.model).members,
        notes: [...assumptionsOf(writer.model.definition, assumed), ...nothing.notes],
        period: undefined,
        bundle,
        patients,
        cost: feeInAdvance(fees, patients),
      },
    ],
  };
}
