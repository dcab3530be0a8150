import { expect, test } from "vitest";
import { mergeOptions } from "../options.ts";
import { coded, exportOf, fieldsOf, offered, PATIENTS, truth } from "../testing/department.ts";
import { read } from "../testing/exports.ts";

const STAY = { start: "arrival", end: "departure" };
const OTHERS = PATIENTS.map((one) => ({ arrival: one.arrival + 5, departure: one.arrival + 30, isOther: true }));
const MIXED = [...PATIENTS, ...OTHERS];
const either = (own, other) => (patient) => (patient.isOther ? other : own);
const acuity = (patient) => patient.acuity ?? "";
const byAdmission = coded("isAdmitted", { true: "Inpatient", false: "Emergency" });

test.each([
  { encounter_type: either("Emergency", "Outpatient") },
  { "class.code": either("EMER", "AMB") },
  { is_ed_visit: either(1, 0) },
  { department: either("ED", "Cardiology"), acuity },
  { patient_class: (one) => (one.isOther ? "Outpatient" : byAdmission(one, 0)), acuity },
])("only the emergency visits of %o are kept, and the report says so", async (columns) => {
  const records = await read(exportOf({ ...STAY, ...columns }, MIXED));
  const { rows, kept, setAside, notes } = records.description.quality;
  expect(fieldsOf(records, "arrival departure")).toEqual(truth("arrival departure"));
  expect({ rows, kept, setAside }).toMatchObject({
    rows: 304,
    kept: 152,
    setAside: [{ kind: "otherEncounter", count: 152 }],
  });
  expect(notes.join()).toContain(`as "${Object.keys(columns)[0]}" tells them`);
});

test.each([
  { patient_class: byAdmission, acuity },
  { unit: coded("area", { main: "Emergency medicine", minors: "Orthopaedics" }), acuity },
  { unit: coded("area", { main: "ED majors", minors: "ED minors" }), acuity },
  { admission_type: coded("isAdmitted", { true: "Elective", false: "Emergency" }), ed_triage: "triage" },
  { hospital_number: (one) => one.id },
  { hospital: () => "North", transfer_hospital: (_, at) => at % 3 },
])("the department's own visits in %o are all kept", async (columns) => {
  expect((await read(exportOf({ ...STAY, ...columns }))).visits.length).toBe(152);
});

test.each([
  [/"Site name" names 2 hospitals or units: "St Anne" and "Docks"/, { "Site name": either("St Anne", "Docks") }],
  [/"department" names 2 hospitals or units/, { department: either("Adult ED", "Children's ED") }],
  [/"patient_class" has values other than emergency/, { patient_class: either("Emergency", "Inpatient") }],
  [/"visit_type" has classes other than emergency/, { visit_type: either("ER", "Clinic"), priority: () => 3 }],
])("%s is asked, and either answer is taken", async (message, columns) => {
  const file = exportOf({ ...STAY, ...columns }, MIXED);
  const question = await read(file).catch((error) => error.message);
  expect(question).toMatch(message);
  const one = await read(file, offered(question));
  expect(fieldsOf(one, "arrival departure")).toEqual(truth("arrival departure"));
  expect(one.description.quality.setAside).toMatchObject([{ kind: "notSelected", count: 152 }]);
  expect((await read(file, { where: { [Object.keys(columns)[0]]: ["*"] } })).visits.length).toBe(304);
});

test("a sample of stays may come from several hospitals", async () => {
  const { description } = await read(exportOf({ ...STAY, hospital: (_, at) => at % 7 }), { visitsPerDay: 50 });
  expect(description.quality.notes.join()).toContain("from several hospitals");
});

test("a row must pass each column's filter, and a stated filter replaces the saved one of its column", async () => {
  const file = exportOf({ ...STAY, team: (_, at) => `0${at % 4}`, shift: (_, at) => (at < 40 ? "Früh" : "Spät") });
  const options = mergeOptions({ where: { team: ["0"], shift: ["FRUH"] } }, { where: { team: ["1", "2"] } });
  expect((await read(file, options)).visits.length).toBe(20);
  await expect(read(file, { where: { team: ["9"] } })).rejects.toThrow(
    /no emergency visit has the values that --where gives for "team"/,
  );
  await expect(read(file, { where: { teem: ["1"] } })).rejects.toThrow(/no column "teem" for --where.*team/);
});
