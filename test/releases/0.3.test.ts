/** What release 0.3 stored and printed, opened with the present code. make-fixture.mjs and make-feeds.mjs wrote the files in 0.3/. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { freshDatabase, sql } from "../../packages/api/src/testing/fixtures.ts";
import { clientOf } from "../../packages/api/src/testing/test-server.ts";
import { workplace } from "../cli.ts";
import { expectSameAnswers } from "./answers.ts";
import { deliver, reverse, visitsByDepartment } from "./deliveries.ts";
import { releaseFile, serverOn, unzipped } from "./restore.ts";

const [outputs, answers, tables] = ["outputs", "answers", "database"].map((name) =>
  JSON.parse(unzipped("0.3", `${name}.json`)),
);
const { north } = outputs.hospitals;

async function restored() {
  const databaseUrl = await freshDatabase();
  const place = workplace({}, { DATABASE_URL: databaseUrl, EDTWIN_API_KEY: north.apiKey });
  await place.json("restore", releaseFile("0.3", "installation.backup"));
  return { databaseUrl, place };
}

test("its backup answers every stored field as it did, and its migrations are unchanged", async () => {
  const { databaseUrl } = await restored();
  expect(await sql(databaseUrl, "select migration_name, checksum from _prisma_migrations")).toEqual(
    expect.arrayContaining(
      tables._prisma_migrations.map(({ migration_name, checksum }) => ({ migration_name, checksum })),
    ),
  );
  for (const kind of ["comparison", "planSearch"])
    expect(
      answers.some(({ data }) => data.study?.[kind]),
      kind,
    ).toBe(true);
  // The answers were recorded before the interrupted run began.
  const withoutPendingRun = (data) => (data.department ? { ...data.department, pendingRun: null } : data);
  await expectSameAnswers("0.3", await serverOn(databaseUrl), withoutPendingRun);
});

test("its interrupted calibration finishes, its department answers, and each kind of delivery can be taken out", async () => {
  const { place } = await restored();
  expect(await place.json("deliveries", "Main")).toMatchObject(outputs.deliveries);
  expect(await place.json("department", "changes", "Main")).toMatchObject(outputs.changes);
  const stayOf = ({ comparison }) => comparison.scenarios[0].effects[1].difference;
  const again = await place.json(
    "compare",
    "staff.junior+1@8-20",
    "--max-replications",
    "32",
    "--run",
    outputs.general.run,
  );
  expect(stayOf(again) / stayOf(outputs.compare)).toBeCloseTo(1, 0.5);
  expect((await place.json("resume", outputs.interrupted.run)).advice.levers.length).toBeGreaterThan(5);
  for (const { number, form, added } of outputs.deliveries.slice(0, 4).toReversed()) {
    const kind = form === "EXPORT" ? "visits" : form.toLowerCase();
    await place.json("export", "Main", "--kind", kind, "--out", `${kind}.csv`);
    expect(
      readFileSync(place.path(`${kind}.csv`), "utf8")
        .trim()
        .split("\n"),
      kind,
    ).toHaveLength(1 + added);
    expect((await place.json("undo", "Main", String(number))).delivery.takenOutAt).toEqual(expect.any(String));
  }
});

test("its hospital's export is imported, with the same runs and studies", async () => {
  const server = await serverOn(await freshDatabase());
  const place = workplace({}, { DATABASE_URL: server.databaseUrl });
  const { apiKey } = await place.json("hospital", "import", releaseFile("0.3", "north.zip"));
  const own = answers.filter(({ data }) => data.run ?? data.study);
  expect(own.length).toBeGreaterThan(2);
  for (const { query, data } of own) expect((await clientOf(server, apiKey).post(query)).data).toEqual(data);
});

test("its model file simulates", async () => {
  const { all } = await workplace().json("simulate", releaseFile("0.3", "general.yaml"), "--days", "350");
  expect(all.meanStay / outputs.simulate.all.meanStay).toBeCloseTo(1, 0.5);
});

test("each form of feed knows its visits again, closes the open ones as 0.3 did, and can be undone", async () => {
  const { hospital, departments, visits, laterVisits, signOn, trackRecord } = JSON.parse(
    unzipped("0.3/feeds", "outputs.json"),
  );
  const databaseUrl = await freshDatabase();
  const place = workplace({}, { DATABASE_URL: databaseUrl, EDTWIN_API_KEY: hospital.apiKey });
  await place.json("restore", releaseFile("0.3/feeds", "installation.backup"));
  expect(await place.json("track-record", "Live")).toMatchObject(trackRecord);
  const server = await serverOn(databaseUrl);
  const admin = clientOf(server, hospital.apiKey);
  expect(await admin.query("{ signOn { name issuer clientId scopes groupsClaim groups { group role } } }")).toEqual(
    signOn,
  );
  expect(await visitsByDepartment(admin)).toEqual(visits);
  for (const { id, apiKey, sent, later } of departments)
    for (const delivery of [sent.at(-1), ...later]) await deliver(clientOf(server, apiKey), id, delivery);
  expect(await visitsByDepartment(admin)).toEqual(laterVisits);
  const emptied = await reverse(admin, departments, "undo");
  expect(departments.map(({ id }) => emptied[id].length)).toEqual(departments.map(() => 1));
  expect(await reverse(admin, departments, "redo")).toEqual(laterVisits);
});
