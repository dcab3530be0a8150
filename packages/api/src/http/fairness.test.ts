/** Tasks are held on their way to a thread, so that the tests see order and cancellation without timing anything. */
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { syntheticEpidemic } from "../testing/epidemic.ts";
import { CLINIC, syntheticVisits } from "../testing/fixtures.ts";
import { newHospital, startTestServer, until } from "../testing/test-server.ts";
import { WorkerPool } from "../workers/pool.ts";
import { FairScheduler } from "../workers/scheduler.ts";

const visits = syntheticVisits({ days: 10 });
const ids = {};
let server;
let hospital;
let other;
beforeAll(async () => {
  server = await startTestServer({ workers: 1 });
  [hospital, other] = [await newHospital(server), await newHospital(server)];
  [ids.dataset, ids.model] = [await hospital.importFile(visits), await hospital.createModel()];
  const run = await hospital.calibrate({ datasetId: ids.dataset, modelId: ids.model, budget: 2 });
  const series = await hospital.importFile(syntheticEpidemic().text);
  const beds = await hospital.calibrate({ datasetId: series, builtInModel: "bed-demand", budget: 2 });
  Object.assign(ids, {
    run: run.id,
    candidate: run.chosen.id,
    beds: beds.id,
    upload: (await hospital.upload(visits)).id,
  });
});
afterEach(() => vi.restoreAllMocks());
afterAll(() => server.close());

/** While `isHolding`, a task waits until it is released or its thread is closed. */
function holdTasks() {
  const { run } = WorkerPool.prototype;
  const tasks = { isHolding: true, held: [], scheduled: vi.spyOn(FairScheduler.prototype, "run") };
  vi.spyOn(WorkerPool.prototype, "run").mockImplementation(async function (name, input) {
    if (tasks.isHolding) {
      const task = { name, thread: this, isReleased: false };
      tasks.held.push(task);
      await until(() => task.isReleased || this.isClosed, 5);
    }
    return run.call(this, name, input);
  });
  return tasks;
}

function request(text, signal) {
  const filled = text.replace(/\$(\w+)/g, (_, name) => ids[name]);
  const post = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query: filled }),
  };
  const sent = text.startsWith("/")
    ? hospital.send(filled, { signal })
    : hospital.send("/graphql", { ...post, signal });
  return sent.then((response) => response.text()).catch(() => {});
}

test.each([
  ["makeForecast", '{ run(id: "$beds") { chosen { forecast { __typename } } } }'],
  ["playDay", '{ run(id: "$run") { chosen { playback { areas } } } }'],
  ["prepareCalibration", '{ estimateCalibration(input: { datasetId: "$dataset", modelId: "$model" }) { cost } }'],
  ["prepareStudy", '{ estimateStudy(input: { runId: "$run", comparison: { scenarios: [{}] } }) { __typename } }'],
  ["checkModel", `mutation { createModel(source: ${JSON.stringify(CLINIC)}) { id } }`],
  ["arrivalPattern", '{ dataset(id: "$dataset") { arrivals { daily } } }'],
  ["outlineModel", '{ model(id: "$model") { parameters { name } } }'],
  ["modelWithValues", "/candidates/$candidate/model.yaml"],
  ["evaluatedVisits", "/candidates/$candidate/validation.csv"],
  ["previewExport", '{ previewUpload(input: { uploadId: "$upload" }) { problem } }'],
])("%s leaves a thread for another hospital, and stops when its client leaves", async (name, text) => {
  const [tasks, client] = [holdTasks(), new AbortController()];
  const slots = name === "previewExport" ? 1 : 2;
  for (let count = 0; count < 4; count++) request(text, client.signal);
  await until(() => tasks.scheduled.mock.calls.length === 4 && tasks.held.length >= slots);
  tasks.isHolding = false;
  await (name === "previewExport" ? other.importFile(visits) : other.createModel());

  client.abort();
  const outcomes = await Promise.allSettled(tasks.scheduled.mock.results.slice(0, 4).map(({ value }) => value));
  expect(outcomes.map(({ reason }) => reason?.message)).toEqual(
    Array(4).fill(expect.stringContaining("no longer waits")),
  );
  expect(tasks.held.map((task) => [task.name, task.thread.isClosed])).toEqual(Array(slots).fill([name, true]));
});

test("an export takes a turn for each part, on behalf of its client", async () => {
  const { scheduled } = holdTasks();
  await request("/export.zip");
  expect(scheduled.mock.calls.length).toBeGreaterThan(2);
  for (const [requester] of scheduled.mock.calls)
    expect(requester).toMatchObject({ hospitalId: hospital.id, signal: expect.any(AbortSignal) });
});

test("an import is stored although its client has left", async () => {
  const [tasks, client] = [holdTasks(), new AbortController()];
  const { id } = await hospital.upload(visits);
  const sent = request(`mutation { importDataset(input: { uploadId: "${id}", name: "kept" }) { id } }`, client.signal);
  await until(() => tasks.held.length === 1);
  client.abort();
  await sent;
  const stored = async () =>
    (await hospital.query('{ datasets(filter: { nameContains: "kept" }) { nodes { id } } }')).nodes;
  expect(await stored()).toEqual([]);
  expect(tasks.held[0].thread.isClosed).toBe(false);
  tasks.held[0].isReleased = true;
  await until(async () => (await stored()).length === 1);
});
