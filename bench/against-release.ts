/**
 * `against-release PROGRAM [DEPARTMENTS] [HOSPITALS]`: the CPU time and the peak memory of whole commands, over those of release
 * 0.2's dist/edtwin.js. The defaults are the seeds with 65,000 to 75,000 visits among those of `departments` and `hospitals`.
 * `compare` asks each of the four questions of `departments` in a command of its own.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "@edtwin/sim";
import { folder, newHome, runCommand } from "./support/command.ts";
import { machine, printTable } from "./support/measure.ts";
import { syntheticDepartments, syntheticHospitals } from "./support/synthetic.ts";

const [release, departments = "341,349", hospitals = "114,116,118"] = process.argv.slice(2);
if (!release) throw new Error("Name release 0.2's dist/edtwin.js.");

type Usage = ReturnType<typeof runCommand>;
const pairs = new Map<string, [released: Usage, own: Usage][]>();

function record(command: string, name: string, released: Usage, own: Usage): void {
  pairs.set(command, [...(pairs.get(command) ?? []), [released, own]]);
  const figures = [released, own].map(
    ({ cpuSeconds, megabytes }) => `${cpuSeconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
  );
  console.error(name, command, figures.join(" against "));
}

for (const { name, facts, effects, read } of syntheticDepartments(departments)) {
  writeFileSync(join(folder, "visits.csv"), read());
  writeFileSync(join(folder, "facts.json"), JSON.stringify(facts));
  const homes = [newHome(), newHome()];
  const questions = Object.keys(effects).map((change) => `compare ${change}`);
  for (const command of ["calibrate visits.csv --facts facts.json", ...questions]) {
    const words = command.split(" ");
    record(
      `\`${words[0]}\``,
      `${name} ${words[1]}`,
      runCommand(words, release, homes[0]),
      runCommand(words, undefined, homes[1]),
    );
  }
}

for (const { name, read } of syntheticHospitals(hospitals)) {
  for (const file of ["visits.csv", "roster.csv", "wards.csv"]) writeFileSync(join(folder, file), read(`${file}.gz`));
  writeFileSync(join(folder, "facts.json"), read("facts.json"));
  const words = "calibrate visits.csv --roster roster.csv --wards wards.csv --facts facts.json".split(" ");
  record("`calibrate` with roster and wards", name, runCommand(words.slice(0, 2), release), runCommand(words));
}

console.log(`${machine()}.\n`);
printTable(
  ["Command", "CPU over 0.2's", "Highest", "Peak memory over 0.2's"],
  [...pairs].map(([command, own]) => {
    const ratio = (of: "cpuSeconds" | "megabytes", among = own): number =>
      sum(among.map((pair) => pair[1][of])) / sum(among.map((pair) => pair[0][of]));
    const highest = Math.max(...own.map((pair) => ratio("cpuSeconds", [pair])));
    return [command, ...[ratio("cpuSeconds"), highest, ratio("megabytes")].map((figure) => figure.toFixed(2))];
  }),
);
