import type { Value } from "@edtwin/sim";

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
