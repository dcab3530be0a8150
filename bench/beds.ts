/**
 * Paper 5's experiment on Italy's national figures: 200 evaluations of all 29 parameters, by the original's error.
 * Usage: npm run bench -- beds FILE, where FILE is the Protezione Civile's national daily series.
 */
import { minimise, type SolverName, solverNamed, typicalPoint } from "@edtwin/optimizer";
import { readVisits } from "@edtwin/records";
import { BED_DEMAND, BedEvaluator, builtInModel, type DailySeries, parseDay, quantiles, windowOf } from "@edtwin/sim";
import { machine, printTable, whole } from "./support/measure.ts";
import { valuesAt } from "./support/problem.ts";

const SEEDS = [1, 2, 3, 4, 5];
const CASES: [solver: SolverName, randomStarts?: number][] = [
  ["auto"],
  ["random"],
  ["tpe"],
  ["relu", 58],
  ["relu", 29],
  ["bayes"],
];

const [path] = process.argv.slice(2);
const mapping = {
  date: "data",
  infections: "nuovi_positivi",
  ward: "ricoverati_con_sintomi",
  icu: "terapia_intensiva",
};
const { description } = await readVisits({ path, name: path }, { mapping });
const [first, last] = ["2021-02-01", "2021-03-27"].map((date) => parseDay(date) as number);
const model = builtInModel(BED_DEMAND);
const evaluator = new BedEvaluator({
  kind: "beds",
  model: { fileName: BED_DEMAND, source: model.source.replace("error: even", "error: recency-weighted") },
  series: windowOf(description.series as DailySeries, first, last, (day) => day >= first),
});
const space = model.parameters;

const rows = CASES.map(([name, randomStarts]) => {
  const scores = SEEDS.map((seed) => {
    const setup = { space, start: typicalPoint(space), startIsGuess: name === "auto", seed, budget: 200, randomStarts };
    const evaluate = ({ point }: { point: readonly number[] }) =>
      evaluator.evaluate({ parameters: valuesAt(model, point), seed, firstReplication: 0, replications: 1 }).outcome;
    return minimise(solverNamed(name), setup, evaluate, name === "auto" ? 2 * space.length + 2 : 1).score;
  });
  const row = [
    `\`${name}\`${randomStarts ? `, r = ${randomStarts}` : ""}`,
    ...quantiles(scores, [0.5, 0, 1]).map((score) => whole(score)),
  ];
  console.error(row.join(" "));
  return row;
});
console.log(`${machine()}. The error in beds after 200 evaluations, over ${SEEDS.length} seeds.\n`);
printTable(["Solver", "Median", "Best", "Worst"], rows);
