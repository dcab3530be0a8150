/** Judges a candidate on the validation period, in plain words. docs/calibration-method.md states the rules. */

import { mean, sum, type VisitIndicators } from "@edtwin/sim";
import type { CrowdingResponse, LeverTrust, Sources } from "../levers/trust.ts";
import { trustInLevers } from "../levers/trust.ts";
import type { ObservedResponse } from "./crowding-response.ts";
import { judgeResponse } from "./crowding-response.ts";
import type { DateRange } from "./periods.ts";

export const VERDICT_LEVELS = ["fits", "fitsRoughly", "doesNotFit", "tooLittleData"] as const;

export interface Verdict {
  readonly level: (typeof VERDICT_LEVELS)[number];
  readonly headline: string;
  /** Where the model is off, the worst first. */
  readonly findings: readonly string[];
  /** What the judgement rests on. */
  readonly evidence: readonly string[];
  readonly warnings: readonly string[];
  /** These two are absent for a daily series, and for a run of release 0.1. */
  readonly crowding?: CrowdingResponse;
  readonly levers?: readonly LeverTrust[];
}

/** What is known of the validation period before any model is tried. */
export interface VerdictBasis {
  readonly observed: VisitIndicators;
  /** The fitness of the hospital's training days as a prediction of each other, and of the validation period. */
  readonly noiseFloor: number | null;
  readonly drift: number;
  /** The sum of the targets' weights, so that limits can be stated as a mean distance. */
  readonly scale: number;
  readonly trainingVisits: number;
  readonly trainingDays: number;
  readonly validationDays: number;
  /** What the user must know about the dataset itself. */
  readonly warnings?: readonly string[];
  /** The rest are absent in a run of release 0.1. `sources` is only for `general`. */
  readonly response?: ObservedResponse;
  readonly sources?: Sources;
  /** The days that what-ifs start from. */
  readonly baseline?: {
    readonly periods: readonly DateRange[];
    readonly visits: number;
    readonly days: number;
    readonly notes: readonly string[];
  };
}

export interface Measured {
  readonly fitness: number;
  readonly uncalibratedFitness: number | null;
  /** Undefined if the department saturated. */
  readonly simulated: VisitIndicators | undefined;
  readonly crowdingRise?: number;
}

/** Relative errors, beyond sampling noise, that are worth a mention and that rule a model out. */
const ERROR = { notable: 0.1, grave: 0.25 };
/** Means by hour are noisier than the others, and a wait's is the noisiest. */
const HOURLY_ERROR = { notable: 0.2, grave: 0.5 };
const WAIT_SLACK_MINUTES = 5;
/** A fitness is good within this multiple of the noise floor plus this mean distance, and poor beyond the other pair. */
const GOOD = { floors: 1.5, distance: 0.004 };
const POOR = { floors: 3, distance: 0.02 };
const ENOUGH = { trainingVisits: 1500, trainingDays: 14, validationVisits: 400, validationDays: 5 };
const MAX_FINDINGS = 6;

interface Finding {
  readonly text: string;
  /** 1 at the limit of the grave. */
  readonly weight: number;
}

const show = (value: number): string => String(Number(value.toPrecision(3)));

/** `visits` sets the sampling noise that is forgiven: about two standard errors, allowing for visits that queue together. */
function compare(
  what: string,
  unit: string,
  actual: number,
  model: number,
  visits: number,
  limits = ERROR,
  slack = 0,
): Finding[] {
  if (!(actual > 0) || !Number.isFinite(model)) return [];
  const error = (Math.abs(model - actual) - slack) / actual - 2.5 / Math.sqrt(visits);
  if (error < limits.notable) return [];
  const direction = `${Math.round((100 * Math.abs(model - actual)) / actual)}% too ${model > actual ? "high" : "low"}`;
  return [
    {
      text: `${what} is ${direction}: ${show(model)} ${unit} simulated, ${show(actual)} observed.`,
      weight: error / limits.grave,
    },
  ];
}

function findErrors(observed: VisitIndicators, simulated: VisitIndicators, days: number): Finding[] {
  const groups = Object.keys(observed.byAcuity).length > 1 ? Object.keys(observed.byAcuity) : [];
  const stays = [undefined, ...groups].flatMap((acuity) => {
    const [actual, model] = [observed, simulated].map(({ all, byAcuity }) => (acuity ? byAcuity[acuity] : all));
    const whose = acuity === undefined ? "" : acuity === "unknown" ? " without an acuity" : ` at acuity ${acuity}`;
    const visits = actual.patientsPerDay * days;
    const found = [
      ...compare(`The median stay${whose}`, "minutes", actual.medianStay, model?.medianStay, visits),
      ...compare(`The 90th percentile of stays${whose}`, "minutes", actual.p90Stay, model?.p90Stay, visits),
    ];
    // A small group that is off is said, but does not rule the whole model out.
    return found.map(({ text, weight }) => ({
      text,
      weight: visits < 0.05 * observed.patients ? Math.min(0.99, weight) : weight,
    }));
  });
  const hourly = Array.from({ length: 8 }, (_, block) => {
    const span = [block, block + 1].map((edge) => `${String(3 * edge).padStart(2, "0")}:00`).join(" to ");
    const inBlock = (series: readonly number[]): number[] =>
      series.slice(3 * block, 3 * block + 3).filter(Number.isFinite);
    const visits = (observed.patients * sum(inBlock(observed.censusByHour))) / sum(observed.censusByHour);
    const [waits, census] = (["doorToDoctorByHour", "censusByHour"] as const).map((name) => [
      mean(inBlock(observed[name])),
      mean(inBlock(simulated[name])),
    ]);
    return [
      ...compare(
        `The mean door to doctor for arrivals from ${span}`,
        "minutes",
        waits[0],
        waits[1],
        visits,
        HOURLY_ERROR,
        WAIT_SLACK_MINUTES,
      ),
      ...compare(`The census from ${span}`, "patients", census[0], census[1], visits, HOURLY_ERROR),
    ];
  });
  return [...stays, ...hourly.flat()].sort((a, b) => b.weight - a.weight);
}

function shortages({ observed, trainingVisits, trainingDays, validationDays }: VerdictBasis): string[] {
  const note = (set: string, visits: number, days: number, leastVisits: number, leastDays: number): string[] =>
    visits >= leastVisits && days >= leastDays
      ? []
      : [
          `The ${set} period has only ${visits} visits on ${days} day(s). Give it at least ${leastVisits} visits and ${leastDays} days.`,
        ];
  return [
    ...note("training", trainingVisits, trainingDays, ENOUGH.trainingVisits, ENOUGH.trainingDays),
    ...note("validation", observed.patients, validationDays, ENOUGH.validationVisits, ENOUGH.validationDays),
  ];
}

export const HEADLINES: Record<Verdict["level"], string> = {
  fits: "The model fits the validation period.",
  fitsRoughly: "The model fits the validation period only roughly. Try a change before you commit to it.",
  doesNotFit: "The model does not fit the validation period. Do not base decisions on it.",
  tooLittleData: "There is too little data to tell whether the model fits.",
};

export function judge(
  basis: VerdictBasis,
  { fitness, uncalibratedFitness, simulated, crowdingRise }: Measured,
): Verdict {
  const { observed, noiseFloor, drift, scale, validationDays } = basis;
  const warnings = shortages(basis);
  const isShort = warnings.length > 0;
  warnings.push(...(basis.warnings ?? []), ...(basis.baseline?.notes ?? []));
  if (!simulated) {
    const findings = [
      "The simulated department saturates: its queues grow without end. Its staffing or its bounds are too tight for these arrivals.",
    ];
    return { level: "doesNotFit", headline: HEADLINES.doesNotFit, findings, evidence: [], warnings };
  }
  const limit = ({ floors, distance }: typeof GOOD): number => floors * (noiseFloor ?? 0) + distance * scale;
  const errors = findErrors(observed, simulated, validationDays);
  const isGrave = ({ weight }: Finding): boolean => weight >= 1;
  // On a few days, one bad afternoon decides the hourly figures and the distance.
  const isPoor = isShort
    ? compare("", "", observed.all.medianStay, simulated.all.medianStay, observed.patients).some(isGrave)
    : errors.some(isGrave) || (noiseFloor !== null && fitness > limit(POOR));
  // A few days show no response even where there is one.
  const { response, text } =
    basis.response && !isShort
      ? judgeResponse(basis.response, crowdingRise)
      : { response: "unknown" as const, text: undefined };
  const isOff = response === "tooWeak" || response === "tooStrong";
  const isGood = errors.length === 0 && !isOff && fitness <= limit(GOOD);
  const level = isPoor ? "doesNotFit" : isShort ? "tooLittleData" : isGood ? "fits" : "fitsRoughly";
  if (noiseFloor !== null && drift > 2 * limit(GOOD)) {
    warnings.push(
      `The validation period is itself unlike the training days, which score ${show(drift)} on it. The department may have changed.`,
    );
  }
  const findings = errors.slice(0, MAX_FINDINGS).map(({ text }) => text);
  if (findings.length === 0 && fitness > limit(GOOD)) {
    findings.push(
      "The typical and the long stays match, but the shapes of the distributions differ by more than chance explains.",
    );
  }
  if (text && response !== "matches") (isOff ? findings : warnings).unshift(text);
  const pair = (name: "medianStay" | "p90Stay"): string =>
    `${show(simulated.all[name])} minutes against ${show(observed.all[name])}`;
  const evidence = [
    `Its fitness is ${show(fitness)}, where lower is better.` +
      (noiseFloor === null ? "" : ` The hospital's own periods differ from each other by ${show(noiseFloor)}.`) +
      (uncalibratedFitness === null ? "" : ` Before calibration it was ${show(uncalibratedFitness)}.`),
    ...(observed.all.medianStay > 0 && simulated.all.medianStay > 0
      ? [`The median stay is ${pair("medianStay")} observed, and the 90th percentile ${pair("p90Stay")}.`]
      : []),
    ...(text && response === "matches" ? [text] : []),
  ];
  const trust = basis.response && {
    crowding: response,
    levers: trustInLevers(basis.sources, response, level !== "doesNotFit"),
  };
  return { level, headline: HEADLINES[level], findings, evidence, warnings, ...trust };
}
