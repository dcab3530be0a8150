import { randomUUID } from "node:crypto";
import { createReadStream, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { unzipSync, zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { migrate } from "../database/migrate.ts";
import { ensureLocalHospital } from "../store/hospitals.ts";
import { createOperatorKey } from "../store/keys.ts";
import { freshDatabase, scratchFolder, sql, syntheticVisits } from "../testing/fixtures.ts";
import { populatedHospital } from "../testing/populated-hospital.ts";
import { clientOf, newHospital, startTestServer } from "../testing/test-server.ts";
import { readArchive, writeArchive } from "./archive.ts";
import { backUp } from "./backup.ts";
import { importHospital } from "./import-hospital.ts";
import { restore } from "./restore.ts";

const home = scratchFolder();
const fileWith = (bytes) => {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, bytes);
  return path;
};
const backupOf = async (location) => {
  const path = fileWith("");
  return { path, ...(await backUp({ home: scratchFolder(), ...location }, (bytes) => writeFile(path, bytes))) };
};
const emptyPlace = async () => ({ home: join(scratchFolder(), "home"), databaseUrl: await freshDatabase() });
const tableNames = async (url) =>
  (await sql(url, "select tablename from pg_tables where schemaname = 'public' and tablename !~ '^_' order by 1")).map(
    ({ tablename }) => tablename,
  );

/** Postgres's own text of each row, by table. */
async function rowsIn(url, where = () => "true") {
  const tables = {};
  for (const name of await tableNames(url))
    tables[name] = (await sql(url, `select t::text from "${name}" t where ${where(name)} order by 1`)).map(
      ({ t }) => t,
    );
  return tables;
}

/** A whole archive, in which `change` has rewritten each section. */
function rewritten(path, change, manifestChange = {}) {
  return readArchive(path, createReadStream(path), ({ manifest, sections }) => {
    async function* changed() {
      for await (const { content, ...label } of sections) {
        const section = change({ ...label, text: (await buffer(content)).toString("latin1") });
        if (section) yield { ...label, file: section.file, content: [Buffer.from(section.text, "latin1")] };
      }
    }
    return buffer(writeArchive({ manifest: { ...manifest, ...manifestChange }, sections: changed() }));
  });
}

const DAILY = `date,infections,ward\n${Array.from({ length: 60 }, (_, day) => `${new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10)},${300 + day},${40 + (day % 7)}\n`).join("")}`;
const FED = syntheticVisits({ days: 3 })
  .trim()
  .split("\n")
  .map((line, row) => `${row === 0 ? "visit id" : `V${row}`},${line.replace(/,[^,]*$/, "")}\n`)
  .join("");
const exportOf = async (client) => Buffer.from(await (await client.send("/export.zip")).arrayBuffer());

let [databaseUrl, hospital, other, backup, stored, exported, localExport, validation, fed] = [];
beforeAll(async () => {
  const server = await startTestServer({ home });
  ({ databaseUrl } = server);
  [hospital, other] = [await populatedHospital(server), await newHospital(server)];
  await createOperatorKey(server.store);
  await hospital.importFile(DAILY);
  fed = await hospital.createDepartment("Tab\\t and ü, \\.");
  await hospital.feedFile(fed, FED);
  await other.importFile(syntheticVisits({ days: 2 }));
  validation = await (await hospital.send(`/candidates/${hospital.ids.candidate}/validation.csv`)).text();
  exported = await exportOf(hospital);
  const local = clientOf(server, await server.localKey());
  await local.importFile(DAILY);
  localExport = await exportOf(local);
  await server.close();
  mkdirSync(join(home, "results", "a"), { recursive: true });
  writeFileSync(join(home, "results", "a", "report.html"), "ü".repeat(1e6));
  [backup, stored] = [await backupOf({ home, databaseUrl }), await rowsIn(databaseUrl)];
});

describe("a backup", () => {
  test("brings back every row of every table and the results, for a user who is no superuser", async () => {
    const place = await emptyPlace();
    const [user, url] = [`u${randomUUID().replaceAll("-", "")}`, new URL(place.databaseUrl)];
    await sql(url.href, `create role ${user} login password 'x' in role edtwin_hospital`);
    await sql(url.href, `alter database ${url.pathname.slice(1)} owner to ${user}`);
    await sql(
      url.href,
      `alter role ${user} set datestyle = 'SQL, DMY'; alter role ${user} set extra_float_digits = -3`,
    );
    Object.assign(url, { username: user, password: "x" });
    expect(await restore({ ...place, databaseUrl: url.href }, backup.path)).toMatchObject({
      rows: backup.rows,
      files: 1,
    });
    expect(Object.entries(stored).filter(([, rows]) => rows.length === 0)).toEqual([]);
    expect(await rowsIn(place.databaseUrl)).toEqual(stored);
    expect(readFileSync(join(place.home, "results", "a", "report.html"), "utf8")).toBe("ü".repeat(1e6));
    expect([readdirSync(home), readdirSync(place.home)]).toEqual([["results", "uploads"], ["results"]]);
    const next = `select nextval('"Evaluation_id_seq"') > max(id) as "isFree" from "Evaluation"`;
    expect(await sql(place.databaseUrl, next)).toEqual([{ isFree: true }]);

    // That user's settings would round numbers and swap days with months.
    const again = await emptyPlace();
    await restore(again, (await backupOf({ databaseUrl: url.href })).path);
    expect(await rowsIn(again.databaseUrl)).toEqual(stored);
  });

  test("shows one instant, holds up no writer, and leaves out another program's table", async () => {
    const [live, place, path] = [await emptyPlace(), await emptyPlace(), fileWith("")];
    await restore(live, backup.path);
    await sql(live.databaseUrl, "create table payroll (id int)");
    const { otherTables } = await backUp(live, async (bytes) => {
      await migrate(live.databaseUrl);
      await sql(live.databaseUrl, 'delete from "Hospital"');
      await writeFile(path, bytes);
    });
    await restore(place, path);
    expect([otherTables, await rowsIn(place.databaseUrl)]).toEqual([["payroll"], stored]);
  });

  test("is refused by a database or a home that holds data, and not for the local hospital alone", async () => {
    await expect(restore({ home: scratchFolder(), databaseUrl }, backup.path)).rejects.toThrow("holds data already");
    expect(await rowsIn(databaseUrl)).toEqual(stored);
    const server = await startTestServer();
    await ensureLocalHospital(server.store).finally(server.close);
    await expect(restore({ home, databaseUrl: server.databaseUrl }, backup.path)).rejects.toThrow(`${home} holds data`);
    await restore({ home: scratchFolder(), databaseUrl: server.databaseUrl }, backup.path);
    expect(await rowsIn(server.databaseUrl)).toEqual(stored);
  });

  test("that is cut off, damaged or too new is refused before the home is made", async () => {
    const bytes = readFileSync(backup.path);
    const plain = gunzipSync(bytes);
    const places = [5, 40, bytes.length >> 1, bytes.length - 12, bytes.length - 6, bytes.length - 1];
    const cases = [
      ...[0, ...places].map((end) => [bytes.subarray(0, end), /damaged/]),
      ...places.slice(1).map((at) => [Buffer.from(bytes).fill(~bytes[at], at, at + 1), /damaged/]),
      [gzipSync(plain.subarray(0, plain.length - 13)), /damaged or cut off/],
      [Buffer.concat([bytes, bytes]), /damaged or cut off/],
      [exported, /edtwin hospital import/],
      [unzipSync(exported)["database.edtwin"], /part of a hospital's export/],
      [gzipSync("edtwin backup 002\n"), /format 2.*Upgrade/],
      [await rewritten(backup.path, (section) => section, { migrations: ["20990101_new"] }), /later edtwin.*Upgrade/],
      [await rewritten(backup.path, (one) => ({ ...one, file: one.file && "results/../../x" })), /outside the folders/],
    ];
    const place = { home: join(scratchFolder(), "home") };
    for (const [content, message] of cases) await expect(restore(place, fileWith(content))).rejects.toThrow(message);
    expect(existsSync(place.home)).toBe(false);
  });

  test("whose rows the database refuses leaves nothing, and a good one can follow", async () => {
    const place = await emptyPlace();
    for (const [change, message] of [
      [(one) => (one.table === "Dataset" ? { text: "" } : one), /refuses \(\w+, \w+_datasetId_fkey/],
      [(one) => (one.table === "Upload" ? { text: "Jane Doe\n" } : one), /refuses \(SQLSTATE 22P\d+\)/],
      [(one) => (one.table === "Alert" ? undefined : one), /does not fit.*Alert/],
    ]) {
      await expect(restore(place, fileWith(await rewritten(backup.path, change)))).rejects.toThrow(message);
    }
    expect([Object.values(await rowsIn(place.databaseUrl)).flat(), readdirSync(place.home)]).toEqual([[], []]);
    expect(await sql(place.databaseUrl, "select from pg_namespace where nspname = 'edtwin_staging'")).toEqual([]);
    expect((await restore(place, backup.path)).rows).toEqual(backup.rows);
  });
});

describe("a hospital's export", () => {
  let [server, imported, moved] = [];
  beforeAll(async () => {
    server = await startTestServer();
    // It takes the numbers that the export's evaluations have.
    const resident = await newHospital(server);
    await resident.calibrate({ datasetId: await resident.importFile(syntheticVisits({ days: 16 })), budget: 30 });
    imported = await importHospital(server.databaseUrl, fileWith(exported));
    moved = clientOf(server, imported.apiKey);
  });
  afterAll(() => server.close());

  test("holds no credential, and nothing of another hospital", async () => {
    const files = unzipSync(exported);
    const text = Buffer.concat([gunzipSync(files["database.edtwin"]), ...Object.values(files)]).toString();
    const columns = await sql(
      databaseUrl,
      `select table_name, column_name from information_schema.columns where table_schema = 'public'
       and data_type = 'text' and (column_name ~* 'secret|password|token' or column_name = 'hash' and table_name ~ 'Key|Session')`,
    );
    expect(columns.length).toBeGreaterThan(3);
    for (const { table_name: table, column_name: column } of columns)
      for (const { value } of await sql(databaseUrl, `select "${column}" as value from "${table}"`))
        expect(text.includes(value ?? randomUUID()), `${table}.${column}`).toBe(false);
    expect([text.includes(hospital.id), text.includes(other.id)]).toEqual([true, false]);
  });

  test("is imported row for row, but for the cache, credentials and what was passing through", async () => {
    const own = (table) => (table === "OperatorKey" ? "false" : `t::text like '%${hospital.id}%'`);
    const [before, after] = [await rowsIn(databaseUrl, own), await rowsIn(server.databaseUrl, own)];
    const changed = Object.keys(before).filter((table) => String(before[table]) !== String(after[table]));
    expect(changed).toEqual([
      "ApiKey",
      "AuditEvent",
      "Evaluation",
      "Import",
      "RunRequest",
      "Session",
      "SignOn",
      "Upload",
      "Webhook",
    ]);
    expect(after.AuditEvent).toEqual([...before.AuditEvent, expect.stringContaining("importHospital")]);
    expect(await moved.query("{ webhooks { nodes { name isEnabled } } }")).toEqual({
      nodes: [{ name: "Pager", isEnabled: false }],
    });
    await expect(clientOf(server, hospital.apiKey).query("{ role }")).rejects.toMatchObject({
      code: "UNAUTHENTICATED",
    });
  });

  test("gives the same downloads and daily series, and its feeds go on without doubling a visit", async () => {
    const text = async (path) => (await moved.send(path)).text();
    const [before, after] = [unzipSync(exported), unzipSync(await exportOf(moved))];
    const results = Object.keys(before).filter((name) => name.includes("/"));
    for (const name of results) expect(Buffer.from(after[name]).equals(before[name]), name).toBe(true);
    expect(results).toContain(`backtests/${hospital.ids.backtest}.csv`);
    expect(results.some((name) => Buffer.from(after[name]).includes('"groups": ['))).toBe(true);
    expect(await text(`/candidates/${hospital.ids.candidate}/validation.csv`)).toBe(validation);
    expect(await moved.feedFile(fed, FED)).toMatchObject({
      added: 0,
      updated: 0,
      unchanged: FED.split("\n").length - 2,
    });
  });

  test("is refused a second time, damaged, or with a row of another hospital", async () => {
    const before = await rowsIn(server.databaseUrl);
    const files = unzipSync(localExport);
    const rows = files["database.edtwin"];
    const withRows = (bytes) => zipSync({ ...files, "database.edtwin": bytes });
    const stray = (one) => (one.table === "AuditEvent" ? { text: one.text.replace(/0{8}-[\d-]+/, hospital.id) } : one);
    for (const [content, message] of [
      [exported, /is here already/],
      [localExport.subarray(0, -30), /cut off/],
      [readFileSync(backup.path), /edtwin restore/],
      [withRows(rows.subarray(0, -3)), /damaged/],
      [withRows(await rewritten(fileWith(rows), stray)), /AuditEvent_hospitalId_fkey/],
      [withRows(readFileSync(backup.path)), /holds 3 hospitals/],
    ])
      await expect(importHospital(server.databaseUrl, fileWith(content))).rejects.toThrow(message);
    expect(await rowsIn(server.databaseUrl)).toEqual(before);
  });

  test("of the local hospital becomes a hospital of its own, with the usual quotas", async () => {
    const files = Object.entries(unzipSync(localExport)).map(([name, bytes]) => [`export/${name}`, bytes]);
    const repacked = fileWith(zipSync(Object.fromEntries(files)));
    const { id, apiKey } = await importHospital(server.databaseUrl, repacked, "St Example");
    expect(id).not.toBe(await ensureLocalHospital(server.store));
    expect(
      (await clientOf(server, apiKey).post("{ hospital { name quota { maxDatasets } } datasets { nodes { name } } }"))
        .data,
    ).toEqual({
      hospital: { name: "St Example", quota: { maxDatasets: 200 } },
      datasets: { nodes: [{ name: "visits.csv" }] },
    });
    await expect(importHospital(server.databaseUrl, repacked)).rejects.toThrow(`here already (${id})`);
  });
});
