import { expect, test } from "vitest";
import { gammaQuantile, normalQuantile, poissonQuantile } from "./quantiles.ts";
import { gammaCdf, logGamma } from "./special.ts";

const cdf = (shape, x) => gammaCdf(shape, x, Math.exp(shape * Math.log(x) - x - logGamma(shape)));

test("quantiles match the tables", () => {
  expect([0.001, 0.3, 0.975].map(normalQuantile)).toEqual(
    [-3.090232, -0.524401, 1.959964].map((z) => expect.closeTo(z, 5)),
  );
  // Chi-square with 1, 10 and 100 degrees of freedom.
  expect([0.5, 5, 50].map((shape) => 2 * gammaQuantile(0.95, shape))).toEqual(
    [3.841459, 18.307038, 124.342113].map((x) => expect.closeTo(x, 5)),
  );
  expect([0.1, 0.5, 0.99].map((p) => poissonQuantile(p, 3))).toEqual([1, 3, 8]);
  expect(poissonQuantile(0.5, 4000)).toBe(4000);
  expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 12);
});

test("the gamma quantile inverts its distribution over all allowed shapes", () => {
  for (const shape of [0.05, 0.25, 1, 3.7, 40, 1000]) {
    for (const p of [1e-10, 1e-4, 0.2, 0.7, 0.9999, 1 - 1e-10]) {
      expect(cdf(shape, gammaQuantile(p, shape)) / p).toBeCloseTo(1, 6);
    }
  }
});

test("a whole shape's finite sum agrees with the series for a shape next to it", () => {
  for (const shape of [1, 2, 4, 10]) {
    for (const x of [0.01, 0.26, 1, 3].map((share) => share * shape)) {
      expect(cdf(shape, x) / cdf(shape + 1e-11, x)).toBeCloseTo(1, 8);
    }
  }
});
