import { jensenShannon, parseModel, simulate } from "@edtwin/sim";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ThreadExecutor } from "./executors/threads.ts";
import { CLINIC, CLINIC_TRUTH, sql, syntheticVisits } from "./testing/fixtures.ts";
import { clientOf, newHospital, startTestServer, until } from "./testing/test-server.ts";

/** One search, which is enough to find the clinic's two parameters. */
const SHORT = { budget: 40 };

let server;
let undisturbed;
beforeAll(async () => {
  server = await startTestServer();
  undisturbed = await (await newHospital(server)).calibrate(SHORT);
});
afterAll(() => server.close());

const answerOf = ({ chosen: { fitness, parameters }, progress }) => ({ fitness, parameters, progress });
const valuesOf = (run) => Object.fromEntries(run.chosen.parameters.map(({ name, value }) => [name, value]));

/** A server whose thread executor is seen through `distort`. */
async function withExecutor(distort, work) {
  const own = await startTestServer({
    executor: (ports) => distort(ports, (inner = ports) => new ThreadExecutor(2, inner)),
  });
  try {
    await work(await newHospital(own), own);
  } finally {
    await own.close();
  }
}

describe("a calibration through the API", () => {
  test("finds the parameters behind synthetic data", () => {
    expect(undisturbed.status).toBe("FINISHED");
    for (const [name, truth] of Object.entries(CLINIC_TRUTH))
      expect(Math.abs(valuesOf(undisturbed)[name] / truth - 1)).toBeLessThan(0.06);
  });

  test("repeated, simulates nothing and ends the same, but another hospital shares no cache", async () => {
    const hospital = await newHospital(server);
    const [first, second] = [await hospital.calibrate(SHORT), await hospital.calibrate(SHORT)];
    expect(first.evaluations).toEqual(undisturbed.evaluations);
    expect(first.evaluations.simulated).toBeGreaterThan(5);
    expect(second).toMatchObject({
      usage: { simulatedPatients: 0 },
      evaluations: { simulated: 0, cached: first.progress.trials },
    });
    expect(answerOf(second)).toEqual(answerOf(first));
    expect((await hospital.calibrate({ ...SHORT, seed: 2 })).evaluations.simulated).toBeGreaterThan(5);
  });

  test("two equal runs at once share their evaluations", async () => {
    const hospital = await newHospital(server);
    const ids = [await hospital.start(SHORT), await hospital.start(SHORT)];
    const runs = await Promise.all(ids.map(hospital.ended));
    for (const run of runs) expect(answerOf(run)).toEqual(answerOf(undisturbed));
    expect(runs[0].usage.simulatedPatients + runs[1].usage.simulatedPatients).toBe(undisturbed.usage.simulatedPatients);
  });

  test("is not steered by the validation data", async () => {
    const hospital = await newHospital(server);
    const isEarly = (line) => line.startsWith("arrival") || line < "2024-02-26";
    const other = syntheticVisits({ parameters: { consult: 8, tests: 110 }, seed: 5 }).split("\n");
    const lines = [...syntheticVisits().split("\n").filter(isEarly), ...other.filter((line) => !isEarly(line))];
    const run = await hospital.calibrate({
      ...SHORT,
      datasetId: await hospital.importFile(lines.filter(Boolean).join("\n")),
    });
    expect(valuesOf(run)).toEqual(valuesOf(undisturbed));
    expect(run.progress).toEqual(undisturbed.progress);
    expect(run.chosen.fitness.test).toBe(undisturbed.chosen.fitness.test);
    expect(run.chosen.fitness.validation).toBeGreaterThan(10 * undisturbed.chosen.fitness.validation);
  });

  test("serves the visits behind its validation figures, and a model that simulates like the data", async () => {
    const hospital = await newHospital(server);
    const { id } = await hospital.calibrate({ ...SHORT, fixed: [{ name: "tests", value: 40 }] });
    const { chosen } = await hospital.query(`{ run(id: "${id}") { chosen {
      modelSource validationVisitsUrl fit { histograms { interval acuity binMinutes observed simulated distance } } } } }`);
    const rows = (await (await hospital.send(chosen.validationVisitsUrl)).text())
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","));
    const { binMinutes, observed, distance } = chosen.fit.histograms.find(
      ({ interval, acuity }) => interval === "STAY" && acuity === 4,
    );
    const counts = observed.map(() => 0);
    for (const row of rows.filter((cells) => cells[1] === "4")) {
      counts[
        Math.min(counts.length - 1, Math.floor((Date.parse(row[5]) - Date.parse(row[0])) / 60_000 / binMinutes))
      ]++;
    }
    expect(jensenShannon(observed, counts)).toBeCloseTo(distance, 3);
    const stay = (model, parameters) => simulate(model, { parameters, days: 200 }).all.meanStay;
    expect(stay(parseModel(chosen.modelSource)) / stay(parseModel(CLINIC), CLINIC_TRUTH)).toBeCloseTo(1, 1);
  });

  test("follows the paper's protocol, and a person can choose among its candidates", async () => {
    const hospital = await newHospital(server);
    const datasetId = await hospital.importFile(
      syntheticVisits({ source: CLINIC.replace("perHour: 6", "perHour: 1"), days: 366 }),
    );
    const exclude = [{ from: "2024-08-01", to: "2024-08-31" }];
    const run = await hospital.calibrate({ datasetId, protocol: "PAPER", exclude, budget: 300 });
    const { splits } = (
      await hospital.query(`{ run(id: "${run.id}") { settings { splits { replications periods { from to } } } } }`)
    ).settings;
    const months = splits.map(({ periods }) =>
      periods.flatMap(({ from, to }) => [...Array(13).keys()].slice(+from.slice(5, 7), +to.slice(5, 7) + 1)),
    );
    expect(months.map((own) => own.length)).toEqual([6, 3, 2]);
    expect(months.flat().sort((a, b) => a - b)).toEqual([1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12]);
    expect(splits.map(({ replications }) => replications)).toEqual([4, 8, 12]);
    expect(run.chosen.rank).toBe(1);
    expect(run.candidates).toHaveLength(5);
    await hospital.query(`mutation { chooseCandidate(id: "${run.candidates[2].id}") { id } }`);
    expect((await hospital.run(run.id)).chosen.rank).toBe(3);
  });
});

describe("a run that is disturbed", () => {
  test("ends the same after cancelling and resuming", async () => {
    let isOpen = false;
    let delivered = 0;
    const gate = (ports, threads) =>
      threads({ ...ports, deliver: (results) => (isOpen || delivered++ < 2) && ports.deliver(results) });
    await withExecutor(gate, async (hospital) => {
      const id = await hospital.start(SHORT);
      await until(() => delivered > 2);
      expect(await hospital.query(`mutation { cancelRun(id: "${id}") { status chosen { id } } }`)).toEqual({
        status: "CANCELLED",
        chosen: null,
      });
      isOpen = true;
      await hospital.query(`mutation { resumeRun(id: "${id}") { id } }`);
      expect(answerOf(await hospital.ended(id))).toEqual(answerOf(undisturbed));
    });
  });

  test("ends the same, and counts the same, when results come twice, reversed or not at all", async () => {
    let seen = 0;
    const unreliable = (ports, threads) => {
      const deliver = (results) => {
        const kept = results.filter(() => ++seen % 7 !== 0).reverse();
        ports.deliver([...kept, ...kept]);
        ports.deliver(kept);
      };
      return Object.assign(threads({ ...ports, deliver }), { leaseSeconds: 0.6 });
    };
    await withExecutor(unreliable, async (hospital) => {
      const run = await hospital.calibrate(SHORT);
      expect(answerOf(run)).toEqual(answerOf(undisturbed));
      expect(run).toMatchObject({
        evaluations: undisturbed.evaluations,
        usage: undisturbed.usage,
      });
    });
  });

  test("is taken over by a server when its own process has gone", async () => {
    const gone = await startTestServer({ executor: (ports) => new ThreadExecutor(1, { ...ports, deliver: () => {} }) });
    const hospital = await newHospital(gone);
    const id = await hospital.start(SHORT);
    await gone.close();
    const heir = await startTestServer({ databaseUrl: gone.databaseUrl, isShared: true });
    const run = await clientOf(heir, hospital.apiKey).ended(id).finally(heir.close);
    expect(answerOf(run)).toEqual(answerOf(undisturbed));
  });

  test("fails visibly when an evaluation keeps failing, and a later run gets its own attempts", async () => {
    let isBroken = true;
    const broken = (ports, threads) =>
      threads({
        ...ports,
        loadBundle: (...asked) =>
          isBroken ? Promise.reject(new Error("The disk is gone.")) : ports.loadBundle(...asked),
      });
    await withExecutor(broken, async (hospital) => {
      expect(await hospital.calibrate(SHORT)).toMatchObject({
        status: "FAILED",
        chosen: null,
        error: { isInput: false, message: expect.stringContaining("failed 8 times") },
      });
      isBroken = false;
      expect(answerOf(await hospital.calibrate(SHORT))).toEqual(answerOf(undisturbed));
    });
  });

  test("fails visibly when its step keeps throwing, and goes on once the cause is mended", async () => {
    const hospital = await newHospital(server);
    const id = await hospital.start(SHORT);
    const setVersion = (version) =>
      sql(server.databaseUrl, `update "Run" set state = jsonb_set(state::jsonb, '{version}', $2)::json where id = $1`, [
        id,
        version,
      ]);
    await hospital.query(`mutation { cancelRun(id: "${id}") { id } }`);
    const resumed = () => hospital.query(`mutation { resumeRun(id: "${id}") { id } }`).then(() => hospital.ended(id));
    const [{ version }] = await sql(
      server.databaseUrl,
      `select state -> 'version' as version from "Run" where id = $1`,
      [id],
    );
    await setVersion(99);
    expect(await resumed()).toMatchObject({
      status: "FAILED",
      error: { message: expect.stringContaining("8 times in a row") },
    });
    await setVersion(version);
    expect(answerOf(await resumed())).toEqual(answerOf(undisturbed));
  });

  test("fails with the model's line when the search reaches a fault in it", async () => {
    const hospital = await newHospital(server);
    const source = CLINIC.replace("mean: tests,", 'mean: "if(consult > 13 and consult < 29, -census, tests)",');
    const run = await hospital.calibrate({ modelId: await hospital.createModel(source) });
    expect(run.error).toEqual({ isInput: true, message: expect.stringMatching(/line 13 .*duration came to -/) });
  });
});

describe("bad input", () => {
  const range = (from, to) => [{ from, to }];
  test.each([
    [
      { train: range("2030-01-01", "2030-02-01") },
      "The train period has no visits. The file covers 2024-01-01..2024-03-10.",
    ],
    [
      { train: range("2024-01-01", "2024-02-10"), validation: range("2024-02-10", "2024-03-01") },
      "both have 2024-02-10",
    ],
    [{ train: range("2024-01-01", "2024-03-10") }, "No days are left for the test period"],
    [{ test: range("2024-02-30", "2024-03-01") }, '"2024-02-30", which is not a date'],
    [{ fixed: [{ name: "konsult", value: 1 }] }, 'Did you mean "consult"?'],
    [{ targets: [{ target: "DOOR_TO_TRIAGE" }] }, "too few visits with arrival and triage"],
    [{ budget: 0 }, "The budget must lie between 1"],
    [{ builtInModel: "refrence" }, 'Did you mean "reference"?'],
  ])("%j is refused, and no run is stored", async (input, message) => {
    const hospital = await newHospital(server);
    await expect(hospital.start(input)).rejects.toMatchObject({
      code: "BAD_USER_INPUT",
      message: expect.stringContaining(message),
    });
    expect(await sql(server.databaseUrl, 'select from "Bundle" where "hospitalId" = $1', [hospital.id])).toEqual([]);
    expect(await hospital.query("{ runs { nodes { id } } }")).toEqual({ nodes: [] });
  });
});
