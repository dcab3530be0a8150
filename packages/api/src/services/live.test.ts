import { namedZone } from "@edtwin/records/settings";
import { syntheticVisits } from "@edtwin/twin";
import { afterAll, beforeAll, expect, test } from "vitest";
import { loadDepartmentVisits } from "../store/department-visits.ts";
import { sql } from "../testing/fixtures.ts";
import { newHospital, startTestServer } from "../testing/test-server.ts";

/** The evening before the clocks go forward in Adelaide, whose hours begin at half past in UTC. */
const START = Date.parse("2025-10-04T18:40+09:30") / 60_000;
const TIMEZONE = "Australia/Adelaide";
let minutes = START;
let server;
let hospital;
let id;
beforeAll(async () => {
  server = await startTestServer({ clock: () => new Date(60_000 * minutes), workers: 1 });
  hospital = await newHospital(server);
  ({ id } = await hospital.query(
    `mutation { createSyntheticDepartment(input: { name: "Demo", timezone: "${TIMEZONE}" }) { id } }`,
  ));
});
afterAll(() => server.close());

async function statusAfter(wait) {
  minutes += wait;
  await server.upkeep();
  const fields =
    "census feedAgeMinutes alerts { kind message } forecast { originLabel present { census } levels { chance } }";
  return (await hospital.query(`{ department(id: "${id}") { status { ${fields} } } }`)).status;
}

test("a synthetic department follows the clock, catches up after a pause, and takes no real visits", async () => {
  for (const wait of [0, 7, 5 * 1440]) {
    const { census, feedAgeMinutes, alerts, forecast } = await statusAfter(wait);
    expect([census > 5, feedAgeMinutes < 30, alerts, forecast]).toEqual([true, true, [], null]);
  }
  const from = START - 30 * 1440;
  const stored = await server.store.forHospital(hospital.id, (tenant) => loadDepartmentVisits(tenant, id, { from }));
  const expected = syntheticVisits(from, minutes, namedZone(TIMEZONE, from, minutes));
  for (const name of ["arrival", "doctor", "departure", "outcome"])
    expect([...stored[name]]).toEqual([...expected[name]]);
  await expect(hospital.feedFile(id, "arrival,departure")).rejects.toThrow("synthetic");
});

test("a calibrated department gets one forecast an hour, and an alert while it is likely to pass a level", async () => {
  const setLevel = (census) =>
    hospital.query(`mutation { updateDepartment(id: "${id}", input: { levels: { census: ${census} } }) { id } }`);
  const run = await hospital.query(
    `mutation { calibrateDepartment(id: "${id}", input: { builtInModel: "example", budget: 1 }) { id } }`,
  );
  await hospital.ended(run.id);
  await setLevel(10);
  const first = await statusAfter(1);
  expect(first.forecast.originLabel).toBe("Thu 19:00");
  expect(first.alerts).toContainEqual({ kind: "FORECAST_LEVEL", message: expect.stringContaining("More than 10") });
  await setLevel(200);
  const second = await statusAfter(1);
  expect([
    second.alerts.filter(({ kind }) => kind === "FORECAST_LEVEL"),
    second.forecast.levels[0].chance < 0.01,
  ]).toEqual([[], true]);
  expect((await statusAfter(60)).forecast.originLabel).toBe("Thu 20:00");
  expect(await sql(server.databaseUrl, 'select "runId" from "IssuedForecast"')).toEqual([
    { runId: run.id },
    { runId: run.id },
  ]);
});
