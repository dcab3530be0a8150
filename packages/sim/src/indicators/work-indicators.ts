/** Indicators that only a simulation has: waits by step and utilisation by resource. */
import type { Program } from "../compile/program.ts";
import type { ReplicationResult } from "../engine/engine.ts";
import { sum } from "../statistics.ts";

export interface WorkIndicators {
  /** Steps of one name are taken together. */
  readonly steps: Record<string, { meanWait: number; perPatient: number }>;
  /** The minutes that each task and delay takes, per patient who arrives. */
  readonly work: Record<string, number>;
  /** Busy time over time on duty. Finishing tasks after a shift's end can take it above 1. */
  readonly resources: Record<string, { utilisation: number; meanOnDuty: number }>;
}

/** `results` are the periods of one replication, which together scored `patients` over `minutes`. */
export function workIndicators(
  program: Program,
  results: readonly ReplicationResult[],
  patients: number,
  minutes: number,
): WorkIndicators {
  const names = new Set(program.claims.filter(({ needs }) => needs.length > 0).map(({ step }) => step));
  const steps = [...names].map((name) => {
    const own = results.flatMap(({ claims }) => claims.filter((_, index) => program.claims[index].step === name));
    const starts = sum(own.map((claim) => claim.starts));
    return [name, { meanWait: sum(own.map(({ waitMinutes }) => waitMinutes)) / starts, perPatient: starts / patients }];
  });
  const resources = program.resources.map(({ name, carries }, index) => {
    const busy = sum(results.map((result) => result.resources[index].busyMinutes));
    const duty = sum(results.map((result) => result.resources[index].dutyMinutes));
    return [name, { utilisation: busy / (duty * carries), meanOnDuty: duty / minutes }];
  });
  const work = new Map<string, number>();
  for (const [index, { step }] of program.durations.entries()) {
    if (step === undefined) continue;
    work.set(
      step,
      (work.get(step) ?? 0) + sum(results.map(({ durationMinutes }) => durationMinutes[index])) / patients,
    );
  }
  return { steps: Object.fromEntries(steps), work: Object.fromEntries(work), resources: Object.fromEntries(resources) };
}
