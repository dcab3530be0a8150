import { expect, test } from "vitest";
import { compile } from "../compile/compile.ts";
import { modelOf, timeline } from "../testing/timeline.ts";

/** Acuity 1 needs `team`, 3 a nurse and 5 a doctor, each for ten minutes. */
function department(arrivals: string, resources: string, team: string, before = ""): string {
  const times = arrivals.split(" ").map((entry) => `{ at: ${entry.replace(":", ", acuity: ")} }`);
  return `
    arrivals: { times: [${times}] }
    patients: { acuity: { shares: { 1: 0, 3: 1, 5: 0 } } }
    resources: { ${resources} }
    durations: { team: 10, single: 10, other: 10 }
    process:
      - { when: acuity == 1, sequence: [${before}{ task: team, needs: ${team} }] }
      - { when: acuity == 3, task: single, needs: nurse }
      - { when: acuity == 5, task: other, needs: { anyOf: [{ resource: doctor }] } }`;
}

const starts = (sections: string): string[] => timeline(sections).steps.map((step) => step.split("-")[0]);
const nurses = (settings: string): string => `nurse: { priority: acuity, ${settings} }, doctor: { capacity: 1 }`;
const PAIR = "{ resource: nurse, count: 2 }";

test.each([
  [false, ["1 single 0", "2 single 5", "4 single 10", "5 single 15", "3 team 25"]],
  [true, ["1 single 0", "2 single 5", "3 team 15", "4 single 25", "5 single 25"]],
])("with strictOrder %s, a step that needs two nurses", (isStrict, expected) => {
  expect(starts(department("0:3 5:3 6:1 7:3 12:3", nurses(`capacity: 2, strictOrder: ${isStrict}`), PAIR))).toEqual(
    expected,
  );
});

test("what was held is handed out when the patient for whom it was held leaves", () => {
  const sections = department("0:3 1:1 2:3", nurses("capacity: 2, strictOrder: true"), PAIR, "{ leaveAfter: 4 }, ");
  expect(starts(sections)).toEqual(["1 single 0", "3 single 5"]);
});

test("nothing is held while too few are on duty", () => {
  const roster = "capacity: { by: hour, values: { 0: 1, other: 2 } }, strictOrder: true";
  expect(starts(department("0:1 1:3", nurses(roster), PAIR))).toEqual(["2 single 1", "1 team 60"]);
});

test.each([
  [false, ["1 other 0", "3 single 2", "4 single 3", "2 team 12"]],
  [true, ["1 other 0", "3 single 2", "2 team 10", "4 single 12"]],
])(
  "one nurse is held for a step that lacks a doctor only if the doctors' order is strict too: %s",
  (isStrict, expected) => {
    const resources = `nurse: { capacity: 2, priority: acuity, strictOrder: true }, doctor: { capacity: 1, strictOrder: ${isStrict} }`;
    expect(starts(department("0:5 1:1 2:3 3:3", resources, "[nurse, doctor]"))).toEqual(expected);
  },
);

test("a patient who holds what the first in the queue lacks may pass", () => {
  const { visits } = timeline(`
    arrivals: { times: [0, 1] }
    resources: { bed: { capacity: 1, strictOrder: true }, nurse: { capacity: 1, strictOrder: true } }
    process:
      - { task: assess, needs: [bed, nurse], duration: 5, when: arrival > 0 }
      - { hold: bed, sequence: [{ delay: rest, duration: 5 }, { task: care, needs: nurse, duration: 5 }] }`);
  expect(visits).toEqual(["0-10 discharged", "1-25 discharged"]);
});

test("it needs no dispatcher where every step takes one thing", () => {
  const { resources } = compile(modelOf(department("0:3", nurses("capacity: 2, strictOrder: true"), "nurse")));
  expect(resources[0].dispatched).toBe(false);
});
