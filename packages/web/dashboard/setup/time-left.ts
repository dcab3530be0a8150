export interface Sample {
  readonly seconds: number;
  readonly shareDone: number;
}

/** A rate over less than this is mostly the chance of when results were stored. */
const LEAST_SECONDS = 8;
const LEAST_SHARE = 0.03;

/** From the rate between two samples of a run's progress. Undefined while they lie too close to tell. */
export function secondsLeft(first: Sample, last: Sample): number | undefined {
  const [seconds, share] = [last.seconds - first.seconds, last.shareDone - first.shareDone];
  return seconds < LEAST_SECONDS || share < LEAST_SHARE ? undefined : ((1 - last.shareDone) * seconds) / share;
}

export function timeLeftText(seconds: number | undefined): string {
  if (seconds === undefined) return "Working out the time remaining…";
  if (seconds < 45) return "Less than a minute left";
  return seconds < 90 ? "About a minute left" : `About ${Math.round(seconds / 60)} minutes left`;
}
