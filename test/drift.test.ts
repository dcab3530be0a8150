import { readFileSync } from "node:fs";
import { visitsText } from "@edtwin/records/writing";
import { UTC } from "@edtwin/sim";
import { expect, test } from "vitest";
import { packagePath } from "../packages/api/src/package-root.ts";
import { historyOf, visitsWhere, WATCHED_SOURCE } from "../packages/twin/src/testing/history.ts";
import { workplace } from "./cli.ts";

test("with no server, a later feed of old data shows drift, and a recalibration ends it", async () => {
  const visits = historyOf([
    [63, {}],
    [49, { consultation: 26 }],
  ]);
  const csv = (keep) => [...visitsText(visitsWhere(visits, keep), UTC)].join("");
  const { json, run } = workplace({
    "first.csv": csv((day) => day < 56),
    "later.csv": csv((day) => day >= 56),
    "model.yaml": WATCHED_SOURCE,
  });
  const driftAlerts = async (...at) =>
    (await json("status", "Main", ...at)).alerts.filter(({ kind }) => kind === "drift");
  await json("department", "create", "Main");
  await json("feed", "Main", "first.csv");
  expect(await run("recalibrate", "Main")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no calibration"),
  });
  await json("calibrate", "--department", "Main", "--model", "model.yaml", "--budget", "15", "--workers", "1");
  await json("feed", "Main", "later.csv");
  expect(await driftAlerts()).toMatchObject([{ message: expect.stringContaining("wait for a doctor") }]);
  expect(await driftAlerts("--at", "2024-03-03T12:00")).toEqual([]);
  const { stdout } = await run("drift", "Main");
  expect(stdout).toMatch(/Wait for a doctor +[\d.]+ minutes +[\d.]+ minutes +2024-03-\d\d/);
  const manual = readFileSync(packagePath("docs", "drift.md"), "utf8").replaceAll("\r\n", "\n");
  expect(manual).toContain(`$ edtwin drift Main\n${stdout}`);

  expect((await run("recalibrate", "Main", "--workers", "1")).stdout).toMatch(
    /did better .* It is now the current model/,
  );
  expect(await driftAlerts()).toEqual([]);
  await json("go-back", "Main");
  const { currentRun, lineage } = await json("lineage", "Main");
  expect(lineage.map(({ reason }) => reason)).toEqual(["restored", "request", "calibration"]);
  expect(currentRun.id).toBe(lineage[2].run.id);
  expect(await json("auto-recalibrate", "Main", "--on-drift", "--max-cost", "2")).toEqual({
    onDrift: true,
    everyDays: null,
    maxCost: 2,
  });
  expect((await run("auto-recalibrate", "Main", "--off")).stdout).toContain("only on request");
});
