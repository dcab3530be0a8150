import { expect, test } from "vitest";
import { mean, quantile, variance } from "../statistics.ts";
import { visitsOf } from "../testing/timeline.ts";

/** About 20,000 draws, for the same patients whatever the distribution. */
const draws = (duration: string): number[] =>
  visitsOf(
    `
    arrivals: { perHour: 120 }
    process: { delay: x, duration: { ${duration} } }`,
    { days: 7 },
  ).map(({ arrival, departure }) => departure - arrival);

const largestGap = (a: number[], b: number[]): number => Math.max(...a.map((value, row) => Math.abs(value - b[row])));

test("a normal duration has its mean and spread, and is cut off at 0", () => {
  const minutes = draws("normal: { mean: 50, sd: 5 }, factor: 2");
  expect(mean(minutes)).toBeCloseTo(100, 0);
  expect(Math.sqrt(variance(minutes))).toBeCloseTo(10, 0);
  const cut = draws("normal: { mean: 5, sd: 10 }");
  expect(Math.min(...cut)).toBe(0);
  expect(mean(cut.map((value) => Number(value === 0)))).toBeCloseTo(0.3085, 2);
});

test("an empirical duration interpolates, at the same quantile as any other distribution", () => {
  const shares = draws("uniform: { min: 0, max: 1000 }").map((value) => value / 1000);
  const expected = shares.map(
    (p) => 2 * (p < 0.001 ? 1000 * p : p < 0.9 ? 1 + (p - 0.001) * 10 : 50 + (p - 0.9) * 500),
  );
  const minutes = draws("empirical: { shares: [0, 0.001, 0.9, 0.9, 1], minutes: [0, 1, 9.99, 50, 100], scale: 2 }");
  expect(largestGap(minutes, expected)).toBeLessThan(0.001);
  expect(quantile(minutes, 0.5)).toBeCloseTo(12, 0);
});

test("an empirical duration takes its list from nested tables", () => {
  const visits = visitsOf(`
    arrivals: { times: [{ at: 0, acuity: 1 }, { at: 1, acuity: 2 }, { at: 600, acuity: 2 }] }
    patients: { acuity: { shares: { 1: 0.5, 2: rest } } }
    process:
      delay: x
      duration:
        empirical:
          shares: [0, 1]
          minutes: { by: acuity, values: [[5, 5], { by: hour, values: { 08:00-20:00: [7, 7], other: [9, 9] } }] }`);
  expect(visits.map(({ departure }) => departure)).toEqual([5, 10, 607]);
});

test("the factor comes first, then the offset, then the cap, and nothing is below 0", () => {
  const expected = draws("exponential: { mean: 30 }").map((value) => Math.min(90, Math.max(0, 2 * value - 20)));
  expect(largestGap(draws("exponential: { mean: 30 }, factor: 2, offset: -20, max: 90"), expected)).toBeLessThan(0.001);
  expect(largestGap(draws("fixed: 5, max: 0"), draws("fixed: 0"))).toBe(0);
});

test.each([2, 3, 4])("the table for the gamma shape %i agrees with the shape just beside it", (shape) => {
  const [tabled, exact] = [shape, shape + 1e-10].map((own) => draws(`gamma: { scale: 20000, shape: ${own} }`));
  expect(Math.max(...tabled.map((value, row) => (Math.abs(value - exact[row]) - 2e-4) / value))).toBeLessThan(1e-7);
});

test.each([
  ["empirical: { shares: [0, 0.5], minutes: [1, 2] }", "must begin with 0 and end with 1"],
  ["empirical: { shares: [0, 0.6, 0.5, 1], minutes: [1, 2, 3, 4] }", "0.5 follows 0.6"],
  ["empirical: { shares: [0, 1], minutes: [1, 2, 3] }", "give 2 numbers"],
  ["empirical: { shares: [0, 1], minutes: [2, 1] }", "1 follows 2"],
  ["empirical: { shares: [0, 1], minutes: [-1, 1] }", "must lie between 0 and"],
  ["normal: { mean: 5, sd: -1 }", "must lie between 0 and"],
  ["fixed: 1, max: -1", "must lie between 0 and"],
  ["fixed: 1, recorded: [departure, decision]", "the earlier first"],
  ["recorded: [decision, departure]", "give exactly one of"],
])("%s is refused with its line", (duration, message) => {
  expect(() => draws(duration)).toThrow(new RegExp(`line 4 .*${message}`));
});
