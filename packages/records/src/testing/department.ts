/** A synthetic department whose admitted patients board and then stay on a ward, for files that also record the hospital. */
import { AREAS, MODES, OUTCOMES, visitAt } from "@edtwin/sim";
import { csv } from "./exports.ts";

const OUTCOME_CYCLE = [0, 0, 1, 0, 0, 1, 0, 4, 0, 0, 1, 0, 2, 0, 0, 1, 0, 0, 3];

/** Times are minutes since 1970, from 8 January 2024. `hospitalEnd` is days after the departure for the admitted. */
const patientAt = (index, gapMinutes = 71) => {
  const outcome = OUTCOMES[OUTCOME_CYCLE[index % OUTCOME_CYCLE.length]];
  const arrival = Date.UTC(2024, 0, 8) / 60_000 + Math.floor(gapMinutes * index) + 3;
  const triage = arrival + 2 + (index % 9);
  const roomed = triage + 3 + (index % 17);
  const doctor = roomed + 4 + ((index * 7) % 40);
  const decision = doctor + 20 + ((index * 31) % 150);
  const isAdmitted = outcome === "admitted";
  const departure = decision + (isAdmitted ? 130 + ((index * 53) % 300) : 5 + (index % 20));
  return {
    ...{ id: 5000 + index, arrival, triage, roomed, doctor, decision, departure, outcome, isAdmitted },
    hospitalEnd: departure + (isAdmitted ? 2500 + ((index * 97) % 4000) : 0),
    acuity: 1 + (index % 5),
    mode: MODES[Number(index % 3 === 0)],
    area: AREAS[index % 2],
  };
};

export const patients = (length, gapMinutes = undefined) =>
  Array.from({ length }, (_, index) => patientAt(index, gapMinutes));
export const PATIENTS = patients(152);

/** Fills a pattern such as "DDMMYYYY" with a time in UTC. */
export function clock(minutes, pattern = "YYYY-MM-DD hh:mm") {
  if (minutes === undefined) return "";
  const [YYYY, MM, DD, hh, mm] = new Date(minutes * 60_000).toISOString().split(/\D/);
  return pattern.replace(/YYYY|MM|DD|hh|mm/g, (part) => ({ YYYY, MM, DD, hh, mm })[part]);
}

/** `columns` gives each column the name of one of a patient's times, or a function of the patient and its index. */
export function exportOf(columns, patients = PATIENTS) {
  const cell = (source, patient, index) =>
    typeof source === "string" ? clock(patient[source]) : source(patient, index);
  return csv([
    Object.keys(columns),
    ...patients.map((patient, index) => Object.values(columns).map((source) => cell(source, patient, index))),
  ]);
}

/** A column that writes a patient's `field` with the given labels. */
export const coded = (field, labels) => (patient, index) => {
  const own = [labels[patient[field]] ?? ""].flat();
  return own[index % own.length];
};

/** The columns "A" and "B" of `names` "A+B", for a date and a time of day. */
export function split(names, stamp, patterns = ["YYYY-MM-DD", "hh:mm"]) {
  const timeOf = typeof stamp === "string" ? (patient) => patient[stamp] : stamp;
  return Object.fromEntries(
    names.split("+").map((name, at) => [name, (patient) => clock(timeOf(patient), patterns[at])]),
  );
}

const LABELS = { mode: MODES, outcome: OUTCOMES, area: AREAS };

/** The named fields of each visit that was read, in the form that `truth` gives. */
export function fieldsOf({ visits }, fields) {
  return Array.from({ length: visits.length }, (_, row) => {
    const visit = visitAt(visits, row);
    return fields.split(" ").map((field) => (LABELS[field] ? LABELS[field][visit[field]] : visit[field] || undefined));
  });
}

export const truth = (fields, patients = PATIENTS) =>
  patients.map((patient) => fields.split(" ").map((field) => patient[field]));

/** Reads the option that a question offers first, such as `--map "stay=ED LOS"`, as a user would type it. */
export function offered(message) {
  const [, option, quoted, plain] = /--(map|values|where) (?:"([^"]+)"|(?!\S*(?:COLUMN|LABEL))(\S+[^\s.,]))/.exec(
    message,
  );
  const options = {};
  let field;
  for (const part of (quoted ?? plain).split(",")) {
    const [left, right] = part.split("=");
    if (option === "map") options.mapping = { ...options.mapping, [left]: right };
    else if (option === "where") options.where = { [left]: [right] };
    else {
      if (left.includes(":")) [field] = left.split(":");
      options.values = { ...options.values, [field]: { ...options.values?.[field], [left.split(":").at(-1)]: right } };
    }
  }
  return options;
}
