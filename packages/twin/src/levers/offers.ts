/** What the catalogue offers for one calibrated model: usual changes, sliders, and what could be done tonight. */
import { compile, hourlyMeans, type ModelDefinition, type ParameterValues } from "@edtwin/sim";
import { ANYWHERE, MAIN } from "../description/names.ts";
import { hasBeds, limitingNurses } from "../general/areas.ts";
import { nameOfPost } from "../general/shifts.ts";
import { BOARDING } from "./boarding.ts";
import { LEVERS, leverAt } from "./catalogue.ts";
import { DOCTORS } from "./doctors.ts";
import type { Lever, Now, Scale, Today, TonightsChange, UsualChange } from "./lever.ts";
import { byCount } from "./scales.ts";
import { isGeneral, type Twin } from "./twin.ts";

const MOST_USUAL_CHANGES = 10;
/** For `general`, which tries each grade and each area. */
const MOST_FOR_GENERAL = 20;

/** `triageNurse` becomes "triage nurse". */
export const spaced = (name: string): string => name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Whether the model has something at a path such as `resources.bed`. A duration of 0 is nothing. */
export function hasPart(definition: ModelDefinition, path = ""): boolean {
  return Boolean(path.split(".").reduce<unknown>((node, key) => (node as Record<string, unknown>)?.[key], definition));
}

/** `general` with a roster has the skill `doctor`, in place of that resource. */
const hasGrades = (definition: ModelDefinition): boolean => hasPart(definition, "skills.doctor");

const hasWards = ({ department }: Twin): boolean => department?.estimates.wards !== undefined;

function leversOf(twin: Twin): Lever[] {
  const { definition } = twin.model;
  return LEVERS.filter(({ target, path, adds, isForGrades, isOfWards }) =>
    isOfWards
      ? hasWards(twin)
      : (!isForGrades || hasGrades(definition)) &&
        (hasPart(definition, target) || hasPart(definition, path) || (adds && isGeneral(twin) && !isForGrades)),
  );
}

function beddedIn({ department }: Twin): Today["bedded"] {
  if (!department?.estimates.areas) return [{ area: MAIN }];
  const { description, estimates } = department;
  const nurses = limitingNurses(description, estimates.areas ?? []);
  return (estimates.areas ?? [])
    .filter((area) => hasBeds(description, area))
    .map(({ name }) => {
      const isNursed = description.areas.some((area) => area.name === name && area.patientsPerNurse);
      const post = isNursed
        ? (nurses.find(({ area }) => area === name) ?? nurses.find(({ area }) => area === ANYWHERE))
        : undefined;
      return { area: name, nurses: post && nameOfPost(nurses, post) };
    });
}

function todayOf(twin: Twin, parameters: ParameterValues): Today {
  const { resources, acuityLevels } = compile(twin.model, { parameters, undated: true });
  const onDuty = new Map(resources.map((resource) => [resource.name, hourlyMeans(resource.planned.weekly)]));
  return {
    isGeneral: isGeneral(twin),
    onDuty,
    acuities: acuityLevels,
    hasWards: hasWards(twin),
    bedded: beddedIn(twin),
  };
}

/** A model other than `general` gets one more of each resource, and less boarding if it has a duration of that name. */
export function usualChanges(twin: Twin, values: ParameterValues): UsualChange[] {
  const today = todayOf(twin, values);
  const levers = leversOf(twin).filter((lever) => today.isGeneral || lever === BOARDING);
  const usual = levers.flatMap((lever) => lever.usual?.(today) ?? []);
  if (today.isGeneral) return usual.slice(0, MOST_FOR_GENERAL);
  const more = Object.keys(twin.model.definition.resources ?? {}).map((name) => ({
    name: `One more ${name}`,
    action: `Add one more ${spaced(name)}`,
    change: `resources.${name}+1`,
  }));
  return [...usual, ...more].slice(0, MOST_USUAL_CHANGES);
}

/** The levers of these changes whose target the model lacks, and can gain. */
export function leversToAdd(definition: ModelDefinition, changes: readonly { path: readonly string[] }[]): Lever[] {
  const pulled = changes.map(({ path }) => leverAt(path));
  return LEVERS.filter(
    (lever) =>
      lever.adds &&
      pulled.includes(lever) &&
      !hasPart(definition, lever.target) &&
      (!lever.isForGrades || hasGrades(definition)),
  );
}

export function tonightsChanges(twin: Twin, now: Now): TonightsChange[] {
  // Boarders can be sent off whatever the model calls their wait.
  // Clients may know the released ones by their places.
  return [...new Set([DOCTORS, BOARDING, ...LEVERS])]
    .filter((lever) => lever === BOARDING || leversOf(twin).includes(lever))
    .flatMap((lever) => lever.tonight?.(now, beddedIn(twin)) ?? []);
}

export type Scaled = Pick<Lever, "name" | "target" | "presets"> & { readonly scales: readonly Scale[] };

/** The resources of a model other than `general` get one each, even if the catalogue does not know them. */
export function scalesOf(twin: Twin, values: ParameterValues): Scaled[] {
  const today = todayOf(twin, values);
  const known = leversOf(twin)
    .map((lever) => ({ ...lever, scales: lever.scales?.(today) ?? [] }))
    .filter(({ scales }) => scales.length > 0);
  const others = [...(today.isGeneral ? [] : today.onDuty)].map(([name, onDuty]) => ({
    name: `${capitalised(spaced(name))}s`,
    target: `resources.${name}`,
    scales: [byCount(0, Math.max(3, Math.min(20, Math.ceil(onDuty[12] / 2))))],
  }));
  return [...known, ...others.filter(({ target }) => !known.some((lever) => lever.target === target))];
}
