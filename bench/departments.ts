/**
 * Asks `general` four questions about synthetic departments whose true answers are known.
 *
 * `departments [SEEDS]` draws them from bench/departments, which needs SimPy. The default is 341..360.
 * `departments FOLDER` takes them from a folder with a truth.json of the same form, and a NAME.csv.gz for each.
 * `--facts 1,1.25,0.75` states the doctors and the beds at each of these multiples of the truth.
 * `--few-columns` drops roomed, decision and area, states only the doctors, and asks only about arrivals and a doctor.
 * `--answers FILE` keeps the answers for `allowances`. Those that the file already has are not worked out again.
 * `--release PROGRAM` also counts how many of the answers that an earlier edtwin rates good still are.
 */
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { StatedFacts } from "@edtwin/twin";
import { leverOver } from "../packages/twin/src/levers/catalogue.ts";
import { parseChange } from "../packages/twin/src/studies/change-text.ts";
import { allowanceFor } from "../packages/twin/src/trust/allowance.ts";
import { type Answer, describe, loadAnswers, SCORES, saveAnswers, scoresOf } from "./support/answers.ts";
import { folder, runCommand } from "./support/command.ts";
import { withHospital } from "./support/hospital.ts";
import { machine, printTable } from "./support/measure.ts";
import { syntheticDepartments, withoutColumns } from "./support/synthetic.ts";

const ADDED_COLUMNS = ["roomed", "decision", "area"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "few-columns": { type: "boolean" },
    facts: { type: "string", default: "1" },
    answers: { type: "string" },
    release: { type: "string" },
  },
});
const [source = "341..360"] = positionals;
const truths = Object.fromEntries(syntheticDepartments(source).map((own) => [own.name, own]));
const names = Object.keys(truths);

const logOf = (name: string): string => withoutColumns(truths[name].read(), values["few-columns"] ? ADDED_COLUMNS : []);

/** Each shift gets whole doctors, and passes what rounding leaves on to the next. */
function statedFacts({ doctors, beds, fastTrack, triageNurses }: StatedFacts, factor: number): StatedFacts {
  let left = 0;
  const roster = String(doctors).replace(/(?<==)\d+/g, (count) => {
    const whole = Math.max(1, Math.round(factor * Number(count) + left));
    left += factor * Number(count) - whole;
    return String(whole);
  });
  if (values["few-columns"]) return { doctors: roster };
  return { doctors: roster, beds: Math.round(factor * Number(beds)), fastTrack, triageNurses };
}

const givenAt = (factor: number): string =>
  `${values["few-columns"] ? "few columns" : "all timestamps"}, ${factor === 1 ? "true facts" : `facts times ${factor}`}`;

/** The levers that the program rates good, with the true facts. */
function goodIn(program: string, name: string): string[] {
  writeFileSync(join(folder, "visits.csv"), logOf(name));
  writeFileSync(join(folder, "facts.json"), JSON.stringify(statedFacts(truths[name].facts, 1)));
  const { stdout } = runCommand("calibrate visits.csv --facts facts.json --json".split(" "), program);
  const levers: { kind: string; level: string }[] = JSON.parse(stdout).verdict.levers;
  return levers.filter(({ level }) => level.toLowerCase() === "good").map(({ kind }) => kind.toLowerCase());
}

const changes = Object.keys(truths[names[0]].effects).slice(0, values["few-columns"] ? 2 : undefined);
const factors = values.facts.split(",").map(Number);
const answers: Answer[] = values.answers && existsSync(values.answers) ? loadAnswers(values.answers) : [];
const answersFor = (name: string, factor: number): Answer[] =>
  answers.filter(({ department, given }) => department === name && given === givenAt(factor));

await withHospital(async (hospital) => {
  for (const [factor, name] of factors.flatMap((own) => names.map((other) => [own, other] as const))) {
    if (answersFor(name, factor).length > 0) continue;
    const { facts, effects } = truths[name];
    const run = await hospital.calibrate(new Blob([logOf(name)]), { facts: statedFacts(facts, factor) });
    for (const [index, own] of (await hospital.predict(run, changes)).entries()) {
      const change = changes[index];
      const allowance = allowanceFor(own.trust, [parseChange(change)]);
      answers.push({
        ...own,
        department: name,
        given: givenAt(factor),
        change,
        truth: effects[change].meanStay,
        allowance,
      });
    }
    if (values.answers) saveAnswers(values.answers, answers);
    console.error(name, factor, answersFor(name, factor).map(describe).join(" | "));
  }
});

console.log(`${machine()}. Minutes of mean stay, as true: predicted (interval).\n`);
for (const factor of factors)
  printTable(
    [givenAt(factor), ...changes.map((change) => `\`${change}\``)],
    names.map((name) => [name, ...answersFor(name, factor).map(describe)]),
  );
printTable(
  ["Given", ...SCORES],
  factors.map((factor) => [givenAt(factor), ...scoresOf(names.flatMap((name) => answersFor(name, factor)))]),
);
const { release } = values;
if (release) {
  const wereGood = names.flatMap((name) => {
    const kinds = goodIn(release, name);
    return answersFor(name, 1).filter(({ change }) => kinds.includes(leverOver(parseChange(change).path)?.id ?? ""));
  });
  const still = wereGood.filter(({ trust }) => trust === "good").length;
  console.log(`Of the ${wereGood.length} answers that the release rates good, ${still} still are.`);
}
