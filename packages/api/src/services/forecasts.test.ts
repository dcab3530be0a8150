import { afterAll, beforeAll, expect, test } from "vitest";
import { clinicVisits } from "../../../twin/src/testing/clinic.ts";
import { changeDepartment } from "../store/departments.ts";
import { syntheticVisits } from "../testing/fixtures.ts";
import { storeVisits } from "../testing/populated-department.ts";
import { newHospital, startTestServer, until } from "../testing/test-server.ts";

const AT = "2024-03-01T18:00";
const OUTLOOK = `runId csvUrl usage { simulatedPatients simulatedEvaluations } outlook {
  origin times notes present { census waiting boarding } levels { quantity level chance }
  curves { quantity mean low high quantiles chanceAbove(level: 8) skill { beatsBaseline } }
  scenarios { name patientHours isDistinct }
}`;

let server;
let hospital;
let datasetId;
let runId;
beforeAll(async () => {
  server = await startTestServer();
  hospital = await newHospital(server);
  datasetId = await hospital.importFile(syntheticVisits());
  runId = (await hospital.calibrate({ datasetId, budget: 30 })).id;
});
afterAll(() => server.close());

const rowsOf = async (url) =>
  (await (await hospital.send(url)).text())
    .trim()
    .split("\n")
    .map((line) => line.split(","));
const refusalOf = async (input) =>
  (
    await hospital.post("mutation ($input: HourlyForecastInput!) { startHourlyForecast(input: $input) { id } }", {
      input,
    })
  ).errors[0].message;

test("a forecast is a run in the ledger, and a repeat comes from the cache", async () => {
  const input = {
    runId,
    at: AT,
    hours: 6,
    levels: [{ quantity: "CENSUS", level: 8 }],
    scenarios: [{ name: "Fewer", changes: ["resources.doctor-2"] }],
  };
  const { id, usage, outlook, csvUrl } = await hospital.forecast(input, OUTLOOK);
  const { table } = clinicVisits();
  const origin = Date.parse(`${AT}Z`) / 60_000;
  const here = [...table.arrival.keys()].filter((row) => table.arrival[row] <= origin && table.departure[row] > origin);
  expect(outlook.present).toEqual({
    census: here.length,
    waiting: here.filter((row) => table.doctor[row] > origin).length,
    boarding: null,
  });
  expect(outlook.times).toEqual(
    [19, 20, 21, 22, 23, 24].map((hour) => new Date(Date.UTC(2024, 2, 1, hour)).toISOString()),
  );
  expect(outlook.curves.map(({ quantity }) => quantity)).toEqual(["ARRIVALS", "CENSUS", "WAITING", "DOOR_TO_DOCTOR"]);
  expect(outlook.notes.join()).toContain("no forecast of boarding");
  const census = outlook.curves[1];
  expect(outlook.levels).toEqual([{ quantity: "CENSUS", level: 8, chance: Math.max(...census.chanceAbove) }]);
  expect(outlook.scenarios[0]).toMatchObject({ name: "Fewer", isDistinct: true });
  expect(outlook.scenarios[0].patientHours).toBeGreaterThan(10);

  const line = (await rowsOf(csvUrl)).find(([, ahead, quantity]) => ahead === "6" && quantity === "census");
  expect(line.slice(3, -1).map(Number)).toEqual(
    [census.mean[5], ...census.quantiles[5]].map((value) => expect.closeTo(value, 2)),
  );
  expect(usage.simulatedPatients).toBeGreaterThan(5000);
  expect((await hospital.query("{ ledger { nodes { runId } } }")).nodes).toContainEqual({ runId: id });

  const again = await hospital.forecast(input, OUTLOOK);
  expect(again.outlook).toEqual(outlook);
  expect(again.usage.simulatedEvaluations).toBe(0);
  expect(await hospital.query(`mutation { deleteHourlyForecast(id: "${id}") }`)).toBe(id);
  expect((await hospital.query("{ hourlyForecasts { nodes { id } } }")).nodes).toEqual([{ id: again.id }]);
});

test("a department gives its visits, its calibration and its levels", async () => {
  const { id: departmentId } = await hospital.query(
    'mutation { createDepartment(input: { name: "Main", levels: { waiting: 3 } }) { id } }',
  );
  expect(await refusalOf({ departmentId })).toContain("has no calibration yet");
  await server.store.forHospital(hospital.id, async (tenant) => {
    await changeDepartment(tenant, departmentId, { currentRunId: runId });
    await storeVisits(tenant, departmentId, clinicVisits({ days: 80 }).table);
  });
  const found = await hospital.forecast({ departmentId, hours: 1 }, OUTLOOK);
  expect(found.runId).toBe(runId);
  expect(found.outlook.origin).toMatch(/^2024-03-2[01]T/);
  expect(found.outlook.levels).toMatchObject([{ quantity: "WAITING", level: 3 }]);
});

test("a backtest can be stopped and resumed, and its file agrees with its scores", async () => {
  const input = { runId, from: "2024-02-20", to: "2024-03-08", hours: 4, everyHours: 3 };
  const { id } = await hospital.query("mutation ($input: BacktestInput!) { startBacktest(input: $input) { id } }", {
    input,
  });
  await hospital.query(`mutation { cancelBacktest(id: "${id}") { id } }`);
  await hospital.query(`mutation { resumeBacktest(id: "${id}") { id } }`);
  const poll = () =>
    hospital.query(
      `{ backtest(id: "${id}") { status origins originsDone notes csvUrl scores { quantity byHoursAhead { count error } } } }`,
    );
  const found = await until(async () => [await poll()].find(({ status }) => status === "FINISHED"));
  expect(found).toMatchObject({ origins: 144, originsDone: 144 });
  expect(found.notes[0]).toContain("the calibration saw visits");
  const rows = (await rowsOf(found.csvUrl)).filter(([, ahead, quantity]) => ahead === "4" && quantity === "census");
  expect(rows.slice(0, 2).map(([origin]) => origin)).toEqual([
    "2024-02-20T00:00:00+00:00",
    "2024-02-20T03:00:00+00:00",
  ]);
  const error = rows.reduce((total, row) => total + Math.abs(row[3] - row.at(-1)), 0) / rows.length;
  expect(found.scores[1].byHoursAhead[3]).toEqual({ count: 144, error: expect.closeTo(error, 2) });
});

test("arrivals alone need no calibration", async () => {
  const found = await hospital.forecast({ datasetId, quantities: ["ARRIVALS"], holidays: "SE" }, OUTLOOK);
  expect(found).toMatchObject({ runId: null, usage: { simulatedPatients: 0 } });
  for (const mean of found.outlook.curves[0].mean) expect(Math.abs(mean - 6)).toBeLessThan(0.6);
});

test("bad input is refused with its cause", async () => {
  for (const [input, cause] of [
    [{}, "Give a dataset, a department or a calibration."],
    [{ datasetId }, "Only arrivals can be forecast without a calibration"],
    [{ runId, hours: 49 }, "number of hours"],
    [{ runId, at: "tonight" }, "is not a time"],
    [{ runId, holidays: "Wales" }, "No holidays are known"],
    [{ runId, quantities: [] }, "at least one quantity"],
    [{ runId, quantities: ["CENSUS"], levels: [{ quantity: "WAITING", level: 3 }] }, "not among the quantities"],
    [{ runId, scenarios: [{ changes: ["resources.doctor=0"] }] }, "nobody can do this step"],
  ])
    expect(await refusalOf(input)).toContain(cause);
});
