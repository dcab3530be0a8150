/** Reads a change such as `resources.doctor+1@16-24`. docs/scenarios.md lists the forms. */
import { InputError, round } from "@edtwin/sim";

export interface Change {
  readonly text: string;
  readonly path: readonly string[];
  readonly operator: "+" | "*" | "=";
  /** Anything but a number is YAML, and goes only with `=`. */
  readonly value: number | string;
  /** Whole hours; `to` may lie past midnight. */
  readonly hours?: { readonly from: number; readonly to: number };
}

const MAX_SWEEP = 25;
const NUMBER = String.raw`\d+\.?\d*|\.\d+`;
/** A hyphen may stand in a name, so it is the operator only where a number ends the change. */
const FORM = new RegExp(
  String.raw`^([^=*+]+?)\s*(?:([-+*=])\s*(${NUMBER})(%?)(?:\s*@\s*(\d\d?)-(\d\d?))?|=\s*(.+))$`,
  "s",
);

export function refuseChange({ text }: Pick<Change, "text">, why: string): never {
  throw new InputError(`The change "${text.slice(0, 200)}" cannot be made: ${why}`);
}

export function parseChange(written: string): Change {
  const text = written.trim();
  const [, target, sign, digits, percent, from, to, yaml] = (text.length <= 5000 && FORM.exec(text)) || [];
  if (!target)
    refuseChange({ text }, 'write one such as "arrivals+10%", "resources.doctor+1@16-24" or "durations.triage*0.8".');
  const path = target.split(".").map((part) => part.trim());
  if (yaml !== undefined) return { text, path, operator: "=", value: yaml };
  if (from !== undefined && (Number(from) > 23 || Number(to) > 24)) refuseChange({ text }, "hours run from 0 to 24.");
  const hours =
    from === undefined
      ? undefined
      : { from: Number(from), to: Number(to) > Number(from) ? Number(to) : Number(to) + 24 };
  const number = sign === "-" ? -Number(digits) : Number(digits);
  if (percent && (sign === "*" || sign === "=" || number < -100))
    refuseChange({ text }, "write a percentage as +10% or -10%.");
  if (percent) return { text, path, hours, operator: "*", value: round(1 + number / 100, 12) };
  return { text, path, hours, operator: sign === "-" ? "+" : (sign as Change["operator"]), value: number };
}

/** `resources.bed=2..10` gives nine changes, and `arrivals*1..1.3:0.1` four. */
export function expandSweep(text: string): { change: string; value: number }[] {
  const form = new RegExp(String.raw`^(.*[-+*=]\s*)(\d+(?:\.\d+)?)\.\.(${NUMBER})(?::(${NUMBER}))?(%?(?:\s*@.*)?)$`);
  const [, before, from, to, step = "1", after] = (text.length <= 500 && form.exec(text.trim())) || [];
  if (!before) refuseChange({ text }, 'write a sweep such as "resources.bed=2..10" or "arrivals+0..30:10%".');
  const count = Math.floor((Number(to) - Number(from)) / Number(step) + 1e-9) + 1;
  if (!(count >= 2 && count <= MAX_SWEEP))
    refuseChange({ text }, `a sweep takes from 2 to ${MAX_SWEEP} values, rising.`);
  return Array.from({ length: count }, (_, index) => {
    const value = round(Number(from) + index * Number(step), 10);
    return { change: `${before}${value}${after}`, value };
  });
}

/** In plain words where the change is of a usual kind, and otherwise as it was written. */
export function describeChange({ text, path: [section, name, ...deeper], operator, value, hours }: Change): string {
  const subjects = new Map([
    ["arrivals", name === undefined ? "Arrivals" : undefined],
    ["acuity", `Arrivals of acuity ${name}`],
    ["resources", `Number of ${name}`],
    ["durations", `Time for ${name}`],
    ["parameters", name],
  ]);
  const subject = subjects.get(section);
  if (!subject || deeper.length > 0 || typeof value !== "number") return text;
  const [amount, unit] = operator === "*" ? [round(100 * (value - 1), 6), "%"] : [value, ""];
  const how = operator === "=" ? `at ${value}` : `${amount < 0 ? "down" : "up"} ${Math.abs(amount)}${unit}`;
  return `${subject} ${how}${hours ? ` from ${hours.from} to ${hours.to > 24 ? hours.to - 24 : hours.to} h` : ""}`;
}
