/** The changes that a manager usually weighs, for a given model. */
import { compile, type Model, type ParameterValues } from "@edtwin/sim";
import { FAST_TRACK, isGeneral } from "../general/processes.ts";

export interface Lever {
  readonly name: string;
  readonly changes: readonly string[];
}

const MOST_LEVERS = 10;

const lever = (name: string, change: string): Lever => ({ name, changes: [change] });
const BOARDING = lever("Boarding a quarter shorter", "durations.boarding-25%");

function ofGeneral(model: Model, values: ParameterValues): Lever[] {
  const { resources = {}, durations = {} } = model.definition;
  const hasMinorCases = compile(model, { parameters: values }).acuityLevels.some((level) => level >= 4);
  const fastTrack =
    FAST_TRACK in resources ? "One more fast-track doctor" : hasMinorCases && "A fast track with one doctor";
  return [
    ...["8-16", "16-24", "0-8"].map((span) =>
      lever(`One more doctor from ${span.replace("-", " to ")} h`, `resources.doctor+1@${span}`),
    ),
    lever("Four more beds", "resources.bed+4"),
    ...(durations.boarding ? [BOARDING] : []),
    lever("Tests a fifth faster", "durations.tests-20%"),
    ...(fastTrack ? [lever(`${fastTrack} from 10 to 22 h`, `resources.${FAST_TRACK}+1@10-22`)] : []),
  ];
}

/** Any other model gets one more of each resource, and less boarding if it has a duration of that name. */
export function usualLevers(model: Model, values: ParameterValues): Lever[] {
  if (isGeneral(model.definition)) return ofGeneral(model, values);
  const { resources = {}, durations = {} } = model.definition;
  const more = Object.keys(resources).map((name) => lever(`One more ${name}`, `resources.${name}+1`));
  return [...(durations.boarding ? [BOARDING] : []), ...more].slice(0, MOST_LEVERS);
}
