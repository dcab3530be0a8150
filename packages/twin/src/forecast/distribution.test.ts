import { expect, it } from "vitest";
import { chanceAbove, quantilesOf } from "./distribution.ts";
import { pinballLoss } from "./scores.ts";

it("is Poisson where the variance equals the mean", () => {
  const moments = { mean: 2, variance: 2 };
  expect(chanceAbove("arrivals", moments, 2)).toBeCloseTo(1 - 5 * Math.exp(-2), 9);
  expect(quantilesOf("arrivals", moments, [0.05, 0.5, 0.95])).toEqual([0, 2, 5]);
});

it("is geometric, or binomial, at their variances", () => {
  expect(chanceAbove("census", { mean: 3, variance: 12 }, 4.5)).toBeCloseTo(0.75 ** 5, 6);
  expect(chanceAbove("boarding", { mean: 2, variance: 1 }, 2)).toBeCloseTo(5 / 16, 9);
});

it("is close to normal for a large census", () => {
  const [low, median, high] = quantilesOf("census", { mean: 2000, variance: 900 }, [0.05, 0.5, 0.95]);
  expect([low, median, high].map(Math.round)).toEqual([1951, 2000, 2049]);
});

it("is exponential for a wait whose deviation equals its mean", () => {
  const moments = { mean: 30, variance: 900 };
  expect(quantilesOf("doorToDoctor", moments, [0.5])[0]).toBeCloseTo(30 * Math.LN2, 6);
  expect(chanceAbove("doorToDoctor", moments, 60)).toBeCloseTo(Math.exp(-2), 9);
});

it.each(["arrivals", "census", "doorToDoctor"])("gives finite quantiles of %s for an empty department", (quantity) => {
  for (const value of quantilesOf(quantity, { mean: 0, variance: 0 })) expect(value).toBeCloseTo(0, 6);
  expect(chanceAbove(quantity, { mean: 0, variance: 0 }, 1)).toBe(0);
});

it("scores a forecast without spread at half its error", () => {
  expect(pinballLoss(new Array(19).fill(10), 14)).toBeCloseTo(2, 9);
});
