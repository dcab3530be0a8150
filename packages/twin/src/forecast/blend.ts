/**
 * Blends the simulation with the statistical forecast. Hindcasts, which are forecasts made again for origins of the last
 * weeks, show the simulation's bias and how much weight it has earned.
 */
import { clamp, mean, sum, variance } from "@edtwin/sim";
import type { Moments } from "./distribution.ts";
import type { Quantity } from "./quantities.ts";

/** One hour of one hindcast. */
export interface Hindcast {
  readonly ahead: number;
  readonly observed: number;
  readonly statistical: Moments;
  readonly simulated: Moments;
}

export const HINDCASTS = { count: 56, everyHours: 11, hours: 14, replications: 2 };
/** The horizons up to each of these share a correction. Those beyond the last take the last one's. */
const GROUP_ENDS = [3, 8, HINDCASTS.hours];
/**
 * The simulation's weight until hindcasts say otherwise. It does not know how full the wards are today, and the
 * statistical forecast does, so it gets less for boarding.
 */
const priorWeight = (quantity: Quantity): number => (quantity === "boarding" ? 0.25 : 0.5);
const PRIOR_WEIGHT_SD = 0.2;
/** A bias is removed only as far as it exceeds so many standard errors. */
const BIAS_ERRORS = 2;
/** Of the variance, this share follows the simulation's, which knows of tonight's queues. */
const SIMULATED_VARIANCE = 0.5;
const MIN_HINDCASTS = 10;

interface Correction {
  readonly bias: number;
  readonly weight: number;
  /** Brings the simulation's variances to the size of the statistical forecast's. */
  readonly varianceFactor: number;
  /** The blend's squared error over the statistical forecast's. */
  readonly gain: number;
}

const UNUSED: Correction = { bias: 0, weight: 0, varianceFactor: 0, gain: 1 };

function biasOf(origins: readonly (readonly Hindcast[])[]): number {
  const errors = origins.map((hours) => mean(hours.map(({ simulated, observed }) => simulated.mean - observed)));
  const [bias, squaredError] = [mean(errors), variance(errors) / errors.length];
  return bias * Math.max(0, 1 - (BIAS_ERRORS ** 2 * squaredError) / bias ** 2 || 0);
}

/** A regression of the statistical forecast's errors on the simulation's difference from it, less that one's own noise. */
function correctionOf(quantity: Quantity, origins: readonly (readonly Hindcast[])[]): Correction {
  if (origins.length < MIN_HINDCASTS) return UNUSED;
  const bias = biasOf(origins);
  const rows = origins.flat().map(({ observed, statistical, simulated }) => ({
    error: observed - statistical.mean,
    difference: simulated.mean - bias - statistical.mean,
    variances: [statistical.variance, simulated.variance],
  }));
  const total = (term: (row: (typeof rows)[number]) => number): number => sum(rows.map(term));
  const [errors, differences] = [total(({ error }) => error ** 2), total(({ difference }) => difference ** 2)];
  const [statisticalVariance, simulatedVariance] = [0, 1].map((side) => total(({ variances }) => variances[side]));
  if (!(errors > 0 && simulatedVariance > 0)) return UNUSED;
  const signal = Math.max(0, differences - simulatedVariance / HINDCASTS.replications);
  const products = total(({ error, difference }) => error * difference);
  // The hours of one hindcast err together, so each hindcast counts as one piece of evidence.
  const evidence = (origins.length * signal) / (differences * errors);
  const prior = PRIOR_WEIGHT_SD ** -2;
  const weight = clamp((prior * priorWeight(quantity) + evidence * products) / (prior + evidence * signal), 0, 1);
  const gain = (errors - 2 * weight * products + weight ** 2 * signal) / errors;
  return { bias, weight, varianceFactor: statisticalVariance / simulatedVariance, gain: clamp(gain, 0.5, 2) };
}

export class Blend {
  private readonly corrections: Correction[];

  /** A list for each origin. Without any, the simulation is not used. */
  constructor(quantity: Quantity, hindcasts: readonly (readonly Hindcast[])[]) {
    const isWhole = ({ observed, simulated }: Hindcast): boolean => Number.isFinite(observed + simulated.variance);
    this.corrections = GROUP_ENDS.map((last, group) => {
      const isInGroup = ({ ahead }: Hindcast): boolean => ahead <= last && ahead > (GROUP_ENDS[group - 1] ?? 0);
      const origins = hindcasts.map((hours) => hours.filter((hour) => isInGroup(hour) && isWhole(hour)));
      return correctionOf(
        quantity,
        origins.filter((hours) => hours.length > 0),
      );
    });
  }

  at(ahead: number): Correction {
    return this.corrections.at(GROUP_ENDS.findIndex((last) => ahead <= last)) as Correction;
  }

  of(ahead: number, statistical: Moments, simulated: Moments | undefined): Moments {
    const { bias, weight, varianceFactor } = this.at(ahead);
    if (weight === 0 || !simulated || Number.isNaN(simulated.variance)) return statistical;
    const share = Math.min(weight, SIMULATED_VARIANCE);
    return {
      mean: (1 - weight) * statistical.mean + weight * Math.max(0, simulated.mean - bias),
      variance: (1 - share) * statistical.variance + share * varianceFactor * simulated.variance,
    };
  }
}

/**
 * A forecast moved by what a scenario changes in the simulation. Where the simulation is higher than the forecast, a fall
 * is taken in proportion, so that it never goes below 0.
 */
export function underScenario(forecast: Moments, asItIs: Moments, changed: Moments): Moments {
  const difference = changed.mean - asItIs.mean || 0;
  return {
    mean: forecast.mean + difference * (difference < 0 ? Math.min(1, forecast.mean / asItIs.mean) : 1),
    variance: forecast.variance * clamp(changed.variance / asItIs.variance || 1, 0.1, 10),
  };
}
