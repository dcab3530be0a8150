/** Commands on runs that are already there. */
import { InputError } from "@edtwin/sim";
import { type Client, figure, graphql, type ResultOf, request } from "@edtwin/web";
import { checkWritableFolder } from "../files.ts";
import { deliverRun, type OutputOptions } from "../run-output.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, table } from "../terminal.ts";
import { watchRun } from "../watch-run.ts";

const LATEST = graphql(
  "{ runs(first: 50) { nodes { id status createdAt dataset { name } model { name } progress { trials bestFitness } } } }",
);
const RESUME = graphql("mutation ($id: ID!) { resumeRun(id: $id) { id } }");
const CANDIDATES = graphql("query ($id: ID!) { run(id: $id) { candidates { id rank } } }");
const CHOOSE = graphql("mutation ($id: ID!) { chooseCandidate(id: $id) { id } }");

async function latestRuns(client: Client): Promise<ResultOf<typeof LATEST>["runs"]["nodes"]> {
  return (await request(client, LATEST, {})).runs.nodes;
}

export async function listRuns(options: SessionOptions & OutputOptions): Promise<void> {
  const runs = await withClient(options, latestRuns);
  if (options.json) return printJson(runs);
  const rows = runs.map(({ id, status, createdAt, dataset, model, progress }) => [
    id,
    createdAt.slice(0, 16).replace("T", " "),
    status.toLowerCase(),
    model.name,
    dataset.name,
    figure(progress.trials),
    figure(progress.bestFitness),
  ]);
  print(
    rows.length === 0
      ? "There are no runs yet."
      : table(["Run", "Started (UTC)", "Status", "Model", "Dataset", ">Evaluations", ">Fitness"], rows),
  );
}

export async function resume(runId: string | undefined, options: SessionOptions & OutputOptions): Promise<void> {
  if (options.out) await checkWritableFolder(options.out);
  await withClient(options, async (client) => {
    const id = runId ?? (await latestRuns(client)).find(({ status }) => status !== "FINISHED")?.id;
    if (!id) throw new InputError('There is no unfinished run. "edtwin runs" lists them all.');
    await request(client, RESUME, { id });
    await watchRun(client, id);
    await deliverRun(client, id, options);
  });
}

export async function choose(id: string, rank: number, options: SessionOptions & OutputOptions): Promise<void> {
  if (options.out) await checkWritableFolder(options.out);
  await withClient(options, async (client) => {
    const { run } = await request(client, CANDIDATES, { id });
    if (!run?.candidates.length) throw new InputError(`There is no finished run ${id}. "edtwin runs" lists them all.`);
    const candidate = run.candidates.find((other) => other.rank === rank);
    if (!candidate)
      throw new InputError(`The run has no candidate ${rank}. Choose from 1 to ${run.candidates.length}.`);
    await request(client, CHOOSE, { id: candidate.id });
    await deliverRun(client, id, options);
  });
}
