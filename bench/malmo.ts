/**
 * `malmo FILE [SEEDS]`: `general` on the synthetic Malmö data of TriEff, with all its timestamps and with stays alone.
 * The scores are worked out here from validation.csv, and owe nothing to the calibration's own fitness.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean, sum } from "@edtwin/sim";
import { folder, runCommand } from "./support/command.ts";
import { csvOf, malmoRows, minutesOf, type Row, readRows } from "./support/csv.ts";
import { seedsIn } from "./support/hospital.ts";
import { machine, printTable } from "./support/measure.ts";

interface Visit {
  readonly acuity: string;
  readonly block: number;
  readonly stay: number;
  readonly doorToDoctor: number;
}

type Interval = "stay" | "doorToDoctor";

const PERIODS = "--train 2017-01-01..2017-12-31 --test 2018-01-01..2018-09-30 --validate 2018-10-01..2018-12-31";
const BIN_MINUTES = { stay: 30, doorToDoctor: 15 };
const BINS = 25;

const [file, seeds = "1..2"] = process.argv.slice(2);
if (!file) throw new Error("Name malmo-synthetic.csv.gz, which edtwin does not ship.");

function visitOf({ acuity, arrival, doctor, departure }: Row): Visit {
  const [stay, doorToDoctor] = [departure, doctor ?? ""].map((time) => minutesOf(time) - minutesOf(arrival));
  return { acuity, block: Math.floor(Number(arrival.slice(11, 13)) / 3), stay, doorToDoctor };
}

const lengthsOf = (visits: readonly Visit[], interval: Interval): number[] =>
  visits.map((visit) => visit[interval]).filter((minutes) => minutes >= 0);

function histogram(visits: readonly Visit[], interval: Interval): number[] {
  const [shares, lengths] = [Array<number>(BINS).fill(0), lengthsOf(visits, interval)];
  for (const minutes of lengths)
    shares[Math.min(BINS - 1, Math.floor(minutes / BIN_MINUTES[interval]))] += 1 / lengths.length;
  return shares;
}

/** Jensen-Shannon, in bits, for each acuity, and averaged by visits. */
function divergence(observed: readonly Visit[], simulated: readonly Visit[], interval: Interval): number {
  const terms = [...new Set(observed.map(({ acuity }) => acuity))].map((level) => {
    const groups = [observed, simulated].map((visits) => visits.filter(({ acuity }) => acuity === level));
    const [p, q] = groups.map((group) => histogram(group, interval));
    const half = (own: number[]): number =>
      sum(own.map((share, bin) => (share > 0 ? share * Math.log2((2 * share) / (p[bin] + q[bin])) : 0))) / 2;
    return (half(p) + half(q)) * groups[0].length;
  });
  return sum(terms) / observed.length;
}

function worstBlock(observed: readonly Visit[], simulated: readonly Visit[], interval: Interval): string {
  const errors = Array.from({ length: 8 }, (_, index) => {
    const [actual, model] = [observed, simulated].map((visits) =>
      mean(
        lengthsOf(
          visits.filter(({ block }) => block === index),
          interval,
        ),
      ),
    );
    return 100 * (model / actual - 1);
  });
  const [worst] = errors.sort((a, b) => Math.abs(b) - Math.abs(a));
  return `${worst > 0 ? "+" : ""}${worst.toFixed(1)}%`;
}

const rows = malmoRows(file);
const observed = rows.filter(({ arrival }) => arrival >= "2018-10").map(visitOf);
const INPUTS = { "All timestamps": Object.keys(rows[0]), "Stays alone": ["arrival", "departure", "acuity"] };

const results = Object.entries(INPUTS).flatMap(([name, columns]) =>
  seedsIn(seeds).map((seed) => {
    writeFileSync(join(folder, "visits.csv"), csvOf(rows, columns));
    runCommand(`calibrate visits.csv ${PERIODS} --seed ${seed} --out fit`.split(" "));
    const simulated = readRows(join(folder, "fit", "validation.csv"))
      .filter(({ outcome }) => outcome !== "left")
      .map(visitOf);
    const scores = (interval: Interval): string[] => [
      divergence(observed, simulated, interval).toFixed(4),
      worstBlock(observed, simulated, interval),
    ];
    return [name, seed, ...scores("stay"), ...(columns.includes("doctor") ? scores("doorToDoctor") : ["", ""])];
  }),
);
console.log(`${machine()}.\n`);
printTable(["Given", "Seed", "Stay", "Its worst three-hour block", "Door to doctor", "Its worst block"], results);
