import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { discardAbandonedScratch, withScratchFile } from "./cloud/scratch-files.ts";
import { sweepImports } from "./import-sweep.ts";
import { THIS_PROCESS } from "./processes.ts";
import { addImport, claimImport, findImport } from "./store/imports.ts";
import { scratchFolder, sql } from "./testing/fixtures.ts";
import { newHospital, startTestServer, until } from "./testing/test-server.ts";
import { UploadFolder } from "./uploads.ts";
import { WorkerPool } from "./workers/pool.ts";

const home = scratchFolder();
const ENDED_PROCESS = THIS_PROCESS.replace(/-\d+-/, `-${spawnSync(process.execPath, ["--version"]).pid}-`);
let server;
let hospital;
beforeAll(async () => {
  server = await startTestServer({ home, isShared: true });
  hospital = await newHospital(server);
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});
afterAll(() => server.close());

const ask = (verb, ...args) => server.store.forHospital(hospital.id, (tenant) => verb(tenant, ...args));
const sweep = () => sweepImports(server.store, new UploadFolder(home));
const isStored = (name) => existsSync(join(home, "uploads", name));
const errorOf = async (id) => (await ask(findImport, id)).error;
const expireLease = (id) =>
  sql(server.databaseUrl, `update "Import" set "leaseUntil" = now() - interval '1 second' where id = $1`, [id]);

async function begunElsewhere(request) {
  const { id } = await ask(addImport, { ...request, options: {} }, "elsewhere-1-1");
  await ask(claimImport, id);
  return id;
}

test("a running server ends another machine's import when its lease runs out, and spares a file still in use", async () => {
  const [main, joined] = [await hospital.upload("a"), await hospital.upload("b")];
  const first = await begunElsewhere({ uploadId: main.id, joinUploadId: joined.id });
  const second = await begunElsewhere({ uploadId: main.id });
  await sweep();
  expect([await errorOf(first), isStored(joined.id)]).toEqual([null, true]);
  await expireLease(first);
  await until(() => !isStored(joined.id));
  expect([await errorOf(first), await errorOf(second)]).toEqual([expect.stringContaining("interrupted"), null]);
  expect(isStored(main.id)).toBe(true);
  await expireLease(second);
  await sweep();
  expect(isStored(main.id)).toBe(false);
});

test("an import renews its lease while it reads", async () => {
  const reading = {};
  vi.spyOn(WorkerPool.prototype, "run").mockImplementation(
    () => new Promise((_, reject) => Object.assign(reading, { reject })),
  );
  const { id } = await hospital.query(
    `mutation { startImport(input: { uploadId: "${(await hospital.upload("a")).id}" }) { id } }`,
  );
  const lease = async () => (await ask(findImport, id)).leaseUntil;
  const first = await until(lease);
  await until(async () => (await lease()) > first, 100);
  reading.reject(new Error("Enough."));
  await until(() => errorOf(id));
});

test("partial files of unknown processes go after ten minutes, and other databases' uploads stay", async () => {
  const names = ["old.elsewhere-1-1.x.part", "new.elsewhere-1-1.x.part", "01900000-0000-7000-8000-000000000000"];
  mkdirSync(join(home, "uploads"), { recursive: true });
  for (const name of names) writeFileSync(join(home, "uploads", name), "");
  const earlier = new Date(Date.now() - 11 * 60_000);
  for (const name of [names[0], names[2]]) utimesSync(join(home, "uploads", name), earlier, earlier);
  await sweep();
  expect(names.map(isStored)).toEqual([false, true, true]);
});

test("a function deletes the copies that a killed process left on its disk, and not its own", async () => {
  const disk = scratchFolder();
  vi.stubEnv("TMPDIR", disk);
  mkdirSync(join(disk, `edtwin-scratch.${ENDED_PROCESS}.abc`));
  await withScratchFile(async () => {
    await discardAbandonedScratch();
    expect(readdirSync(disk)).toEqual([expect.stringContaining(THIS_PROCESS)]);
  });
});
