/** The engine against queueing theory. Each estimate must lie within about four standard errors, and be precise. */
import { describe, expect, test } from "vitest";
import { simulate, simulateReplication } from "../simulation.ts";
import { mean, quantile, sum, variance } from "../statistics.ts";
import { erlangCWait } from "../testing/queueing.ts";
import { modelOf } from "../testing/timeline.ts";

const run = (sections, days = 150) => simulate(modelOf(sections), { days, replications: 10 });

function expectTheory(row, name, theory) {
  const margin = row.intervals[name][1] - row[name];
  expect(Math.abs(row[name] - theory), name).toBeLessThan(1.8 * margin);
  expect(margin / theory).toBeLessThan(0.06);
}

describe("queues", () => {
  test.each([
    [1, 4, "doctor"],
    [4, 18, "doctor"],
    [4, 18, "{ resource: doctor, same: true }"],
  ])("M/M/%i has Erlang's wait, and Little's law holds", (servers, perHour, needs) => {
    const { all, resources, steps, byHour } = run(`
      arrivals: { perHour: ${perHour} }
      resources: { doctor: { capacity: ${servers} } }
      process: { task: x, needs: ${needs}, duration: { exponential: { mean: 10 } }, records: doctor }`);
    expectTheory(all, "meanDoorToDoctor", erlangCWait(servers, perHour / 60, 10));
    expectTheory(resources.doctor, "utilisation", perHour / 6 / servers);
    expect(steps.x.meanWait).toBeCloseTo(all.meanDoorToDoctor, 6);
    expect(mean(byHour.map(({ census }) => census)) / ((all.patientsPerDay / 1440) * all.meanStay)).toBeCloseTo(1, 2);
  });

  test.each([
    ["fixed: 10", 100],
    ["uniform: { min: 2, max: 18 }", 100 + 256 / 12],
    ["triangular: { min: 2, mode: 4, max: 24 }", 100 + (4 + 16 + 576 - 8 - 48 - 96) / 18],
    ["gamma: { mean: 10, shape: 2.5 }", 140],
    ["gamma: { scale: 20, shape: 0.5 }", 300],
    ["weibull: { mean: 10, shape: 2 }", 400 / Math.PI],
    ["lognormal: { mean: 10, sd: 6 }", 136],
  ])("M/G/1 with %s has the wait of Pollaczek and Khinchine", (duration, secondMoment) => {
    const { all } = run(
      `
      arrivals: { perHour: 3.6 }
      resources: { doctor: { capacity: 1 } }
      process: { task: x, needs: doctor, duration: { ${duration} }, records: doctor }`,
      300,
    );
    expectTheory(all, "meanDoorToDoctor", (0.06 * secondMoment) / (2 * 0.4));
  });

  const classes = (extra) => `
      arrivals: { perHour: { by: acuity, values: [0.9, 1.5, 1.8] } }
      resources: { doctor: { capacity: 1, priority: acuity } }
      process: { task: x, needs: doctor, duration: { exponential: { mean: 10 } }, records: doctor${extra} }`;
  const loads = [0, 0.15, 0.4, 0.7];

  test("priority classes have Cobham's waits", () => {
    const { byAcuity } = run(classes(""), 400);
    for (const level of [1, 2, 3])
      expectTheory(byAcuity[level], "meanDoorToDoctor", 7 / (1 - loads[level - 1]) / (1 - loads[level]));
  });

  test("classes that pre-empt and resume have their known stays", () => {
    const { byAcuity } = run(classes(", preempts: true, ifInterrupted: resume"), 400);
    for (const level of [1, 2, 3])
      expectTheory(byAcuity[level], "meanStay", 10 / (1 - loads[level - 1]) / (1 - loads[level]));
  });

  test("with patience as long as a service, the share who leave is that of a Poisson census", () => {
    const { all } = run(`
      arrivals: { perHour: 6 }
      resources: { doctor: { capacity: 1 } }
      durations: { x: { exponential: { mean: 10 } } }
      process: [{ leaveAfter: x }, { task: x, needs: doctor, records: doctor }]`);
    expectTheory(all, "shareLeft", Math.exp(-1));
  });

  test("a fraction of a doctor is on duty that share of the time, and an overloaded department is stopped early", () => {
    const model = (capacity) => `
      arrivals: { perHour: 12 }
      resources: { doctor: { capacity: ${capacity} } }
      process: { task: x, needs: doctor, duration: 10 }`;
    expectTheory(run(model(3.3), 30).resources.doctor, "meanOnDuty", 3.3);
    const overloaded = simulateReplication(modelOf(model(1)), { days: 3000 }, 0);
    expect(overloaded.saturated).toBe(true);
    expect(overloaded.simulatedPatients).toBeLessThan(800);
  });
});

describe("random numbers", () => {
  const stays = (duration, { seed = 1, replication = 0, perHour = 20, before = "" } = {}) => {
    const byArrival = new Map();
    const model = modelOf(`
      arrivals: { perHour: ${perHour} }
      process: [${before}{ delay: x, duration: { ${duration} } }]`);
    simulateReplication(model, { days: 100, seed }, replication, {
      visit: ({ arrival, departure }) => byArrival.set(arrival, departure - arrival),
    });
    return byArrival;
  };

  test.each([
    ["exponential: { mean: 10 }", [1.0536, 6.9315, 46.052]],
    ["weibull: { scale: 10, shape: 0.5 }", [0.11101, 4.8045, 212.08]],
    ["gamma: { scale: 2, shape: 5 }", [4.865, 9.342, 23.209]],
    ["lognormal: { median: 10, sigma: 0.5 }", [5.2688, 10, 32.001]],
  ])("%s has its tabulated 10th, 50th and 99th percentiles", (duration, expected) => {
    const drawn = [...stays(duration).values()];
    for (const [index, share] of [0.1, 0.5, 0.99].entries())
      expect(Math.abs(quantile(drawn, share) / expected[index] - 1)).toBeLessThan(0.06);
  });

  test("a patient's draw survives more arrivals and another step, and moves smoothly with a parameter", () => {
    const base = stays("gamma: { mean: 10, shape: 2 }");
    const changed = stays("gamma: { mean: 10, shape: 2.001 }", {
      perHour: 22,
      before: "{ delay: y, duration: 0, chance: 0.5 }, ",
    });
    expect(changed.size / base.size).toBeCloseTo(1.1, 2);
    expect([...base].filter(([arrival, stay]) => !(Math.abs(changed.get(arrival) - stay) < 0.03))).toEqual([]);
  });

  test("no replication of one seed repeats one of another", () => {
    const totals = [0, 1, 2].flatMap((seed) =>
      [0, 1, 2].map((replication) => sum(stays("fixed: 1", { seed, replication, perHour: 1 }).keys())),
    );
    expect(new Set(totals).size).toBe(9);
  });

  test("chances, shares and rounds are independent, with their stated probabilities", () => {
    const drawn = [
      ...stays("fixed: 0", {
        before: `{ delay: a, duration: 1, chance: 0.3 }, { choice: [{ share: 0.2, delay: b, duration: 1 }, { share: rest, delay: c, duration: 0 }] },
          { delay: d, duration: 1, repeat: { chance: 0.25 } }, `,
      }).values(),
    ];
    expect(mean(drawn)).toBeCloseTo(0.3 + 0.2 + 4 / 3, 1.6);
    expect(variance(drawn)).toBeCloseTo(0.21 + 0.16 + 0.25 / 0.75 ** 2, 1.3);
  });
});
