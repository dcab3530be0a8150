/** Combines the indicators of several replications. */
import { mean, studentT975, sum, variance } from "../statistics.ts";
import type { VisitIndicators } from "./visit-statistics.ts";
import type { WorkIndicators } from "./work-indicators.ts";

export interface ReplicationIndicators extends VisitIndicators, WorkIndicators {
  readonly saturated: boolean;
  /** The work done, the warm-up included. */
  readonly simulatedPatients: number;
  readonly events: number;
}

export type Range = readonly [low: number, high: number];

export interface Estimate {
  readonly mean: number | null;
  /** The 95% confidence interval of the mean, if at least two replications have a value. */
  readonly interval: Range | null;
}

function estimate(samples: readonly (number | undefined)[]): Estimate {
  const values = samples.filter((value): value is number => Number.isFinite(value));
  if (values.length < 2) return { mean: values[0] ?? null, interval: null };
  const average = mean(values);
  const margin = studentT975(values.length - 1) * Math.sqrt(variance(values) / values.length);
  return { mean: average, interval: [average - margin, average + margin] };
}

/** Means under their own names, and their confidence intervals under `intervals`. */
export type Means<Row> = { readonly [Key in keyof Row]: number | null } & {
  readonly intervals: { readonly [Key in keyof Row]: Range | null };
};

function means<Row extends Record<string, number>>(rows: readonly (Row | undefined)[]): Means<Row> {
  const keys = Object.keys(rows.find((row) => row) ?? {});
  const estimates = keys.map((key) => [key, estimate(rows.map((row) => row?.[key]))] as const);
  return {
    ...Object.fromEntries(estimates.map(([key, { mean }]) => [key, mean])),
    intervals: Object.fromEntries(estimates.map(([key, { interval }]) => [key, interval])),
  } as Means<Row>;
}

function meansByName<Row extends Record<string, number>>(
  tables: readonly Record<string, Row>[],
): Record<string, Means<Row>> {
  const maps = tables.map((table) => new Map(Object.entries(table)));
  const names = new Set(maps.flatMap((map) => [...map.keys()]));
  return Object.fromEntries([...names].map((name) => [name, means(maps.map((map) => map.get(name)))]));
}

type One = ReplicationIndicators;

export interface SimulationSummary {
  readonly replications: number;
  /** Scored patients, in all replications. */
  readonly patients: number;
  /** Replications that were stopped because the queues kept growing. Their indicators cover only those who got out. */
  readonly saturated: number;
  readonly all: Means<One["all"]>;
  readonly byAcuity: Record<string, Means<One["all"]>>;
  readonly outcomes: Means<One["outcomes"]>;
  readonly byHour: readonly Means<{ census: number; meanDoorToDoctor: number; meanStay: number }>[];
  readonly steps: Record<string, Means<One["steps"][string]>>;
  readonly resources: Record<string, Means<One["resources"][string]>>;
}

export function summarise(runs: readonly One[]): SimulationSummary {
  return {
    replications: runs.length,
    patients: sum(runs.map(({ patients }) => patients)),
    saturated: runs.filter(({ saturated }) => saturated).length,
    all: means(runs.map(({ all }) => all)),
    byAcuity: meansByName(runs.map(({ byAcuity }) => byAcuity)),
    outcomes: means(runs.map(({ outcomes }) => outcomes)),
    byHour: Array.from({ length: 24 }, (_, hour) =>
      means(
        runs.map((run) => ({
          census: run.censusByHour[hour],
          meanDoorToDoctor: run.doorToDoctorByHour[hour],
          meanStay: run.stayByHour[hour],
        })),
      ),
    ),
    steps: meansByName(runs.map(({ steps }) => steps)),
    resources: meansByName(runs.map(({ resources }) => resources)),
  };
}
