/** Estimates a step in a daily figure, for any first and last day, by generalised least squares. */
import { sum } from "@edtwin/sim";
import type { Day, Expectation } from "./expectation.ts";
import { leastChange, type Measure } from "./measures.ts";

/** Without a year to learn the seasons from, a change in an input must be this many times as large. */
const UNKNOWN_SEASONS = 1.5;

/** `since` and `until` are indices into the days, and both are included. `since` is a watched day. */
export interface Steps {
  /** The size is in the terms of the residuals, and the information is one over its variance. */
  estimate(since: number, until: number): { size: number; information: number };
  /** The size in standard errors, allowing for the error in the usual level. */
  score(since: number, until: number): number;
  /** How far the measure has gone in the direction of `sign`. 1 is the least change that is worth an alert. */
  change(sign: number, since: number, until: number): number;
}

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

/** The first `known` days are the calibration's, and the rest are watched. */
export function stepsOf(measure: Measure, days: readonly Day[], known: number, expectation: Expectation): Steps {
  const { residuals, whiten, levelVariance, expected, yearRound, knowsSeasons } = expectation;
  const errors = whiten(residuals);
  const estimates = residuals.slice(known).map((_, offset) => {
    const since = known + offset;
    let [products, information] = [0, 0];
    return whiten(Array<number>(residuals.length - since).fill(1), since).map((shape, index) => {
      products += shape * errors[since + index];
      information += shape ** 2;
      return { size: products / information, information };
    });
  });
  const estimate: Steps["estimate"] = (since, until) => estimates[since - known][until - since];
  return {
    estimate,
    score(since, until) {
      const { size, information } = estimate(since, until);
      return size / Math.sqrt(1 / information + levelVariance);
    },
    change(sign, since, until) {
      const changes = [expected, yearRound].map((usual) => {
        const means = meansOver(days, usual, since, until);
        return (sign * (means.observed - means.expected)) / leastChange(measure, means.expected);
      });
      return Math.min(...changes) / (measure.isInput && !knowsSeasons ? UNKNOWN_SEASONS : 1);
    },
  };
}
