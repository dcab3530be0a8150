import type { Value, Where } from "@edtwin/sim";
import { HOUR_LABELS, keysByLabel, WEEKDAYS } from "@edtwin/sim";

/** A value with each of its numbers and formulas replaced, and its lists and tables as they were. */
export function mapLeaves(value: Value, change: (leaf: number | boolean | string) => Value): Value {
  if (typeof value !== "object") return change(value);
  if (Array.isArray(value)) return value.map((entry) => mapLeaves(entry, change));
  const { by, values } = value;
  if (Array.isArray(values)) return { by, values: values.map((entry) => mapLeaves(entry, change)) };
  return {
    by,
    values: Object.fromEntries(Object.entries(values).map(([key, entry]) => [key, mapLeaves(entry, change)])),
  };
}

/** What a value is in an hour of the week. Tables by anything but the clock stay. */
export function valueAt(value: Value, hourOfWeek: number, where: Where): Value {
  if (typeof value !== "object") return value;
  const { by, values } = Array.isArray(value) ? { by: "hour", values: value } : value;
  if (by !== "hour" && by !== "weekday") return value;
  const [labels, index] = by === "hour" ? [HOUR_LABELS, hourOfWeek % 24] : [WEEKDAYS, Math.floor(hourOfWeek / 24)];
  return valueAt((values as Record<string, Value>)[keysByLabel(values, by, labels, where)[index]], hourOfWeek, where);
}
