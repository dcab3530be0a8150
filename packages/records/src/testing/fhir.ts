/** The Encounters of the synthetic patients. */
import { clock } from "./department.ts";

const CODES = { discharged: "home", admitted: "exp", transferred: "other-hcf", died: "exp", left: "oth" };
export const time = (minutes) => (minutes === undefined ? undefined : clock(minutes, "YYYY-MM-DDThh:mm:00Z"));
export const period = (start, end) => ({ period: { start: time(start), end: time(end) } });
export const concept = (code, text = undefined) => ({ coding: [{ code }], text });
export const place = (display, start, end) => ({ location: { display }, ...period(start, end) });
export const classes = (arrival, admission, end) => ({
  class: { code: "IMP" },
  classHistory: [
    { class: { code: "EMER" }, ...period(arrival, admission) },
    { class: { code: "IMP" }, ...period(admission, end) },
  ],
});
export const encounter = (id, start, end, more = {}) => ({
  resourceType: "Encounter",
  id,
  status: "finished",
  class: { code: "EMER" },
  ...period(start, end),
  ...more,
});

export const encounterOf = (one) =>
  encounter(`e${one.id}`, one.arrival, one.hospitalEnd, {
    subject: { display: 'Jane "entry": [{ Roe \\' },
    statusHistory: [
      { status: "in-progress", ...period(one.doctor) },
      { status: "triaged", ...period(one.triage) },
    ],
    participant: [{ type: [concept("PPRF")], ...period(one.arrival) }],
    priority: concept(`L${one.acuity}`),
    extension: [
      {
        url: "http://hl7.org/fhir/StructureDefinition/encounter-modeOfArrival",
        valueCoding: { code: one.mode === "ambulance" ? "H" : "C" },
      },
    ],
    hospitalization: {
      dischargeDisposition: concept(CODES[one.outcome], one.outcome === "left" ? "Did not wait" : undefined),
    },
    location: [
      place("Waiting room", one.arrival, one.roomed),
      { ...place("Resus", one.triage), status: "planned" },
      place(one.area === "main" ? "Majors 2" : "Minors 7", one.roomed, one.departure),
      ...(one.isAdmitted ? [place("4 West", one.departure, one.hospitalEnd)] : []),
    ],
    ...(one.isAdmitted && classes(one.arrival, one.decision, one.hospitalEnd)),
  });

/** The version that a server would hold at a moment, while the patient is there. */
export function openEncounterOf(one, at) {
  const { statusHistory, location, priority, extension, id } = encounterOf(one);
  const begun = (items) =>
    items
      .filter((item) => item.period.start <= time(at))
      .map((item) => ({ ...item, period: { start: item.period.start } }));
  return encounter(id, one.arrival, undefined, {
    status: "in-progress",
    statusHistory: begun(statusHistory),
    location: begun(location),
    priority: one.triage <= at ? priority : undefined,
    extension,
  });
}
