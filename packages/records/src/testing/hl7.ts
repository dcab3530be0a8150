/** The ADT messages of the synthetic patients. */
import { clock } from "./department.ts";

const CODES = { discharged: "01", transferred: "02", died: "20", left: "LWBS^Left without being seen", admitted: "01" };
export const time = (minutes) => clock(minutes, "YYYYMMDDhhmm00");
const segment = (name, fields) =>
  [name, ...Array.from({ length: Math.max(...Object.keys(fields).map(Number)) }, (_, at) => fields[at + 1] ?? "")].join(
    "|",
  );

export function message(type, at, visit, { sent = at, more = [], hospital = "NORTH" } = {}) {
  const header = `MSH|^~\\&|REG|${hospital}|TWIN||${time(sent)}||ADT^${type}|${visit[19]}-${type}-${sent}|P|2.5.1`;
  return [
    header,
    segment("EVN", { 1: type, 2: time(sent), 6: time(at) }),
    "PID|1||77^^^MR||Roe^Jane",
    segment("PV1", visit),
    ...more,
  ].join("\r");
}

export function messagesOf(one) {
  const arrived = { 2: "E", 3: "U1^WAIT", 19: `V${one.id}`, 44: time(one.arrival) };
  const roomed = { ...arrived, 3: `U1^${one.area === "main" ? "MAJORS" : "MINORS"}^4` };
  const seen = { ...roomed, 7: "12^Doe^John" };
  const admitted = { ...seen, 2: "I", 44: time(one.decision) };
  const end = { 36: CODES[one.outcome], 45: time(one.hospitalEnd) };
  return [
    message("A04", one.arrival, arrived, { more: [segment("PV2", { 38: one.mode === "ambulance" ? "A" : "F" })] }),
    message("A08", one.triage, arrived, { more: [`OBX|1|CWE|11283-9^Acuity^LN||${one.acuity}`] }),
    message("A02", one.roomed, roomed),
    message("A08", one.doctor, seen),
    ...(one.isAdmitted
      ? [
          message("A06", one.decision, admitted),
          message("A02", one.departure, { ...admitted, 3: "4W^12^A" }),
          message("A03", one.hospitalEnd, { ...admitted, 3: "4W^12^A", ...end }),
        ]
      : [message("A16", one.decision, seen), message("A03", one.departure, { ...seen, ...end })]),
  ];
}
