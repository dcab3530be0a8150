/** What release 0.2 stored and printed, opened with the present code. make-fixture.mjs wrote the files in 0.2/. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { freshDatabase } from "../../packages/api/src/testing/fixtures.ts";
import { clientOf } from "../../packages/api/src/testing/test-server.ts";
import { workplace } from "../cli.ts";
import { expectSameAnswers } from "./answers.ts";
import { releaseFile, restoreRelease, serverOn, unzipped } from "./restore.ts";

const outputs = JSON.parse(unzipped("0.2", "outputs.json"));
const answers = JSON.parse(unzipped("0.2", "answers.json"));
const { north } = outputs.hospitals;
const files = { "visits.csv": unzipped("0.2", "visits.csv"), "later.csv": unzipped("0.2", "later.csv") };

test("its database answers every stored field as it did", async () => {
  expect(new Set(answers.flatMap(({ data }) => Object.keys(data)))).toEqual(
    new Set(
      "hospital apiKeys ledger alerts webhookDeliveries dataset model run study department hourlyForecast backtest webhook".split(
        " ",
      ),
    ),
  );
  await expectSameAnswers("0.2", await serverOn(await restoreRelease("0.2")));
});

test("its backup restores, and there the interrupted calibration finishes and the department goes on", async () => {
  const place = workplace(files, { DATABASE_URL: await freshDatabase(), EDTWIN_API_KEY: north.apiKey });
  await place.json("restore", releaseFile("0.2", "installation.backup"));

  const { parameters } = await place.json("resume", outputs.interrupted.run);
  expect([parameters.consult.value, parameters.tests.value]).toEqual([
    expect.closeTo(21, -0.6),
    expect.closeTo(40, -0.6),
  ]);
  await place.json("choose", outputs.general.run, "1", "--out", "general");
  expect(readFileSync(place.path("general", "model.yaml"), "utf8")).toBe(
    readFileSync(releaseFile("0.2", "general.yaml"), "utf8"),
  );

  const { timezone: zoneOfMain } = await place.json("department", "show", "Main");
  expect(await place.json("feed", "Main", "later.csv")).toMatchObject({ added: 0, updated: 0, removed: 0 });
  expect(await place.json("undo", "Main")).toMatchObject({
    removed: 0,
    delivery: { number: 2, fileName: "later.csv" },
  });
  const zoned = await place.run("department", "update", "Main", "--timezone", "Asia/Tokyo");
  expect(zoned.stderr).toMatch(/visits of delivery 1 cannot be read anew/);
  await place.json("department", "update", "Main", "--timezone", zoneOfMain);
  expect((await place.json("lineage", "Main")).lineage).toContainEqual(outputs.recalibration);
  const { census, waiting } = outputs.status;
  expect(await place.json("status", "Main", "--at", "2024-02-15T18:00")).toMatchObject({ census, waiting });
  const tonight = await place.json("forecast", "--department", "Main", "--at", "2024-02-15T18:00", "--levers");
  expect(Object.keys(tonight)).toEqual(expect.arrayContaining(Object.keys(outputs.tonight)));
});

test("its hospital's export is imported, with the same runs and forecasts", async () => {
  const server = await serverOn(await freshDatabase());
  const place = workplace({}, { DATABASE_URL: server.databaseUrl });
  const { apiKey } = await place.json("hospital", "import", releaseFile("0.2", "north.zip"));
  const own = answers.filter(
    (one) => one.apiKey === north.apiKey && /^(dataset|run|study|hourlyForecast|backtest)$/.test(Object.keys(one.data)),
  );
  expect(own.length).toBeGreaterThan(5);
  for (const { query, data } of own) expect((await clientOf(server, apiKey).post(query)).data).toEqual(data);
});

test("its files read the same, and its model files simulate", async () => {
  const place = workplace(files);
  expect(await place.json("inspect", "visits.csv", "--mapping", releaseFile("0.2", "mapping.json"))).toMatchObject(
    outputs.inspect,
  );
  for (const name of ["general", "clinic"]) {
    const { all } = await place.json("simulate", releaseFile("0.2", `${name}.yaml`), "--days", "350");
    expect(all.meanStay / outputs.simulate.all.meanStay).toBeCloseTo(1, 0.5);
  }
  expect(await place.json("model", "check", releaseFile("0.2", "beds.yaml"))).toMatchObject({ valid: true });
});
