import { normalQuantile, uniformStream } from "@edtwin/sim";
import { expect, test } from "vitest";
import { addFigures, emptySeries, outlookOf } from "./effects.ts";
import { scenarioHeadline } from "./words.ts";

const [MEMBERS, ROUNDS, TRIES] = [16, 4, 1000];

/** The truth is one more draw from the members' distribution. */
function intervals(effectOf, noise) {
  const uniform = uniformStream(1, 0);
  const normal = () => normalQuantile(uniform());
  return Array.from({ length: TRIES }, () => {
    const [effects, series] = [Array.from({ length: MEMBERS }, () => effectOf(normal())), emptySeries()];
    for (let row = 0; row < MEMBERS * ROUNDS; row++)
      addFigures(series, { meanStay: effects[row % MEMBERS] + noise * normal() });
    return { ...outlookOf(undefined, series, MEMBERS).effects[0], truth: effectOf(normal()) };
  });
}
const share = (all, isSo) => all.filter(isSo).length / all.length;

test.each([
  ["normal", (score) => 5 + score, 0.2],
  ["normal, in much noise", (score) => 5 + score, 1.5],
  ["lopsided", (score) => Math.exp(0.6 * score), 0.05],
  ["certain", () => 5, 1],
])("an effect that is %s lies in its interval about 95 times in 100", (_, effectOf, noise) => {
  const held = share(intervals(effectOf, noise), ({ low, truth, high }) => low <= truth && truth <= high);
  expect(held).toBeGreaterThan(0.9);
  expect(held).toBeLessThan(0.99);
});

test("an effect that is lopsided but always positive is mostly told from zero", () => {
  const lopsided = intervals((score) => Math.exp(0.6 * score), 0.05);
  expect(share(lopsided, ({ low }) => low > 0)).toBeGreaterThan(0.9);
});

test("saturation opens the end at which things are worse, unless both sides share it", () => {
  const series = (stay, saturating) => {
    const own = emptySeries();
    for (let row = 0; row < MEMBERS * ROUNDS; row++)
      addFigures(own, row % MEMBERS < saturating ? null : { meanStay: stay, shareGoneWithin: 50 / stay });
    return own;
  };
  const ends = (baseline, own) => outlookOf(baseline, own, MEMBERS).effects.map(({ low, high }) => [low, high]);
  const [calm, strained] = [series(100, 0), series(200, 10)];
  expect(ends(calm, strained)).toEqual([
    [100, null],
    [null, -0.25],
  ]);
  expect(ends(strained, calm)).toEqual([
    [null, -100],
    [0.25, null],
  ]);
  expect(ends(strained, strained).flat()).toEqual([0, 0, 0, 0]);
  expect(ends(calm, series(200, 15))).toEqual([]);
  expect(scenarioHeadline(outlookOf(calm, strained, MEMBERS), false, "meanStay", {})).toMatch(
    /may well saturate.*rises by at least 100 minutes/,
  );
});
