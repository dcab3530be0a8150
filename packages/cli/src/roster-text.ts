/** Turns the ways in which people write a roster into the one text that the API takes, such as `mon-fri 8-16=7,16-8=3`. */
import { InputError, WEEKDAYS } from "@edtwin/sim";

/** As YAML gives it when every scalar is read as text. */
export type WrittenRoster = string | null | readonly WrittenRoster[] | ReadonlyMap<WrittenRoster, WrittenRoster>;

const COUNT = /^\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const FORMS = "Write a number, spans with their counts such as 8-16: 7, or a list of 24 numbers from midnight.";

const isCount = (value: WrittenRoster): value is string => typeof value === "string" && COUNT.test(value.trim());

/** `Sat, Sun 8am – 4pm` becomes `sat+sun 8-16`. */
function usualSpelling(text: string): string {
  return text
    .toLowerCase()
    .replaceAll(
      /\b(1[0-2]|0?[1-9])(?::00)?\s*([ap])m\b/g,
      (_, hour, half) => `${(hour % 12) + (half === "p" ? 12 : 0)}`,
    )
    .replaceAll(/[^\S\n]*(?:[-–—]|\bto\b)[^\S\n]*/g, "-")
    .replaceAll(/\b(\d\d)[.h]?00-(\d\d)[.h]?00\b/g, "$1-$2")
    .replaceAll(/(?<=[a-z])[^\S\n]*(?:[,&+]|\band\b)[^\S\n]*(?=[a-z])/g, "+")
    .replaceAll(/[^\S\n]+/g, " ")
    .trim();
}

/** Hours with the same count become one span. */
function spansOfDay(counts: readonly string[], days: string): string[] {
  const starts = counts.flatMap((count, hour) => (count === counts[hour - 1] ? [] : [hour]));
  return starts.map((from, index) => `${days} ${from}-${starts[index + 1] ?? 24}=${counts[from]}`);
}

function spansOfList(list: readonly WrittenRoster[], days: string): string[] {
  if (!list.some(isCount)) {
    if (list.some(Array.isArray)) throw new InputError(`It has a list inside a list. ${FORMS}`);
    return list.flatMap((entry) => spansOf(entry, days));
  }
  if (!list.every(isCount)) throw new InputError(`Its list mixes numbers with something else. ${FORMS}`);
  if (list.length === 24) return spansOfDay(list, days);
  if (list.length === 24 * WEEKDAYS.length && !days)
    return WEEKDAYS.flatMap((name, day) => spansOfDay(list.slice(24 * day, 24 * day + 24), name));
  throw new InputError(`Its list has ${list.length} numbers. Give 24, one for each hour from midnight.`);
}

/** A key names hours, days or both. Under days alone may stand any roster of one day. */
function spansOfEntry(key: WrittenRoster, value: WrittenRoster, days: string): string[] {
  if (typeof key !== "string" || !key.trim())
    throw new InputError(`It has a key that names no hours or days. ${FORMS}`);
  const when = usualSpelling(key);
  if (isCount(value)) return [`${days} ${when}=${value.trim()}`];
  if (days || /\d/.test(when) || !value)
    throw new InputError(`"${key.slice(0, 100)}" needs a number of staff, such as 3 or 2.5.`);
  return spansOf(value, when);
}

function spansOf(roster: WrittenRoster, days: string): string[] {
  if (roster === null) throw new InputError(`It has an empty entry. ${FORMS}`);
  if (Array.isArray(roster)) return spansOfList(roster, days);
  if (roster instanceof Map) return [...roster].flatMap(([key, value]) => spansOfEntry(key, value, days));
  const parts = usualSpelling(String(roster))
    .replaceAll(/:\s+(?=[\d.]+\s*(?:[,;\n]|$))/g, "=")
    .split(/[,;\n]/)
    .map((part) => part.trim())
    .filter(Boolean);
  // Two numbers are more likely a decimal comma than a list.
  if (parts.length > 2 && parts.every(isCount)) return spansOfList(parts, days);
  return parts.map((part) => `${days} ${part}`);
}

/** It checks only the form. Whether the spans make a roster is for `parseFacts` to say. */
export function rosterText(roster: WrittenRoster): string {
  return spansOf(roster, "")
    .map((span) => span.replace(/[^=]*$/, (count) => (isCount(count) ? String(Number(count)) : count)).trim())
    .join(",");
}
