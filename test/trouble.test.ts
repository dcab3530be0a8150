import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { migrate } from "../packages/api/src/database/migrate.ts";
import { packagePath } from "../packages/api/src/package-root.ts";
import { freshDatabase, sql, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { workplace } from "./cli.ts";

const place = workplace();
const edtwin = (home, ...args) => place.node([packagePath("dist", "edtwin.js"), ...args], { EDTWIN_HOME: home });
const statuses = ({ checks }) => checks.map(({ name, status }) => `${name} ${status}`).join(", ");
const oneMessage = (pattern) => ({
  status: 2,
  stderr: expect.stringMatching(new RegExp(`^edtwin: .*${pattern}.*\n$`)),
});
const isRoot = process.getuid?.() === 0;

let before;
beforeAll(async () => {
  before = { report: await place.json("doctor"), hasHome: existsSync(place.home) };
  await place.json("hospital", "create", "St Example");
});

function copyOfHome(name) {
  execFileSync("cp", ["-R", place.home, place.path(name)]);
  return place.path(name);
}

test("the doctor makes no home, and finds a sound one sound", async () => {
  expect([statuses(before.report), before.hasHome]).toEqual([
    expect.stringMatching(/^home (ok|warning), programs ok, database skipped, migrations skipped, executor ok$/),
    false,
  ]);
  const report = await place.json("doctor");
  expect(statuses(report)).toMatch(/programs ok, database ok, migrations ok, executor ok$/);
  const [programs, database] = report.checks.slice(1).map(({ message }) => /Postgres ([\d.]+)/.exec(message)?.[1]);
  expect(programs).toBe(database);
});

test.skipIf(process.platform === "win32")("a read-only home gets one message, and its remedy works", async () => {
  const home = copyOfHome("read-only");
  execFileSync("chmod", ["-R", "a-w", home]);
  const refused = await edtwin(home, "runs");
  const doctor = await edtwin(home, "doctor");
  execFileSync("chmod", ["-R", "u+w", home]);
  expect(refused).toMatchObject(oneMessage("is read-only.*chmod -R u\\+w"));
  expect(doctor).toMatchObject({ status: 1, stdout: expect.stringMatching(/failed +home .*is read-only/) });
  expect(await edtwin(home, "runs")).toMatchObject({ status: 0, stderr: "" });
});

test.runIf(isRoot)("root is sent away from another user's home", async () => {
  const home = copyOfHome("theirs");
  execFileSync("chown", ["-R", "1234:1234", home]);
  expect(await edtwin(home, "runs")).toMatchObject(oneMessage("id 1234. Run edtwin as that user"));
});

test("a database whose disk fills up during a run ends the command with one message, and the run goes on later", async () => {
  const url = await freshDatabase();
  const outside = workplace({ "visits.csv": syntheticVisits({ days: 30 }) }, { DATABASE_URL: url });
  expect(statuses(await outside.json("doctor"))).toMatch(/programs skipped, database ok, migrations warning/);
  await migrate(url);
  await sql(
    url,
    `create function refuse() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
     create trigger refuse before update of outcome on "Evaluation" for each row execute function refuse()`,
  );
  const command = ["forecast", "visits.csv", "--quantities", "arrivals"];
  const { status, stderr } = await outside.run(...command);
  expect([status, stderr.match(/^edtwin: .*/gm)]).toEqual([2, [expect.stringContaining("DATABASE_URL is full")]]);
  expect(stderr).not.toContain("stack");
  await sql(url, 'drop trigger refuse on "Evaluation"');
  expect(await sql(url, 'select status, "failedSteps" from "Run"')).toEqual([{ status: "RUNNING", failedSteps: 0 }]);
  expect((await outside.run(...command)).status).toBe(0);
});

/** The mount is seen only by the script, and ends with it. */
function onSmallDisk(script) {
  mkdirSync(place.path("disk"), { recursive: true });
  const args = ["--mount", "sh", "-c", `mount -t tmpfs -o size=200m none disk && ${script}`, process.execPath];
  const env = { ...process.env, DATABASE_URL: "", EDTWIN_HOME: place.path("disk", "home") };
  return spawnSync("unshare", [...args, packagePath("dist", "edtwin.js")], {
    cwd: place.folder,
    env,
    encoding: "utf8",
  });
}

test.runIf(isRoot && onSmallDisk("true").status === 0)(
  "a full disk gets one message, and works once it has room",
  () => {
    const { stdout } = onSmallDisk(
      `cp -a home disk/home && { cat /dev/zero >disk/filler; "$0" "$1" runs 2>&1; rm disk/filler; "$0" "$1" runs --json; }`,
    );
    expect(stdout).toMatch(/^edtwin: The disk that holds \S+ is full \(0 MB free\).*\n\[\]\n$/);
  },
);
