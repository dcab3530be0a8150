import { expect, test } from "vitest";
import { nextInBatch } from "../batch.ts";
import { dot, mean } from "../numerics/vectors.ts";
import { normal, seededRandom, uniform } from "../random.ts";
import { assess } from "./assessment.ts";
import { startRanging, tellRanging } from "./ranging.ts";

const SPACE = Array.from({ length: 4 }, () => ({ min: 0, max: 1, typical: 0.5 }));
const [BLOCKS, SIZE, NOISE] = [20, 12, 0.02];

/** The data see the first parameter, and the sum of the next two. The last has no effect. A probe sees the second. */
function rangesFor(seed, slopes = undefined) {
  const random = seededRandom(seed);
  const truth = [0.2 + 0.6 * uniform(random), uniform(random), uniform(random), uniform(random)];
  const signal = ([a, b, c]) => Array.from({ length: SIZE }, (_, index) => [a, b + c][index] ?? 0);
  const blocks = Array.from({ length: BLOCKS }, () =>
    signal(truth).map((value) => value + NOISE * Math.sqrt(BLOCKS) * normal(random)),
  );
  const observed = (kept) => kept[0].map((_, index) => mean(kept.map((block) => block[index])));
  const evaluate = ({ point, extra, effort }) => {
    const residualsOf = (kept) => observed(kept).map((value, index) => signal(point)[index] - value);
    const residuals = residualsOf(blocks).map((value) => value + (effort < 1 ? 0.5 * NOISE * normal(random) : 0));
    const jackknife =
      extra === "jackknife" ? blocks.map((_, block) => residualsOf(blocks.toSpliced(block, 1))) : undefined;
    return {
      fitness: dot(residuals, residuals),
      residuals,
      jackknife,
      probes: { noise: [uniform(random)], second: [point[1]] },
    };
  };
  const [first, total] = observed(blocks);
  const ranging = startRanging(
    SPACE,
    [first, total / 2, total / 2, 0.5].map((value) => Math.min(1, Math.max(0, value))),
    seed,
    [],
    { slopes, slopeEffort: 0.5 },
  );
  let trials = 0;
  for (let trial = nextInBatch(ranging.batch); trial; trial = nextInBatch(ranging.batch), trials++)
    tellRanging(ranging, SPACE, evaluate(trial));
  return { truth, trials, ...ranging.trust };
}

const runs = Array.from({ length: 80 }, (_, seed) => rangesFor(seed));

test("a parameter that the data see has the range of normal theory", () => {
  expect(mean(runs.map(({ axes }) => axes[0].high - axes[0].low)) / (2 * 1.73 * NOISE)).toBeCloseTo(1.05, 0.6);
  expect(runs.filter(({ axes }) => !axes[0].isDetermined)).toEqual([]);
});

test("wide bounds do not make a wide range determined", () => {
  const draws = Array.from({ length: 101 }, (_, index) => [0.4 + index / 1000]);
  const within = (min, max) => assess([{ min, max, typical: 1, scale: "log" }], draws).axes[0].isDetermined;
  expect([within(0.1, 10), within(0.001, 1000)]).toEqual([true, false]);
});

test("the ranges hold the truth nine times in ten", () => {
  const coverage = mean(
    runs.flatMap(({ axes, truth }) =>
      axes.map(({ low, high }, axis) => Number(low <= truth[axis] && truth[axis] <= high)),
    ),
  );
  expect(coverage).toBeGreaterThan(0.83);
  expect(coverage).toBeLessThan(0.96);
});

test("noisy slopes do not make a parameter without effect look determined", () => {
  expect(mean(runs.map(({ axes }) => Number(axes[3].isDetermined)))).toBeLessThan(0.03);
});

test("two parameters seen only as a sum trade off, and the probe that would part them is named", () => {
  const middling = runs.filter(({ truth }) => Math.abs(truth[1] + truth[2] - 1) < 0.3);
  for (const { tradeOffs, axes, ensemble, truth } of middling) {
    expect(tradeOffs[0]).toEqual({ axes: [1, 2], correlation: expect.closeTo(-1, 0.7) });
    expect([axes[1].remedy?.probe, axes[2].remedy?.probe]).toEqual(["second", "second"]);
    expect(Math.max(...ensemble.map(([, b, c]) => Math.abs(b + c - truth[1] - truth[2])))).toBeLessThan(0.15);
  }
  expect(middling.length).toBeGreaterThan(20);
});

test("a search's own slopes spare the trials along the axes, and give ranges as wide", () => {
  // The last residual stands for the penalty of an anchored search.
  const slopes = [0, 1, 1, -1].map((seen) => Array.from({ length: SIZE + 1 }, (_, index) => Number(index === seen)));
  const steered = runs.map((_, seed) => rangesFor(seed, slopes));
  const width = (own, axis) => mean(own.map(({ axes }) => axes[axis].high - axes[axis].low));
  for (const axis of SPACE.keys()) expect(width(steered, axis) / width(runs, axis)).toBeCloseTo(1, 1);
  const fewest = (own) => Math.min(...own.map(({ trials }) => trials));
  expect(fewest(runs) - fewest(steered)).toBe(1 + 2 * SPACE.length);
});

test("a member is not passed for erring the way that its few weeks do", () => {
  // The weeks of every short trial have residuals that are 1 too low, so a higher first parameter fits them better.
  const whole = ([first]) => [first - 0.5, 0.05];
  const evaluate = ({ point, effort = 1, extra }) => {
    const residuals = whole(point).map((value, index) => (effort < 1 && index === 0 ? value - 1 : value));
    const jackknife =
      extra === "jackknife" ? [-0.2, 0, 0.2].map((noise) => [residuals[0] + noise, residuals[1]]) : undefined;
    return { fitness: dot(residuals, residuals), residuals, jackknife };
  };
  const settings = { isBrief: true, slopeEffort: 0.1, ensembleSize: 16, memberTolerance: 1 };
  const ranging = startRanging(SPACE, [0.5, 0.5, 0.5, 0.5], 1, [], settings);
  for (let trial = nextInBatch(ranging.batch); trial; trial = nextInBatch(ranging.batch))
    tellRanging(ranging, SPACE, evaluate(trial));
  const { axes, ensemble } = ranging.trust;
  expect([axes[0].high > 0.6, ensemble.length]).toEqual([true, 16]);
  for (const [first] of ensemble) expect(Math.abs(first - 0.5)).toBeLessThan(0.051);
});
