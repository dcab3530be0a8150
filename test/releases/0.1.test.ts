/** What release 0.1 stored and printed, opened with the present code. make-fixture.mjs wrote the files in 0.1/. */
import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ENGINE_VERSION } from "@edtwin/sim";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { backUp } from "../../packages/api/src/backup/backup.ts";
import { restore } from "../../packages/api/src/backup/restore.ts";
import { migrate } from "../../packages/api/src/database/migrate.ts";
import { freshDatabase, scratchFolder, sql } from "../../packages/api/src/testing/fixtures.ts";
import { clientOf, startTestServer, until } from "../../packages/api/src/testing/test-server.ts";
import { workplace } from "../cli.ts";
import { expectSameAnswers } from "./answers.ts";
import { releaseFile, restoreRelease, unzipped } from "./restore.ts";

const outputs = JSON.parse(unzipped("0.1", "outputs.json"));
const { north, south } = outputs.hospitals;
const visits = unzipped("0.1", "visits.csv");

/** Keeps the keys and the kinds of value, which is what a program that reads the output relies on. */
function shapeOf(value) {
  if (value === null) return expect.toSatisfy((now) => now !== undefined);
  if (Array.isArray(value)) return value.length === 0 ? expect.any(Array) : expect.arrayContaining([shapeOf(value[0])]);
  if (typeof value !== "object") return expect.toSatisfy((now) => typeof now === typeof value);
  return expect.objectContaining(Object.fromEntries(Object.entries(value).map(([key, own]) => [key, shapeOf(own)])));
}

/** Two wrong results have been corrected since: the ensembles of the runners-up, and what counts as precise. */
const corrected = (data) =>
  JSON.parse(JSON.stringify(data), (key, value) =>
    key === "isPrecise" ? undefined : value?.rank > 1 ? { ...value, ensemble: value.ensemble.length } : value,
  );
const answers = JSON.parse(unzipped("0.1", "answers.json"));

describe("its database", () => {
  let server;
  beforeAll(async () => {
    server = await startTestServer({ databaseUrl: await restoreRelease("0.1") });
  });
  afterAll(() => server.close());

  test("answers every stored field as it did", async () => {
    await expectSameAnswers("0.1", server, corrected);
    expect(answers).toHaveLength(16);
  });

  test("is backed up as it is, and restores to what an upgrade makes of it", async () => {
    const [home, old, databaseUrl] = [scratchFolder(), await restoreRelease("0.1"), await freshDatabase()];
    const path = join(home, "old.backup");
    // An upgrade corrects times by the zone of the database that stored them.
    await sql(old, `alter database ${new URL(old).pathname.slice(1)} set timezone = 'Asia/Kolkata'`);
    const { rows } = await backUp({ home, databaseUrl: old }, (bytes) => writeFile(path, bytes));
    expect(await sql(old, "select from _prisma_migrations")).toHaveLength(4);
    // The tables of the present release are there already.
    await migrate(databaseUrl);
    expect((await restore({ home, databaseUrl }, path)).rows).toMatchObject(rows);
    await migrate(old);
    const inUtc = "?options=-c%20timezone%3DUTC";
    for (const table of Object.keys(rows)) {
      const all = `select md5(t::text) from "${table}" t order by 1`;
      expect(await sql(databaseUrl + inUtc, all), table).toEqual(await sql(old + inUtc, all));
    }
    expect(rows.Evaluation).toBeGreaterThan(100);
  });

  test("its hospitals' exports are imported, and answer and download as the database does", async () => {
    const fresh = await startTestServer();
    onTestFinished(() => fresh.close());
    const place = workplace({}, { DATABASE_URL: fresh.databaseUrl });
    for (const [name, { id, apiKey }] of Object.entries({ north, south })) {
      const imported = await place.json("hospital", "import", releaseFile("0.1", `${name}.zip`));
      expect([imported.id, imported.notes]).toEqual([
        id,
        name === "north" ? [expect.stringMatching(/^2 unfinished/)] : [],
      ]);
      const [before, after] = [clientOf(server, apiKey), clientOf(fresh, imported.apiKey)];
      const own = answers.filter(
        (one) => one.apiKey === apiKey && /dataset|model|run|study/.test(Object.keys(one.data)),
      );
      expect(own.length).toBeGreaterThan(2);
      for (const { query, data } of own) expect(corrected((await after.post(query)).data)).toEqual(corrected(data));
      for (const { chosen } of (await after.query("{ runs { nodes { chosen { id } } } }")).nodes) {
        const visitsOf = async (client) => (await client.send(`/candidates/${chosen.id}/validation.csv`)).text();
        const [now, earlier] = [await visitsOf(after), await visitsOf(before)];
        expect([now.length > 1000, now === earlier]).toEqual([true, true]);
      }
    }
    const hashes = ({ databaseUrl }) => sql(databaseUrl, 'select hash from "Dataset" order by id');
    expect(await hashes(fresh)).toEqual(await hashes(server));
  });

  test("takes a department, whose deliveries can be undone", async () => {
    const place = workplace({ "visits.csv": visits }, { EDTWIN_API_KEY: south.apiKey });
    const json = (...args) => place.json(...args, "--server", server.url);
    await json("department", "create", "Main");
    const { added } = await json("feed", "Main", "visits.csv");
    expect([added, (await json("undo", "Main")).removed]).toEqual([added, visits.trim().split("\n").length - 1]);
  });

  test("exports every visit, and shows one hospital nothing of the other", async () => {
    const response = await clientOf(server, north.apiKey).send("/export.zip");
    const files = unzipSync(new Uint8Array(await response.arrayBuffer()));
    const released = (text) =>
      text
        .split("\n")
        .map((line) => line.split(",").slice(0, 7).join())
        .sort();
    expect(released(strFromU8(files[`datasets/${outputs.general.dataset.id}.csv`]))).toEqual(released(visits));
    expect(await clientOf(server, south.apiKey).query(`{ run(id: "${outputs.general.run}") { id } }`)).toBeNull();
  });
});

describe.each([
  ["as it was left", 0],
  ["after one more rise of the engine's version", 1],
])("its runs, %s", (_, rises) => {
  const hasChanged = ENGINE_VERSION + rises > 1;
  const saysSo = (notes) => notes.some((note) => /engine (has )?changed/.test(note));
  let [databaseUrl, ofNorth, ofSouth] = [];
  beforeAll(async () => {
    databaseUrl = await restoreRelease("0.1");
    await sql(databaseUrl, 'update "Run" set "engineVersion" = "engineVersion" - $1', [rises]);
    [ofNorth, ofSouth] = [north, south].map(({ apiKey }) =>
      workplace({}, { DATABASE_URL: databaseUrl, EDTWIN_API_KEY: apiKey }),
    );
  });

  test("an interrupted calibration finishes, near the truth", async () => {
    const { run, parameters, verdict, settings } = await ofNorth.json("resume", outputs.interrupted.run);
    expect([run, settings.engineVersion]).toEqual([outputs.interrupted.run, ENGINE_VERSION]);
    expect([parameters.consult.value, parameters.tests.value]).toEqual([
      expect.closeTo(21, -0.6),
      expect.closeTo(40, -0.6),
    ]);
    expect(saysSo(verdict.warnings)).toBe(hasChanged);
  });

  test("an interrupted comparison finishes", async () => {
    const server = await startTestServer({ databaseUrl });
    const { query } = clientOf(server, north.apiKey);
    const { study: id } = outputs.interrupted;
    await query(`mutation { resumeStudy(id: "${id}") { id } }`);
    const ask = () => query(`{ study(id: "${id}") { status comparison { scenarios { headline } } } }`);
    const study = await until(async () => [await ask()].find(({ status }) => status !== "RUNNING")).finally(
      server.close,
    );
    expect(study).toMatchObject({
      status: "FINISHED",
      comparison: { scenarios: [{ headline: expect.stringContaining("falls") }] },
    });
  });

  test.each(["general", "clinic", "beds"])("the result of %s and its downloads are whole", async (name) => {
    const place = name === "beds" ? ofSouth : ofNorth;
    const { settings, ...earlier } = outputs[name];
    const now = await place.json("choose", earlier.run, "1", "--out", name);
    expect(now).toMatchObject({ ...earlier, settings: { ...settings, engineVersion: 1 - rises } });
    const written = (file) => readFileSync(place.path(name, file), "utf8");
    expect(written("model.yaml")).toBe(readFileSync(releaseFile("0.1", `${name}.yaml`), "utf8"));
    expect(written("validation.csv").split("\n").length).toBeGreaterThan(100);
    expect(written("report.html")).toContain(earlier.verdict.headline);
  });

  test("the old calibrations answer what-ifs, and say if the engine has changed", async () => {
    const changes = ["arrivals+10%", "durations.consultation-10%"];
    const study = await ofNorth.json("compare", ...changes, "--max-replications", "32", "--run", outputs.general.run);
    expect(study.comparison.scenarios[0]).toEqual(shapeOf(outputs.compare.comparison.scenarios[0]));
    const stays = ({ comparison }) => comparison.scenarios.map(({ effects }) => effects[1].difference);
    expect(stays(study)).toEqual(stays(outputs.compare).map((minutes) => expect.closeTo(minutes, -0.5)));
    const forecast = await ofSouth.json("forecast", "--days", "7");
    expect(forecast).toMatchObject(outputs.forecast);
    expect([saysSo(study.notes), saysSo(forecast.notes)]).toEqual([hasChanged, hasChanged]);
  });
});

test("its files read the same, and its model files simulate", async () => {
  const place = workplace({ "visits.csv": visits });
  expect(await place.json("inspect", "visits.csv", "--mapping", releaseFile("0.1", "mapping.json"))).toMatchObject(
    outputs.inspect,
  );
  for (const name of ["general", "clinic"]) {
    const { all, saturated } = await place.json("simulate", releaseFile("0.1", `${name}.yaml`), "--days", "350");
    expect([Object.keys(all), saturated]).toEqual([expect.arrayContaining(Object.keys(outputs.simulate.all)), 0]);
    expect(all.meanStay / outputs.simulate.all.meanStay).toBeCloseTo(1, 0.5);
  }
  expect(await place.json("model", "check", releaseFile("0.1", "beds.yaml"))).toMatchObject({ valid: true });
});
