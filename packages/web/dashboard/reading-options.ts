/** What the page calls the options for reading a file. The API's messages name them as the command line does. */
import { bedName } from "../src/beds.ts";

const TIMESTAMPS: Record<string, string> = {
  arrival: "Arrival",
  triage: "Triage",
  roomed: "Given a bed",
  doctor: "Seen by a doctor",
  decision: "Decision to admit or discharge",
  departure: "Departure",
};
export const FIELDS: Record<string, string> = {
  ...TIMESTAMPS,
  stay: "Length of stay",
  acuity: "Acuity",
  mode: "Mode of arrival",
  outcome: "Outcome",
  area: "Area",
};
/** What a label of each field may mean. */
export const MEANINGS: Record<string, string[]> = {
  acuity: ["1", "2", "3", "4", "5"],
  mode: ["walk-in", "ambulance"],
  outcome: ["discharged", "admitted", "transferred", "died", "left"],
  area: ["main", "minors", "fast track", "resuscitation"],
  activity: Object.keys(TIMESTAMPS),
};
export const SERIES_FIELDS: Record<string, string> = {
  date: "Date",
  infections: "Infections",
  ...Object.fromEntries(["ward", "intensive", "ventilated", "icu"].map((name) => [name, bedName(name)])),
  age: "Age",
  sex: "Sex",
};
export const OPTIONS = {
  timezone: "Time zone",
  "date-order": "Order of dates",
  units: "Unit of the length of stay",
  decimal: "Decimal mark",
  "equal-rows": "Rows that are equal",
  sheet: "Sheet",
  encoding: "Text encoding",
  "visits-per-day": "Visits a day, if it is a sample",
  values: "What do these labels mean?",
};

const LABELS = new Map(Object.entries(OPTIONS));
const COLUMNS = new Map(Object.entries({ ...FIELDS, ...SERIES_FIELDS }));
const FLAG = /(?<=\s)--([a-z-]+)(?: ([\w:]+=[\w+=]*(?:,\w+=\w+)*|NAME|N\b))?/g;

/** An option that the page lacks is left as it is, with a word on where to find it. */
export function inPageWords(message: string): string {
  let isBeyondPage = false;
  const text = message.replace(FLAG, (whole, flag: string, argument = "") => {
    const pairs = argument.split(",").map((pair: string) => pair.split("="));
    const labels = pairs.map(([field, value]: string[]) => {
      if (flag === "map") return value === "DATE+TIME" ? undefined : COLUMNS.get(field);
      return flag === "units" && field !== "stay" ? undefined : LABELS.get(flag);
    });
    isBeyondPage ||= labels.includes(undefined);
    if (labels.includes(undefined)) return whole;
    const [[, value]] = pairs;
    return `“${labels.join("” and “")}”${value === "" ? " set to (none)" : /^[a-z]/.test(value ?? "") ? ` ${value}` : ""}`;
  });
  return isBeyondPage ? `${text} (Options that begin with -- are those of the edtwin command.)` : text;
}
