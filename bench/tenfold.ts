/**
 * `tenfold`: the time and the memory of whole commands with the default settings, for half a year of the demo's synthetic department
 * with its roster and its ward stays, and for one ten times its size.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DAY, uniformStream } from "@edtwin/sim";
import { syntheticVisits } from "../packages/cli/src/example/department.ts";
import { hospitalFacts, hospitalModel, hospitalRoster } from "../packages/cli/src/example/hospital.ts";
import { folder, newHome, runCommand } from "./support/command.ts";
import { machine, printTable } from "./support/measure.ts";

const DAYS = 182;
const COMMANDS = [
  "feed Main visits.csv",
  "feed Main roster.csv",
  "feed Main wards.csv",
  "calibrate --department Main",
  "compare wards.beds+10",
  "forecast --department Main",
];

/** Each admitted patient stays one to seven nights, and leaves between 11 and 17 h. */
function wardStays(visits: string): string {
  const [header, ...rows] = visits.split("\n").map((line) => line.split(","));
  const [draw, [departure, outcome]] = [
    uniformStream(1, 0),
    ["departure", "outcome"].map((name) => header.indexOf(name)),
  ];
  const stays = rows
    .filter((row) => row[outcome] === "admitted")
    .map((row) => {
      const day = Math.floor(Date.parse(row[departure]) / 60_000 / DAY) + Math.ceil(7 * draw());
      const discharged = new Date(60_000 * Math.round(day * DAY + 660 + 360 * draw()));
      return `${row[departure]},${discharged.toISOString()},emergency\n`;
    });
  return `admitted,discharged,route\n${stays.join("")}`;
}

function usageAt(size: number): ReturnType<typeof runCommand>[] {
  const visits = syntheticVisits(hospitalModel({ size }), DAYS).join("");
  writeFileSync(join(folder, "visits.csv"), visits);
  writeFileSync(join(folder, "roster.csv"), hospitalRoster(DAYS, undefined, { size }).join(""));
  writeFileSync(join(folder, "wards.csv"), wardStays(visits));
  writeFileSync(join(folder, "facts.yaml"), hospitalFacts(size));
  const home = newHome();
  const run = (command: string): ReturnType<typeof runCommand> => runCommand(command.split(" "), undefined, home);
  run("department create Main --timezone UTC --facts facts.yaml");
  return COMMANDS.map(run);
}

const [small, large] = [1, 10].map(usageAt);
console.log(`${machine()}.\n`);
printTable(
  ["Command", "Seconds, 120 visits a day", "1,200 a day", "Ratio", "Ratio of peak memory"],
  COMMANDS.map((command, index) => {
    const [before, after] = [small[index], large[index]];
    const figures = [before.seconds, after.seconds, after.seconds / before.seconds, after.megabytes / before.megabytes];
    return [`\`${command}\``, ...figures.map((figure) => figure.toFixed(1))];
  }),
);
