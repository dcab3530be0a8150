/** Runs and their evaluations on the stand-ins of the AWS stack. */

import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { GetQueueAttributesCommand, SendMessageCommand } from "@aws-sdk/client-sqs";
import { builtInModel, ENGINE_VERSION, uniformStream } from "@edtwin/sim";
import { unzipSync } from "fflate";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { evaluate, unpackBundle } from "../evaluation/evaluate.ts";
import { executorNamed } from "../executors/by-name.ts";
import { listen } from "../testing/cloud/local-cloud.ts";
import { useTestCloud } from "../testing/cloud/test-cloud.ts";
import { syntheticEpidemic } from "../testing/epidemic.ts";
import { sql, syntheticVisits } from "../testing/fixtures.ts";
import { streamed } from "../testing/populated-hospital.ts";
import { newHospital, startTestServer, until } from "../testing/test-server.ts";
import { Bucket, KEYS } from "./bucket.ts";
import { jsonBytes, LIMITS } from "./limits.ts";
import { packJobs } from "./packs.ts";
import { Queues } from "./queues.ts";

const visits = syntheticVisits({ days: 30 });
const { cloud, databaseUrl, meddling, cloudHospital } = await useTestCloud();
let onThreads;
let bundle;

/** All that a run gives and bills, without its ids. */
function essence({ status, error, evaluations, checks, usage, progress, chosen }) {
  return {
    status,
    error,
    evaluations,
    checks,
    usage,
    progress,
    fitness: chosen?.fitness,
    parameters: chosen?.parameters,
  };
}
const start = async (hospital) =>
  hospital.start({ datasetId: (await hospital.importLater(visits)).dataset.id, budget: 30, seed: 5 });

/** `more` does further work with the calibration. */
async function calibrateOn(name, more = undefined) {
  const server = await startTestServer({ executor: await executorNamed(name) });
  try {
    const hospital = await newHospital(server);
    const run = await hospital.ended(await start(hospital));
    bundle ??= (await sql(server.databaseUrl, 'select bytes from "Bundle" order by length(bytes) desc'))[0].bytes;
    await more?.(hospital, run.id);
    return essence(run);
  } finally {
    await server.close();
  }
}

/** The files of a forecast and of a backtest, by executor. */
const forecasts = {};
const forecastOn = (name) => async (hospital, runId) => {
  const csvOf = async ({ status, error, csvUrl }) =>
    status === "FINISHED" ? (await hospital.send(csvUrl)).text() : error.message;
  const question = { runId, hours: 6, quantities: ["ARRIVALS", "CENSUS"] };
  forecasts[name] = [
    await csvOf(await hospital.forecast(question, "csvUrl")),
    await csvOf(await hospital.backtest({ ...question, from: "2024-01-28", to: "2024-01-28" }, "csvUrl")),
  ];
};

/** Stands in front of a service. `answer` may reply in its place, or change the request's body. */
async function inFrontOf(variable, answer) {
  const target = cloud.serverEnvironment[variable];
  const proxy = createServer(async (request, response) => {
    const pass = async (body) => {
      const headers = Object.entries(request.headers).filter(([name]) => /^(content-type|x-amz-)/.test(name));
      const answered = await fetch(target + request.url, { method: "POST", headers, body });
      return [answered.status, Object.fromEntries(answered.headers), await answered.text()];
    };
    const [status, headers, text] = await answer(await buffer(request), pass);
    response.writeHead(status, headers).end(text);
  });
  vi.stubEnv(variable, `http://127.0.0.1:${await listen(proxy)}`);
  return () => proxy.close().closeAllConnections();
}

/** Where no message is dropped, a short lease would only have a busy machine do the work twice. */
const useDeployedLease = () => vi.stubEnv("EDTWIN_LEASE_SECONDS", "");

beforeAll(async () => {
  onThreads = await calibrateOn("threads", forecastOn("threads"));
});

test.each(["sqs", "lambda"])("the %s executor gives the results of threads", async (name) => {
  expect(onThreads).toMatchObject({ status: "FINISHED", parameters: [{ low: expect.any(Number) }, {}] });
  for (const csv of forecasts.threads) expect(csv).toContain(",6,census,");
  useDeployedLease();
  expect(await calibrateOn(name, forecastOn(name))).toEqual(onThreads);
  expect(forecasts[name]).toEqual(forecasts.threads);
});

test("a calibration to a year of beds finishes on the sqs executor", async () => {
  useDeployedLease();
  const server = await startTestServer({ executor: await executorNamed("sqs") });
  onTestFinished(() => server.close());
  const hospital = await newHospital(server);
  const datasetId = await hospital.importFile(syntheticEpidemic(365).text);
  const run = await hospital.calibrate({ datasetId, builtInModel: "bed-demand", budget: 40 });
  expect(run).toMatchObject({ status: "FINISHED", error: null });
});

test("the functions alone take a file to the same result and its downloads, and a deletion empties the bucket", async () => {
  const [hospital, bucket] = [await cloudHospital(), new Bucket()];
  const earlier = await bucket.list("bundles/");
  const { id } = await hospital.ended(await start(hospital));
  expect(essence(await hospital.run(id))).toEqual(onThreads);
  const { reportUrl, chosen, dataset } = await hospital.query(
    `{ run(id: "${id}") { reportUrl chosen { id } dataset { id } } }`,
  );
  expect(await (await hospital.send(reportUrl)).text()).toContain("Observed against simulated");
  const download = await hospital.send(`/candidates/${chosen.id}/validation.csv`);
  expect([download.redirected, await download.text()]).toEqual([true, expect.stringMatching(/^arrival,.*\n2024-01/)]);
  const exported = unzipSync(new Uint8Array(await (await hospital.send("/export.zip")).arrayBuffer()));
  expect(Object.keys(exported)).toContain(`datasets/${dataset.id}.csv`);
  expect((await hospital.send("/graphiql/")).status).toBe(200);
  expect(
    (await streamed(hospital, `subscription { runUpdates(id: "${id}") { cursor } }`))[0].errors[0].message,
  ).toMatch(/Poll runUpdate/);
  expect((await hospital.importLater("name,age\nx,3\n")).error).toMatchObject({
    code: "BAD_USER_INPUT",
    message: expect.stringContaining("arrival"),
  });

  // One for each split, for the baseline, and for the one lever.
  expect(await bucket.list("bundles/")).toHaveLength(earlier.length + 5);
  await hospital.query(`mutation { deleteDataset(id: "${dataset.id}") }`);
  expect(await Promise.all(["bundles/", "uploads/", "downloads/"].map((folder) => bucket.list(folder)))).toEqual([
    earlier,
    [],
    [],
  ]);
});

test("the result and the ledger are the same with messages doubled, dropped and reordered, throttling, and a killed coordinator", async () => {
  const [hospital, random] = [await cloudHospital(), uniformStream(1, 0)];
  const seen = { doubled: 0, dropped: 0, throttled: 0, messages: 0 };
  const again = (queueUrl, body, DelaySeconds) =>
    cloud.sqs.send(new SendMessageCommand({ QueueUrl: queueUrl, MessageBody: body, DelaySeconds }));
  const abuse = (queueUrl) => async (records) => {
    if (random() < 0.1 && ++seen.throttled) throw new Error("Rate exceeded");
    const kept = [];
    for (const record of records) {
      // By count, so that the shares are exact: of every ten, one is dropped and two come again later.
      const place = seen.messages++ % 10;
      if (place === 4) seen.dropped++;
      else kept.unshift(record);
      if ((place === 1 || place === 7) && ++seen.doubled) await again(queueUrl, record.body, place === 1 ? 0 : 1);
    }
    await sleep(100 * random());
    return kept;
  };
  const id = await start(hospital);
  meddling.evaluator = abuse(cloud.queues.requests);
  meddling.coordinator = abuse(cloud.queues.results);
  await until(async () => (await hospital.run(id)).progress.trials > 0);

  // The coordinator is made to wait inside its transaction, with results written and not committed, and dies there.
  const holding = sql(databaseUrl, 'begin; lock table "LedgerEntry" in exclusive mode; select pg_sleep(600)').catch(
    () => {},
  );
  const active = (condition) => `from pg_stat_activity where datname = current_database() and ${condition}`;
  await until(async () => (await sql(databaseUrl, `select 1 ${active("wait_event = 'relation'")}`)).length > 0);
  await cloud.killFunctions();
  await sql(databaseUrl, `select pg_cancel_backend(pid) ${active("wait_event = 'PgSleep'")}`);
  await holding;

  expect(essence(await hospital.ended(id))).toEqual(onThreads);
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(1);
  expect((await hospital.query("{ ledger { nodes { __typename } } }")).nodes).toHaveLength(1);
});

test("direct invocation outlasts throttling and failed functions, and ends in an error if they never stop", async () => {
  let [calls, isBroken] = [0, false];
  const close = await inFrontOf("AWS_ENDPOINT_URL_LAMBDA", (body, pass) => {
    if (isBroken || ++calls % 7 === 0)
      return [200, { "x-amz-function-error": "Unhandled" }, '{"errorMessage":"Task timed out"}'];
    return calls % 3 === 0 ? [429, { "x-amzn-errortype": "TooManyRequestsException" }, "{}"] : pass(body);
  });
  expect(await calibrateOn("lambda")).toEqual(onThreads);
  expect(calls).toBeGreaterThan(7);
  isBroken = true;
  expect(await calibrateOn("lambda")).toMatchObject({
    status: "FAILED",
    fitness: undefined,
    error: { message: expect.stringMatching(/failed 8 times.*Task timed out/) },
  });
  close();
});

test("of a batch that fails in part, only the failed messages are sent again", async () => {
  const batches = [];
  const close = await inFrontOf("AWS_ENDPOINT_URL_SQS", async (body, pass) => {
    const sent = JSON.parse(body);
    const refused = batches.push(sent.Entries.map(({ Id }) => Id)) === 1 ? sent.Entries.splice(1, 2) : [];
    const [status, , text] = await pass(JSON.stringify(sent));
    return [
      status,
      {},
      JSON.stringify({
        ...JSON.parse(text),
        Failed: refused.map(({ Id }) => ({ Id, Code: "InternalError", SenderFault: false })),
      }),
    ];
  });
  await new Queues().send(
    cloud.queues.serverResults,
    [0, 1, 2, 3].map((body) => ({ body })),
  );
  expect(batches).toEqual([
    ["0", "1", "2", "3"],
    ["1", "2"],
  ]);
  close();
});

async function jobOn(name, bytes, request) {
  await new Bucket().put(KEYS.bundle(name), bytes);
  const usual = { parameters: { consult: 22, tests: 40 }, seed: 3, firstReplication: 0, replications: 5 };
  return {
    hospitalId: "h",
    runId: name,
    id: "1",
    isTrial: true,
    bundle: name,
    patients: 3000,
    request: { ...usual, engineVersion: ENGINE_VERSION, ...request },
  };
}

test.each([{}, { extra: "jackknife" }, { extra: "probes" }, { parameters: { consult: 90, tests: 40 } }])(
  "an evaluation of %j in parts has the very figures of the whole",
  async (request) => {
    const job = await jobOn("parted", bundle, request);
    const answers = [];
    for (const pack of packJobs([job], 1000).reverse()) answers.push((await cloud.invoke("evaluator", pack)).results);
    const whole = JSON.parse(JSON.stringify(evaluate(unpackBundle(bundle), job.request)));
    expect(answers).toEqual([
      [],
      [],
      [expect.objectContaining({ evaluated: { ...whole, seconds: expect.any(Number) } })],
    ]);
    expect(whole.detail === null).toBe("parameters" in request);
  },
);

test("an evaluator refuses the work of another engine version", async () => {
  const job = await jobOn("other", bundle);
  const other = { ...job, request: { ...job.request, engineVersion: 999 } };
  const { results } = await cloud.invoke("evaluator", packJobs([other])[0]);
  expect(results).toEqual([
    expect.objectContaining({ failure: { message: expect.stringContaining("the work is for 999"), isInput: false } }),
  ]);
});

const waitingIn = async (QueueUrl) =>
  Number(
    (await cloud.sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ["All"] }))).Attributes
      .ApproximateNumberOfMessages,
  );

test("what is queued for a cancelled run is not simulated, and the run can be resumed", async () => {
  const [hospital, held] = [await cloudHospital(), []];
  meddling.evaluator = (records) => void held.push(...records) || [];
  const id = await start(hospital);
  await until(() => held.some(({ body }) => body.includes(id)));
  await hospital.query(`mutation { cancelRun(id: "${id}") { id } }`);
  await until(() => new Bucket().get(KEYS.withdrawn(id)));
  const replyTo = `${cloud.queues.serverResults}-dead`;
  const pack = JSON.parse(held.find(({ body }) => body.includes(id)).body);
  const answersTo = async (sentAt) => {
    await cloud.invoke("evaluator", {
      Records: [{ messageId: "m", body: JSON.stringify({ ...pack, sentAt, replyTo }) }],
    });
    return waitingIn(replyTo);
  };
  expect([await answersTo(pack.sentAt), await answersTo(Date.now() + 60_000)]).toEqual([0, 1]);
  delete meddling.evaluator;
  await hospital.query(`mutation { resumeRun(id: "${id}") { id } }`);
  expect(essence(await hospital.ended(id))).toEqual(onThreads);
});

test.each(["sqs", "lambda"])("results beyond a message and a payload come whole through %s", async (name) => {
  const { counts, ward } = syntheticEpidemic(2000);
  const { source, fileName } = builtInModel("bed-demand");
  const series = { firstDay: 0, groups: [{ counts }], beds: { ward, icu: ward } };
  const bytes = gzipSync(JSON.stringify({ kind: "beds", model: { source, fileName }, series }));
  const job = await jobOn(`years-${name}`, bytes, { parameters: {}, extra: "jackknife" });
  const { outcome } = evaluate(unpackBundle(bytes), job.request);
  const jobs = ["1", "2", "3", "4"].map((id) => ({ ...job, id }));
  expect(jobs.length * jsonBytes(outcome)).toBeGreaterThan(LIMITS.payloadBytes);
  const delivered = [];
  const deliver = (results) => delivered.push(...results.filter(({ runId }) => runId === job.runId));
  const executor = (await executorNamed(name))({ log: console, loadBundle: async () => bytes, deliver });
  onTestFinished(() => executor.close());
  await executor.submit(jobs);
  await until(() => jobs.every(({ id }) => delivered.some((result) => result.id === id)));
  expect(
    new Set(delivered.map(({ evaluated }) => JSON.stringify(evaluated.outcome))).add(JSON.stringify(outcome)).size,
  ).toBe(1);
  // A message that came twice may still be under way, and store its result after the deletion.
  const stored = await new Bucket().list(KEYS.parts(job.bundle));
  expect(stored.length).toBeGreaterThanOrEqual(jobs.length);
  await executor.forget([job.bundle]);
  expect((await new Bucket().list(KEYS.parts(job.bundle))).filter((key) => stored.includes(key))).toEqual([]);
});
