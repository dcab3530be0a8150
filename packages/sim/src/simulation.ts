/** Simulates a model for its indicators, on generated or replayed arrivals. */
import { type Replay, WARM_UP_DAYS } from "./arrivals/replay.ts";
import { compile } from "./compile/compile.ts";
import type { Program } from "./compile/program.ts";
import { Engine, type Period } from "./engine/engine.ts";
import { type TraceEntry, tracer } from "./engine/tracer.ts";
import { type SimulationSummary, summarise } from "./indicators/summary.ts";
import { type TimeTargets, type VisitIndicators, VisitStatistics } from "./indicators/visit-statistics.ts";
import { type WorkIndicators, workIndicators } from "./indicators/work-indicators.ts";
import { DAY, UTC } from "./local-time.ts";
import type { Model } from "./model/model.ts";
import type { ParameterValues } from "./model/parameters.ts";
import { sum } from "./statistics.ts";
import type { Visit } from "./visits.ts";

export { FIRST_GENERATED_DAY } from "./arrivals/dates.ts";
export const DEFAULT_DAYS = 28;

export interface SimulationSettings {
  readonly parameters?: ParameterValues;
  readonly seed?: number;
  /** Scored days of generated arrivals. */
  readonly days?: number;
  /** Recorded arrivals, in place of the model's own. */
  readonly replays?: readonly Replay[];
  readonly targets?: TimeTargets;
}

export interface Listeners {
  /** The record is reused for the next visit. */
  readonly visit?: (visit: Visit) => void;
  readonly trace?: (entry: TraceEntry) => void;
}

export interface ReplicationIndicators extends VisitIndicators, WorkIndicators {
  readonly saturated: boolean;
  /** The work done, the warm-up included. */
  readonly simulatedPatients: number;
  readonly events: number;
}

/** A list of arrivals is the whole story, so it has no warm-up and runs to its last entry. */
function generatedPeriod({ arrivals, firstDay }: Program, days: number): Period {
  const from = firstDay * DAY;
  if (arrivals.kind !== "listed") return { start: from - WARM_UP_DAYS * DAY, from, to: from + days * DAY, zone: UTC };
  return { start: from, from, to: from + (Math.floor((arrivals.patients.at(-1)?.at ?? 0) / DAY) + 1) * DAY, zone: UTC };
}

export function simulateReplication(
  model: Model,
  settings: SimulationSettings,
  replication: number,
  listeners: Listeners = {},
): ReplicationIndicators {
  const { parameters, seed = 1, days = DEFAULT_DAYS, replays, targets } = settings;
  const program = compile(model, { parameters, traced: listeners.trace !== undefined });
  const engine = new Engine(program);
  const periods = replays ?? [generatedPeriod(program, days)];
  const statistics = new VisitStatistics(periods[0].zone, targets);
  const both = (visit: Visit): void => {
    statistics.visit(visit);
    listeners.visit?.(visit);
  };
  const observer =
    listeners.visit || listeners.trace
      ? { visit: both, note: listeners.trace && tracer(program, listeners.trace) }
      : statistics;
  const results = periods.map((period) => engine.replicate(period, seed, replication, observer));
  const minutes = sum(periods.map(({ from, to }) => to - from));
  const indicators = statistics.indicators(minutes / DAY);
  return {
    ...indicators,
    ...workIndicators(program, results, indicators.patients, minutes),
    saturated: results.some(({ saturatedAfter }) => saturatedAfter !== undefined),
    simulatedPatients: sum(results.map(({ patients }) => patients)),
    events: sum(results.map(({ events }) => events)),
  };
}

/** Runs the replications one after another, and gives each indicator's mean with a 95% confidence interval. */
export function simulate(
  model: Model,
  settings: SimulationSettings & { readonly replications?: number } = {},
): SimulationSummary {
  return summarise(
    Array.from({ length: settings.replications ?? 1 }, (_, index) => simulateReplication(model, settings, index)),
  );
}
