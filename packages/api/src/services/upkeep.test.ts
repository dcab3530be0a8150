import { parseModel } from "@edtwin/sim";
import { afterAll, beforeAll, expect, test } from "vitest";
import { sampleOf } from "../../../sim/src/testing/sample.ts";
import { alertsAt, setAlerts } from "../store/alerts.ts";
import { loadVisits } from "../store/datasets.ts";
import { loadDepartmentVisits } from "../store/department-visits.ts";
import { addDepartment, claimUpkeep } from "../store/departments.ts";
import { CLINIC } from "../testing/fixtures.ts";
import { storeVisits } from "../testing/populated-department.ts";
import { newHospital, startTestServer } from "../testing/test-server.ts";
import { Scope } from "./scope.ts";
import { takeSnapshot } from "./snapshots.ts";

const minute = (count) => new Date(Date.UTC(2024, 0, 1, 0, count));
let now = minute(0);
let server;
let scope;
let departments;
beforeAll(async () => {
  server = await startTestServer({ clock: () => now });
  scope = new Scope(server.backend, { hospitalId: (await newHospital(server)).id, keyId: null });
  departments = await Promise.all(["A", "B", "C"].map((name) => scope.ask(addDepartment, { name, timezone: "UTC" })));
});
afterAll(() => server.close());

test("each department is kept up once a minute by one server, and taken over when that one dies", async () => {
  const other = await startTestServer({ clock: () => now, databaseUrl: server.databaseUrl });
  const together = async () => (await Promise.all([server.upkeep(), other.upkeep()])).reduce((a, b) => a + b);
  expect([await together(), await together()]).toEqual([3, 0]);
  now = minute(1);
  await claimUpkeep(server.store, now, minute(11));
  expect(await together()).toBe(2);
  now = minute(11);
  expect(await together()).toBe(3);
  await other.close();
});

test("an alert is raised once, renews its message, and is resolved when its condition ends", async () => {
  const { id } = departments[0];
  const set = (at, ...conditions) =>
    scope.ask(
      setAlerts,
      id,
      "drift",
      conditions.map(([subject, message]) => ({ subject, message, since: minute(at) })),
      minute(at),
    );
  const at = async (count) => (await scope.ask(alertsAt, id, minute(count))).map(({ message }) => message);
  await Promise.all([set(1, ["volume", "Up 5%"]), set(1, ["volume", "Up 5%"])]);
  await set(2, ["volume", "Up 9%"], ["mix", "Sicker"]);
  await set(3, ["mix", "Sicker"]);
  expect([await at(0), await at(1), await at(2), await at(3)]).toEqual([
    [],
    ["Up 9%"],
    ["Up 9%", "Sicker"],
    ["Sicker"],
  ]);
});

test("a snapshot holds the visits of its span, and stays as it is", async () => {
  const department = departments[1];
  const { table } = sampleOf(parseModel(CLINIC), { days: 3, seed: 1 });
  await expect(takeSnapshot(scope, department)).rejects.toThrow("no visits yet");
  await scope.ask(storeVisits, department.id, table);
  expect(
    (await scope.ask(loadDepartmentVisits, department.id, { from: table.arrival[5], before: table.arrival[9] }))
      .arrival,
  ).toEqual(table.arrival.slice(5, 9));
  const snapshot = await takeSnapshot(scope, department);
  expect((await takeSnapshot(scope, department)).id).toBe(snapshot.id);
  await scope.ask(storeVisits, department.id, table, "more");
  expect(await scope.ask(loadVisits, snapshot)).toEqual(table);
});
