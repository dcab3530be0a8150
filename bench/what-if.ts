/**
 * `what-if reference [SEEDS]`: how often a scenario's interval holds the true effect, over simulated hospitals.
 * `what-if general [SEEDS]`: what `general`, which knows nothing of the department, predicts for 10% more arrivals.
 * SEEDS are written as `1..20` or `6,18`. Each draws a hospital's hidden parameters, but 0 takes the typical values.
 */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "@edtwin/api";
import { TASKS } from "@edtwin/api/workers";
import { visitsHeader } from "@edtwin/records";
import { builtInModel, mean, type ParameterValues, quantile, simulateReplication } from "@edtwin/sim";
import { changedModel, parseChange } from "@edtwin/twin";
import { Client, fetchStudy } from "@edtwin/web";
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

const home = await mkdtemp(join(tmpdir(), "edtwin-bench-"));
const server = await startServer({ home });
const client = new Client(server.url, await server.localKey());
const ask = async (query: string, variables: object): Promise<{ id: string; status: string }> =>
  Object.values(await client.query<Record<string, { id: string; status: string }>>(query, variables))[0];

async function hospital(seed: number, parameters: ParameterValues, days: number) {
  const { visits } = TASKS.simulate({
    model: reference,
    settings: { parameters, days, seed },
    replication: 0,
    withVisits: true,
  });
  const uploadId = await client.upload("synthetic.csv", new Blob([visitsHeader(true), visits]));
  const dataset = await ask("mutation ($uploadId: ID!) { importDataset(input: { uploadId: $uploadId }) { id } }", {
    uploadId,
  });
  const run = await ask("mutation ($input: CalibrationInput!) { startCalibration(input: $input) { id } }", {
    input: { datasetId: dataset.id, builtInModel: modelName },
  });
  const truths = trueEffects(parameters);
  while ((await ask("query ($id: ID!) { run(id: $id) { status } }", { id: run.id })).status === "RUNNING")
    await sleep(200);
  const comparison = {
    scenarios: CHANGES.map((change) => ({ changes: [change] })),
  };
  const { id } = await ask("mutation ($input: StudyInput!) { startStudy(input: $input) { id } }", {
    input: { runId: run.id, comparison },
  });
  while ((await fetchStudy(client, id))?.status === "RUNNING") await sleep(200);
  const scenarios = (await fetchStudy(client, id))?.comparison?.scenarios ?? [];
  const results = scenarios.map(({ effects }, index) => {
    const effect = effects.find(({ indicator }) => indicator.name === "MEAN_STAY");
    const [low, high] = effect ? [effect.low ?? -Infinity, effect.high ?? Infinity] : [Number.NaN, Number.NaN];
    return { truth: truths[index], difference: effect?.difference ?? Number.NaN, low, high };
  });
  console.error(
    seed,
    results
      .map((result) =>
        Object.values(result)
          .map((value) => value.toFixed(2))
          .join(" "),
      )
      .join(" | "),
  );
  return results;
}

try {
  const hospitals: Awaited<ReturnType<typeof hospital>>[] = [];
  for (const span of seeds.split(",")) {
    const [first, last = first] = span.split("..").map(Number);
    for (let seed = first; seed <= last; seed++)
      hospitals.push(await hospital(seed || 1, seed ? hiddenValues(reference, seed) : {}, isGeneral ? 365 : 91));
  }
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
} finally {
  await server.close();
  await rm(home, { recursive: true, force: true });
}
