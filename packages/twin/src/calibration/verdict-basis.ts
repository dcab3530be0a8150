import { type Bundle, measureFit, noiseFloor, type Sample, sum, VisitStatistics } from "@edtwin/sim";
import { observedRise } from "./crowding-response.ts";
import type { VerdictBasis } from "./verdict.ts";

function weightOf({ objective }: Bundle): number {
  return sum([...objective.histograms, ...objective.curves].map(({ weight }) => weight));
}

/** Paper 2's consistency is a relative error, which runs about ten times as high as a divergence. */
export function distanceScale(bundle: Bundle): number {
  return weightOf(bundle) * (bundle.objective.measure === "consistency" ? 10 : 1);
}

export function measureVerdictBasis(
  train: Bundle,
  validation: Bundle,
  samples: Record<"train" | "validation", Sample>,
  respondsToLoad: boolean,
): VerdictBasis {
  const statistics = new VisitStatistics(samples.validation.zone);
  samples.validation.forEach((visit) => {
    statistics.visit(visit);
  });
  const observed = statistics.indicators(samples.validation.days);
  // Visits without a departure were present too, for about as long as the others.
  const closed = samples.validation.share((row) => !Number.isNaN(samples.validation.table.departure[row])) || 1;
  return {
    observed: { ...observed, censusByHour: observed.censusByHour.map((census) => census / closed) },
    noiseFloor: noiseFloor(train, samples.validation.days) ?? null,
    drift: measureFit(train.objective, validation.observed, train.observed).fitness,
    response: { respondsToLoad, rise: observedRise(validation) },
    scale: distanceScale(train),
    trainingVisits: samples.train.size,
    trainingDays: samples.train.days,
    validationDays: samples.validation.days,
  };
}
