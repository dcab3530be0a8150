/** Paper 1's fitness (its equations 2 and 5), with our further targets. Lower is better. */
import { sum } from "../statistics.ts";
import type { CurveTarget } from "./curve-targets.ts";
import { consistencyTerms, jensenShannon, sharesOf, symmetricKullbackLeibler } from "./measures.ts";
import type { Objective } from "./objective.ts";
import type { Tally } from "./tally.ts";

/** Paper 1's F_max, for a department that saturates. No other fitness is higher. */
export const SATURATION_PENALTY = 10;

/** Two normal distributions d standard deviations apart have a Jensen-Shannon divergence of about this times d². */
const DIVERGENCE_OF_A_SHIFT = 1 / (8 * Math.LN2);

export interface Fit {
  readonly fitness: number;
  /** Unweighted, one for each of the objective's histograms and curves. */
  readonly histograms: readonly number[];
  readonly curves: readonly number[];
  /** The simulated share who left without being seen, less the observed one. A file that records none has 0. */
  readonly leftError: number;
}

export function measureFit(objective: Objective, observed: Tally, simulated: Tally): Fit {
  const histograms = observed.histograms.map((actual, index) => {
    const model = simulated.histograms[index];
    if (sum(actual.counts) === 0) return 0;
    if (objective.measure === "consistency") return sum(consistencyTerms(actual, model).map(Math.abs));
    return (objective.measure === "symmetric-kl" ? symmetricKullbackLeibler : jensenShannon)(
      actual.counts,
      model.counts,
    );
  });
  const curves = objective.curves.map((target, index) =>
    sum(curveResiduals(target, observed.curves[index], simulated.curves[index]).map((residual) => residual ** 2)),
  );
  const leftError = shareLeft(simulated) - shareLeft(observed);
  const total =
    sum(histograms.map((distance, index) => distance * objective.histograms[index].weight)) +
    sum(curves.map((distance, index) => distance * objective.curves[index].weight)) +
    objective.leftWeight * Math.abs(leftError);
  return { fitness: belowPenalty(total), histograms, curves, leftError };
}

export function shareLeft({ left, visits }: Tally): number {
  return left / Math.max(1, visits);
}

/** Some measures and weights have no ceiling. The top tenth of the scale is squeezed, which keeps their order. */
function belowPenalty(total: number): number {
  const knee = 0.9 * SATURATION_PENALTY;
  return total <= knee ? total : SATURATION_PENALTY - 1 / (1 + total - knee);
}

export function curveMeans({ counts, minutes }: Tally["curves"][number]): number[] {
  return counts.map((count, group) => minutes[group] / count);
}

/**
 * Their squares add up to the curve's distance, which is on the scale of a divergence and below 1. By crowding, only the
 * rise from quiet to busy counts: the histograms already judge the level.
 */
export function curveResiduals(
  target: CurveTarget,
  observed: Tally["curves"][number],
  simulated: Tally["curves"][number],
): number[] {
  const shares = sharesOf(observed.counts);
  const model = curveMeans(simulated);
  const gaps = curveMeans(observed).map((actual, group) => (model[group] - actual) / target.sdMinutes || 0);
  const level = target.by === "crowding" ? sum(gaps.map((gap, group) => gap * shares[group])) : 0;
  return gaps.map((gap, group) => {
    const shift = (gap - level) * Math.sqrt(DIVERGENCE_OF_A_SHIFT);
    return (Math.sqrt(shares[group]) * shift) / Math.sqrt(1 + shift * shift);
  });
}

/** The fitness that sampling alone would give a perfect model, from the chi-square law of the divergence. */
export function samplingFloor(objective: Objective, observed: Tally, replications: number): number {
  const floors = observed.histograms.map(({ counts }, index) => {
    const visits = sum(counts);
    const divergence = visits === 0 ? 0 : Math.min(1, ((counts.length - 1) * DIVERGENCE_OF_A_SHIFT) / visits);
    return objective.histograms[index].weight * divergence * (1 + 1 / replications);
  });
  return sum(floors);
}
