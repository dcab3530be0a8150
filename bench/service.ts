/** Latency on loopback while 20 hospitals poll, idle and during a calibration; and the cache's lookups as it grows. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createHospital, openStore } from "@edtwin/api";
import { TASKS } from "@edtwin/api/workers";
import { visitsHeader } from "@edtwin/records";
import { builtInModel, quantile, quantiles } from "@edtwin/sim";
import { Client } from "@edtwin/web";
import { findEarliest } from "../packages/api/src/store/cache.ts";
import { machine, printTable, whole } from "./support/measure.ts";
import { seededUniform } from "./support/problem.ts";

const HOSPITALS = 20;
const POLL_MILLISECONDS = 1000;
const PHASE_SECONDS = 20;
const DIMENSIONS = 8;

const home = await mkdtemp(join(tmpdir(), "edtwin-bench-"));
const { store, close } = await openStore({ home });
const env = { ...process.env, EDTWIN_HOME: home, DATABASE_URL: "" };
const server = spawn(process.execPath, ["dist/edtwin.js", "serve", "--port", "0"], {
  env,
  stdio: ["ignore", "ignore", "pipe"],
});

async function startRun(client: Client, days: number, input: object): Promise<string> {
  const { visits } = TASKS.simulate({
    model: builtInModel("reference"),
    settings: { days },
    replication: 0,
    withVisits: true,
  });
  const uploadId = await client.upload("synthetic.csv", new Blob([visitsHeader(true), visits]));
  const { importDataset } = await client.query<{ importDataset: { id: string } }>(
    "mutation ($uploadId: ID!) { importDataset(input: { uploadId: $uploadId }) { id } }",
    { uploadId },
  );
  const { startCalibration } = await client.query<{ startCalibration: { id: string } }>(
    "mutation ($input: CalibrationInput!) { startCalibration(input: $input) { id } }",
    { input: { datasetId: importDataset.id, builtInModel: "reference", ...input } },
  );
  return startCalibration.id;
}

const POLL = "query ($id: ID!) { runUpdate(id: $id) { cursor run { status progress { trials bestFitness } } } }";
type Polled = { runUpdate: { run: { status: string; progress: { trials: number } } } };

async function poll(pollers: readonly { client: Client; id: string }[]): Promise<{ times: number[]; errors: number }> {
  const result = { times: [] as number[], errors: 0 };
  await Promise.all(
    pollers.map(async ({ client, id }, index) => {
      await sleep((index * POLL_MILLISECONDS) / pollers.length);
      for (let round = 0; round < (1000 * PHASE_SECONDS) / POLL_MILLISECONDS; round++) {
        const [started, due] = [performance.now(), sleep(POLL_MILLISECONDS)];
        await client.query(POLL, { id }).catch(() => result.errors++);
        result.times.push(performance.now() - started);
        await due;
      }
    }),
  );
  return result;
}

async function measureLatency(): Promise<void> {
  const url = /http:\S+/.exec(String((await once(server.stderr, "data"))[0]))?.[0] ?? "";
  server.stderr.resume();
  const pollers: { client: Client; id: string }[] = [];
  for (let index = 0; index < HOSPITALS; index++) {
    const client = new Client(url, (await createHospital(store, `Hospital ${index + 1}`)).apiKey);
    const id = await startRun(client, 5, { budget: 1, maxCost: 0.05 });
    while ((await client.query<Polled>(POLL, { id })).runUpdate.run.status === "RUNNING") await sleep(20);
    pollers.push({ client, id });
  }
  const idle = await poll(pollers);
  const [{ client }] = pollers;
  const id = await startRun(client, 180, { solver: "PATTERN", budget: 100_000, protocol: "PAPER" });
  const busy = await poll([{ client, id }, ...pollers.slice(1)]);
  const { status, progress } = (await client.query<Polled>(POLL, { id })).runUpdate.run;
  await client.query("mutation ($id: ID!) { cancelRun(id: $id) { id } }", { id });
  printTable(
    ["", "Requests", "Errors", "Median (ms)", "95th percentile (ms)"],
    Object.entries({ Idle: idle, "During a calibration": busy }).map(([name, { times, errors }]) => [
      name,
      times.length,
      errors,
      ...quantiles(times, [0.5, 0.95]).map((time) => time.toFixed(1)),
    ]),
  );
  const ratio = quantile(busy.times, 0.95) / quantile(idle.times, 0.95);
  console.log(
    `Ratio of the 95th percentiles: ${ratio.toFixed(2)}. The run was ${status} after ${progress.trials} evaluations.\n`,
  );
}

/** All rows share one scope, which is the hardest case. Half of the lookups hit. */
async function measureCache(): Promise<void> {
  const { hash, hospitalId } = await store.system.bundle.findFirstOrThrow();
  const uniform = seededUniform(1);
  const rows: [number, number][] = [];
  for (const size of [100_000, 1_000_000]) {
    await store.system.$executeRaw`
      insert into "Evaluation" ("hospitalId", "bundleHash", scope, location, request)
      select ${hospitalId}::uuid, ${hash}, 'bench', cube(array(select random() + 0 * row from generate_series(1, ${DIMENSIONS}))), '{}'
      from generate_series(1, ${size - (rows[0]?.[0] ?? 0)}) row`;
    await store.system.$executeRaw`analyze "Evaluation"`;
    const stored = await store.system.$queryRaw<{ point: string }[]>`
      select location::text as point from "Evaluation" tablesample bernoulli (1) where scope = 'bench' limit 500`;
    const points = stored.flatMap(({ point }) => [
      point.slice(1, -1).split(",").map(Number),
      Array.from({ length: DIMENSIONS }, uniform),
    ]);
    const times = await store.forHospital(hospitalId, async (tenant) => {
      const taken: number[] = [];
      for (const [index, point] of points.entries()) {
        const started = performance.now();
        const [found] = await findEarliest(tenant, [{ scope: "bench", point, radius: 0.005 / Math.sqrt(DIMENSIONS) }]);
        taken.push(performance.now() - started);
        if (index % 2 === 0 && !found) throw new Error("A stored point was not found.");
      }
      return taken;
    });
    rows.push([size, quantile(times, 0.5)]);
  }
  printTable(
    ["Rows in the cache", "Median lookup (ms)"],
    rows.map(([size, time]) => [whole(size), time.toFixed(2)]),
  );
  console.log(`Ratio: ${(rows[1][1] / rows[0][1]).toFixed(2)}`);
}

try {
  console.log(`${machine()}.\n`);
  await measureLatency();
  await measureCache();
} finally {
  server.kill("SIGTERM");
  await once(server, "exit");
  await close();
  await rm(home, { recursive: true, force: true });
}
