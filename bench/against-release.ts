/**
 * `against-release PROGRAM FILE [FLAGS]`: the time of `edtwin calibrate FILE FLAGS`, over that of another build's
 * dist/edtwin.js. The other build gets only `--doctors` of the flags, since release 0.1 knows no other fact.
 */
import { resolve } from "node:path";
import { quantile } from "@edtwin/sim";
import { runCommand } from "./support/command.ts";
import { machine, printTable } from "./support/measure.ts";

const ROUNDS = 3;
const [program, file, ...flags] = process.argv.slice(2);
if (!file) throw new Error("Name the other build's dist/edtwin.js, and a file of visits.");
const command = ["calibrate", resolve(file)];
const doctors = flags.filter((flag, index) => flag === "--doctors" || flags[index - 1] === "--doctors");

const rounds = Array.from({ length: ROUNDS }, () => [
  runCommand([...command, ...doctors], program).seconds,
  runCommand([...command, ...flags]).seconds,
]);
const [other, own] = [0, 1].map((side) =>
  quantile(
    rounds.map((round) => round[side]),
    0.5,
  ),
);
console.log(`${machine()}. Medians of ${ROUNDS} alternating rounds.\n`);
printTable(
  ["The other build (s)", "This build (s)", "Ratio"],
  [[other.toFixed(1), own.toFixed(1), (own / other).toFixed(2)]],
);
