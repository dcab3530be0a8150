/**
 * `what-if [MODEL] [SEEDS]`: how often a scenario's interval holds the true effect, over hospitals that `reference` simulates.
 * MODEL is the one to calibrate: `reference` itself, or `general`, which is asked only about arrivals.
 * SEEDS are written as `1..20` or `6,18`. Each draws a hospital's hidden parameters, but 0 takes the typical values.
 */
import { TASKS } from "@edtwin/api/workers";
import { visitsHeader } from "@edtwin/records";
import { builtInModel, mean, type ParameterValues, quantile, simulateReplication } from "@edtwin/sim";
import { changedModel, parseChange } from "@edtwin/twin";
import { type Hospital, type Prediction, seedsIn, withHospital } from "./support/hospital.ts";
import { machine, printTable } from "./support/measure.ts";
import { hiddenValues } from "./support/problem.ts";

const [modelName = "reference", seeds = modelName === "general" ? "0" : "41..60"] = process.argv.slice(2);
const isGeneral = modelName === "general";
const CHANGES = isGeneral ? ["arrivals+10%"] : ["arrivals+10%", "resources.doctorA+1"];
const TRUE_REPLICATIONS = 8;
const reference = builtInModel("reference");

function trueEffects(parameters: ParameterValues): number[] {
  const [baseline, ...others] = [[], ...CHANGES.map((text) => [parseChange(text)])].map((changes) => {
    const model = changedModel(reference, changes, "truth");
    return mean(
      Array.from(
        { length: TRUE_REPLICATIONS },
        (_, index) => simulateReplication(model, { parameters, days: 364, seed: 77 }, index).all.meanStay,
      ),
    );
  });
  return others.map((stay) => stay - baseline);
}

async function ask(hospital: Hospital, seed: number): Promise<(Prediction & { truth: number })[]> {
  const parameters = seed ? hiddenValues(reference, seed) : {};
  const { visits } = TASKS.simulate({
    model: reference,
    settings: { parameters, days: isGeneral ? 365 : 91, seed: seed || 1 },
    replication: 0,
    withVisits: true,
  });
  const runId = await hospital.calibrate(new Blob([visitsHeader(true), visits]), { builtInModel: modelName });
  const [predictions, truths] = [await hospital.predict(runId, CHANGES), trueEffects(parameters)];
  const results = predictions.map((prediction, index) => ({ truth: truths[index], ...prediction }));
  console.error(seed, ...results.flatMap(Object.values).map((value) => value.toFixed(2)));
  return results;
}

const hospitals: Awaited<ReturnType<typeof ask>>[] = [];
await withHospital(async (hospital) => {
  for (const seed of seedsIn(seeds)) hospitals.push(await ask(hospital, seed));
});
console.log(`${machine()}. \`${modelName}\`, ${hospitals.length} hospital(s). Medians, in minutes of mean stay.\n`);
const rows = CHANGES.map((change, index) => {
  const own = hospitals.map((results) => results[index]);
  const closed = own.filter(({ low, high }) => Number.isFinite(high - low));
  const median = (of: (result: (typeof own)[number]) => number): string => quantile(closed.map(of), 0.5).toFixed(2);
  const holds = ({ truth, low, high }: (typeof own)[number]): boolean => low <= truth && truth <= high;
  const held = own.filter(holds).length;
  return [
    `\`${change}\``,
    median(({ truth }) => truth),
    median(({ difference }) => difference),
    median(({ low, high }) => high - low),
    `${held} of ${own.length}`,
    `${closed.filter(holds).length} of ${closed.length}`,
  ];
});
printTable(
  ["Scenario", "True effect", "Predicted", "Width of the interval", "Holds the truth", "Of those with two ends"],
  rows,
);
