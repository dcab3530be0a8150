import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { CLINIC, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, until } from "../packages/api/src/testing/test-server.ts";
import { workplace } from "./cli.ts";

const files = {
  "visits.csv.gz": gzipSync(syntheticVisits()),
  "clinic.yaml": CLINIC.replace("name: clinic", 'name: "<b>clinic</b>"'),
};
/** This solver uses its whole budget, one new point at a time, which leaves time to interrupt it. */
const COMMAND = ["calibrate", "visits.csv.gz", "--model", "clinic.yaml", "--solver", "relu", "--budget", "90"];
const answerOf = ({ parameters, fitness, candidates, validation }) => ({ parameters, fitness, candidates, validation });
const isRunning = ({ home }) => existsSync(join(home, "postgres", "data", "postmaster.pid"));

const first = workplace(files);
let undisturbed;
beforeAll(async () => {
  undisturbed = await first.json(...COMMAND, "--workers", "2", "--out", "first");
});

async function interrupted(signal) {
  const place = workplace(files);
  const { child, output, ended } = place.start(...COMMAND);
  await until(() => /\[#+-+\]/.test(output.stderr));
  child.kill(signal);
  return { place, ...(await ended) };
}

test("the output folder holds the result, a model that simulates, and the validation period's visits", async () => {
  expect(JSON.parse(readFileSync(first.path("first", "result.json"), "utf8"))).toEqual(undisturbed);
  expect(undisturbed.evaluations.simulated).toBeLessThanOrEqual(90);
  expect(undisturbed.fitness.validation).toBeLessThan(undisturbed.fitness.uncalibrated);
  const [data, simulated] = [
    await first.json("inspect", "visits.csv.gz"),
    await first.json("simulate", "first/model.yaml", "--days", "70"),
  ];
  expect(simulated.patients / data.visits).toBeCloseTo(1, 1);
  expect(simulated.byAcuity[4].medianStay / data.byAcuity[4].medianStay).toBeCloseTo(1, 1);
  const { visits, replications, periods } = undisturbed.settings.validation;
  const lines = readFileSync(first.path("first", "validation.csv"), "utf8").trim().split("\n");
  expect(lines[0]).toBe("arrival,acuity,mode,triage,doctor,departure,outcome,replication");
  expect(lines).toHaveLength(1 + visits * replications);
  expect(periods).toEqual([{ from: "2024-02-26", to: "2024-03-10" }]);
  expect(isRunning(first)).toBe(false);
});

test("a repeated run simulates nothing", async () => {
  const again = await first.json(...COMMAND);
  expect(answerOf(again)).toEqual(answerOf(undisturbed));
  expect([again.evaluations.simulated, again.simulatedPatients]).toEqual([0, 0]);
});

test("one worker gives what two gave, while another command starts on the same new home", async () => {
  const place = workplace(files);
  const [alone, other] = await Promise.all([
    place.json(...COMMAND, "--workers", "1"),
    // With the same seed the two would share evaluations, and which of them paid would be a race.
    place.json("calibrate", "visits.csv.gz", "--model", "clinic.yaml", "--seed", "2", "--out", "other"),
  ]);
  expect(answerOf(alone)).toEqual(answerOf(undisturbed));
  expect(alone.evaluations).toEqual(undisturbed.evaluations);
  expect(other.passed.validation).toBe(true);
  expect(isRunning(place)).toBe(false);

  const report = readFileSync(place.path("other", "report.html"), "utf8");
  expect(report.match(/<svg/g).length).toBeGreaterThan(other.validation.length);
  expect(report).not.toMatch(/<b>clinic|<script|src=|href=|url\(["']?http/);
});

test("after SIGKILL the database stops by itself, and the resumed run ends as an undisturbed one", async () => {
  const { place, status } = await interrupted("SIGKILL");
  expect(status).toBeNull();
  await until(() => !isRunning(place));
  const [killed] = await place.json("runs");
  expect(killed.status).toBe("RUNNING");
  expect(killed.progress.trials).toBeLessThan(90);
  const resumed = await place.json("resume");
  expect(answerOf(resumed)).toEqual(answerOf(undisturbed));
  expect(resumed.evaluations).toEqual(undisturbed.evaluations);
});

// On Windows a signal from another process ends the command at once.
const hasSignals = process.platform !== "win32";

test.runIf(hasSignals)(
  "Ctrl-C says how to resume, and running the same command again also picks the work up",
  async () => {
    const { place, status, stderr } = await interrupted("SIGINT");
    expect([status, stderr]).toEqual([130, expect.stringMatching(/edtwin resume [0-9a-f-]{36}/)]);
    const again = await place.json(...COMMAND);
    expect(answerOf(again)).toEqual(answerOf(undisturbed));
    expect(again.evaluations.cached).toBeGreaterThan(undisturbed.evaluations.cached);
  },
);

test.runIf(hasSignals)(
  "a backup taken during a calibration restores into an empty home, where the run ends as an undisturbed one",
  async () => {
    const source = workplace(files);
    const { apiKey } = await source.json("hospital", "create", "St Example");
    const environment = { EDTWIN_API_KEY: apiKey };
    const { child, output, ended } = workplace(files, { ...environment, EDTWIN_HOME: source.home }).start(...COMMAND);
    await until(() => /\[#+-+\]/.test(output.stderr));
    // It is held wherever it happens to be, so that it cannot finish first.
    child.kill("SIGSTOP");
    const { file, rows } = await source.json("backup", "night.backup").finally(() => child.kill("SIGCONT"));
    expect([rows.Run, rows.Candidate, statSync(file).mode & 0o077]).toEqual([1, 0, 0]);

    const place = workplace(files, environment);
    expect(await place.json("restore", file)).toMatchObject({ rows });
    const resumed = await place.json("resume");
    expect([answerOf(resumed), resumed.evaluations]).toEqual([answerOf(undisturbed), undisturbed.evaluations]);
    expect((await ended).status).toBe(0);
    for (const [command, message] of [
      [["restore", file], "holds data already"],
      [["backup", "clinic.yaml"], "is not a backup, so it was left alone"],
    ])
      expect(await place.run(...command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  },
);

test("a local server's link opens what the commands have stored", async () => {
  const { child, output, ended } = first.start("serve", "--port", "0");
  try {
    const [, origin, key] = await until(() => /(http:\S+)\/app\/#key=(\S+)/.exec(output.stdout));
    const { nodes } = await clientOf({ url: `${origin}/graphql` }, key).query("{ runs { nodes { id } } }");
    expect(nodes.at(-1)).toEqual({ id: undisturbed.run });
  } finally {
    child.kill("SIGTERM");
  }
  await ended;
});

test("a hospital's key works against a running server", async () => {
  const host = workplace();
  const { apiKey } = await host.json("hospital", "create", "St Example");
  const { child, output, ended } = host.start("serve", "--port", "0");
  try {
    const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\/graphql/.exec(output.stderr));
    const remote = workplace(files, { EDTWIN_API_KEY: apiKey });
    const result = await remote.json(
      "calibrate",
      "visits.csv.gz",
      "--model",
      "clinic.yaml",
      "--server",
      url,
      "--out",
      "out",
    );
    expect(result.passed.validation).toBe(true);
    expect(existsSync(remote.home)).toBe(false);
  } finally {
    child.kill("SIGTERM");
  }
  expect(await ended).toMatchObject({ status: hasSignals ? 0 : null, stdout: "" });
});
