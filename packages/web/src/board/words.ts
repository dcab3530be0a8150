/** Figures and names as a board reads them. */
import type { SchemaType } from "../graphql.ts";

export type Unit = SchemaType<"IndicatorUnit">;

export const WEEKDAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
export const CONFIDENCE_WORDS = { GOOD: "Reliable", ROUGH: "Rough guide", NONE: "Cannot tell" } as const;
export const DIRECTION_WORDS = { BETTER: "Better", WORSE: "Worse", STEADY: "No clear change" } as const;
export const GROUP_NAMES = { ALL: "All patients", ADMITTED: "Admitted", NOT_ADMITTED: "Not admitted" } as const;

const MODELLING_WORDS =
  /model|simulat|calibrat|parameter|fitness|validation|replication|interval|saturat|inferred|ensemble|baseline/i;

/** Whether a sentence from the method can go into the pack as it is. */
export const isPlain = (text: string): boolean => !MODELLING_WORDS.test(text);

export const count = (value: number): string => Math.round(value).toLocaleString("en-GB");
export const clock = (hour: number): string => `${String(hour).padStart(2, "0")}:00`;
export const lowerFirst = (text: string): string =>
  text.replace(/^\p{Lu}(?=\p{Ll}| )/u, (letter) => letter.toLowerCase());

/** Its spaces do not break. */
export function duration(minutes: number): string {
  const whole = Math.round(minutes);
  const parts = [whole >= 60 && `${Math.floor(whole / 60)} h`, (whole < 60 || whole % 60 > 0) && `${whole % 60} min`];
  return parts.filter(Boolean).join(" ").replaceAll(" ", "\u00a0");
}

export const valueText = (unit: Unit, value: number): string =>
  unit === "SHARE" ? `${(100 * value).toFixed(1)}%` : duration(value);
export const targetText = (unit: Unit, target: number): string => valueText(unit, target).replace(".0%", "%");

/** In whole minutes, or in percentage points to a tenth. */
export function signed(unit: Unit, difference: number): string {
  const size = unit === "SHARE" ? Math.abs(100 * difference).toFixed(1) : count(Math.abs(difference));
  return Number(size) === 0 ? size : `${difference < 0 ? "−" : "+"}${size}`;
}

export function rangeText(unit: Unit, { low, high }: { low: number | null; high: number | null }): string {
  if (low === null) return high === null ? "no limit known" : `${signed(unit, high)} or less`;
  return `${signed(unit, low)} ${high === null ? "or more" : `to ${signed(unit, high)}`}`;
}

export function dateText(date: string): string {
  return new Date(date).toLocaleDateString("en-GB", {
    day: "numeric",
    month: "long",
    year: "numeric",
    timeZone: "UTC",
  });
}

export function periodText(periods: readonly { from: string; to: string }[]): string {
  return `${dateText(periods[0].from)} to ${dateText(periods[periods.length - 1].to)}`;
}

export function listText(items: readonly string[], type: Intl.ListFormatType = "conjunction"): string {
  return new Intl.ListFormat("en-GB", { type }).format(items);
}

/** Keeps a page's length bounded. The workbook has the whole text. */
export function shortened(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length
    ? `${letters
        .slice(0, length - 1)
        .join("")
        .trimEnd()}…`
    : text;
}

/** `mon-fri` gives "Mon to Fri". */
export function daysText(days: string): string {
  return days
    .replace(/\b[a-z]/g, (letter) => letter.toUpperCase())
    .replaceAll("-", " to ")
    .replaceAll(",", ", ");
}

const SUBJECTS: readonly (readonly [RegExp, string])[] = [
  [/Number of doctors?\b/g, "Doctors"],
  [/Number of beds?\b/g, "Beds"],
  [/Number of (triageNurse|triage nurses)\b/g, "Triage nurses"],
  [/Number of careTeam\b/g, "Nursing staff"],
  [/Time for boarding\b/g, "Waits for a ward bed"],
  [/Arrivals of acuity/g, "Arrivals at triage level"],
];

/** A scenario that nobody has named is called after its changes, with the parts' names as the model file has them. */
export function changesInWords(name: string, changes: readonly string[]): string {
  if (changes.length === 0 && name === "Another model") return "Another way of working";
  return SUBJECTS.reduce((text, [pattern, words]) => text.replace(pattern, words), name).replace(
    /; (.+?)(?=; |$)/g,
    (_, part) => `, ${lowerFirst(part)}`,
  );
}

const ACTIONS: readonly (readonly [RegExp, string])[] = [
  [/^Boarding a quarter shorter/, "Cut waits for a ward bed by a quarter"],
  [/^Tests a fifth faster/, "Make tests a fifth faster"],
  [/^Four more beds/, "Add four beds"],
  [/^A fast track/, "Open a fast track"],
  [/^One more (?=(fast-track )?doctor from)/, "Add a "],
  [/^One more/, "Add one more"],
];

/** A usual change's name, as something to decide on. */
export function actionOf(name: string): string {
  const action = ACTIONS.reduce((text, [pattern, words]) => text.replace(pattern, words), name);
  return action.replace(
    /from (\d+) to (\d+) h$/,
    (_, from, to) => `from ${clock(Number(from))} to ${clock(Number(to))}`,
  );
}
