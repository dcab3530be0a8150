/**
 * Asks `general` four questions about synthetic departments whose true answers are known.
 *
 * `departments [SEEDS]` draws them from bench/departments, which needs SimPy. The default is 101..112.
 * `departments FOLDER` takes them from a folder with a truth.json of the same form, and a NAME.csv.gz for each.
 * `--few-columns` drops roomed, decision and area, states only the doctors, and asks only about arrivals and a doctor.
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync, gzipSync } from "node:zlib";
import { quantile } from "@edtwin/sim";
import type { StatedFacts } from "@edtwin/twin";
import { type Prediction, seedsIn, withHospital } from "./support/hospital.ts";
import { machine, printTable, pythonWithSimPy } from "./support/measure.ts";

interface Truth {
  readonly facts: StatedFacts;
  readonly effects: Record<string, { readonly meanStay: number }>;
}

interface Answer extends Prediction {
  readonly truth: number;
}

const GENERATOR = "bench/departments";
/** A log takes a while to draw, so it is kept among the files that git ignores. */
const DRAWN_LOGS = "bench/built/logs";
const ADDED_COLUMNS = ["roomed", "decision", "area"];

const { values, positionals } = parseArgs({ allowPositionals: true, options: { "few-columns": { type: "boolean" } } });
const [source = "101..112"] = positionals;
const isDrawn = /^[\d.,]+$/.test(source);
const truths: Record<string, Truth> = JSON.parse(
  readFileSync(join(isDrawn ? GENERATOR : source, "truth.json"), "utf8"),
);
const names = isDrawn ? seedsIn(source).map((seed) => `seed-${seed}`) : Object.keys(truths);

function logOf(name: string): string {
  const path = join(isDrawn ? DRAWN_LOGS : source, `${name}.csv.gz`);
  if (isDrawn && !existsSync(path)) {
    const command = [join(GENERATOR, "generate.py"), "log", name.slice("seed-".length)];
    mkdirSync(DRAWN_LOGS, { recursive: true });
    writeFileSync(path, gzipSync(execFileSync(pythonWithSimPy() ?? "python3", command, { maxBuffer: 2 ** 28 })));
  }
  const text = gunzipSync(readFileSync(path)).toString();
  if (!values["few-columns"]) return text;
  const rows = text.split(/\r?\n/).map((line) => line.split(","));
  return rows.map((row) => row.filter((_, column) => !ADDED_COLUMNS.includes(rows[0][column])).join(",")).join("\n");
}

const toleranceOf = ({ truth }: Answer): number => Math.max(2, Math.abs(truth) / 4);
const isClose = (answer: Answer): boolean => Math.abs(answer.difference - answer.truth) <= toleranceOf(answer);
const isHeld = ({ truth, low, high }: Answer): boolean => low <= truth && truth <= high;

function describe(answer: Answer): string {
  const [truth, difference, low, high] = [answer.truth, answer.difference, answer.low, answer.high].map((minutes) =>
    minutes.toFixed(1),
  );
  const misses = [...(isClose(answer) ? [] : ["**off**"]), ...(isHeld(answer) ? [] : ["**outside**"])];
  return [`${truth}: ${difference} (${low} to ${high})`, ...misses].join(" ");
}

const changes = Object.keys(truths[names[0]].effects).slice(0, values["few-columns"] ? 2 : undefined);
const answers: Answer[][] = [];
await withHospital(async (hospital) => {
  for (const name of names) {
    const { facts, effects } = truths[name];
    const { doctors, beds, fastTrack, triageNurses } = facts;
    const stated = values["few-columns"] ? { doctors } : { doctors, beds, fastTrack, triageNurses };
    const predictions = await hospital.predict(
      await hospital.calibrate(new Blob([logOf(name)]), { facts: stated }),
      changes,
    );
    answers.push(predictions.map((own, index) => ({ ...own, truth: effects[changes[index]].meanStay })));
    console.error(name, answers[answers.length - 1].map(describe).join(" | "));
  }
});

console.log(`${machine()}. Minutes of mean stay, as true: predicted (interval).\n`);
printTable(
  ["Department", ...changes.map((change) => `\`${change}\``)],
  names.map((name, index) => [name, ...answers[index].map(describe)]),
);
const all = answers.flat();
const widths = all.map((answer) => (answer.high - answer.low) / toleranceOf(answer) || Infinity);
printTable(
  ["Questions", "Within 25% or two minutes", "In the interval", "Median width, in those tolerances"],
  [[all.length, all.filter(isClose).length, all.filter(isHeld).length, quantile(widths, 0.5).toFixed(1)]],
);
