import { readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder, sql, syntheticVisits } from "./testing/fixtures.ts";
import { newHospital, startTestServer } from "./testing/test-server.ts";

const home = scratchFolder();
let server;
let hospital;
beforeAll(async () => {
  server = await startTestServer({ home });
  hospital = await newHospital(server);
});
afterAll(() => server.close());

const createUpload = () => hospital.query('mutation { createUpload(fileName: "export.csv") { id url } }');
async function upload(body) {
  const { id, url } = await createUpload();
  await hospital.send(url, { method: "PUT", body });
  return id;
}
const CONTENTS =
  "visits firstDate savedMapping mapping { field column } quality { rows kept setAside { kind rows isArrival } }";
const preview = (input) =>
  hospital.query(
    `query ($input: ImportDatasetInput!) { previewUpload(input: $input) {
      problem columns { name kind } mapping { field column } contents { ${CONTENTS} } } }`,
    { input },
  );
const importDataset = (input) =>
  hospital.query(`mutation ($input: ImportDatasetInput!) { importDataset(input: $input) { ${CONTENTS} } }`, { input });
const setupOf = async (id) => (await sql(server.databaseUrl, 'select setup from "Run" where id = $1', [id]))[0].setup;

const STAYS = `visit_id;name;arrival;los;outcome
MRN777001;Jane Roe;01/02/2024 08:00;2;home
MRN777002;John Roe;01/02/2024 09:00;;fell off a ladder
`;
const TRIAGE = "visit_id,priority\nMRN777001,A\nMRN777002,B\n";

test("a preview asks, an import stores only the mapped fields, and its mapping reads the next file", async () => {
  const files = async () => ({ uploadId: await upload(STAYS), joinUploadId: await upload(TRIAGE) });
  const first = await files();
  expect(await preview(first)).toMatchObject({
    problem: expect.stringContaining("--date-order"),
    columns: expect.arrayContaining([{ name: "arrival", kind: "DATE_TIME" }]),
    mapping: expect.arrayContaining([{ field: "acuity", column: "priority" }]),
    contents: null,
  });
  const input = {
    ...first,
    dateOrder: "DMY",
    units: [{ field: "stay", unit: "HOURS" }],
    values: ["A", "B"].map((label, at) => ({ field: "acuity", label, meaning: String(at + 1) })),
  };
  const { contents } = await preview(input);
  expect(contents).toMatchObject({
    visits: 2,
    firstDate: "2024-02-01",
    quality: { rows: 2, kept: 1, setAside: [{ kind: "open", rows: [3], isArrival: true }] },
  });
  expect(await importDataset(input)).toEqual(contents);
  const next = await importDataset({ ...(await files()), savedMapping: contents.savedMapping });
  expect(next).toMatchObject({ visits: 2, firstDate: "2024-02-01", mapping: contents.mapping });
  expect(JSON.stringify(await sql(server.databaseUrl, 'select * from "Dataset"'))).not.toMatch(/Roe|MRN|ladder/);
  expect(readdirSync(join(home, "uploads"))).toEqual([]);
});

test("an upload is deleted after faulty options, and on request", async () => {
  await expect(importDataset({ uploadId: await upload(STAYS), savedMapping: "{" })).rejects.toThrow(
    "not a saved mapping",
  );
  await hospital.query(`mutation { discardUpload(id: "${await upload(STAYS)}") }`);
  expect(readdirSync(join(home, "uploads"))).toEqual([]);
});

test("an upload that is declared too large is refused before it is sent", async () => {
  const headers = { authorization: `Bearer ${hospital.apiKey}`, "content-length": 2 ** 30 + 1 };
  const put = request((await createUpload()).url, { method: "PUT", headers });
  const response = await new Promise((resolve) => put.on("response", resolve).flushHeaders());
  put.destroy();
  expect(response.statusCode).toBe(400);
});

test("a sample calibrates once it has visits a day, and not on crowding", async () => {
  const sample = syntheticVisits({ days: 10 }).replace(/\d{4}-\d\d-\d\dT|\+00:00/g, "");
  await expect(hospital.start({ datasetId: await hospital.importFile(sample) })).rejects.toThrow("--visits-per-day");
  const datasetId = await hospital.importFile(sample, { visitsPerDay: 144 });
  await expect(hospital.start({ datasetId, targets: [{ target: "CROWDING" }] })).rejects.toThrow("crowding");
  const train = [{ from: "2024-01-01", to: "2024-01-03" }];
  await expect(hospital.start({ datasetId, train })).rejects.toThrow("dates are generated");
  const run = await hospital.calibrate({ datasetId, budget: 3 });
  expect(run).toMatchObject({ error: null, chosen: expect.anything() });
  expect((await setupOf(run.id)).objective.curves.map(({ by }) => by)).toEqual(["hour"]);
});

test("unusual months are left out on request", async () => {
  const lines = syntheticVisits({ days: 182 }).split("\n");
  const datasetId = await hospital.importFile(
    lines.filter((line, at) => !line.startsWith("2024-02") || at % 2).join("\n"),
  );
  const id = await hospital.start({ datasetId, excludeUnusual: true, budget: 1 });
  await hospital.query(`mutation { cancelRun(id: "${id}") { id } }`);
  expect((await setupOf(id)).splits.train.periods).toMatchObject([{ to: "2024-01-31" }, { from: "2024-03-01" }]);
});

test("`where` selects rows and is saved, and a layout is named", async () => {
  const rows = ["emergency", "wellness", "urgentcare"].map(
    (kind, at) => `2024-03-01 0${at}:30,2024-03-01 09:00,${kind}\n`,
  );
  const uploadId = await upload(`START,STOP,ENCOUNTERCLASS\n${rows.join("")}`);
  const where = ["emergency", "urgentcare"].map((value) => ({ column: "ENCOUNTERCLASS", values: [value] }));
  expect((await preview({ uploadId, where: [] })).contents.visits).toBe(1);
  const dataset = await hospital.query(
    "mutation ($input: ImportDatasetInput!) { importDataset(input: $input) { visits layout savedMapping quality { levelShift { date } } } }",
    { input: { uploadId, where } },
  );
  expect(dataset).toMatchObject({ visits: 2, layout: "Synthea", quality: { levelShift: null } });
  expect(JSON.parse(dataset.savedMapping).where).toEqual({ ENCOUNTERCLASS: ["emergency", "urgentcare"] });
});
