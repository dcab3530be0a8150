import { describe, expect, test } from "vitest";
import { FIRST_GENERATED_DAY } from "../arrivals/dates.ts";
import { USUAL_MARGINS } from "../arrivals/period.ts";
import { shortened } from "../arrivals/replay.ts";
import { buildBundle } from "../fitness/bundle.ts";
import { buildObjective } from "../fitness/objective.ts";
import { DAY } from "../local-time.ts";
import { builtInModel, DEPARTMENT_MODELS } from "../models/built-in.ts";
import { marginsOf, simulate, simulateReplication } from "../simulation.ts";
import { erlangCWait } from "../testing/queueing.ts";
import { sampleOf } from "../testing/sample.ts";
import { modelOf, visitsOf } from "../testing/timeline.ts";
import { playDay } from "../what-if/playback.ts";
import { replaysFor } from "./replays.ts";

const ward = (perHour: number, beds: number, stayDays: number): string => `
  arrivals: { perHour: ${perHour} }
  resources: { bed: { kind: room, capacity: ${beds} } }
  process: { task: stay, needs: bed, duration: { exponential: { mean: ${stayDays * DAY} } }, records: doctor }`;

describe("an ordinary department keeps the usual margins", () => {
  test.each(DEPARTMENT_MODELS)("%s", (name) => expect(marginsOf(builtInModel(name), {})).toEqual(USUAL_MARGINS));

  test.each([
    [2.5, 14],
    [6, 28],
    [6, 26],
    [20, 90],
  ])("with six hours of boarding, %f arrivals an hour and %i beds", (perHour, beds) => {
    const model = modelOf(`
      dayFactors: { pressure: { sd: 0.5, persistence: 0.8 } }
      arrivals: { perHour: ${perHour} }
      resources: { bed: { kind: room, capacity: ${beds} } }
      durations:
        care: { gamma: { mean: 150, shape: 2 } }
        boarding: { empirical: { shares: [0, 0.5, 0.9, 0.99, 1], minutes: [0, 230, 800, 1900, 2900] }, factor: pressure }
      process: { hold: bed, sequence: [{ delay: care }, { delay: boarding, chance: 0.3 }] }`);
    expect(marginsOf(model, {})).toEqual(USUAL_MARGINS);
  });
});

describe("long stays", () => {
  test("wait as Erlang C says, which two days of warm-up miss by far", () => {
    const model = modelOf(ward(0.25, 14, 2));
    const wait = (settings) => simulate(model, { replications: 500, ...settings }).all;
    const [chosen, theory] = [wait({}), erlangCWait(14, 0.25 / 60, 2 * DAY)];
    const margin = chosen.intervals.meanDoorToDoctor[1] - chosen.meanDoorToDoctor;
    expect(Math.abs(chosen.meanDoorToDoctor - theory)).toBeLessThan(1.8 * margin);
    expect(margin / theory).toBeLessThan(0.17);
    expect(wait({ ...USUAL_MARGINS, days: 7, replications: 200 }).meanDoorToDoctor / theory).toBeLessThan(0.6);
  });

  test("fill the beds that Little's law says, and have the right percentiles", () => {
    const { resources, all } = simulate(modelOf(ward(2, 2000, 20)), { replications: 30 });
    expect(resources.bed.utilisation / ((2 * 24 * 20) / 2000)).toBeCloseTo(1, 1.4);
    expect(all.medianStay / (20 * DAY * Math.LN2)).toBeCloseTo(1, 1.3);
    expect(all.p90Stay / (20 * DAY * Math.LN10)).toBeCloseTo(1, 1.3);
  });

  test("of months are not taken for saturation", () => {
    expect(simulate(modelOf(ward(1, 9000, 100))).saturated).toBe(0);
  });

  test.each([
    ["in the background", "{ task: stay, needs: bed, duration: 7200, background: true }"],
    ["that are rare", "{ delay: stay, duration: 60000, chance: 0.002 }"],
  ])("%s count too", (_, step) => {
    const model = modelOf(`
      arrivals: { perHour: 5 }
      resources: { bed: { capacity: 2000 } }
      process: [{ delay: care, duration: 60 }, ${step}]`);
    expect(marginsOf(model, {}).warmUpDays).toBeGreaterThanOrEqual(5);
  });

  test("fill the day that is played back", () => {
    const { steps } = playDay(modelOf(ward(1, 1000, 10)), {}, 2, 1);
    expect(Math.abs(steps.filter(({ posted }) => posted < 0).length - 240)).toBeLessThan(4 * Math.sqrt(240));
  });

  test("get their margins in a replay, also where only the data have them", () => {
    const [model, brief] = [modelOf(ward(2, 1000, 5)), modelOf(ward(2, 1000, 0.1))];
    const sample = sampleOf(model, { days: 56 });
    const { replays } = replaysFor(model, sample, () => false);
    const { resources, all } = simulate(model, { replays, replications: 10 });
    expect((1000 * resources.bed.utilisation) / (5 * all.patientsPerDay)).toBeCloseTo(1, 1.3);

    expect(replaysFor(brief, sample, () => false)).toMatchObject(USUAL_MARGINS);
    const [replay] = buildBundle(brief, buildObjective(brief, sample, {}), sample, () => false).replays;
    expect(replay.start).toBeLessThan((FIRST_GENERATED_DAY - 20) * DAY);
    const half = shortened(replay, 0.5);
    expect(half.start + half.times.at(-1)).toBeGreaterThan(half.to + 20 * DAY);
  });
});

test("a slow queue is given time to settle, and an overloaded one is not", () => {
  expect(marginsOf(modelOf(ward(0.45, 1, 1 / 12)), {}).warmUpDays).toBeGreaterThan(30);
  expect(marginsOf(modelOf(ward(0.6, 1, 1 / 12)), {})).toEqual(USUAL_MARGINS);
});

test("a setting comes before the model's own, and that before the choice", () => {
  const model = modelOf(`${ward(1, 1000, 5)}\n  simulation: { warmUpDays: 7 }`);
  expect(marginsOf(model, {}).warmUpDays).toBe(7);
  expect(marginsOf(model, {}).coolDownDays).toBeGreaterThan(20);
  const none = simulateReplication(model, { warmUpDays: 0, coolDownDays: 0 }, 0);
  expect(none.simulatedPatients).toBe(none.patients);
  expect(() => marginsOf(model, { warmUpDays: 1.5 })).toThrow("a whole number of days");
});

test.each(["poisson", "previous-rate"])("the scored patients of %s are the same after any warm-up", (generator) => {
  const sections = `
    dayFactors: { flu: { sd: 0.3, persistence: 0.9 } }
    arrivals: { perHour: 2, daySd: 0.2, dayFactors: [flu], dates: { 12-31: 2 }, generator: ${generator} }
    process: { delay: x, duration: { exponential: { mean: 100 * flu } } }`;
  const [usual, ...others] = [2, 0, 1, 45].map((warmUpDays) => visitsOf(sections, { days: 3, warmUpDays }));
  for (const visits of others) expect(visits).toEqual(usual);
  const { simulatedPatients } = simulateReplication(modelOf(sections), { days: 3, warmUpDays: 45 }, 0);
  expect(simulatedPatients).toBeGreaterThan(24 * 45);
});
