/**
 * How time and memory grow with the workers, the days and the patients. It runs the built CLI, start-up included.
 * `scaling TEXT` keeps the rows whose name has that text.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtInModel, quantile } from "@edtwin/sim";
import { changedModel, parseChange } from "@edtwin/twin";
import { folder, runCommand } from "./support/command.ts";
import { machine, printTable } from "./support/measure.ts";

const ROUNDS = 3;
const measure = (command: string): ReturnType<typeof runCommand> => runCommand(command.split(" "));

const reference = builtInModel("reference");
const tenfold = ["arrivals", ...Object.keys(reference.definition.resources ?? {}).map((name) => `resources.${name}`)];
const changes = tenfold.map((part) => parseChange(`${part}*10`));
writeFileSync(join(folder, "large.yaml"), changedModel(reference, changes, "large").source);

const years = "simulate reference --days 3650";
const onWorkers = (command: string): [string, string] => [`${command} --workers 1`, `${command} --workers 2`];
const replicated = (count: number): string => `simulate reference --days 365 --replications ${count}`;
const PAIRS: [name: string, before: string, after: string, rounds: number][] = [
  ["Ten times the days: 10 and 100 years", years, "simulate reference --days 36500", ROUNDS],
  ["Ten times the patients and the staff", years, "simulate large.yaml --days 3650", ROUNDS],
  ["Two workers: 200 replications of a year", ...onWorkers(replicated(200)), ROUNDS],
  ["Two workers: 600 replications of a year", ...onWorkers(replicated(600)), ROUNDS],
  ["Two workers: `calibrate` on a year", ...onWorkers("calibrate year.csv"), 1],
];

measure("simulate reference --days 365 --out year.csv");
const rows = PAIRS.filter(([name]) => name.includes(process.argv[2] ?? "")).map(([name, before, after, length]) => {
  const rounds = Array.from({ length }, () => [before, after].map(measure));
  const [seconds, megabytes] = (["seconds", "megabytes"] as const).map((figure) =>
    [0, 1].map((side) =>
      quantile(
        rounds.map((round) => round[side][figure]),
        0.5,
      ),
    ),
  );
  const ratio = (Math.max(...seconds) / Math.min(...seconds)).toFixed(2);
  return [name, seconds.map((own) => own.toFixed(1)).join(" and "), ratio, megabytes.map(Math.round).join(" and ")];
});
console.log(`${machine()}.\n`);
printTable(["Change", "Seconds", "Ratio", "Peak memory (MB)"], rows);
