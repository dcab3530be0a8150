/** What the model `general` reads straight from the training data. */

import type { ModelDefinition, Sample, Shares } from "@edtwin/sim";
import {
  clamp,
  hourOfWeek,
  LEFT,
  localTime,
  logGamma,
  mean,
  NO_ACUITY,
  OUTCOMES,
  type Outcome,
  quantile,
  recordsLeaving,
  sum,
  UNKNOWN,
  variance,
} from "@edtwin/sim";
import { arrivalsByHour, fitAcuityShares, fitArrivals, fitModeShares, splitByLevel } from "../observed/arrivals.ts";
import { type Histogram, histogramOf, type OutcomeProfile } from "./courses.ts";

export interface Moments {
  readonly mean: number;
  /** The shape of the Weibull distribution that varies as much. */
  readonly shape: number;
}

export interface LevelProfile {
  readonly acuity: number;
  readonly share: number;
  /** The shares who see a doctor on arrival, and of the others, who are triaged on arrival or only by the doctor. */
  readonly seenAtOnce: number;
  readonly triagedAtOnce: number;
  readonly triagedByDoctor: number;
  /** For those in neither of the last two groups. */
  readonly doorToTriage: Moments;
  readonly meanDoorToDoctor: number;
  /** From the doctor to the departure; without a doctor's timestamp, most of the stay. */
  readonly afterDoctor: Moments;
  /** Of the same span, or without a doctor's timestamp of the whole stay. Absent if too few visits have a length. */
  readonly histogram?: Histogram;
  readonly someoneLeft: boolean;
  readonly outcomes: Partial<Record<Outcome, OutcomeProfile>>;
}

export interface Profile {
  readonly arrivals: ModelDefinition["arrivals"];
  readonly arrivalsByHour: readonly number[];
  /** The mean wait for a doctor, by the hour in which it begins, over its mean for all hours. */
  readonly waitByHour: readonly number[];
  readonly acuity: Shares | undefined;
  readonly mode: Shares | undefined;
  readonly levels: readonly LevelProfile[];
  readonly hasTriage: boolean;
  readonly hasDoctor: boolean;
  readonly shareLeft: number;
  /** The 5th percentile of stays, and at least a minute. */
  readonly shortStayMinutes: number;
}

/** A rarer level gets no parameters of its own, and is treated as the nearest one that does. */
const MIN_LEVEL_VISITS = 30;
const AT_ONCE_MINUTES = 1;
/** An hour's mean is drawn towards the day's, as if it also had so many usual visits. */
const PRIOR_VISITS = 50;
/** Without a doctor's timestamp, the search starts from this share of the stay spent before the doctor. */
const ASSUMED_WAIT_SHARE = 0.2;

function moments(minutes: readonly number[], otherwise: number): Moments {
  const average = mean(minutes);
  if (minutes.length < 5 || !(average > 0)) return { mean: otherwise, shape: 1.2 };
  const spread = Math.log(1 + variance(minutes) / average ** 2);
  let [low, high] = [0.6, 5];
  for (let round = 0; round < 30; round++) {
    const shape = (low + high) / 2;
    if (logGamma(1 + 2 / shape) - 2 * logGamma(1 + 1 / shape) > spread) low = shape;
    else high = shape;
  }
  return { mean: average, shape: low };
}

export function readProfile(training: Sample): Profile {
  const counts = training.countsByAcuity();
  const frequent = [1, 2, 3, 4, 5, NO_ACUITY].filter((acuity) => counts[acuity] >= MIN_LEVEL_VISITS);
  const levels = frequent.length > 0 ? frequent : [NO_ACUITY];
  const hasDoctor = training.records("doorToDoctor");
  return {
    arrivals: fitArrivals(training),
    arrivalsByHour: arrivalsByHour(training),
    waitByHour: readWaitByHour(training),
    acuity: fitAcuityShares(training, levels),
    mode: fitModeShares(training, levels),
    levels: splitByLevel(training, levels).map((group, index) =>
      readLevel(group, levels[index], group.size / training.size, hasDoctor),
    ),
    hasTriage: training.records("doorToTriage"),
    hasDoctor,
    shortStayMinutes: Math.max(1, quantile(training.minutes("stay"), 0.05) || 1),
    shareLeft: recordsLeaving(training) ? training.share((row) => training.table.outcome[row] === LEFT) : 0,
  };
}

function readWaitByHour({ table: { arrival, triage, doctor }, zone, rows }: Sample): number[] {
  const [counts, minutes] = [Array<number>(24).fill(0), Array<number>(24).fill(0)];
  for (const row of rows) {
    const from = Number.isNaN(triage[row]) ? arrival[row] : triage[row];
    if (!(doctor[row] >= from)) continue;
    const hour = hourOfWeek(localTime(zone, from)) % 24;
    counts[hour]++;
    minutes[hour] += doctor[row] - from;
  }
  const usual = sum(minutes) / sum(counts);
  const around = (values: number[], hour: number): number =>
    values[(hour + 23) % 24] + 2 * values[hour] + values[(hour + 1) % 24];
  return counts.map(
    (_, hour) => (around(minutes, hour) / usual + PRIOR_VISITS) / (around(counts, hour) + PRIOR_VISITS) || 1,
  );
}

function readLevel(group: Sample, acuity: number, share: number, hasDoctor: boolean): LevelProfile {
  const { arrival, triage, doctor, outcome } = group.table;
  const isSeenAtOnce = (row: number): boolean => doctor[row] - arrival[row] < AT_ONCE_MINUTES;
  const triaged = group.where((row) => !isSeenAtOnce(row) && triage[row] >= arrival[row]);
  const byNurse = triaged.where((row) => !(doctor[row] - triage[row] < AT_ONCE_MINUTES));
  const waited = byNurse.where((row) => triage[row] - arrival[row] >= AT_ONCE_MINUTES);
  const stay = moments(group.minutes("stay"), 120);
  const span = hasDoctor ? "doctorToDeparture" : "stay";
  const after = { ...stay, mean: stay.mean * (1 - ASSUMED_WAIT_SHARE) };
  const lengths = group.minutes(span);
  const afterDoctor = hasDoctor ? moments(lengths, after.mean) : after;

  const known = group.where((row) => outcome[row] !== UNKNOWN && outcome[row] !== LEFT);
  const outcomes = OUTCOMES.flatMap((name, index) => {
    const own = known.where((row) => outcome[row] === index);
    const minutes = own.minutes(span);
    const stayFactor = minutes.length < MIN_LEVEL_VISITS ? 1 : mean(minutes) / mean(known.minutes(span)) || 1;
    return own.size === 0 ? [] : [[name, { share: own.size / known.size, stayFactor: clamp(stayFactor, 0.2, 5) }]];
  });
  return {
    acuity,
    share,
    seenAtOnce: hasDoctor ? group.where((row) => doctor[row] >= arrival[row]).share(isSeenAtOnce) : 0,
    triagedAtOnce: byNurse.size === 0 ? 0 : 1 - waited.size / byNurse.size,
    triagedByDoctor: triaged.size === 0 ? 0 : 1 - byNurse.size / triaged.size,
    doorToTriage: moments(waited.minutes("doorToTriage"), 5),
    meanDoorToDoctor: hasDoctor ? moments(group.minutes("doorToDoctor"), 5).mean : stay.mean * ASSUMED_WAIT_SHARE,
    afterDoctor,
    histogram: lengths.length >= MIN_LEVEL_VISITS && mean(lengths) > 0 ? histogramOf(lengths) : undefined,
    someoneLeft: recordsLeaving(group),
    outcomes: Object.fromEntries(outcomes),
  };
}

/** Stands in when `general` is simulated or shown without data: a made-up department of 200 visits a day. */
export function exampleProfile(): Profile {
  const perHour = [5, 4, 3, 3, 2, 2, 3, 4, 7, 11, 13, 14, 13, 12, 11, 11, 12, 12, 12, 12, 11, 9, 8, 6];
  const shares = [0.02, 0.13, 0.45, 0.32, 0.08];
  return {
    arrivals: { perHour },
    arrivalsByHour: perHour,
    waitByHour: perHour.map(() => 1),
    acuity: { shares: Object.fromEntries(shares.map((share, index) => [index + 1, share])) },
    mode: undefined,
    levels: shares.map((share, index) => ({
      acuity: index + 1,
      share,
      seenAtOnce: [0.8, 0.1, 0, 0, 0][index],
      triagedAtOnce: 0,
      triagedByDoctor: 0,
      doorToTriage: { mean: 10, shape: 1.3 },
      meanDoorToDoctor: [5, 25, 50, 60, 60][index],
      afterDoctor: { mean: [220, 220, 170, 90, 50][index], shape: 1.4 },
      someoneLeft: false,
      outcomes: {},
    })),
    hasTriage: true,
    hasDoctor: true,
    shortStayMinutes: 30,
    shareLeft: 0,
  };
}
