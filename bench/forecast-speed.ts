/**
 * `forecast-speed [VISITS_A_DAY...]`: the CPU time of a 24-hour forecast on a running server, through GraphQL. The
 * department is `example` made larger, with a year of visits and a default calibration. Postgres's time is read from /proc.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DAY, FIRST_GENERATED_DAY, HOUR, quantile, sum } from "@edtwin/sim";
import { type Hospital, withHospital } from "./support/hospital.ts";
import { machine, printTable } from "./support/measure.ts";
import { sizedExample } from "./support/sized-example.ts";

const FORECASTS = 12;
const TICKS_A_SECOND = 100;

/** Of this process, and of Postgres with its children, both living and ended. */
function cpuSecondsSoFar(home: string): number {
  const [postmaster] = readFileSync(join(home, "postgres", "data", "postmaster.pid"), "utf8").split("\n");
  const children = readFileSync(`/proc/${postmaster}/task/${postmaster}/children`, "utf8").trim().split(" ");
  const ticks = [postmaster, ...children].flatMap((pid) =>
    readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 15).map(Number),
  );
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + sum(ticks) / TICKS_A_SECOND;
}

async function measure(hospital: Hospital, perDay: number): Promise<string[]> {
  const { parts, facts } = sizedExample(perDay);
  const runId = await hospital.calibrate(new Blob(parts), { builtInModel: "general", facts });
  const seconds: number[] = [];
  for (let index = 0; index < FORECASTS; index++) {
    const at = new Date(((FIRST_GENERATED_DAY + 340) * DAY + 31 * HOUR * index) * 60_000).toISOString();
    const before = cpuSecondsSoFar(hospital.home);
    const { id } = await hospital.ask(
      "mutation ($input: HourlyForecastInput!) { startHourlyForecast(input: $input) { id } }",
      { input: { runId, at } },
    );
    let status = "RUNNING";
    while (status === "RUNNING") {
      await sleep(500);
      ({ status } = await hospital.ask(
        "query ($id: ID!) { hourlyForecast(id: $id) { status outlook { headline curves { mean quantiles } } } }",
        { id },
      ));
    }
    if (status !== "FINISHED") throw new Error(`A forecast ended as ${status}.`);
    seconds.push(cpuSecondsSoFar(hospital.home) - before);
  }
  console.error(seconds.map((value) => value.toFixed(2)).join(" "));
  const [first, ...later] = seconds;
  return [String(perDay), ...[first, quantile(later, 0.5), Math.max(...later)].map((value) => value.toFixed(2))];
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [400];
const rows: string[][] = [];
for (const perDay of sizes) rows.push(await withHospital((hospital) => measure(hospital, perDay)));
console.log(`${machine()}. CPU seconds.\n`);
printTable(
  ["Visits a day", "The server's first forecast", `Median of the next ${FORECASTS - 1}`, "Their slowest"],
  rows,
);
