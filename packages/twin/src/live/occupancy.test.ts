import { DAY, HOUR, UTC, VisitTableBuilder, visitAt } from "@edtwin/sim";
import { expect, test } from "vitest";
import { knownAt } from "../forecast/known.ts";
import { occupancyAt } from "./occupancy.ts";
import { feedTiming } from "./silence.ts";
import { syntheticVisits } from "./synthetic.ts";

const START = Date.UTC(2025, 0, 6) / 60_000;
const END = START + 60 * DAY;
const VISITS = syntheticVisits(START, END, UTC);

function only(table, keeps) {
  const builder = new VisitTableBuilder();
  for (let row = 0; row < table.length; row++) if (keeps(visitAt(table, row), row)) builder.add(visitAt(table, row));
  return builder.finish();
}

test.each([1, 10])("with one visit in %i, a quiet night is never silence, and a stop is within a day", (step) => {
  const visits = only(VISITS, (_, row) => row % step === 0);
  const waits = [];
  // Just before an arrival, the feed has been quiet for as long as it will be.
  for (const arrival of visits.arrival.filter((time) => time > END - 4 * step * DAY)) {
    const { overdueAt, lastTimestamp } = feedTiming(knownAt(visits, arrival - 0.01, arrival - 14 * DAY), UTC);
    expect(overdueAt).toBeGreaterThan(arrival);
    waits.push(overdueAt - lastTimestamp);
  }
  expect(Math.min(...waits)).toBeGreaterThanOrEqual(HOUR);
  expect(Math.max(...waits)).toBeLessThanOrEqual(step === 1 ? 6 * HOUR : DAY);
});

test("a feed that stops keeps its last counts", () => {
  const at = END - 6 * HOUR;
  const fed = knownAt(VISITS, at);
  const { counts, lastTimestamp } = occupancyAt(fed, UTC, at + 30 * DAY);
  expect(counts).toEqual({ ...occupancyAt(VISITS, UTC, at).counts, at: lastTimestamp });
  expect(counts.census).toBe(fed.departure.filter(Number.isNaN).length);
});

test("a feed of closed visits alone is not taken for an empty department", () => {
  const moments = [3, 9, 15, 21].map((hour) => END - DAY + hour * HOUR);
  const closed = moments.map((at) =>
    occupancyAt(
      only(VISITS, ({ departure }) => departure <= at),
      UTC,
      at,
    ),
  );
  for (const [index, { counts }] of closed.entries())
    expect([counts.census > 0, counts.at < moments[index]]).toEqual([true, true]);
  expect(closed.some(({ lacksOpenVisits }) => lacksOpenVisits)).toBe(true);
  expect(moments.some((at) => occupancyAt(VISITS, UTC, at).lacksOpenVisits)).toBe(false);
});
