/**
 * Goes through the watched days in order, as a daily check would, and finds the lasting changes. Each day it tries every
 * earlier day as the start of a step, and scores the step by generalised least squares.
 */
import { sum } from "@edtwin/sim";
import type { Day, Expectation } from "./expectation.ts";
import { leastChange, type Measure } from "./measures.ts";

/** Indices into the days. */
export interface Episode {
  readonly since: number;
  readonly noticed: number;
  /** As it seemed on the day when it was noticed. */
  readonly firstSince: number;
  /** The day on which it was seen to be over. */
  readonly ended?: number;
}

/** A shorter spell is a bad week, and no drift. */
export const LEAST_DAYS = 7;
export const FORTNIGHT = 14;
/** In standard errors. Many dates are tried for each measure on each day, so chance alone often passes three. */
const LEAST_SCORE = 4.5;
/** A measure's lower score for a rise holds from a fortnight on, unless a fortnight's mean logarithm is too uncertain for that to gain anything. */
const MOST_ERROR_FOR_RISE = 0.22;
/** A change is over once a fortnight or more fits the usual level better than the changed one, by this log likelihood. */
const EVIDENCE_OF_RETURN = 4;
/** Without a year to learn the seasons from, a change in an input must be this many times as large. */
const UNKNOWN_SEASONS = 1.5;
/** Days that depend on each other give about one degree of freedom for so many. */
const DAYS_A_DEGREE = 2;

/** Means over the patients of the days from `first` to `last`. */
export function meansOver(
  days: readonly Day[],
  expected: readonly number[],
  first: number,
  last: number,
): { observed: number; expected: number } {
  const own = days.slice(first, last + 1).map(({ observed }) => observed);
  const over = (value: (index: number) => number): number =>
    sum(own.map(({ patients }, index) => patients * value(index))) / sum(own.map(({ patients }) => patients));
  return { observed: over((index) => own[index].value), expected: over((index) => expected[first + index]) };
}

/** The steps that begin on each watched day, as estimated from the days up to any later one. */
function stepsOf(
  { residuals, whiten }: Expectation,
  known: number,
): (since: number, until: number) => { size: number; information: number } {
  const errors = whiten(residuals);
  const sums = residuals.slice(known).map((_, offset) => {
    const since = known + offset;
    let [products, information] = [0, 0];
    return whiten(Array<number>(residuals.length - since).fill(1), since).map((shape, index) => {
      products += shape * errors[since + index];
      information += shape ** 2;
      return { size: products / information, information };
    });
  });
  return (since, until) => sums[since - known][until - since];
}

/** The first `known` days are the calibration's. Only the last episode can be open. */
export function findEpisodes(
  measure: Measure,
  days: readonly Day[],
  known: number,
  expectation: Expectation,
): Episode[] {
  const stepAt = stepsOf(expectation, known);
  const { expected, yearRound, spread, knowsSeasons } = expectation;
  const leastScore = (since: number, until: number): number => {
    const [isLong, isUp] = [until - since + 1 >= FORTNIGHT, stepAt(since, until).size > 0];
    // A fall or another mix is not urgent, and a week of either is often a holiday.
    if (!isLong && (!isUp || measure.unit === "share")) return Number.POSITIVE_INFINITY;
    const isRise =
      isLong && isUp && spread / Math.sqrt(stepAt(since, since + FORTNIGHT - 1).information) < MOST_ERROR_FOR_RISE;
    const least = (isRise && measure.scoreForRise) || LEAST_SCORE;
    // The first term of Student's t, since the noise is itself estimated.
    return least * (1 + ((least ** 2 + 1) * DAYS_A_DEGREE) / (4 * known));
  };
  const score = (since: number, until: number): number => {
    const { size, information } = stepAt(since, until);
    return size / Math.sqrt(1 / information + expectation.levelVariance);
  };
  /** How far the measure has gone in a direction, in least changes. */
  const change = (sign: number, since: number, until: number): number => {
    const changes = [expected, yearRound].map((usual) => {
      const means = meansOver(days, usual, since, until);
      return (sign * (means.observed - means.expected)) / leastChange(measure, means.expected);
    });
    return Math.min(...changes) / (measure.isInput && !knowsSeasons ? UNKNOWN_SEASONS : 1);
  };
  const range = (first: number, last: number): number[] =>
    Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);
  const likeliest = (starts: readonly number[], rate: (since: number) => number): number =>
    starts.reduce((best, since) => (rate(since) > rate(best) ? since : best));

  const episodes: Episode[] = [];
  let open: Episode | undefined;
  let sign = 0;
  for (let today = known; today < days.length; today++) {
    const starts = range((episodes.at(-1)?.ended ?? known - 1) + 1, today - LEAST_DAYS + 1);
    if (starts.length === 0) continue;
    if (!open) {
      const since = likeliest(starts, (start) => Math.abs(score(start, today)) / leastScore(start, today));
      sign = Math.sign(score(since, today));
      const isLasting = change(sign, since, today) >= 1 && change(sign, today - LEAST_DAYS + 1, today) >= 0.5;
      if (sign * score(since, today) >= leastScore(since, today) && isLasting)
        open = { since, noticed: today, firstSince: since };
      continue;
    }
    const { noticed } = open;
    const since = likeliest(
      starts.filter((start) => start <= noticed),
      (start) => sign * score(start, today),
    );
    const hasReturned = range(since + LEAST_DAYS, today - FORTNIGHT + 1).some((start) => {
      const { size } = stepAt(since, start - 1);
      const later = expectation.residuals.slice(start, today + 1);
      return size * (size / 2 - sum(later) / later.length) * stepAt(start, today).information > EVIDENCE_OF_RETURN;
    });
    open = { ...open, since };
    if (hasReturned || change(sign, since, today) < 0.5) {
      episodes.push({ ...open, ended: today });
      open = undefined;
    }
  }
  return open ? [...episodes, open] : episodes;
}
