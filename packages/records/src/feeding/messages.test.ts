import fc from "fast-check";
import { expect, test } from "vitest";
import { PATIENTS } from "../testing/department.ts";
import { damage, read } from "../testing/exports.ts";
import { fedDepartment, visitsIn } from "../testing/fed-department.ts";
import { exportAt, muddled, ndjson, overlappingExports, versionsOf } from "../testing/feeds.ts";
import { concept, encounter, encounterOf, time as instant, period } from "../testing/fhir.ts";
import { message, messagesOf, time } from "../testing/hl7.ts";

const SOME = PATIENTS.slice(0, 57);
const [ONE] = PATIENTS;
const START = ONE.arrival;
const imported = async (text) => visitsIn(await read(text));
const stays = (department) => department.visits().map(({ arrival, departure }) => [arrival - START, departure - START]);

test.each([1, 2, 3])(
  "HL7 messages, one at a time in any order, give the visits of one import (seed %i)",
  async (seed) => {
    const [department, messages] = [fedDepartment(), SOME.flatMap(messagesOf)];
    for (const one of muddled(messages, seed)) await department.hl7(one);
    expect(department.visits()).toEqual(await imported(messages.join("\r")));
    expect(department.stored()).not.toMatch(/Roe|Doe|V50\d\d/);
    expect(await department.file(messages.join("\r"))).toMatchObject({ added: 0, updated: 0, unchanged: SOME.length });
  },
);

test.each([{ meta: true }, { meta: false }])(
  "so do an Encounter's versions, with $meta for their times",
  async (form) => {
    const department = fedDepartment();
    for (const one of muddled(
      SOME.flatMap((patient) => versionsOf(patient, form)),
      1,
    ))
      await department.fhir(one);
    expect(department.visits()).toEqual(await imported(ndjson(SOME.map(encounterOf))));
    expect(department.stored()).not.toMatch(/Roe|[Ve]50\d\d"/);
  },
);

test("exports, HL7, FHIR and events about the same visits give each once", async () => {
  const department = fedDepartment();
  const feeds = [
    ...overlappingExports(SOME, 3).map((file) => () => department.file(file)),
    ...SOME.flatMap(messagesOf).map((one) => () => department.hl7(one)),
    ...SOME.flatMap((one) => versionsOf(one)).map((one) => () => department.fhir(one)),
    ...SOME.map(
      ({ id, doctor }) =>
        () =>
          department.events({ visitId: `V${id}`, kind: "doctor", at: doctor }),
    ),
  ];
  for (const feed of muddled(feeds, 4)) await feed();
  expect(department.visits()).toEqual(await imported(exportAt(SOME)));
  await department.events({ visitId: `V${ONE.id}`, kind: "triage", at: ONE.triage, acuity: 4 });
  expect(department.visits()[0].acuity).toBe(4);
  await department.file(exportAt([{ ...ONE, acuity: 3 }]));
  expect(department.visits()[0].acuity).toBe(3);
});

test("cancellations and changes of number apply in any order", async () => {
  const visit = (number) => ({ 2: "E", 3: "ED", 19: number, 44: time(START) });
  const messages = [
    message("A04", START, visit("A")),
    message("A11", START + 5, visit("A")),
    message("A04", START, visit("B")),
    message("A03", START + 20, visit("B")),
    message("A13", START + 25, visit("B")),
    message("A50", START + 30, visit("C"), { more: ["MRG|||||B"] }),
    message("A03", START + 90, visit("C")),
  ];
  for (let seed = 0; seed < 20; seed++) {
    const department = fedDepartment();
    for (const one of muddled(messages, seed)) await department.hl7(one);
    expect(stays(department)).toEqual([[0, 90]]);
  }
});

test("a second hospital is refused until the mapping says which to keep", async () => {
  const department = fedDepartment();
  const at = (hospital) => message("A04", START, { 2: "E", 19: "1" }, { hospital });
  await department.hl7(at("NORTH"));
  await expect(department.hl7(at("SOUTH"))).rejects.toThrow("--where hospital=NORTH");
  department.settings.messageMapping = { where: { hospital: ["NORTH"] } };
  expect(await department.hl7(at("SOUTH"))).toMatchObject({ added: 0 });
  department.settings.messageMapping = { where: { hospital: ["*"] } };
  expect(await department.hl7(at("SOUTH"))).toMatchObject({ added: 1 });
});

test("what other resources say of an Encounter counts, whether they come before it or after", async () => {
  const location = [{ location: { reference: "Location/7" }, ...period(START + 10) }];
  const resources = [
    encounter("e", START, START + 90, { location }),
    { resourceType: "Location", id: "7", name: "Resus 1" },
    { resourceType: "Observation", encounter: { reference: "Encounter/e" }, code: concept("11283-9"), valueInteger: 2 },
    encounter("ward", START + 90, undefined, { class: { code: "IMP" }, partOf: { reference: "Encounter/e" } }),
    encounter("part", START + 5, START + 9, { partOf: { reference: "Encounter/e" } }),
  ];
  const expected = await imported(ndjson(resources));
  expect(expected).toMatchObject([{ acuity: 2, outcome: 1, area: 3 }]);
  for (let seed = 0; seed < 10; seed++) {
    const department = fedDepartment();
    for (const one of muddled(resources, seed)) await department.fhir(one);
    expect(department.visits()).toEqual(expected);
  }
});

test("an Encounter that turns into an inpatient's ends its visit then, and one entered in error goes", async () => {
  const department = fedDepartment();
  const version = (minutes, more) =>
    encounter("e", START, undefined, { meta: { lastUpdated: instant(START + minutes) }, ...more });
  for (const one of [version(300, { class: { code: "IMP" } }), version(0), version(200, { class: { code: "IMP" } })])
    await department.fhir(one);
  expect([stays(department), department.visits()[0].outcome]).toEqual([[[0, 200]], 1]);
  expect(await department.fhir(version(400, { status: "entered-in-error" }))).toMatchObject({ removed: 1 });
  expect(await department.fhir(version(10))).toMatchObject({ added: 0 });
});

test("of single events the later word stands, a repeat does not, and any can be taken back", async () => {
  const department = fedDepartment();
  const send = (kind, minutes, more) => department.events({ visitId: "7", kind, at: START + minutes, ...more });
  await send("departure", 60);
  await send("arrival", 0);
  await send("departure", 70);
  expect([await send("departure", 60), stays(department)]).toMatchObject([{ unchanged: 1 }, [[0, 70]]]);
  await send("departure", 70, { isRetracted: true });
  expect(stays(department)).toEqual([[0, Number.NaN]]);
  await send("doctor", 30, { recordedAt: START + 50 });
  await send("doctor", 20, { recordedAt: START + 20 });
  expect(department.visits()[0].doctor).toBe(START + 30);
  expect(await send("cancellation", 80)).toMatchObject({ removed: 1 });
});

test("a damaged message is taken or refused, and no name is kept or repeated", async () => {
  const texts = { hl7: messagesOf(PATIENTS[2]).join("\r"), file: ndjson(versionsOf(PATIENTS[2])) };
  for (const [way, text] of Object.entries(texts)) {
    const property = fc.asyncProperty(damage(text, ["|", "^", '"', "{", "9", "\r"]), async (damaged) => {
      const department = fedDepartment();
      const result = await department[way](damaged).catch((error) => error);
      if (result instanceof Error)
        expect(result).toMatchObject({ name: "InputError", message: expect.not.stringContaining("Roe") });
      expect(department.visits().some(({ arrival, departure }) => departure < arrival)).toBe(false);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  }
});
