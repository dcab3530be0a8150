/**
 * `tenfold [VISITS_A_DAY]`: the time of feeding a year, calibrating on it and forecasting from it, for a synthetic
 * department and for one ten times its size. Each is a whole command with the default settings.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, newHome, runCommand } from "./support/command.ts";
import { machine, printTable } from "./support/measure.ts";
import { sizedExample } from "./support/sized-example.ts";

const COMMANDS = {
  Feeding: ["feed", "Main", "year.csv"],
  Calibrating: ["calibrate", "--department", "Main"],
  Forecasting: ["forecast", "--department", "Main"],
};

function secondsAt(perDay: number): number[] {
  const { parts, facts } = sizedExample(perDay);
  writeFileSync(join(folder, "year.csv"), parts.join(""));
  const home = newHome();
  const run = (words: readonly string[]): number => runCommand(words, undefined, home).seconds;
  run(["department", "create", "Main", "--timezone", "UTC", "--doctors", facts.doctors, "--beds", String(facts.beds)]);
  return Object.values(COMMANDS).map(run);
}

const perDay = Number(process.argv[2] ?? 60);
const [small, large] = [perDay, 10 * perDay].map(secondsAt);
console.log(`${machine()}.\n`);
printTable(
  ["", `Seconds, ${perDay} visits a day`, `${10 * perDay} a day`, "Ratio"],
  Object.keys(COMMANDS).map((name, index) => [
    name,
    ...[small[index], large[index], large[index] / small[index]].map((figure) => figure.toFixed(1)),
  ]),
);
