/** A finished run as the report and the CLI read it. */
import { type Answerer, ApiError, request } from "./client.ts";
import { graphql } from "./graphql.ts";
import type { Effect, TrustLevel } from "./study.ts";

export interface BedFit {
  readonly name: string;
  readonly dates: string[];
  readonly observed: number[];
  readonly simulated: number[];
  readonly error: number;
}

export interface Histogram {
  readonly interval: string;
  readonly acuity: number | null;
  /** If it is set, the histogram holds every acuity. */
  readonly outcome: string | null;
  readonly visits: number;
  readonly binMinutes: number;
  readonly observed: number[];
  readonly simulated: number[];
  readonly observedMean: number;
  readonly simulatedMean: number;
  readonly distance: number;
}

export interface Curve {
  readonly interval: string;
  readonly by: "HOUR" | "CROWDING" | "QUEUE" | "CENSUS";
  readonly outcome: string | null;
  readonly area: string | null;
  readonly queue: { interval: string; thresholds: number[] } | null;
  readonly observed: (number | null)[];
  readonly simulated: (number | null)[];
}

export interface CalibratedParameter {
  readonly name: string;
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly isDetermined: boolean;
  readonly onBound: "MIN" | "MAX" | null;
  readonly advice: { timestamp: string; narrowing: number } | null;
  readonly typical: number;
  readonly min: number;
  readonly max: number;
  readonly unit: string | null;
  readonly description: string | null;
}

export interface Verdict {
  readonly level: "FITS" | "FITS_ROUGHLY" | "DOES_NOT_FIT" | "TOO_LITTLE_DATA";
  readonly headline: string;
  readonly findings: string[];
  readonly evidence: string[];
  readonly warnings: string[];
  readonly crowding: "MATCHES" | "TOO_WEAK" | "TOO_STRONG" | "ABSENT" | "UNKNOWN" | null;
  readonly levers: { kind: string; name: string; level: TrustLevel; reason: string }[];
}

export interface TimeShare {
  readonly label: string;
  readonly owner: string;
  readonly isWait: boolean;
  readonly isExplained: boolean;
  readonly minutes: number;
}

export interface Lever {
  readonly name: string;
  readonly changes: string[];
  /** On the mean stay. */
  readonly effect: Effect;
  readonly isBest: boolean;
  readonly trust: TrustLevel;
  readonly notes: string[];
}

export interface Advice {
  readonly meanStay: number;
  readonly timeUse: TimeShare[];
  readonly levers: Lever[];
}

export interface Indicators {
  readonly censusByHour: (number | null)[];
}

export interface Candidate {
  readonly id: string;
  readonly rank: number;
  readonly isChosen: boolean;
  readonly fitness: { train: number; test: number; validation: number };
  readonly passedTest: boolean;
  readonly passedValidation: boolean;
  readonly parameters: CalibratedParameter[];
}

export interface ChosenCandidate extends Candidate {
  readonly uncalibratedFitness: number | null;
  readonly noiseFloor: number | null;
  readonly verdict: Verdict;
  readonly tradeOffs: { parameters: string[]; correlation: number }[];
  readonly ensemble: { values: { name: string; value: number }[] }[];
  readonly observedIndicators: Indicators;
  readonly simulatedIndicators: Indicators | null;
  readonly beds: BedFit[] | null;
  readonly modelSource: string;
  readonly validationVisitsUrl: string;
  readonly fit: {
    histograms: Histogram[];
    curves: Curve[];
    observedShareLeft: number;
    simulatedShareLeft: number;
  } | null;
}

export interface Search {
  readonly number: number;
  readonly trials: number;
  readonly improvements: { trials: number; fitness: number }[];
}

export interface SplitSettings {
  readonly split: "TRAIN" | "TEST" | "VALIDATION";
  readonly periods: { from: string; to: string }[];
  readonly visits: number;
  readonly replications: number;
  readonly threshold: number | null;
}

export interface RunResult {
  readonly id: string;
  readonly finishedAt: string;
  readonly dataset: { id: string; name: string; visits: number };
  readonly model: { id: string; name: string };
  readonly settings: {
    protocol: string;
    solver: string;
    seed: number;
    budget: number;
    engineVersion: number;
    prices: { currency: string };
    fixed: { name: string; value: number }[];
    splits: SplitSettings[];
    facts: {
      doctors: string | null;
      beds: number | null;
      fastTrack: string | null;
      triageNurses: string | null;
      areas: { name: string; beds: string | null; patientsPerNurse: number | null }[] | null;
    };
    /** Those of a roster file. */
    grades: string[];
    baseline: { periods: { from: string; to: string }[]; visits: number; days: number; notes: string[] } | null;
  };
  /** That of the best candidate, whichever is chosen. */
  readonly advice: Advice | null;
  readonly progress: { searches: Search[]; optimumDistances: number[] };
  readonly evaluations: { simulated: number; cached: number };
  readonly checks: { simulated: number; cached: number };
  readonly usage: { simulatedPatients: number; cost: number };
  readonly candidates: Candidate[];
  readonly chosen: ChosenCandidate;
}

const QUERY = graphql(`
  query ($id: ID!) {
    run(id: $id) {
      id finishedAt usage { simulatedPatients cost }
      dataset { id name visits }
      model { id name }
      settings {
        protocol solver seed budget engineVersion prices { currency }
        fixed { name value }
        splits { split periods { from to } visits replications threshold }
        grades facts { doctors beds fastTrack triageNurses areas { name beds patientsPerNurse } }
        baseline { periods { from to } visits days notes }
      }
      advice {
        meanStay
        timeUse { label owner isWait isExplained minutes }
        levers { name changes isBest trust notes effect { indicator { name label unit } value difference low high noise isDistinct } }
      }
      progress { searches { number trials improvements { trials fitness } } optimumDistances }
      evaluations { simulated cached }
      checks { simulated cached }
      candidates { ...candidate }
      chosen {
        ...candidate
        uncalibratedFitness noiseFloor modelSource validationVisitsUrl
        beds { name dates observed simulated error }
        verdict { level headline findings evidence warnings crowding levers { kind name level reason } }
        tradeOffs { parameters correlation }
        ensemble { values { name value } }
        observedIndicators { censusByHour }
        simulatedIndicators { censusByHour }
        fit {
          histograms { interval acuity outcome visits binMinutes observed simulated observedMean simulatedMean distance }
          curves { interval by outcome area queue { interval thresholds } observed simulated }
          observedShareLeft simulatedShareLeft
        }
      }
    }
  }
  fragment candidate on Candidate {
    id rank isChosen passedTest passedValidation
    fitness { train test validation }
    parameters { name value low high isDetermined onBound advice { timestamp narrowing } typical min max unit description }
  }`);

export async function fetchRunResult(client: Answerer, id: string): Promise<RunResult> {
  const { run } = await request(client, QUERY, { id });
  if (!run?.chosen || !run.finishedAt)
    throw new ApiError(`There is no finished calibration with the id "${id}".`, "NOT_FOUND");
  return { ...run, finishedAt: run.finishedAt, chosen: run.chosen };
}
