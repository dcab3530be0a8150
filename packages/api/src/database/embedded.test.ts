import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { lock } from "proper-lockfile";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../package-root.ts";
import { until } from "../testing/client.ts";
import { scratchFolder, sql } from "../testing/fixtures.ts";
import { useEmbeddedPostgres } from "./embedded.ts";

const newPath = () => join(scratchFolder(), "home");
const pidFile = (folder) => join(folder, "postgres", "data", "postmaster.pid");
const pidOf = (folder) => Number.parseInt(readFileSync(pidFile(folder), "utf8"), 10);
const rows = ({ url }) => sql(url, "select * from visits");

const home = newPath();
let original;
beforeAll(async () => {
  original = await useEmbeddedPostgres(home);
  await sql(original.url, "create table visits as select 1 as id; checkpoint");
});
afterAll(() => original.release());

function copyOf(folder, flag = "-a") {
  const copy = newPath();
  execFileSync("cp", [flag, folder, copy]);
  return copy;
}

async function use(folder) {
  const postgres = await useEmbeddedPostgres(folder);
  onTestFinished(() => postgres.release());
  return postgres;
}

// Under root, -R also changes the owner of every file.
test.each(["-a", "-R"])("a copy of a running home by cp %s gets a server of its own", async (flag) => {
  const [folder, pid] = [copyOf(home, flag), pidOf(home)];
  const copy = await use(folder);
  expect(await sql(copy.url, "delete from visits returning id")).toEqual([{ id: 1 }]);
  await copy.release();
  expect(existsSync(pidFile(folder))).toBe(false);
  expect([pidOf(home), await rows(original)]).toEqual([pid, [{ id: 1 }]]);
});

test.runIf(process.platform === "linux")("a copy starts while the original refuses its connection", async () => {
  const folder = copyOf(home);
  const password = new URL(original.url).password;
  await sql(original.url, "alter role edtwin password 'changed'");
  onTestFinished(() => sql(original.url.replace(password, "changed"), `alter role edtwin password '${password}'`));
  expect(await rows(await use(folder))).toEqual([{ id: 1 }]);
});

test("a copy's watchdog leaves the original's server alone, even when nothing claims that", async () => {
  const folder = copyOf(home);
  const running = await use(folder);
  const copy = copyOf(folder);
  // With its lock held, the home cannot renew the claim that is ended here.
  const unlock = await lock(join(folder, "postgres"));
  await sql(
    running.url,
    "select pg_terminate_backend(pid, 5000) from pg_stat_activity where application_name = 'edtwin claim'",
  );
  const { status } = spawnSync(process.execPath, [packagePath("dist", "watchdog.js"), copy], {
    cwd: join(copy, "postgres"),
  });
  const isRunning = existsSync(pidFile(folder));
  await unlock();
  expect({ status, isRunning }).toEqual({ status: 0, isRunning: true });
});

test("a copy of a stopped home does not take the original's port", async () => {
  const folder = copyOf(home);
  const first = await use(folder);
  await first.release();
  expect((await use(copyOf(folder))).url).not.toBe(first.url);
  expect((await use(folder)).url).toBe(first.url);
});

test("a home keeps its server through a link and a rename, and the last to leave stops it", async () => {
  const [folder, link, renamed] = [copyOf(home), newPath(), newPath()];
  const first = await use(folder);
  symlinkSync(folder, link);
  const linked = await use(link);
  await linked.release();
  renameSync(folder, renamed);
  const moved = await use(renamed);
  await moved.release();
  expect([linked.url, moved.url, await rows(first)]).toEqual([first.url, first.url, [{ id: 1 }]]);
  await first.release();
  expect(existsSync(pidFile(renamed))).toBe(false);
});

test.skipIf(process.platform === "win32")(
  "a server that release 0.1 started is shared with its home, and not with a copy",
  async () => {
    const folder = copyOf(home);
    const first = await use(folder);
    // Release 0.1 starts the server in the same way, and writes neither of these.
    for (const name of ["port-owner", "data/edtwin-challenge"]) rmSync(join(folder, "postgres", name));
    expect((await use(copyOf(folder))).url).not.toBe(first.url);
    expect((await use(folder)).url).toBe(first.url);
    // It also comes back on its port after a crash.
    const crashed = pidOf(folder);
    process.kill(crashed, "SIGQUIT");
    await until(() =>
      rows(first)
        .then(() => pidOf(folder) !== crashed)
        .catch(() => false),
    );
  },
);
