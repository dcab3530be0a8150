import {
  DAY,
  emptyVisit,
  HOUR,
  instantOf,
  mean,
  parseDay,
  sum,
  UTC,
  uniformStream,
  VisitTableBuilder,
  weekdayOf,
} from "@edtwin/sim";
import { describe, expect, it } from "vitest";
import { forecast } from "../testing/forecast.ts";

const FIRST = parseDay("2021-01-01");

/** Poisson arrivals at `rate(day, hour)` on the zone's clock. */
function arrivalsAt(rate, days, zone = UTC) {
  const [builder, draw, unknown] = [new VisitTableBuilder(), uniformStream(1, 0), emptyVisit()];
  for (let day = FIRST; day < FIRST + days; day++) {
    for (let hour = 0; hour < 24; hour++) {
      const gap = () => -Math.log(draw()) / rate(day, hour);
      for (let share = gap(); share < 1; share += gap()) {
        const arrival = instantOf(zone, day * DAY + (hour + share) * HOUR);
        builder.add({ ...unknown, arrival, departure: arrival + 60 });
      }
    }
  }
  return builder.finish();
}

const forecastOn = (visits, date, rest = {}, time = "00:00") =>
  forecast(visits, { at: `${date} ${time}`, hours: 24, quantities: ["arrivals"] }, rest).findings.curves.arrivals;
const totalOf = (curve) => sum(curve.map(({ mean }) => mean));
const dayTotal = (rate, date) => sum(Array.from({ length: 24 }, (_, hour) => rate(parseDay(date), hour)));

describe("arrivals over three years", () => {
  const holidays = new Map(
    Array.from({ length: 30 }, (_, index) => [FIRST + 20 + 37 * index, `holiday ${index % 10}`]),
  );
  const rate = (day, hour) =>
    (hour >= 9 && hour < 21 ? 14 : 4) *
    (weekdayOf(day) === 0 ? 1.2 : 1) *
    (1 + 0.15 * Math.cos((2 * Math.PI * day) / 365.25)) *
    1.06 ** ((day - FIRST) / 365) *
    (holidays.has(day) ? 0.7 : holidays.has(day - 1) ? 1.15 : 1);
  const visits = arrivalsAt(rate, 1090);

  it.each([
    ["a Monday in summer", "2023-07-10"],
    ["a Thursday in winter", "2023-12-07"],
    ["a holiday", "2023-11-23"],
    ["the day after", "2023-11-24"],
  ])("follow the true rate on %s", (_, date) => {
    expect(Math.abs(totalOf(forecastOn(visits, date, { holidays })) / dayTotal(rate, date) - 1)).toBeLessThan(0.05);
  });

  it("miss a holiday that is not stated", () => {
    expect(totalOf(forecastOn(visits, "2023-11-23")) / dayTotal(rate, "2023-11-23")).toBeGreaterThan(1.3);
  });

  it("are shared between two hours from an origin that is not on the hour", () => {
    const [early, astride, late] = forecastOn(visits, "2023-07-11", { holidays }, "07:15").map(({ mean }) => mean);
    expect(astride / (0.75 * early + 0.25 * late)).toBeCloseTo(1, 1);
  });

  it("vary as a Poisson count does, where the rate is known", () => {
    expect(
      mean(forecastOn(visits, "2023-07-11", { holidays }).map(({ mean, variance }) => variance / mean)),
    ).toBeCloseTo(1, 1);
  });
});

it("follows a new level within weeks", () => {
  const rate = (day) => (day >= parseDay("2021-09-01") ? 13 : 10);
  const visits = arrivalsAt(rate, 290);
  expect(totalOf(forecastOn(visits, "2021-08-31")) / 240).toBeCloseTo(1, 1);
  expect(totalOf(forecastOn(visits, "2021-09-22")) / 312).toBeCloseTo(1, 1);
});

it("keeps to the wall clock when it changes, and to a department's closing hours", () => {
  const zone = { changes: [parseDay("2021-03-28") * DAY + HOUR], offsets: [60, 120] };
  const visits = arrivalsAt((day, hour) => (hour >= 8 && hour < 20 && weekdayOf(day) !== 5 ? 10 : 1e-9), 100, zone);
  const openHours = (date) => forecastOn(visits, date, { zone }).flatMap(({ mean }, hour) => (mean > 1 ? [hour] : []));
  const from = (first) => Array.from({ length: 12 }, (_, hour) => first + hour);
  expect(openHours("2021-03-26")).toEqual(from(8));
  expect(openHours("2021-03-27")).toEqual([]);
  // This day has 23 hours, so 08:00 comes seven hours after midnight.
  expect(openHours("2021-03-28")).toEqual(from(7));
});

it("is not misled by weeks that are missing from the export", () => {
  const visits = arrivalsAt((day) => (day >= FIRST + 60 && day < FIRST + 90 ? 1e-9 : 10), 100);
  expect(totalOf(forecastOn(visits, "2021-04-07")) / 240).toBeCloseTo(1, 1);
});
