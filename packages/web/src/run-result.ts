/** A finished run as the report and the CLI read it. */
import type { Client } from "./client.ts";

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
  readonly by: "HOUR" | "CROWDING";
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
  };
  readonly progress: { searches: Search[]; optimumDistances: number[] };
  readonly evaluations: { simulated: number; cached: number };
  readonly checks: { simulated: number; cached: number };
  readonly usage: { simulatedPatients: number; cost: number };
  readonly candidates: Candidate[];
  readonly chosen: ChosenCandidate;
}

const QUERY = `
  query ($id: ID!) {
    run(id: $id) {
      id finishedAt usage { simulatedPatients cost }
      dataset { id name visits }
      model { id name }
      settings {
        protocol solver seed budget engineVersion prices { currency }
        fixed { name value }
        splits { split periods { from to } visits replications threshold }
      }
      progress { searches { number trials improvements { trials fitness } } optimumDistances }
      evaluations { simulated cached }
      checks { simulated cached }
      candidates { ...candidate }
      chosen {
        ...candidate
        uncalibratedFitness noiseFloor modelSource validationVisitsUrl
        beds { name dates observed simulated error }
        verdict { level headline findings evidence warnings }
        tradeOffs { parameters correlation }
        ensemble { values { name value } }
        observedIndicators { censusByHour }
        simulatedIndicators { censusByHour }
        fit {
          histograms { interval acuity visits binMinutes observed simulated observedMean simulatedMean distance }
          curves { interval by observed simulated }
          observedShareLeft simulatedShareLeft
        }
      }
    }
  }
  fragment candidate on Candidate {
    id rank isChosen passedTest passedValidation
    fitness { train test validation }
    parameters { name value low high isDetermined onBound advice { timestamp narrowing } typical min max unit description }
  }`;

export async function fetchRunResult(client: Pick<Client, "query">, id: string): Promise<RunResult> {
  return (await client.query<{ run: RunResult }>(QUERY, { id })).run;
}
