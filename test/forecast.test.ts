import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CLINIC, freshDatabase, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { workplace } from "./cli.ts";

const AT = "2024-02-20T18:00:00+00:00";
const [HEADER, ...LINES] = syntheticVisits({ days: 60 }).trim().split("\n");

/** What an export made at AT would hold. */
const EXPORTED = LINES.filter((line) => line < AT).map((line) => {
  const cells = line.split(",").map((cell) => (/^2024-/.test(cell) && cell > AT ? "" : cell));
  return (cells[5] ? cells : cells.with(6, "")).join(",");
});
const FILES = {
  "all.csv": [HEADER, ...LINES].join("\n"),
  "now.csv": [HEADER, ...EXPORTED].join("\n"),
  "clinic.yaml": CLINIC,
};

test("an export with open visits is forecast as the whole log is at that moment, and as a backtest has it", async () => {
  const place = workplace(FILES, { DATABASE_URL: await freshDatabase() });
  const refused = await place.run("forecast", "now.csv");
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('Run "edtwin calibrate" first') });
  await place.json("calibrate", "now.csv", "--model", "clinic.yaml", "--budget", "20");

  const now = await place.json("forecast", "now.csv", "--at", AT, "--hours", "8", "--out", "now-forecast.csv");
  expect(now.present.census).toBe(EXPORTED.filter((line) => !line.split(",")[5]).length);
  const text = await place.run(
    "forecast",
    "all.csv",
    "--at",
    "2024-02-20 18:00",
    "--hours",
    "8",
    "--out",
    "all-forecast.csv",
    "--level",
    "census=12",
    "--scenario",
    "arrivals+50%",
  );
  expect(text.stdout).toMatch(
    new RegExp(`^Tue 18:00: ${now.present.census} patients present.*More than 12 patients.*== Arrivals up 50%`, "s"),
  );
  const linesOf = (name) => readFileSync(place.path(name), "utf8").trim().split("\n");
  const [header, ...rows] = linesOf("now-forecast.csv");
  expect(header).toBe(
    `origin,hoursAhead,quantity,mean,p05,${Array.from({ length: 18 }, (_, index) => `p${10 + 5 * index}`)},observed`,
  );
  expect(linesOf("all-forecast.csv")).toEqual([header, ...rows]);

  const past = await place.run(
    "backtest",
    "all.csv",
    "--period",
    "2024-02-20..2024-02-21",
    "--hours",
    "8",
    "--out",
    "past.csv",
  );
  expect(past.stdout).toMatch(/^8 forecasts, every 6 hours.*Patients in the department\nIt has/s);
  expect(
    linesOf("past.csv")
      .filter((line) => line.startsWith(AT))
      .map((line) => line.replace(/[^,]*$/, "")),
  ).toEqual(rows);
});

test.each([
  [["forecast", "now.csv", "--days", "7"], "--days is for a forecast of beds by the day"],
  [["forecast", "--level", "cencus=3"], "census"],
  [["backtest", "all.csv"], "--period"],
  [["backtest", "all.csv", "--period", "2024-01-01..2024-01-05,2024-02-01..2024-02-02"], "Give one period."],
])("%j is bad input", async (words, cause) => {
  expect(await workplace().run(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
