import {
  buildObjective,
  countsByHour,
  DAY,
  formatDay,
  formatModel,
  mean,
  parseModel,
  Sample,
  simulate,
  WEEK,
} from "@edtwin/sim";
import { describe, expect, test } from "vitest";
import { sampleOf } from "../../../sim/src/testing/sample.ts";
import { checkFacts } from "../checks/facts.ts";
import { describe as describeFacts } from "../description/description.ts";
import { parseFacts } from "../description/facts.ts";
import { staffingOf } from "../description/roster.ts";
import { estimate } from "../estimates/estimates.ts";
import { tonightsChanges, usualChanges } from "../levers/offers.ts";
import { trustInLevers } from "../levers/trust.ts";
import { parseChange } from "../studies/change-text.ts";
import { changedModel } from "../studies/changes.ts";
import { HOSPITAL_DAYS, HOSPITAL_SHIFTS, hospitalVisits, rosterOfShifts } from "../testing/hospital.ts";
import { bedsWithoutNurses } from "../trust/nurses.ts";
import { beyondRecords, weekOf } from "../trust/reach.ts";
import { notesSince } from "../trust/since.ts";
import { writeGeneral } from "./write.ts";

const AREAS = { Majors: { beds: 24, patientsPerNurse: 7 }, Paediatrics: { beds: 12 }, Minors: {} };
const visits = hospitalVisits();
const describedBy = (shifts = HOSPITAL_SHIFTS, areas = AREAS) => ({
  ...describeFacts(parseFacts({ areas })),
  staff: staffingOf(rosterOfShifts(shifts), [HOSPITAL_DAYS]).staff,
});
const departmentOf = (description = describedBy(), sample = visits) => ({
  description,
  estimates: estimate(sample, description, true),
});
const department = departmentOf();
const model = parseModel(formatModel(writeGeneral(department).definition));
const changed = (...texts) => changedModel(model, texts.map(parseChange), "scenario", department);
const onDuty = (own, name) => weekOf(own, {}).onDuty.get(name);

describe("a roster", () => {
  const evening = ["senior", "", 17, 25, (day) => day >= 70];
  const sick = ["junior", "", 7.5, 16, (day) => day % 10 > 0];
  const { staff, note, questions } = staffingOf(rosterOfShifts([HOSPITAL_SHIFTS[0], evening, sick]), [HOSPITAL_DAYS]);

  test("stands for today by its weeks since the latest change, with its usual gaps", () => {
    expect([note, questions]).toEqual([
      { code: "usualWeek", from: formatDay(HOSPITAL_DAYS.first + 70), to: formatDay(HOSPITAL_DAYS.last) },
      [],
    ]);
    const [seniors, juniors] = staff.map(({ roster }) => countsByHour(roster));
    expect([seniors[9], seniors[18], seniors[24]]).toEqual([1, 2, 1]);
    expect([juniors[7], juniors[9]]).toEqual([expect.closeTo(0.44, 2), expect.closeTo(37 / 42, 2)]);
  });

  test("that lacks many of the visits' days is questioned, and one that has none is refused", () => {
    const { first, last } = HOSPITAL_DAYS;
    const late = rosterOfShifts(HOSPITAL_SHIFTS, { first: first + 84, last });
    expect(staffingOf(late, [HOSPITAL_DAYS]).questions).toMatchObject([
      { code: "rosterLacksDays", days: 84, from: formatDay(first) },
    ]);
    expect(() => staffingOf(late, [{ first: first - 400, last: first - 200 }])).toThrow(
      /senior shifts run from .* Give the roster of the visits' days/,
    );
  });

  test("that has changed since a calibration casts doubt on it", () => {
    const since = (shifts) =>
      notesSince({
        calibrated: {},
        present: {},
        department,
        roster: { shifts: rosterOfShifts(shifts), days: HOSPITAL_DAYS },
      });
    expect([since(HOSPITAL_SHIFTS), since([...HOSPITAL_SHIFTS, evening])]).toEqual([
      [],
      [{ code: "factsChanged", facts: ["shifts"] }],
    ]);
  });
});

test("the visits show whom each grade sees, and a junior's pace", () => {
  const [senior, junior, practitioner] = department.estimates.grades;
  expect([senior.levels, junior.levels, practitioner.levels, practitioner.areas]).toEqual([
    [true, true, true],
    [false, true, true],
    [false, false, true],
    ["minors"],
  ]);
  // The seniors here give no advice, so their own minutes are read a little too short.
  expect(junior.isRead).toBe(true);
  expect(junior.pace / senior.pace).toBeGreaterThan(1.4);
  expect(junior.pace / senior.pace).toBeLessThan(1.9);
});

test("without the visits' grade, the levers of a grade are rough", () => {
  const levelOf = (own) =>
    trustInLevers(writeGeneral(own).sources, "matches", true).find(({ kind }) => kind === "junior").level;
  expect([levelOf(department), levelOf(departmentOf(describedBy(), hospitalVisits(false)))]).toEqual(["good", "rough"]);
});

test("an area of its own name gets its patients in its own hours", () => {
  const { open, weights } = department.estimates.areas.find(({ name }) => name === "paediatrics");
  expect(open.slice(0, 24).flatMap((isOpen, hour) => (isOpen ? hour : []))).toEqual([10, 11, 12, 13, 14, 15, 16, 17]);
  expect([weights[1][0], weights[2][0]]).toEqual([expect.closeTo(0.2, 1), 0]);
  expect(simulate(model, { days: 14 }).resources.bedPaediatrics.utilisation).toBeGreaterThan(0);
});

test("a senior shortens the wait more than a junior, and a grade that the roster lacks lies between them", () => {
  const wait = (own) => simulate(own, { days: 140 }).all.meanDoorToDoctor;
  const [senior, middle, junior] = ["senior", "middle", "junior"].map((grade) =>
    wait(changed("beds.majors+20", "staff.nurse+4", `staff.${grade}+1`)),
  );
  expect([senior < middle, middle < junior, junior < wait(changed("beds.majors+20", "staff.nurse+4"))]).toEqual([
    true,
    true,
    true,
  ]);
});

test("a bed without a nurse helps nobody, and the answer says so", () => {
  const stay = (own) => mean(sampleOf(own, { days: 56 }).minutes("stay"));
  const [beds, both] = [changed("beds.majors+4"), changed("beds.majors+4", "staff.nurse+1")];
  expect([stay(beds) === stay(model), stay(both) < stay(model) - 1]).toEqual([true, true]);
  const notesOf = (own) => bedsWithoutNurses(department, weekOf(model, {}), weekOf(own, {}));
  expect([notesOf(beds), notesOf(both)]).toEqual([[{ code: "bedsWithoutNurses", hours: WEEK / 60 }], []]);
});

test("staff can be added and taken away across the ends of their shifts", () => {
  expect(onDuty(changed("staff.senior+1@18-22"), "senior").slice(17, 23)).toEqual([2, 3, 3, 2, 2, 1]);
  const fewer = onDuty(changed("staff.senior-1@sun 18-2"), "senior");
  expect([...fewer.slice(-7), ...fewer.slice(0, 3), fewer[19]]).toEqual([2, 1, 1, 0, 0, 0, 0, 0, 0, 1, 2]);
  expect(onDuty(changed("staff.senior=2@18-24", "staff.senior=0@10-12"), "senior").slice(9, 25)).toEqual([
    2, 0, 0, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1,
  ]);
  expect(beyondRecords(weekOf(model, {}), weekOf(changed("staff.practitioner+2@8-20"), {}))).toEqual([]);
});

test("the ranking tries each grade and each area, and every change of it runs", () => {
  const usual = usualChanges({ model, department }, {}).map(({ change, along }) => [change, along ?? []].flat());
  expect(usual).toEqual(
    expect.arrayContaining([
      ["staff.junior+1@16-24"],
      ["staff.nurse+1@20-8"],
      ["beds.main+4", "resources.nurse+1"],
      ["beds.paediatrics+4"],
    ]),
  );
  for (const texts of [...usual, ["resources.triageDoctor+1@10-22"]])
    expect(simulate(changed(...texts), { days: 3 }).patients).toBeGreaterThan(100);
});

test.each([
  ["resources.doctor+1", /its doctors have grades. Name one/],
  ["beds.minors+4", /no beds in that area/],
])("%s is refused with the cure", (text, message) => expect(() => changed(text)).toThrow(message));

test("an area with patients and no staff is refused, and one without patients is questioned", () => {
  const unstaffed = departmentOf(describedBy([["practitioner", "minors", 0, 24]]), hospitalVisits(false));
  expect(() => writeGeneral(unstaffed)).toThrow(/area "main", but the roster has no doctor for it/);
  const { questions } = checkFacts(describedBy(HOSPITAL_SHIFTS, { ...AREAS, SDEC: { beds: 6 } }), {
    read: visits,
    fitted: visits,
    hasQueues: false,
  });
  expect(questions.beds).toContainEqual({ code: "areaWithoutVisits", area: "sdec" });
});

test("the minutes in which a grade takes no new patient are read from the visits, and go into every doctor's shift", () => {
  const isLate = (row) => visits.table.grade[row] === 3 && visits.table.doctor[row] % DAY >= 19 * 60 + 15;
  const grade = visits.table.grade.map((own, row) => (isLate(row) ? 0 : own));
  const stopping = departmentOf(describedBy(), new Sample({ ...visits.table, grade }, visits.zone, visits.ranges));
  const minutesOf = (own) => writeGeneral(own).definition.resources.senior.shifts[0].finishingMinutes ?? 0;
  expect(minutesOf(department)).toBeLessThanOrEqual(10);
  expect(Math.abs(minutesOf(stopping) - 45)).toBeLessThanOrEqual(5);
});

test("each large area's wait for a doctor is a target", () => {
  const areasIn = (overrides) => buildObjective(model, visits, overrides).curves.flatMap(({ area }) => area ?? []);
  expect([areasIn({}), areasIn({ byArea: true })]).toEqual([[], ["main", "minors"]]);
});

test("tonight's four beds come with a nurse where nurses limit the beds", () => {
  expect(tonightsChanges({ model, department }, { hourOfDay: 14, boarding: 0 })).toContainEqual(
    expect.objectContaining({ change: "resources.bed+4", along: "resources.nurse+1" }),
  );
});
