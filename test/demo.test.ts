import { expect, test } from "vitest";
import { workplace } from "./cli.ts";

test("the demo ends in levers that are within 25% or two minutes of their true effects", async () => {
  const { model, verdict, advice } = await workplace().json("demo");
  expect([model.name, verdict.level]).toEqual(["general", "fits"]);
  const known = advice.levers.filter(({ trueDifference }) => trueDifference !== null);
  expect(known.map(({ changes }) => changes[0])).toEqual(
    expect.arrayContaining(["durations.boarding-25%", "staff.senior+1@16-24", "staff.junior+1@16-24"]),
  );
  for (const { name, difference, trueDifference } of known)
    expect(Math.abs(difference - trueDifference), name).toBeLessThan(Math.max(2, 0.25 * Math.abs(trueDifference)));
});
