/** Every draw is the quantile of one uniform number, which makes it continuous in the distribution's parameters. */
import { gammaCdf, logGamma } from "./special";

/** Acklam's rational approximation; its relative error is below 1.2e-9. */
export function normalQuantile(p: number): number {
  if (p > 0.02425 && p < 0.97575) {
    const q: number = p - 0.5;
    const r: number = q * q;
    const upper: number = ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269;
    const lower: number =
      ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972;
    return (q * ((upper * r - 30.66479806614716) * r + 2.506628277459239)) / ((lower * r - 13.28068155288572) * r + 1);
  }
  const q: number = Math.sqrt(-2 * Math.log(p < 0.5 ? p : 1 - p));
  const upper: number =
    ((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q - 2.549732539343734;
  const lower: number =
    ((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q + 3.754408661907416;
  const z: number = ((upper * q + 4.374664141464968) * q + 2.938163982698783) / (lower * q + 1);
  return p < 0.5 ? z : -z;
}

/** For unit scale. Halley's method on the logarithm, from Wilson and Hilferty's cube or the lower tail's power law. */
export function gammaQuantile(p: number, shape: number): number {
  const logGammaOfShape: number = logGamma(shape);
  const root: number = 1 - 1 / (9 * shape) + normalQuantile(p) / (3 * Math.sqrt(shape));
  const tail: number = Math.exp((Math.log(p * shape) + logGammaOfShape) / shape);
  if (tail < 1e-12) return tail;
  let x: number = Math.max(shape * root * root * root, tail);
  for (let round: number = 0; round < 60; round++) {
    const slope: number = Math.exp(shape * Math.log(x) - x - logGammaOfShape);
    const newton: number = (gammaCdf(shape, x, slope) - p) / slope;
    const step: number = newton / Math.max(0.5, 1 - 0.5 * newton * (shape - x));
    x *= Math.exp(-Math.max(-1, Math.min(1, step)));
    if (Math.abs(step) < 1e-4) break;
  }
  return x;
}

export function triangularQuantile(p: number, min: number, mode: number, max: number): number {
  const width: number = max - min;
  if (p * width < mode - min) return min + Math.sqrt(p * width * (mode - min));
  return max - Math.sqrt((1 - p) * width * (max - mode));
}

/** Never falls as the mean rises, so a busier hour keeps every patient of a quieter one. */
export function poissonQuantile(p: number, mean: number): number {
  if (mean <= 0) return 0;
  // Counts more than nine standard deviations below the mean have no mass, and exp(-mean) would underflow.
  let count: number = Math.max(0, Math.floor(mean - 9 * Math.sqrt(mean)));
  let mass: number = Math.exp(count === 0 ? -mean : count * Math.log(mean) - mean - logGamma(count + 1));
  for (let below: number = mass; below < p && (count < mean || mass > 1e-15); below += mass) {
    count += 1;
    mass *= mean / count;
  }
  return count;
}
