import fc from "fast-check";
import { expect, test } from "vitest";
import { distance } from "../space.ts";
import { bowl, SPACE, viaJson } from "../testing/problems.ts";
import { candidatesOf } from "./candidates.ts";
import { advance, begin, trialsAsked } from "./machine.ts";
import { splitDays } from "./periods.ts";
import { makePlan } from "./plan.ts";
import { readState } from "./state.ts";

const planOf = (options) => makePlan(SPACE, { thresholds: { test: 1, validation: 1 }, ...options });

/** `pick` chooses which outstanding requests are answered next. */
function calibrate(plan, problem = bowl, pick = (outstanding) => outstanding) {
  let { state, requests } = begin(plan);
  const asked = [...requests];
  const answered = new Map();
  while (state.stage !== "finished") {
    expect(state.outstanding.length).toBeLessThanOrEqual(plan.window);
    for (const request of pick(state.outstanding.filter(({ id }) => !answered.has(id))))
      answered.set(request.id, problem(request));
    const results = state.outstanding.flatMap(({ id }) =>
      answered.has(id) ? [{ id, outcome: answered.get(id) }] : [],
    );
    ({ state, requests } = advance(readState(viaJson(state)), results.reverse()));
    asked.push(...requests);
  }
  return viaJson({ state, asked });
}

test("the order and the batching of results change nothing", () => {
  const plan = planOf({ protocol: "paper", budget: 90, window: 7 });
  const inOrder = calibrate(plan);
  const anyOrder = (choices) => {
    const pick = (open) => [open[choices.next().value % open.length]];
    expect(calibrate(plan, bowl, pick)).toEqual(inOrder);
  };
  fc.assert(fc.property(fc.infiniteStream(fc.nat(6)), anyOrder), { seed: 1, numRuns: 4 });
});

test("the paper's protocol has 30 starts apart from each other, 10 on validation and 5 to choose from", () => {
  const { state, asked } = calibrate(planOf({ protocol: "paper", budget: 600 }));
  const starts = state.searches.map(({ setup }) => setup.start);
  const checks = (split) => asked.filter((request) => request.purpose === "check" && request.split === split);
  expect([starts.length, checks("test").length, checks("validation").length, candidatesOf(state).length]).toEqual([
    30, 30, 10, 5,
  ]);
  expect(
    Math.min(...starts.flatMap((a, index) => starts.slice(0, index).map((b) => distance(a, b)))),
  ).toBeGreaterThanOrEqual(0.15);
  expect(state.skippedStarts).toBeGreaterThan(0);
  expect(candidatesOf(state)[0].checks.test.fitness).toBe(
    Math.min(...state.searches.map(({ checks }) => checks.test.fitness)),
  );
  expect(trialsAsked(state)).toBeLessThanOrEqual(600);
});

test("it starts again while none passes on the test data and the budget lasts, but never for the validation data", () => {
  const failingOn = (split) => (request) => (request.split === split ? { fitness: 5 } : bowl(request));
  const plan = planOf({ solver: "descent", budget: 300 });
  const [passing, badTest, badValidation] = [undefined, "test", "validation"].map((split) =>
    calibrate(plan, failingOn(split)),
  );
  expect(badTest.state.searches.length).toBeGreaterThan(passing.state.searches.length);
  expect(trialsAsked(badTest.state)).toBeLessThanOrEqual(300);
  expect(candidatesOf(badTest.state)).toMatchObject([{ passedTest: false }]);
  expect(badValidation.asked).toEqual(passing.asked);
  expect(candidatesOf(badValidation.state)).toMatchObject([
    { point: candidatesOf(passing.state)[0].point, passedValidation: false },
  ]);
});

test("a state from a later format is refused", () => {
  expect(() => readState({ ...begin(planOf()).state, version: 2 })).toThrow("format 2");
});

test("by default the latest weeks validate, and stated days stay as they are", () => {
  const days = Array.from({ length: 365 }, (_, day) => day);
  const ends = (stated) => Object.values(splitDays(days, stated, "default", 1)).map((own) => [own[0], own.at(-1)]);
  expect(ends({})).toEqual([
    [0, 252],
    [253, 308],
    [309, 364],
  ]);
  expect(ends({ train: days.slice(0, 345) })).toEqual([
    [0, 344],
    [345, 354],
    [355, 364],
  ]);
});

test.each([60, 150, 400, 700])(
  "a limit of %i on the cost is kept, and the run still ends with a candidate",
  (limit) => {
    const costs = { train: 1, test: 2, validation: 3, leastEffort: 0.5, limit };
    const { state, asked } = calibrate(planOf({ solver: "annealing", budget: 1000, costs }));
    const spent = asked.reduce((sum, { split, effort = 1 }) => sum + costs[split] * effort, 0);
    expect(spent).toBeLessThanOrEqual(limit);
    expect(spent).toBeGreaterThan(0.6 * limit);
    expect(state.isCapped).toBe(true);
    expect(candidatesOf(state)[0].checks.test.fitness).toBeLessThan(
      bowl({ point: state.searches[0].setup.start }).fitness,
    );
    expect(asked.some(({ purpose }) => purpose === "ranges")).toBe(limit >= 400);
  },
);

test("an anchor gives the optimum of ridge regression, and no reported score has its penalty", () => {
  const space = [0, 1].map(() => ({ min: 0, max: 1, typical: 0.2 }));
  const [slopes, weight] = [[1, 0.1], 0.04];
  const problem = ({ point }) => {
    const residuals = point.map((at, axis) => slopes[axis] * (at - 0.8));
    return { fitness: residuals[0] ** 2 + residuals[1] ** 2, residuals };
  };
  const plan = makePlan(space, { thresholds: { test: 1, validation: 1 }, anchor: { point: [0.2, 0.2], weight } });
  const [best] = candidatesOf(calibrate(plan, problem).state);
  const ridge = slopes.map((slope) => (slope ** 2 * 0.8 + weight * 0.2) / (slope ** 2 + weight));
  expect(best.point).toEqual(ridge.map((at) => expect.closeTo(at, 2)));
  expect(best.checks.train.fitness).toBe(problem(best).fitness);
});

test("a guessed search that has come to rest hands its slopes to the ranges, and one that was cut short does not", () => {
  const guesses = [[0.5, 0.5, 0.4]];
  const askedFor = (options, purpose) =>
    calibrate(planOf({ guesses, ...options })).asked.filter((request) => request.purpose === purpose).length;
  // The bowl has no jackknife, so the ranges end after their first batch.
  expect([200, 10].map((budget) => askedFor({ budget }, "ranges"))).toEqual([1, 2 + 2 * SPACE.length]);
  expect(askedFor({ budget: 200, isBrief: true }, "trial")).toBeLessThan(askedFor({ budget: 200 }, "trial"));
});
