/** A run keeps the prices at which it began. */
export interface Prices {
  readonly currency: string;
  /** For each evaluation that is simulated. One from the cache is free. */
  readonly evaluation: number;
  readonly millionPatients: number;
  readonly computeSecond: number;
}

export function priceOf(prices: Prices, evaluations: number, patients: number, seconds: number): number {
  return evaluations * prices.evaluation + (patients / 1e6) * prices.millionPatients + seconds * prices.computeSecond;
}

/** For pricing compute time in advance. Every built-in model runs faster. */
const SLOW_PATIENTS_A_SECOND = 150_000;

/** Of one evaluation of so many patients. */
export function priceInAdvance(prices: Prices, patients: number): number {
  return priceOf(prices, 1, patients, patients / SLOW_PATIENTS_A_SECOND);
}

/** The least that gives a result, and the most that a run costs if nothing is cached. */
export interface Quote {
  readonly prices: Prices;
  readonly least: number;
  readonly most: number;
}
