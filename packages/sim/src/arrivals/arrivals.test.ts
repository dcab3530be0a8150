import { expect, test } from "vitest";
import { DAY, parseDay, weekdayOf } from "../local-time.ts";
import { simulateReplication } from "../simulation.ts";
import { sum, variance } from "../statistics.ts";
import { sampleOf, totals } from "../testing/sample.ts";
import { modelOf } from "../testing/timeline.ts";
import { emptyVisit, VisitTableBuilder } from "../visits.ts";
import { FIRST_GENERATED_DAY } from "./dates.ts";
import { buildReplay } from "./replay.ts";

const arriving = (arrivals, days, rest = "") =>
  sampleOf(modelOf(`\narrivals: ${arrivals}\n${rest}\nprocess: { delay: x, duration: 1 }`), { days });

const arrivalsByHour = ({ table, days }) =>
  Array.from(
    { length: 24 },
    (_, hour) => table.arrival.filter((at) => Math.floor((at % DAY) / 60) === hour).length / days,
  );

const STEP = "perHour: { by: hour, values: { 08:00-20:00: 12, other: 0.5 } }";

test("Poisson arrivals follow a change of rate at once, and paper 2's generator lags it", () => {
  const exact = arriving(`{ ${STEP} }`, 700);
  expect(arrivalsByHour(exact)[8]).toBeCloseTo(12, 0);
  expect(variance(totals(exact, 1)) / 150).toBeCloseTo(1, 0.6);
  const lagging = arrivalsByHour(arriving(`{ ${STEP}, generator: previous-rate }`, 700));
  expect(lagging[8]).toBeLessThan(4);
  expect(lagging[19]).toBeCloseTo(12, 0);
});

test("rates by acuity and weekday, and attributes in a chain, give their shares", () => {
  const sample = arriving(
    "{ perHour: { by: acuity, values: { 2: { by: weekday, values: { sat: 10, other: 0 } }, 4: 5 } } }",
    140,
    `patients:
  group: { shares: { stroke: { by: acuity, values: [0.5, 0] }, other: rest } }
  outcome: { shares: { admitted: 0.8 * (group == 'stroke'), discharged: rest } }`,
  );
  const urgent = sample.ofAcuity(2);
  expect(urgent.size / (20 * 240)).toBeCloseTo(1, 1);
  expect(urgent.share((row) => weekdayOf(Math.floor(sample.table.arrival[row] / DAY)) === 5)).toBe(1);
  expect([urgent, sample.ofAcuity(4)].map((group) => group.share((row) => sample.table.outcome[row] === 1))).toEqual([
    expect.closeTo(0.4, 1.5),
    0,
  ]);
});

test("a replay warms up on the days before, or on borrowed ones, and scores only its own", () => {
  const { table, zone } = arriving("{ perHour: 2 }", 21);
  const perDay = totals({ table }, 1);
  const range = { first: FIRST_GENERATED_DAY + 7, last: FIRST_GENERATED_DAY + 13 };
  const [real, borrowed] = [true, false].map((isUsable) => buildReplay(table, zone, range, () => isUsable));
  expect(real.times).toHaveLength(sum(perDay.slice(5, 15)));
  expect(borrowed.times).toHaveLength(sum([12, 13, 7, 8, 9, 10, 11, 12, 13, 7].map((day) => perDay[day])));
  expect(simulateReplication(modelOf("\nprocess: { delay: x, duration: 3000 }"), { replays: [real] }, 0).patients).toBe(
    sum(perDay.slice(7, 14)),
  );
});

test("rosters keep to the wall clock across a clock change, and durations to elapsed time", () => {
  const day = parseDay("2024-03-31");
  const zone = { changes: [day * DAY + 60], offsets: [60, 120] };
  const builder = new VisitTableBuilder();
  builder.add({ ...emptyVisit(), arrival: day * DAY });
  const replays = [buildReplay(builder.finish(), zone, { first: day, last: day }, () => true)];
  const model = modelOf(`
    resources: { doctor: { capacity: { by: hour, values: { 08:00-16:00: 1, other: 0 } } } }
    process: { task: x, needs: doctor, duration: 10, records: doctor }`);
  // From 01:00 to 08:00 on the wall is six hours that night.
  expect(simulateReplication(model, { replays }, 0).all).toMatchObject({ meanDoorToDoctor: 360, meanStay: 370 });
});
