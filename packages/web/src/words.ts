/** How numbers and the API's names are put to people. */
import type { CalibratedParameter, ChosenCandidate, Histogram } from "./run-result.ts";

const INTERVALS: Record<string, string> = {
  STAY: "Stay",
  DOOR_TO_TRIAGE: "Door to triage",
  DOOR_TO_DOCTOR: "Door to doctor",
  TRIAGE_TO_DOCTOR: "Triage to doctor",
  TRIAGE_TO_DEPARTURE: "Triage to departure",
  DOCTOR_TO_DEPARTURE: "Doctor to departure",
  DOOR_TO_ROOMED: "Door to bed",
  TRIAGE_TO_ROOMED: "Triage to bed",
  ROOMED_TO_DOCTOR: "Bed to doctor",
  ROOMED_TO_DEPARTURE: "Bed to departure",
  DOCTOR_TO_DECISION: "Doctor to decision",
  DECISION_TO_DEPARTURE: "Decision to departure",
  DOOR_TO_HANDOVER: "Ambulance handover",
};

export function intervalName(interval: string): string {
  return INTERVALS[interval] ?? interval;
}

const QUEUES: Record<string, string> = {
  STAY: "Patients present",
  DOOR_TO_TRIAGE: "Patients waiting for triage",
  DOOR_TO_ROOMED: "Patients waiting for a bed",
  TRIAGE_TO_ROOMED: "Patients waiting for a bed",
  DOOR_TO_DOCTOR: "Patients waiting for a doctor",
  TRIAGE_TO_DOCTOR: "Patients waiting for a doctor",
  ROOMED_TO_DOCTOR: "Patients in a bed, waiting for a doctor",
  DOCTOR_TO_DECISION: "Patients awaiting a decision",
  DOCTOR_TO_DEPARTURE: "Patients in treatment",
  DECISION_TO_DEPARTURE: "Patients waiting to leave",
};

/** The patients who are within an interval at some moment. */
export function queueName(interval: string): string {
  return QUEUES[interval] ?? `Patients from ${intervalName(interval).toLowerCase()}`;
}

export function acuityName(acuity: number | null): string {
  return acuity === null ? "No acuity" : `Acuity ${acuity}`;
}

/** Whose visits a histogram holds. */
export function groupName({ acuity, outcome }: Pick<Histogram, "acuity" | "outcome">): string {
  return outcome ? `All ${outcome}` : acuityName(acuity);
}

/** Three significant digits, and never fewer than the whole number has. */
export function figure(value: number | null | undefined): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "-";
  return value.toLocaleString(
    "en-US",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

export function percent(share: number | null | undefined): string {
  return share === null || share === undefined ? "-" : `${(100 * share).toFixed(1)}%`;
}

export function periodsText(periods: readonly { from: string; to: string }[]): string {
  return periods.map(({ from, to }) => `${from}..${to}`).join(", ");
}

export function trustText({ isDetermined, onBound }: CalibratedParameter): string {
  const bound = onBound ? `, on its ${onBound === "MIN" ? "lower" : "upper"} bound` : "";
  return `${isDetermined ? "determined" : "not determined"}${bound}`;
}

const MAX_TRADE_OFFS = 6;

/** What a reader should know about the parameters beyond their ranges. */
export function parameterNotes({ parameters, tradeOffs }: Pick<ChosenCandidate, "parameters" | "tradeOffs">): string[] {
  const names = (keep: (parameter: CalibratedParameter) => unknown): string =>
    parameters
      .filter(keep)
      .map(({ name }) => name)
      .join(", ");
  const timestamps = new Set(parameters.flatMap(({ advice }) => advice?.timestamp ?? []));
  const pairs = tradeOffs
    .slice(0, MAX_TRADE_OFFS)
    .map((pair) => pair.parameters.join(pair.correlation < 0 ? " against " : " with "));
  const beyondHelp = names(({ isDetermined, advice }) => !isDetermined && !advice);
  const onBound = names((parameter) => parameter.onBound && parameter.isDetermined);
  return [
    ...(pairs.length > 0 ? [`These make up for each other: ${pairs.join("; ")}.`] : []),
    ...[...timestamps].map(
      (timestamp) =>
        `Recording ${timestamp} would most narrow ${names(({ advice }) => advice?.timestamp === timestamp)}.`,
    ),
    ...(beyondHelp ? [`No single further timestamp was found that would narrow ${beyondHelp}.`] : []),
    ...(onBound ? [`The data push ${onBound} against a bound. Widen it, or check the model.`] : []),
  ];
}

/** "about 6 ward beds short (from 14 short to 2 spare)" */
export function spareBedsText({ mean, low, high }: Record<"mean" | "low" | "high", number>): string {
  const text = (beds: number, noun = ""): string =>
    `${Math.abs(Math.round(beds))}${noun} ${beds < 0 ? "short" : "spare"}`;
  return `about ${text(mean, " ward beds")} (from ${text(low)} to ${text(high)})`;
}

/** What a manager calls the staff of the built-in models. */
export const STAFF_NAMES: ReadonlyMap<string, string> = new Map([
  ["doctor", "Doctors"],
  ["fastTrack", "Fast-track doctors"],
  ["senior", "Senior doctors"],
  ["middle", "Middle-grade doctors"],
  ["junior", "Junior doctors"],
  ["practitioner", "Practitioners"],
  ["nurse", "Nurses"],
  ["triageNurse", "Triage nurses"],
]);

/** An interval, and whose it is if a curve counts only some patients. */
export function curveName(interval: string, outcome: string | null, area: string | null): string {
  const whose = outcome ? ` of the ${outcome}` : "";
  const where = area ? ` in ${area === "main" ? "the main area" : area}` : "";
  return `${intervalName(interval)}${whose}${where}`;
}
