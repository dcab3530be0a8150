/** The form of a layout's data file. docs/layouts.md describes each key. */
import { parse } from "yaml";
import * as z from "zod";
import { FIELDS, LABELLED, UNITS } from "../options.ts";

const names = z.array(z.string());
/** From a meaning to its codes. */
const meanings = z.record(z.string(), names).default({});

const schema = z.strictObject({
  name: z.string(),
  checked: z.string(),
  sources: names.min(1),
  recognisedBy: z.array(names.min(1)),
  columns: z.partialRecord(z.enum(FIELDS), names).default({}),
  unit: z.enum(UNITS).optional(),
  encounters: z.strictObject({ columns: names, emergency: names, withWard: names.default([]) }).optional(),
  sites: names.default([]),
  reversedScales: names.default([]),
  codes: z
    .array(z.strictObject({ field: z.enum(LABELLED), columns: names.optional(), meanings, unconfirmed: meanings }))
    .default([]),
});

export type Layout = z.infer<typeof schema>;
export type CodeList = Layout["codes"][number];

/** Every value is read as text, since a number would lose a code's leading zero or its sixteenth digit. */
export function parseLayout(text: string): Layout {
  return schema.parse(parse(text, { schema: "failsafe" }));
}
