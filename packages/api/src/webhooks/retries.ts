/** When a delivery that has failed is tried again. */
import type { Outcome } from "./send.ts";

const HOUR = 3600;
/** The wait after each failed attempt but the last: ten attempts in a little over three days. */
const WAIT_SECONDS = [5, 300, 1800, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];
export const MAX_TRIES = WAIT_SECONDS.length + 1;
const JITTER = 0.2;
const OVERLOADED = [429, 502, 503, 504];
const USUAL_PAUSE_SECONDS = 5;

/** `random` lies between 0 and 1. It keeps deliveries that failed together from coming back together. */
export function waitSeconds(tries: number, random: number): number {
  return WAIT_SECONDS[tries - 1] * (1 + JITTER * random);
}

/** How long the receiver is left alone, by all deliveries. */
export function pauseSeconds({ statusCode = 0, retryAfterSeconds }: Outcome): number {
  return OVERLOADED.includes(statusCode) ? Math.min(retryAfterSeconds ?? USUAL_PAUSE_SECONDS, HOUR) : 0;
}
