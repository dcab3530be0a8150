import { builtInModel, checkBounds, checkModel, mean, parseModel, simulate } from "@edtwin/sim";
import { expect, test } from "vitest";
import { sampleOf } from "../../../sim/src/testing/sample.ts";
import { readProfile } from "./profile.ts";

const generalFor = (sample, doctors) => parseModel(generalModel(readProfile(sample), doctors));

test.each([
  ["five levels", "reference", (visit) => visit, ["1", "2", "3", "4", "5"]],
  ["one level", "reference", (visit) => ({ ...visit, acuity: 3 }), ["3"]],
  ["some without acuity", "reference", (visit) => ({ ...visit, acuity: visit.acuity > 3 ? 0 : 2 }), ["2", "unknown"]],
  [
    "only stays",
    "reference",
    (visit) => ({ ...visit, acuity: 0, mode: -1, outcome: -1, triage: Number.NaN, doctor: Number.NaN }),
    ["unknown"],
  ],
  ["outcomes, and patients who left", "baystate", (visit) => visit, ["1", "2", "3", "4", "5"]],
])("from data with %s, it starts near the data's volume and stays", (_, source, change, levels) => {
  const sample = sampleOf(builtInModel(source), { days: 28 }, change);
  const model = generalFor(sample);
  checkModel(model);
  checkBounds(model);
  const { all, byAcuity, saturated } = simulate(model, { days: 56 });
  expect([saturated, Object.keys(byAcuity)]).toEqual([0, levels]);
  expect(all.patientsPerDay / (sample.size / 28)).toBeCloseTo(1, 1);
  expect(Math.abs(all.meanStay / mean(sample.minutes("stay")) - 1)).toBeLessThan(0.25);
  expect(all.shareLeft > 0).toBe(source === "baystate");
});

test("a small department starts with somebody always on duty", () => {
  const quiet = parseModel(builtInModel("reference").source.replace("arrivals:\n", "arrivals:\n  factor: 0.04\n"));
  const sample = sampleOf(quiet, { days: 200 }, (visit) => ({ ...visit, triage: Number.NaN, doctor: Number.NaN }));
  const { all, resources } = simulate(generalFor(sample), { days: 400 });
  expect(Math.min(resources.doctor.meanOnDuty, resources.careTeam.meanOnDuty)).toBeGreaterThan(0.99);
  expect(Math.abs(all.meanStay / mean(sample.minutes("stay")) - 1)).toBeLessThan(0.2);
});

test("stays with two humps get courses, which keep the gap between them", () => {
  const twoHumps = parseModel(`version: 1
name: two humps
arrivals: { perHour: 8 }
process:
  - { delay: consultation, duration: { gamma: { mean: 25, shape: 3 } }, records: doctor }
  - { delay: tests, chance: 0.6, duration: { gamma: { mean: 200, shape: 12 } } }`);
  const inGap = (sample) =>
    mean(sample.minutes("doctorToDeparture").map((minutes) => Number(minutes > 70 && minutes < 130)));
  const observed = sampleOf(twoHumps, { days: 28 });
  expect(inGap(observed)).toBeLessThan(0.04);
  // One Weibull distribution of the same mean and variance puts over a quarter of the patients there.
  expect(inGap(sampleOf(generalFor(observed), { days: 28 }))).toBeLessThan(0.14);
});

test("more arrivals mean longer waits", () => {
  const { source } = builtInModel("general");
  const wait = (factor) =>
    simulate(parseModel(source.replace("arrivals:\n", `arrivals:\n  factor: ${factor}\n`))).all.meanDoorToDoctor;
  expect(wait(1.15)).toBeGreaterThan(1.1 * wait(1));
});

test("stated doctors are on duty, and are not calibrated", () => {
  const model = generalFor(sampleOf(builtInModel("reference"), { days: 14 }), new Array(24).fill(12));
  expect(model.parameters.filter(({ name }) => name.startsWith("doctors"))).toEqual([]);
  expect(simulate(model).resources.doctor).toMatchObject({ meanOnDuty: 12, utilisation: expect.closeTo(0.8, 1) });
});

test("the built-in general is what the writer makes of the example", () => {
  expect(builtInModel("general").source).toBe(generalModel(exampleProfile()));
});
