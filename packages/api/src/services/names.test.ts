import { afterAll, beforeAll, expect, test } from "vitest";
import { sql } from "../testing/fixtures.ts";
import { populatedHospital } from "../testing/populated-hospital.ts";
import { startTestServer } from "../testing/test-server.ts";

let server;
let hospital;
beforeAll(async () => {
  server = await startTestServer();
  hospital = await populatedHospital(server);
});
afterAll(() => server.close());

test.each(["Dataset", "Run", "Study"])("a %s keeps the name that it is given", async (type) => {
  const kind = type.toLowerCase();
  const rename = (name) =>
    hospital.query(`mutation ($name: String!) { rename${type}(id: "${hospital.ids[kind]}", name: $name) { name } }`, {
      name,
    });
  await rename("Vinter <2025>");
  await expect(rename(" ")).rejects.toThrow("A name is one line");
  expect(await hospital.query(`{ ${kind}(id: "${hospital.ids[kind]}") { name } }`)).toEqual({ name: "Vinter <2025>" });
});

test("deleting a study or a run leaves the dataset and the bill, and spares a department's current run", async () => {
  const { run, study, dataset } = hospital.ids;
  const remove = (type, id) => hospital.query(`mutation { delete${type}(id: "${id}") }`);
  const find = (kind, id) => hospital.query(`{ ${kind}(id: "${id}") { id } }`);
  const comparison = { scenarios: [{ changes: ["arrivals+5%"] }], maxReplications: 32 };
  const other = await hospital.study({ runId: run, comparison });
  const usage = await hospital.query("{ usage { cost } }");
  await expect(remove("Study", run)).rejects.toThrow("There is no study");
  await remove("Study", study);
  expect([await find("study", study), await find("study", other.id)]).toEqual([null, { id: other.id }]);

  await sql(server.databaseUrl, 'update "Department" set "currentRunId" = $1', [run]);
  await expect(remove("Run", run)).rejects.toThrow("current one");
  await sql(server.databaseUrl, 'update "Department" set "currentRunId" = null');
  await remove("Run", run);
  expect([await find("run", run), await find("study", other.id)]).toEqual([null, null]);
  expect(await find("dataset", dataset)).toEqual({ id: dataset });
  expect(await hospital.query("{ usage { cost } }")).toEqual(usage);
});
