import { clockOf, formatModel, InputError, parseModel, simulateReplication, suggest } from "@edtwin/sim";
import type { RosterRequest } from "./request.ts";
import { type StudySetup, signOf, staffParameter } from "./setup.ts";
import type { StudyWriter } from "./writer.ts";

const MAX_ROSTERS = 400;

/** A shift that ends when it starts lasts all day. */
const hoursOf = (from: number, to: number): number => (to - from + 24) % 24 || 24;

export function prepareRosterSearch(writer: StudyWriter, request: RosterRequest): StudySetup {
  const { resource, indicator, target, budget } = request;
  const { definition } = writer.model;
  const resources = definition.resources ?? {};
  if (!Object.hasOwn(resources, resource)) {
    throw new InputError(`The model has no resource "${resource}".${suggest(resource, Object.keys(resources))}`);
  }
  if ((target === undefined) === (budget === undefined)) throw new InputError("Give either a target or a budget.");
  if (indicator === "patientsPerDay")
    throw new InputError("A roster does not change how many patients come. Choose another indicator.");
  if (indicator.startsWith("share") && (target ?? 0) > 1)
    throw new InputError("A target for a share lies between 0 and 1, as in 0.9.");
  const today = simulateReplication(writer.model, { parameters: writer.members[0], days: 7 }, 0);
  if (!today.saturated && Number.isNaN(today.all[indicator]))
    throw new InputError(`The model does not record what ${indicator} needs. Choose another indicator.`);
  const usualMax = Math.min(200, Math.ceil(2.5 * today.resources[resource].meanOnDuty) + 2);
  const shifts = request.shifts.map(({ from, to, cost = hoursOf(from, to), max = usualMax }) => ({
    from,
    to,
    cost,
    max,
  }));
  const { capacity: _, ...kept } = resources[resource];
  const rostered = formatModel({
    ...definition,
    parameters: {
      ...definition.parameters,
      ...Object.fromEntries(shifts.map(({ max }, shift) => [staffParameter(shift), max])),
    },
    resources: {
      ...resources,
      [resource]: {
        ...kept,
        shifts: shifts.map(({ from, to }, shift) => ({
          from: clockOf(from),
          to: clockOf(to),
          staff: staffParameter(shift),
        })),
      },
    },
  });
  const common = writer.common();
  const bare = Array.from({ length: 24 }, (_, hour) => hour).find(
    (hour) => !shifts.some(({ from, to }) => (hour - from + 24) % 24 < hoursOf(from, to)),
  );
  return {
    ...common,
    notes: [
      ...common.notes,
      ...writer.inferredNote(resource),
      ...(bare === undefined
        ? []
        : [`No shift covers ${clockOf(bare)}, so patients who need "${resource}" then must wait.`]),
    ],
    kind: "ROSTER_SEARCH",
    resource,
    shifts,
    indicator,
    target,
    budget,
    problem: {
      shifts,
      goal: target === undefined ? { budget: budget as number } : { score: signOf(indicator) * target },
    },
    variants: [
      writer.variant("Baseline", writer.model),
      writer.variant("Roster", parseModel(rostered, "The model with the roster")),
    ],
    maxRosters: MAX_ROSTERS,
  };
}
