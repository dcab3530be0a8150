/** A forecast is kept as a mean and a variance. These give its quantiles, and its chance of passing a level. */
import { gammaCdf, gammaQuantile, logGamma } from "@edtwin/sim";
import type { Quantity } from "./quantities.ts";

export interface Moments {
  readonly mean: number;
  readonly variance: number;
}

/** 5% to 95%. */
export const QUANTILE_SHARES: readonly number[] = Array.from({ length: 19 }, (_, index) => (index + 1) / 20);

const TINY = 1e-9;
const isFlow = (quantity: Quantity): boolean => quantity === "arrivals" || quantity === "admissions";

/**
 * The cumulative chances of 0, 1, 2 and so on, in Katz's family: binomial, Poisson or negative binomial, as the variance
 * is below, at or above the mean.
 */
function cumulativeCounts({ mean, variance }: Moments): number[] {
  if (mean < TINY) return [1];
  const ratio = Math.max(0.05, variance / mean);
  const [a, b] = [mean / ratio, 1 - 1 / ratio];
  const end = mean + 12 * Math.sqrt(mean * ratio) + 12 * ratio;
  const logs = [0];
  for (let count = 0; count < end && a + b * count > 0; count++)
    logs.push(logs[count] + Math.log((a + b * count) / (count + 1)));
  const peak = logs.reduce((most, value) => Math.max(most, value));
  let total = 0;
  const running = logs.map((value) => {
    total += Math.exp(value - peak);
    return total;
  });
  return running.map((value) => value / total);
}

function gammaOf({ mean, variance }: Moments): { shape: number; scale: number } {
  const shape = Math.min(1000, Math.max(0.05, mean ** 2 / Math.max(TINY, variance)));
  return { shape, scale: Math.max(TINY, mean) / shape };
}

/**
 * A wait is gamma. Arrivals and admissions are whole numbers. The quantiles of patients present are interpolated between
 * whole numbers, since a band of whole numbers would hold more than its share.
 */
export function quantilesOf(
  quantity: Quantity,
  moments: Moments,
  shares: readonly number[] = QUANTILE_SHARES,
): number[] {
  if (quantity === "doorToDoctor") {
    const { shape, scale } = gammaOf(moments);
    return shares.map((share) => scale * gammaQuantile(share, shape));
  }
  if (moments.mean < TINY) return shares.map(() => 0);
  const cumulative = cumulativeCounts(moments);
  return shares.map((share) => {
    const count = cumulative.findIndex((chance) => chance >= share);
    if (isFlow(quantity)) return count;
    const below = cumulative[count - 1] ?? 0;
    return Math.max(0, count - 0.5 + (share - below) / (cumulative[count] - below));
  });
}

/** That the value is more than `level`. */
export function chanceAbove(quantity: Quantity, moments: Moments, level: number): number {
  if (level < 0) return 1;
  if (quantity !== "doorToDoctor") return 1 - (cumulativeCounts(moments)[Math.floor(level)] ?? 1);
  const { shape, scale } = gammaOf(moments);
  const x = Math.max(TINY, level / scale);
  return Math.max(0, 1 - gammaCdf(shape, x, Math.exp(shape * Math.log(x) - x - logGamma(shape))));
}
