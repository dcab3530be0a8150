import { mean, parseModel, variance } from "@edtwin/sim";
import { expect, test } from "vitest";
import { sampleOf, totals } from "../../../sim/src/testing/sample.ts";
import { modelOf } from "../../../sim/src/testing/timeline.ts";
import { fitArrivals } from "./arrivals.ts";

test("fitted arrivals have the data's daily and weekly variances", () => {
  const data = sampleOf(
    modelOf(
      "\nprocess: { delay: x, duration: 1 }\narrivals: { perHour: 5, factor: { by: weekday, values: { mon: 1.3, other: 1 } }, daySd: 0.12, weekSd: 0.08 }",
    ),
    { days: 2100 },
  );
  const arrivals = fitArrivals(data);
  expect(arrivals).toMatchObject({ daySd: expect.closeTo(0.12, 1.7), weekSd: expect.closeTo(0.08, 1.7) });
  const again = sampleOf(
    parseModel(JSON.stringify({ version: 1, name: "fit", arrivals, process: { delay: "x", duration: 1 } })),
    { days: 4200, seed: 2 },
  );
  for (const days of [1, 7]) {
    expect(mean(totals(again, days)) / mean(totals(data, days))).toBeCloseTo(1, 1.6);
    expect(variance(totals(again, days)) / variance(totals(data, days))).toBeCloseTo(1, 0.5);
  }
});
