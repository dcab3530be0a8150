/** Turns what a user asks for into all that a calibration needs. It stores nothing, and refuses bad input. */

import { bySplit, makePlan, type Protocol, type SolverName, SPLITS, type Split } from "@edtwin/optimizer";
import type { ModelFile, ObjectiveOverrides, WhatIfBundle, Zone } from "@edtwin/sim";
import {
  type Ambulance,
  type Bundle,
  buildBundle,
  buildObjective,
  builtInModel,
  checkBounds,
  DAY,
  type DayRange,
  dayOf,
  formatModel,
  GENERAL,
  InputError,
  includesDay,
  MIN_SHORT_PATIENTS,
  type Model,
  type ParameterValues,
  type Precision,
  type Roster,
  replicationsFor,
  Sample,
  samplingFloor,
  scheduleOfHours,
  sharedModel,
  sum,
  type VisitTable,
  type WardRecords,
  withHandovers,
} from "@edtwin/sim";
import { checkFacts, notesIn } from "../checks/facts.ts";
import { type Description, describe, type Post } from "../description/description.ts";
import type { StatedFacts } from "../description/facts.ts";
import { parseFacts } from "../description/facts.ts";
import type { FactChange } from "../description/history.ts";
import { MAIN } from "../description/names.ts";
import { staffingOf } from "../description/roster.ts";
import { estimate } from "../estimates/estimates.ts";
import { forToday } from "../estimates/today.ts";
import { type Fees, feeInAdvance } from "../fees.ts";
import type { Department } from "../general/write.ts";
import { writeGeneral } from "../general/write.ts";
import type { Note } from "../note.ts";
import { chooseBaseline } from "../observed/baseline.ts";
import { respondsToLoad } from "../observed/load-response.ts";
import { withObservedPatients } from "../observed/patients.ts";
import { unionOf } from "../observed/timeline.ts";
import { choosePeriods, type DateRange, readRanges, type StatedPeriods, toDateRanges } from "../periods.ts";
import type { KeepBundle } from "../procedure.ts";
import { MAX_MEMBERS } from "../studies/writer.ts";
import type { VerdictBasis } from "../verdict.ts";
import { calibrateWards } from "../wards/calibrate.ts";
import { observedIndicators } from "./findings.ts";
import { freeParameters, guessesFor, spaceOf, valuesWithin } from "./parameters.ts";
import { prepareLevers } from "./prepare-levers.ts";
import type { CalibrationSetup, VisitCalibrationSetup } from "./setup.ts";
import { observedHistory, shortStaffing } from "./staffing-history.ts";
import { distanceScale, measureVerdictBasis } from "./verdict-basis.ts";

export interface CalibrationOptions {
  readonly periods: StatedPeriods;
  readonly protocol: Protocol;
  readonly seed: number;
  readonly solver?: SolverName;
  readonly budget?: number;
  readonly window?: number;
  /** The highest fitness that passes on the test and the validation data. */
  readonly threshold?: number;
  readonly fixed: ParameterValues;
  /** For `general`: how many are on duty in each hour of the day. */
  readonly doctors?: readonly number[];
  readonly facts?: StatedFacts;
  /** The shifts that were worked, in place of the facts' doctors. */
  readonly roster?: Roster;
  readonly wards?: WardRecords;
  /** Their handovers join the visits. */
  readonly ambulances?: readonly Ambulance[];
  /** From a department's dated descriptions. */
  readonly factChanges?: readonly FactChange[];
  readonly objective: ObjectiveOverrides;
  readonly fees: Fees;
  readonly warmStart?: WarmStart;
}

/** Starts from an earlier result, which takes a shorter search on fewer patients. */
export interface WarmStart {
  readonly values: ParameterValues;
  /** The days from which `general` reads its numbers. They may reach further back than the training days. */
  readonly readFrom: readonly DateRange[];
}

export interface Prepared<Setup extends CalibrationSetup = CalibrationSetup> {
  readonly model: ModelFile & { readonly name: string };
  /** Whether the model was written from the dataset. */
  readonly isFromData: boolean;
  readonly setup: Setup;
}

const MIN_VISITS: Record<Split, number> = { train: 50, test: 10, validation: 10 };
const PAPER_REPLICATIONS: Record<Split, number> = { train: 4, test: 8, validation: 12 };
/** The search can do with less precision than the scores that are reported. */
const PRECISION: Record<Split, Precision> = {
  train: { margin: 0.05, confidence: 0.9, min: 1, max: 16 },
  test: { margin: 0.025, confidence: 0.95, min: 4, max: 32 },
  validation: { margin: 0.025, confidence: 0.95, min: 8, max: 32 },
};
/** `general` has many targets, each fed by all patients, so it needs no more than about this many in an evaluation. */
const PATIENTS_FOR_GENERAL: Record<Split, number> = { train: 40_000, test: 50_000, validation: 100_000 };
/** With so many, the simulation adds only a twentieth to the error that a period has by chance. */
const MOST_REPLICATIONS_FOR_GENERAL = 10;
const PATIENTS_FOR_SLOPES = 7000;
/** A warm start measures the slopes about three times, and its fewer days of data need fewer patients to match their noise. */
const WARM = { budget: (parameters: number): number => 20 + 3 * parameters, shareOfPatients: 0.25 };
/**
 * A few weeks cannot determine a dozen parameters, so a warm start pays this many noise floors for moving one across its
 * whole range, and by the square for less. Without that, it explained longer boarding partly by faster doctors.
 */
const ANCHOR_FLOORS = 3;
/** A member of `general` may fit twice as badly as the best, which leaves room for the noise of the few weeks that it is tried on. */
const GENERAL_MEMBER_TOLERANCE = 1;
/** A candidate passes if its mean divergence is below this, after twice what sampling alone explains. */
const PASSING_DIVERGENCE = 0.03;

/** `chosen` is a stored model, or the name of a built-in one. */
export function prepareCalibration(
  given: VisitTable,
  zone: Zone,
  chosen: Model | string,
  options: CalibrationOptions,
  keep: KeepBundle<Bundle | WhatIfBundle>,
): Prepared<VisitCalibrationSetup> {
  const { protocol, seed, fees, warmStart } = options;
  const joined = options.ambulances && withHandovers(given, zone, options.ambulances);
  const visits = joined?.visits ?? given;
  const periods = choosePeriods(visits, zone, options.periods, protocol, seed);
  const samples = bySplit((split) => new Sample(visits, zone, periods[split]));
  for (const split of SPLITS.filter((name) => samples[name].size < MIN_VISITS[name])) {
    throw new InputError(
      `The ${split} period has ${samples[split].size} visits, and needs at least ${MIN_VISITS[split]}. Give it more days.`,
    );
  }
  const read = warmStart ? new Sample(visits, zone, readRanges("training", warmStart.readFrom)) : samples.train;
  const responds = options.objective.hasQueues !== false && respondsToLoad(read);
  const fitted = unionOf(Object.values(samples));
  const staffing = options.roster && staffingOf(options.roster, unionOf([read, fitted]).ranges);
  const stated = descriptionIn(options, chosen, staffing?.staff);
  const checked = stated && checkFacts(stated, { read, fitted, hasQueues: responds }, options.factChanges);
  const questions = checked && {
    ...checked.questions,
    doctors: [...(staffing?.questions ?? []), ...checked.questions.doctors],
  };
  const description = checked?.description;
  const estimates = description && estimate(read, description, responds);
  /** `general` for the volume, the mix and the boarding of these days. */
  const departmentOn = (days: Sample): Department | undefined =>
    estimates && { description, estimates: days === read ? estimates : forToday(estimates, read, days) };
  const trained = departmentOn(samples.train);
  const general = trained && writeGeneral(trained);
  // Each evaluator reads the model again, and JSON reads many times faster than YAML.
  const own = general ? sharedModel({ source: JSON.stringify(general.definition), fileName: GENERAL }) : chosen;
  const model = typeof own === "string" ? builtInModel(own) : own;
  // A model that is written anew may lack a parameter that was fixed before.
  const fixed = warmStart ? valuesWithin(model, options.fixed) : options.fixed;
  if (model.definition.kind)
    throw new InputError(
      `${model.fileName} needs a daily series. Read one with --map date=COLUMN,infections=COLUMN,ward=COLUMN.`,
    );
  const parameters = freeParameters(model, fixed);
  if (!general) checkBounds(model, fixed);

  const short = options.roster && shortStaffing(options.roster, fitted.ranges);
  const objective = buildObjective(
    model,
    read,
    {
      ...options.objective,
      shortDays: short?.days,
      byArea: estimates?.grades !== undefined && estimates.areas !== undefined,
    },
    fixed,
  );
  const bundles: Record<Split, Bundle> = bySplit((split) => {
    const hidden = split === "validation" ? [] : periods.validation;
    return buildBundle(
      model,
      objective,
      samples[split],
      (day) => includesDay(periods.usable, day) && !includesDay(hidden, day),
      fixed,
    );
  });
  const splits = bySplit((split) => ({
    periods: toDateRanges(periods[split]),
    bundle: keep(bundles[split]),
    replications:
      protocol === "paper"
        ? PAPER_REPLICATIONS[split]
        : Math.min(
            replicationsFor(samples.train, samples[split].size, PRECISION[split]),
            general ? mostReplications(split, samples[split].size, warmStart !== undefined) : Number.POSITIVE_INFINITY,
          ),
    warmUpDays: Math.max(...bundles[split].replays.map(({ start, from }) => Math.round((from - start) / DAY))),
    observed: bundles[split].observed,
  }));
  const thresholdOf = ({ observed, replications }: (typeof splits)[Split]): number =>
    options.threshold ??
    PASSING_DIVERGENCE * distanceScale(bundles.train) + 2 * samplingFloor(objective, observed, replications);
  const { sample: today, notes } = chooseBaseline(
    new Sample(visits, zone, periods.usable),
    readRanges("baseline", options.periods.baseline ?? []),
  );
  const wards =
    estimates &&
    options.wards &&
    calibrateWards(options.wards, {
      visits: unionOf([read, new Sample(visits, zone, periods.usable)]),
      hasDecisions: estimates.recorded.decisionToAdmit,
      validation: periods.validation,
      baseline: today.ranges,
      statedBeds: description.wardBeds,
    });
  const ofFiles: Note[] = [
    ...(wards?.notes ?? []),
    ...(joined ? [{ code: "ambulancesMatched", matched: joined.matched, of: joined.of } as const] : []),
  ];
  const { meanStay, p90Stay, meanHandover } = observedIndicators(onUsualDays(today, staffing?.usualDays)).all;
  const basis: VerdictBasis = {
    ...measureVerdictBasis(bundles.train, bundles.validation, samples, responds),
    history: short && observedHistory(short, Object.values(bundles)),
    warnings: questions || ofFiles.length > 0 ? [...(questions ? notesIn(questions) : []), ...ofFiles] : undefined,
    evidence: wards?.evidence,
    sources: general && { ...general.sources, questions, wards: wards?.use && wards.doubts },
    baseline: {
      periods: toDateRanges(today.ranges),
      visits: today.size,
      days: today.days,
      notes: [...notes, ...(staffing ? [staffing.note] : [])],
      stays: { meanStay: meanStay || 0, p90Stay: p90Stay || 0 },
      meanHandover: general?.sources.ambulances && meanHandover > 0 ? meanHandover : undefined,
    },
  };
  const patients = bySplit(
    (split) => splits[split].replications * sum(bundles[split].replays.map(({ times }) => times.length)),
  );
  const costOf = (count: number): number => feeInAdvance(fees, count);
  const shortest = Math.min(
    patients.train,
    general ? PATIENTS_FOR_SLOPES : Math.max(patients.train / 4, MIN_SHORT_PATIENTS),
  );
  const costs = {
    ...bySplit((split) => costOf(patients[split])),
    leastEffort: costOf(shortest) / costOf(patients.train) || 1,
  };
  const guesses = warmStart
    ? guessesFor(parameters, [warmStart.values])
    : general && guessesFor(parameters, general.structures);
  const plan = makePlan(spaceOf(parameters), {
    ...options,
    costs,
    budget: options.budget ?? (warmStart && WARM.budget(parameters.length)),
    guesses,
    anchor: warmStart && guesses && { point: guesses[0], weight: ANCHOR_FLOORS * (basis.noiseFloor ?? 0) },
    slopeEffort: general && Math.min(1, PATIENTS_FOR_SLOPES / patients.train),
    memberTolerance: general && GENERAL_MEMBER_TOLERANCE,
    ensembleSize: general && MAX_MEMBERS,
    isBrief: general && true,
    thresholds: { test: thresholdOf(splits.test), validation: thresholdOf(splits.validation) },
  });
  const ofToday = departmentOn(today);
  const department = ofToday && { ...ofToday, estimates: { ...ofToday.estimates, wards: wards?.use } };
  const fittedSource = department
    ? formatModel(writeGeneral(department).definition)
    : withObservedPatients(model, today);
  const levers = prepareLevers({ fittedSource, department, parameters, basis }, fixed, seed, fees, keep);
  return {
    model: {
      name: model.definition.name,
      source: general ? formatModel(general.definition) : model.source,
      fileName: model.fileName,
    },
    isFromData: chosen === GENERAL,
    setup: {
      version: 3,
      kind: "CALIBRATION",
      protocol,
      plan,
      fees,
      parameters,
      fixed,
      fittedSource,
      department,
      objective,
      basis,
      splits,
      levers,
    },
  };
}

/** Days that had another roster had other stays. */
function onUsualDays(today: Sample, usual?: DayRange): Sample {
  return usual ? today.where((row) => includesDay([usual], dayOf(today.zone, today.table.arrival[row]))) : today;
}

/** For `general`. A warm start's few weeks need only two or three, so rounding up would add a large share to its cost. */
function mostReplications(split: Split, visits: number, isWarm: boolean): number {
  const replications = PATIENTS_FOR_GENERAL[split] / visits;
  const wanted = isWarm ? Math.max(1, Math.round(WARM.shareOfPatients * replications)) : Math.ceil(replications);
  return Math.min(wanted, MOST_REPLICATIONS_FOR_GENERAL);
}

/** Undefined for a model other than `general`. `rostered` replaces the facts that speak of the same staff. */
function descriptionIn(
  { facts = {}, doctors, wards }: CalibrationOptions,
  chosen: Model | string,
  rostered: Description["staff"] = [],
): Description | undefined {
  if (doctors && facts.doctors !== undefined)
    throw new InputError("State the doctors either by hour or among the facts.");
  const stated = { ...parseFacts(facts), ...(doctors && { doctors: scheduleOfHours(doctors) }) };
  if (chosen === GENERAL) {
    const description = describe(stated);
    const isReplaced = ({ role, area }: Post): boolean =>
      rostered.some((post) => post.role === role && (post.area === area || (role === "doctor" && area === MAIN)));
    return { ...description, staff: [...rostered, ...description.staff.filter((post) => !isReplaced(post))] };
  }
  if (wards) throw new InputError(`Only the model ${GENERAL} takes a file of the wards.`);
  if (Object.keys(stated).length + rostered.length === 0) return undefined;
  throw new InputError(
    `Only the model ${GENERAL} takes a number of doctors, beds or nurses. State those of another in its file.`,
  );
}
