import { parseModel, simulate } from "@edtwin/sim";
import { afterAll, beforeAll, expect, test } from "vitest";
import { syntheticVisits } from "../testing/fixtures.ts";
import { newHospital, startTestServer } from "../testing/test-server.ts";

/** An M/M/c queue. Its rates are given by a label that no file has, so a calibration leaves the arrivals as they are. */
const queue = (doctors = "{ capacity: 3 }") => `version: 1
name: queue
parameters:
  consult: { typical: 15, min: 5, max: 28 }
arrivals: { perHour: { by: door, values: { front: 6 } } }
resources:
  doctor: ${doctors}
process:
  - { task: consultation, needs: doctor, duration: { exponential: { mean: consult } }, records: doctor }
`;

function erlangWait(servers, perMinute, minutes) {
  const load = perMinute * minutes;
  let blocked = 1;
  for (let server = 1; server <= servers; server++) blocked = (load * blocked) / (server + load * blocked);
  return ((blocked / (1 - (load / servers) * (1 - blocked))) * minutes) / (servers - load);
}

let server;
let hospital;
let known;
let uncertain;
beforeAll(async () => {
  server = await startTestServer();
  hospital = await newHospital(server);
  const datasetId = await hospital.importFile(
    syntheticVisits({ source: queue(), parameters: { consult: 22 }, days: 40 }),
  );
  const calibrate = async (source, input) =>
    (await hospital.calibrate({ datasetId, modelId: await hospital.createModel(source), budget: 12, ...input })).id;
  uncertain = await calibrate(
    queue("{ capacity: doctors }").replace("parameters:", "parameters:\n  doctors: { typical: 3, min: 2.9, max: 3.1 }"),
  );
  known = await calibrate(queue().replace("parameters:", "parameters:\n  idle: { typical: 2, min: 1, max: 3 }"), {
    fixed: [{ name: "consult", value: 22 }],
  });
});
afterAll(() => server.close());

const compare = (runId, changes, more = {}, input = {}) =>
  hospital.study({
    runId,
    ...input,
    comparison: { scenarios: changes.map((own) => ({ changes: own })), maxReplications: 32, ...more },
  });
const stayOf = ({ effects }) => effects.find(({ indicator }) => indicator.name === "MEAN_STAY");

test("no change differs by exactly zero, one more server follows Erlang C, and too few saturate", async () => {
  const { comparison } = await compare(known, [
    [],
    ["arrivals*1", "resources.doctor+0"],
    ["resources.doctor+1"],
    ["resources.doctor-1"],
  ]);
  const [same, rewritten, more, fewer] = comparison.scenarios;
  for (const { effects } of [same, rewritten])
    expect(new Set(effects.flatMap(({ difference, low, high }) => [difference, low, high]))).toEqual(new Set([0]));
  const [theory, { low, high }] = [erlangWait(4, 0.1, 22) - erlangWait(3, 0.1, 22), stayOf(more)];
  expect([low < theory, theory < high, high - low < 0.15 * -theory]).toEqual([true, true, true]);
  expect(more).toMatchObject({
    headline: expect.stringMatching(/^Mean stay falls by/),
    bottleneck: expect.stringMatching(/"consultation".*"doctor", at 55%/),
    notes: [],
  });
  expect(fewer).toMatchObject({ headline: expect.stringMatching(/saturates/), effects: [] });
});

test("the interval holds what the data left open, and inferred staffing is pointed out", async () => {
  const { comparison } = await compare(uncertain, [["resources.doctor+1"]]);
  const { low, high, noise } = stayOf(comparison.scenarios[0]);
  expect((high - low) / 2).toBeGreaterThan(2 * noise);
  expect(comparison.scenarios[0].notes).toContainEqual(expect.stringMatching(/"doctor" was inferred/));
});

test("replications grow until the precision or the cap, and a repeat is free", async () => {
  const strict = { precision: 0.001, maxReplications: 96 };
  const loose = await compare(known, [["resources.doctor+1"]], { ...strict, precision: 50 });
  expect([loose.comparison.replications, loose.comparison.isPrecise, loose.usage.cost]).toEqual([32, true, 0]);
  const capped = await compare(known, [["resources.doctor+1"]], strict, { maxCost: 0.12 });
  expect([capped.comparison.replications, capped.comparison.isPrecise]).toEqual([48, false]);
  expect(capped.usage.cost).toBeLessThanOrEqual(0.12);
  expect(capped.usage).toMatchObject({ simulatedEvaluations: 32, cacheHits: 64 });
});

test("a sweep gives a scenario for each value, and a faulty change starts nothing", async () => {
  const { comparison } = await compare(known, [], { sweep: "resources.doctor=3..5" });
  expect(comparison.scenarios.map((own) => [own.sweepValue, Math.sign(stayOf(own).difference)])).toEqual([
    [3, 0],
    [4, -1],
    [5, -1],
  ]);
  await expect(compare(known, [["resources.doctor.priority=colour"]])).rejects.toThrow(/colour/);
});

test("the roster search finds the cheapest roster of all, as enumeration does", async () => {
  const shifts = [
    { from: 8, to: 20, cost: 10, max: 6 },
    { from: 20, to: 8, cost: 13, max: 6 },
  ];
  const staffed = (staff) =>
    queue(
      `{ shifts: [{ from: "08:00", to: "20:00", staff: ${staff[0]} }, { from: "20:00", to: "08:00", staff: ${staff[1]} }] }`,
    );
  const all = Array.from({ length: 36 }, (_, index) => [1 + (index % 6), 1 + Math.floor(index / 6)]).map((staff) => {
    const { all, saturated } = simulate(parseModel(staffed(staff)), {
      parameters: { consult: 22 },
      days: 150,
      seed: 4,
    });
    return { staff, cost: 10 * staff[0] + 13 * staff[1], wait: saturated ? Infinity : all.meanDoorToDoctor };
  });
  const search = async (goal) =>
    (
      await hospital.study({
        runId: known,
        rosterSearch: { resource: "doctor", shifts, indicator: "MEAN_DOOR_TO_DOCTOR", ...goal },
      })
    ).rosterSearch;
  const recommended = ({ curve }) => curve.find(({ isRecommended }) => isRecommended)?.staff;

  const cheapest = await search({ target: 2.1 });
  expect(recommended(cheapest)).toEqual(all.filter(({ wait }) => wait <= 2.1).sort((a, b) => a.cost - b.cost)[0].staff);
  expect([cheapest.isExhaustive, cheapest.rostersTried < 25]).toEqual([true, true]);
  expect(recommended(await search({ budget: 95 }))).toEqual(
    all.filter(({ cost }) => cost <= 95).sort((a, b) => a.wait - b.wait)[0].staff,
  );
  expect(await search({ target: 0.001 })).toMatchObject({ headline: expect.stringMatching(/^No roster/) });
});
