import { describe, expect, it } from "vitest";
import { FIRST_GENERATED_DAY } from "../arrivals/dates.ts";
import { DAY, HOUR, hourOfWeek, UTC } from "../local-time.ts";
import { builtInModel, DEPARTMENT_MODELS } from "../models/built-in.ts";
import { simulateReplication } from "../simulation.ts";
import { mean, variance } from "../statistics.ts";
import { modelOf } from "../testing/timeline.ts";
import { emptyVisit, MILESTONES, NO_ACUITY, OUTCOMES, TIMESTAMPS, UNKNOWN } from "../visits.ts";
import { Restarter } from "./restart.ts";

const ORIGIN = FIRST_GENERATED_DAY * DAY + 12 * HOUR;
const ALL = { triage: 1, roomed: 1, doctor: 1, decision: 1 };
const shifted = (visit, by) => ({
  ...visit,
  ...Object.fromEntries(TIMESTAMPS.map((name) => [name, Number((visit[name] + by).toFixed(4))])),
});

/** Times are minutes from the origin, and nobody else arrives. */
function restart(model, known, replication = 0, chancesRecorded = ALL) {
  const visits = [];
  const patients = known.map(({ leavesBy, ...visit }) => ({
    visit: shifted({ ...emptyVisit(), ...visit }, ORIGIN),
    leavesBy: leavesBy && ORIGIN + leavesBy,
  }));
  const restarter = typeof model === "string" ? new Restarter(modelOf(model)) : model;
  restarter.run({ origin: ORIGIN, zone: UTC, hours: 1, arrivals: [0], patients, chancesRecorded }, 1, replication, {
    visit: (visit) => visits.push(shifted(visit, -ORIGIN)),
  });
  return visits.sort((a, b) => a.arrival - b.arrival);
}
const departures = (...args) => restart(...args).map(({ departure }) => departure);
function many(sections, known, count = 3000) {
  const restarter = new Restarter(modelOf(sections));
  return Array.from({ length: count }, (_, replication) => restart(restarter, known, replication)[0]);
}

const WARD = `
  patients: { acuity: { shares: { "2": 0.5, "4": rest } } }
  resources:
    doctor: { capacity: 1, priority: acuity }
    bed: { kind: room, capacity: 3 }
  process:
    - hold: bed
      sequence:
        - { delay: preparation, duration: 5, records: roomed }
        - { task: consultation, needs: doctor, duration: 20, records: doctor }
        - { delay: boarding, duration: 100, records: decision }
    - { task: cleaning, needs: bed, duration: 10, background: true, priority: -1 }`;

describe("patients who are present", () => {
  it("go on from their last timestamp, and keep their beds and their doctor", () => {
    const [boarder, seen, roomed, outside] = restart(WARD, [
      { arrival: -200, roomed: -190, doctor: -150, decision: -70 },
      { arrival: -100, roomed: -60, doctor: -8 },
      { arrival: -50, roomed: -40 },
      { arrival: -30 },
    ]);
    expect(boarder).toMatchObject({ roomed: -190, doctor: -150, decision: -70, departure: 30 });
    expect(seen).toMatchObject({ doctor: -8, decision: 12, departure: 112 });
    expect(roomed).toMatchObject({ roomed: -40, doctor: 12 });
    expect(outside).toMatchObject({ roomed: 40, doctor: 45 });
  });

  // Without arrivals no wait is usual, so the patients are explained by a longer preparation.
  const queued = `${WARD.replace("duration: 5", "duration: 0")}\n  arrivals: { perHour: 1 }`;
  it("are served by priority, and then in the order in which they joined the line", () => {
    const waiting = [-50, -40, -30].map((arrival, index) => ({ arrival, roomed: arrival, acuity: [4, 4, 2][index] }));
    expect(restart(queued, waiting).map(({ doctor }) => doctor)).toEqual([20, 40, 0]);
  });

  it("keep a bed beyond the capacity, which is not given out again", () => {
    const boarders = [-90, -80, -70, -60].map((at) => ({
      arrival: at - 30,
      roomed: at - 30,
      doctor: at - 20,
      decision: at,
    }));
    expect(restart(queued, [...boarders, { arrival: -5 }]).at(-1).roomed).toBe(40);
  });

  it("leave by a stated time, and their bed is cleaned", () => {
    const boarder = { arrival: -50, roomed: -50, doctor: -30, decision: -10 };
    const visits = restart(queued, [{ ...boarder, leavesBy: 15 }, boarder, boarder, { arrival: -5 }]);
    expect([visits[0].departure, visits[3].roomed]).toEqual([15, 25]);
  });

  it("leave by a stated time from a queue too", () => {
    const model = `
      arrivals: { perHour: 0.1 }
      resources: { ward: { kind: room, capacity: 1 } }
      process:
        - { delay: decide, duration: 0, records: decision }
        - { task: transfer, needs: ward, duration: 500, records: roomed }`;
    const admitted = OUTCOMES.indexOf("admitted");
    const known = [
      { arrival: -90, decision: -90, roomed: -90 },
      { arrival: -9, decision: -9, outcome: admitted, leavesBy: 30 },
    ];
    expect(restart(model, known)[1]).toMatchObject({ departure: 30, outcome: admitted });
  });

  it("have only the branch that leads to a timestamp cut short", () => {
    const model = `
      resources: { doctor: { capacity: 1 } }
      process:
        - parallel:
            - { delay: laboratory, duration: 120 }
            - sequence: [{ delay: walk, duration: 60 }, { task: consultation, needs: doctor, duration: 30, records: doctor }]`;
    expect(departures(model, [{ arrival: -20, doctor: -10 }])).toEqual([100]);
  });

  it("can be interrupted in a task that was under way", () => {
    const model = `
      arrivals: { perHour: 1 }
      patients: { acuity: { shares: { "1": 0.1, "4": rest } } }
      resources: { doctor: { capacity: 1, priority: acuity } }
      process:
        - { task: consultation, needs: doctor, duration: 30, records: doctor, preempts: acuity == 1, ifInterrupted: resume }`;
    expect(
      departures(model, [
        { arrival: -20, doctor: -10, acuity: 4 },
        { arrival: -1, acuity: 1 },
      ]),
    ).toEqual([50, 30]);
  });

  it("leave soon if they have outstayed all that the model allows", () => {
    const [left] = departures("\n  process: [{ delay: stay, duration: 60 }]", [{ arrival: -600 }]);
    expect(left).toBeGreaterThan(0);
    expect(left).toBeLessThan(30);
  });

  it("are placed even if their timestamps fit no path", () => {
    const visits = restart(WARD, [
      { arrival: -50, doctor: -45, roomed: -10, decision: -48 },
      { arrival: -40, decision: -30 },
    ]);
    expect(visits.map(({ decision }) => decision)).toEqual([-48, -30]);
    expect(visits[1].departure).toBe(70);
  });

  it("may be past a timestamp that is not recorded", () => {
    expect(departures(WARD, [{ arrival: -100 }], 0, {})).toEqual([25]);
  });
});

describe("the remaining time", () => {
  const remaining = (duration, elapsed) =>
    many(`\n  durations: { stay: ${duration} }\n  process: [{ delay: stay }]`, [{ arrival: -elapsed }]).map(
      ({ departure }) => departure,
    );

  it("of an exponential step is as long as ever", () => {
    expect(mean(remaining("{ exponential: { mean: 60 } }", 120)) / 60).toBeCloseTo(1, 1);
  });

  it("of a uniform step is uniform on what is left", () => {
    const minutes = remaining("{ uniform: { min: 0, max: 100 } }", 70);
    expect(mean(minutes)).toBeCloseTo(15, 0);
    expect(variance(minutes) / (30 ** 2 / 12)).toBeCloseTo(1, 1);
  });

  it("tells of an outcome that is not yet known, by Bayes's rule", () => {
    const model = `
      patients: { outcome: { shares: { admitted: 0.2, discharged: rest } } }
      durations: { stay: { exponential: { mean: { by: outcome, values: { admitted: 300, other: 60 } } } } }
      process: [{ delay: stay }]`;
    const [admitted, discharged] = [0.2 * Math.exp(-120 / 300), 0.8 * Math.exp(-120 / 60)];
    const share = mean(many(model, [{ arrival: -120 }]).map(({ outcome }) => Number(OUTCOMES[outcome] === "admitted")));
    expect(Math.abs(share - admitted / (admitted + discharged))).toBeLessThan(0.03);
  });

  it("of a patient's patience is drawn given their wait", () => {
    const model = `
      durations: { patience: { uniform: { min: 0, max: 100 } } }
      process: [{ leaveAfter: patience }, { delay: wait, duration: 1000 }]`;
    expect(mean(many(model, [{ arrival: -60 }]).map(({ departure }) => departure)) / 20).toBeCloseTo(1, 1);
  });
});

describe.each(DEPARTMENT_MODELS)("a run of %s that is restarted from its own record", (name) => {
  const model = builtInModel(name);
  const HOURS = [0.5, 2, 6];
  const countsOf = (visits, origin) =>
    HOURS.flatMap((hours) => {
      const at = origin + hours * HOUR;
      const here = visits.filter(({ arrival, departure }) => arrival <= at && departure > at);
      return [here.length, here.filter(({ doctor }) => !(doctor <= at)).length];
    });
  const knownOf = (visit, at) => ({
    ...visit,
    ...Object.fromEntries(TIMESTAMPS.map((stamp) => [stamp, visit[stamp] <= at ? visit[stamp] : Number.NaN])),
    ...(visit.triage <= at ? {} : { acuity: NO_ACUITY, area: UNKNOWN }),
    ...(visit.decision <= at ? {} : { outcome: UNKNOWN }),
  });

  it("goes on in the same distribution", () => {
    const log = [];
    simulateReplication(model, { days: 140 }, 0, { visit: (visit) => log.push({ ...visit }) });
    const restarter = new Restarter(model);
    const first = Math.floor(Math.min(...log.slice(0, 100).map(({ arrival }) => arrival)) / DAY + 2) * DAY;
    const pairs = Array.from({ length: 240 }, (_, index) => {
      const origin = first + 13 * HOUR * index;
      const near = log.filter(({ arrival, departure }) => departure > origin && arrival < origin + 6 * HOUR);
      const patients = near
        .filter(({ arrival }) => arrival <= origin)
        .map((visit) => ({ visit: knownOf(visit, origin) }));
      const arrivals = Array.from({ length: 6 }, (_, hour) => restarter.ratesPerHour[hourOfWeek(origin + hour * HOUR)]);
      const chancesRecorded = Object.fromEntries(MILESTONES.map((milestone) => [milestone, 1]));
      const again = [];
      restarter.run({ origin, zone: UTC, hours: 6, arrivals, patients, chancesRecorded }, 2, index, {
        visit: (visit) => again.push({ ...visit }),
      });
      return [countsOf(near, origin), countsOf(again, origin)];
    });
    for (let column = 0; column < 2 * HOURS.length; column++) {
      const [continued, restarted] = [0, 1].map((side) => pairs.map((pair) => pair[side][column]));
      const differences = restarted.map((count, index) => count - continued[index]);
      expect(Math.abs(mean(differences))).toBeLessThan(3.5 * Math.sqrt(variance(differences) / pairs.length));
      expect(Math.abs(Math.log(variance(restarted) / variance(continued)) / 2)).toBeLessThan(0.25);
    }
  });
});
