import { expect, test } from "vitest";
import { compile } from "../compile/compile.ts";
import { simulateReplication } from "../simulation.ts";
import { mean } from "../statistics.ts";
import { modelOf, timeline, visitsOf } from "../testing/timeline.ts";

const usesDispatcher = (sections: string): boolean =>
  compile(modelOf(sections)).resources.some(({ dispatched }) => dispatched);

test.each([
  ["capacity: 1", "bed", false],
  ["capacity: 1", "{ resource: bed, same: true }", true],
  ["capacity: 1", "[bed, monitor]", true],
  ['shifts: [{ from: "00:00", to: "24:00", staff: 1 }]', "bed", true],
])("with %s and a hold of %s, an overflow never waits, and others wait until it is absorbed", (roster, hold, slow) => {
  const sections = `
    arrivals: { times: [{ at: 0, acuity: 3 }, { at: 1, acuity: 3 }, { at: 5, acuity: 1 }, { at: 6, acuity: 1 }] }
    patients: { acuity: { shares: { 1: 0.5, 3: rest } } }
    resources: { bed: { ${roster}, overflow: acuity == 1 }, monitor: { capacity: 9 } }
    process: { delay: care, duration: 10, hold: ${hold}, records: roomed }`;
  expect(visitsOf(sections).map(({ roomed }) => roomed)).toEqual([0, 16, 5, 6]);
  expect(usesDispatcher(sections)).toBe(slow);
});

test("a free alternative is taken before an overflow", () => {
  const { steps } = timeline(`
    arrivals: { times: [0, 1, 2] }
    resources: { bay: { capacity: 1, overflow: true }, bed: { capacity: 1 } }
    process: { task: care, needs: { anyOf: [bay, bed] }, duration: 10 }`);
  expect(steps).toEqual(["1 care 0-10 bay", "2 care 1-11 bed", "3 care 2-12 bay"]);
});

test("an overflow cannot depend on the wait", () => {
  expect(() =>
    timeline(
      "\nresources: { bed: { capacity: 1, overflow: waited > 5 } }\nprocess: { task: x, needs: bed, duration: 1 }",
    ),
  ).toThrow(/line 3 .*cannot use "waited"/);
});

test("cleaning in the background gets the bed back before anyone who waits", () => {
  const sections = `
    arrivals: { times: [0, 1, 2] }
    resources: { bed: { kind: room, capacity: 1, priority: -arrival } }
    durations: { cleaning: 5 }
    process:
      - { delay: care, duration: 10, hold: bed, records: roomed }
      - { task: cleaning, needs: bed, background: true, priority: -1e9 }`;
  expect(visitsOf(sections).map(({ roomed, departure }) => `${roomed}-${departure}`)).toEqual([
    "0-10",
    "30-40",
    "15-25",
  ]);
  expect(usesDispatcher(sections)).toBe(false);
});

test("a fraction of a bed is drawn once for a replication, and a fraction of a nurse for each hour", () => {
  const model = modelOf(`
    arrivals: { times: [9000] }
    resources:
      bed: { kind: room, capacity: 4.3 }
      nurse: { capacity: 4.3 }
      scanner: { kind: equipment, capacity: 0.5 }
    process: { task: x, needs: [bed, nurse, scanner], duration: 1 }`);
  const runs = Array.from({ length: 200 }, (_, run) => simulateReplication(model, {}, run).resources);
  const onDuty = (name: string): number[] => runs.map((resources) => resources[name].meanOnDuty);
  expect(new Set(onDuty("bed"))).toEqual(new Set([4, 5]));
  expect(Math.abs(mean(onDuty("bed")) - 4.3)).toBeLessThan(0.1);
  expect(onDuty("nurse").every((count) => Math.abs(count - 4.3) < 0.15)).toBe(true);
  expect(onDuty("scanner").every((count) => Math.abs(count - 0.5) < 0.2)).toBe(true);
});
