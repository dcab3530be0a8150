import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workplace } from "./cli.ts";

test("a question is settled by options, which are saved for next month's file", async () => {
  const month = (number) =>
    `Nr;Llegada;Estancia;Nivel\n1;02/${number}/2024 08:00;1,5;A, grave\n2;02/${number}/2024 09:00;2;B\n`;
  const place = workplace({ "march.csv": month("03"), "april.csv": month("04") });
  expect(await place.run("inspect", "march.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--date-order"),
  });
  const options = ["--date-order", "dmy", "--units", "stay=hours", "--values", "acuity:A, grave=1,B=3"];
  const { stdout } = await place.run(
    "inspect",
    "march.csv",
    ...options,
    "--timezone",
    "Europe/Madrid",
    "--save-mapping",
    "ours.json",
  );
  expect(stdout).toMatch(/stay +Estancia/);
  expect(await place.json("inspect", "april.csv", "--mapping", "ours.json", "--out", "visits.csv")).toMatchObject({
    visits: 2,
    byAcuity: { 1: { visits: 1, medianStay: 90 }, 3: { visits: 1, medianStay: 120 } },
  });
  expect(readFileSync(place.path("visits.csv"), "utf8")).toContain(
    "2024-04-02T08:00:00+02:00,1,,,,2024-04-02T09:30:00+02:00,",
  );
});

test("--where answers the question about several hospitals, and is saved with the other options", async () => {
  const rows = ["North,A", "South,B", "East,B"].map((cells, at) => `2024-03-01 0${at}:00,2024-03-01 09:00,${cells}\n`);
  const place = workplace({ "all.csv": `arrival,departure,site,area\n${rows.join("")}` });
  expect(await place.run("inspect", "all.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--where site=North"),
  });
  const options = ["--where", "site=North,South", "--values", "area:A=fast track,B=main"];
  await place.run("inspect", "all.csv", ...options, "--save-mapping", "ours.json");
  expect(await place.json("inspect", "all.csv", "--mapping", "ours.json", "--out", "visits.csv")).toMatchObject({
    visits: 2,
  });
  expect(readFileSync(place.path("visits.csv"), "utf8")).toMatch(/outcome,area\n.*,fast track\n.*,main\n$/);
});
