/** What a calibration aims at, worked out from the training data and the model's `objective` section. */

import { recordedFields } from "../compile/fields.ts";
import { InputError } from "../input-error.ts";
import type { Model } from "../model/model.ts";
import {
  INTERVAL_NAMES,
  INTERVALS,
  type Interval,
  type ObjectiveSettings,
  type Target,
} from "../model/objective-schema.ts";
import type { ParameterValues } from "../model/parameters.ts";
import type { Sample } from "../sample.ts";
import { clamp, quantile, sum } from "../statistics.ts";
import type { Outcome } from "../visits.ts";
import { ACUITY_SLOTS, acuityLabel, LEFT } from "../visits.ts";
import { type Crowding, fitCrowding } from "./crowding.ts";
import type { CurveTarget } from "./curve-targets.ts";
import { areaTargets, curveTargets } from "./curve-targets.ts";

export interface HistogramTarget {
  readonly interval: Interval;
  /** The level that names the group, and all the levels in it. */
  readonly acuity: number;
  readonly levels: readonly number[];
  /** Only the patients with this outcome, of every level. */
  readonly outcome?: Outcome;
  readonly binMinutes: number;
  /** The last bin is open-ended. */
  readonly bins: number;
  readonly weight: number;
}

export interface Objective {
  readonly measure: NonNullable<ObjectiveSettings["measure"]>;
  readonly histograms: readonly HistogramTarget[];
  readonly curves: readonly CurveTarget[];
  readonly crowding: Crowding;
  readonly leftWeight: number;
  /**
   * A file with whole minutes has a stay of 29.6 minutes as 30 more often than as 29. This much is added to a simulated
   * interval before it is binned, so that both land alike.
   */
  readonly roundingMinutes: Partial<Record<Interval, number>>;
}

/** Paper 1's weights add up to its five acuity levels, and its λ gives leaving as much weight as all of them. */
const TOTAL_WEIGHT = 5;
const BASIC_TARGETS = { stay: 1, doorToDoctor: 1, doorToTriage: 0.25, waitByHour: 3, crowding: 1 };
const DEFAULT_TARGETS: Record<"basic" | "all", Partial<Record<Target, number>>> = {
  basic: BASIC_TARGETS,
  all: {
    ...BASIC_TARGETS,
    doorToRoomed: 0.5,
    roomedToDoctor: 0.5,
    doctorToDecision: 0.25,
    decisionToDeparture: 0.1,
    doorToHandover: 0.25,
    stayByOutcome: 0.25,
    stagesByHour: 3,
    queues: 3,
    censusByHour: 0.5,
  },
};
const WITHOUT_DECISION = { doctorToDeparture: 0.5 };
const OUTCOMES_APART: readonly Outcome[] = ["discharged", "admitted"];
const MIN_GROUP_VISITS = 20;
const BIN_WIDTHS = [0.5, 1, 2, 3, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 720, 1440];
const MAX_BINS = 100;

export interface ObjectiveOverrides extends ObjectiveSettings, Pick<Crowding, "shortDays"> {
  /** False is for stays that did not happen together, where no target may compare one patient with the others. */
  readonly hasQueues?: false;
  /** For a model that has the file's areas. */
  readonly byArea?: boolean;
}

export function buildObjective(
  model: Model,
  training: Sample,
  overrides: ObjectiveOverrides = {},
  fixed: ParameterValues = {},
): Objective {
  const settings = { ...model.definition.objective, ...overrides };
  const { measure = "jensen-shannon", leftWeight = TOTAL_WEIGHT } = settings;
  const stamped: readonly string[] = ["arrival", "departure", ...recordedFields(model, fixed)];
  const lacks = (interval: Interval): string | undefined => {
    if (!training.records(interval)) return `the file has too few visits with ${INTERVALS[interval].join(" and ")}`;
    const stamp = INTERVALS[interval].find((end) => !stamped.includes(end));
    return stamp && `no step of the model has "records: ${stamp}"`;
  };
  const stated = settings.targets ?? (measure === "consistency" ? { triageToDoctor: 1 } : undefined);
  const weights = {
    ...(stated ?? DEFAULT_TARGETS[settings.defaultTargets ?? "basic"]),
    ...(!stated && settings.defaultTargets === "all" && lacks("doctorToDecision") && WITHOUT_DECISION),
    ...(settings.hasQueues === false && { crowding: 0, queues: 0 }),
  };

  const histograms = INTERVAL_NAMES.flatMap((interval) => {
    const weight = weights[interval] ?? 0;
    const lack = weight > 0 && lacks(interval);
    if (lack && stated) throw new InputError(`The target ${interval} cannot be used: ${lack}. Choose other targets.`);
    return weight > 0 && !lack ? histogramTargets(interval, weight, training, settings) : [];
  });
  histograms.push(...outcomeTargets(weights.stayByOutcome ?? 0, training));
  if (histograms.length === 0) {
    throw new InputError(
      `There is nothing to fit: no target has ${MIN_GROUP_VISITS} visits of one acuity in the training period. ` +
        "Give a longer period, or choose a target such as stay.",
    );
  }
  const usable = INTERVAL_NAMES.filter((interval) => !lacks(interval));
  const curves = curveTargets(training, weights, (interval) => usable.includes(interval), settings);
  const { shortDays, byArea } = overrides;
  const waitByHour = curves.find(({ interval, by }) => interval === "doorToDoctor" && by === "hour");
  if (byArea && waitByHour) curves.push(...areaTargets(training, waitByHour));
  if (shortDays && usable.includes("doorToDoctor"))
    curves.push({ interval: "doorToDoctor", by: "staffing", sdMinutes: 1, weight: 0 });

  const scale =
    (measure === "consistency" ? 1 : TOTAL_WEIGHT) / sum([...histograms, ...curves].map(({ weight }) => weight));
  const scaled = <T extends { weight: number }>(target: T): T => ({ ...target, weight: target.weight * scale });
  return {
    measure,
    histograms: histograms.map(scaled),
    curves: curves.map(scaled),
    crowding: { ...fitCrowding(training), ...(shortDays && { shortDays }) },
    leftWeight,
    roundingMinutes: Object.fromEntries(
      [...new Set(histograms.map(({ interval }) => interval))].map((name) => [
        name,
        roundingOf(training.minutes(name)),
      ]),
    ),
  };
}

export function recordsLeaving(sample: Sample): boolean {
  return sample.rows.some((row) => sample.table.outcome[row] === LEFT);
}

/** A group's weight follows the square root of its size, so that small groups count but their noise does not dominate. */
function histogramTargets(
  interval: Interval,
  total: number,
  training: Sample,
  settings: ObjectiveSettings,
): HistogramTarget[] {
  const setting = (table: Partial<Record<string, number>> | undefined, level: number): number | undefined =>
    table?.[acuityLabel(level)];
  const allLevels = Array.from({ length: ACUITY_SLOTS }, (_, index) => (index + 1) % ACUITY_SLOTS);
  const targets = allLevels.flatMap((acuity): HistogramTarget[] => {
    const levels = allLevels.filter((level) => (setting(settings.mergeAcuity, level) ?? level) === acuity);
    const minutes = training.ofAcuity(...levels).minutes(interval);
    const { acuityWeights, binMinutes: widths } = settings;
    const isWeighted = acuityWeights && (acuity !== 0 || training.ofAcuity(0).size < training.size);
    const weight = isWeighted ? (setting(acuityWeights, acuity) ?? 0) : Math.sqrt(minutes.length);
    if (minutes.length < MIN_GROUP_VISITS || weight === 0) return [];
    const stated = widths?.[interval];
    return [
      {
        interval,
        acuity,
        levels,
        ...binsFor(minutes, typeof stated === "object" ? setting(stated, acuity) : stated),
        weight,
      },
    ];
  });
  const groups = sum(targets.map(({ weight }) => weight));
  return targets.map((target) => ({ ...target, weight: (total * target.weight) / groups }));
}

/** The stays of the admitted and of the discharged, if the file has both. */
function outcomeTargets(total: number, training: Sample): HistogramTarget[] {
  const levels = Array.from({ length: ACUITY_SLOTS }, (_, level) => level);
  const stays = OUTCOMES_APART.map((outcome) => training.withOutcome(outcome).minutes("stay"));
  if (total === 0 || stays.some(({ length }) => length < MIN_GROUP_VISITS)) return [];
  const weight = total / OUTCOMES_APART.length;
  return OUTCOMES_APART.map((outcome, index) => ({
    interval: "stay",
    acuity: 0,
    levels,
    outcome,
    ...binsFor(stays[index]),
    weight,
  }));
}

function binsFor(minutes: readonly number[], statedMinutes?: number): Pick<HistogramTarget, "binMinutes" | "bins"> {
  const reach = quantile(minutes, 0.98);
  const wanted = reach / clamp(2 * Math.cbrt(minutes.length), 6, 32);
  const least = Math.max(wanted, 2 * roundingOf(minutes));
  const binMinutes = statedMinutes ?? BIN_WIDTHS.find((width) => width >= least) ?? wanted;
  return { binMinutes, bins: clamp(Math.floor(reach / binMinutes) + 2, 4, MAX_BINS) };
}

/** Half the step to which the times were rounded: five minutes, one minute or none. */
function roundingOf(minutes: readonly number[]): number {
  const fits = (step: number): boolean => {
    let allowed = 0.02 * minutes.length;
    return (
      allowed > 0 &&
      minutes.every((length) => Math.abs(length - step * Math.round(length / step)) < 1e-6 || --allowed > 0)
    );
  };
  return ([5, 1].find(fits) ?? 0) / 2;
}
