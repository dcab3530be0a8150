import { InputError } from "@edtwin/sim";
import { amountInWords } from "@edtwin/twin";
import { graphql, type ResultOf, request, type SchemaType } from "@edtwin/web";
import { departmentIdOf } from "../department-id.ts";
import { fromEnum } from "../enums.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, table } from "../terminal.ts";

const DRIFT = graphql(`query ($id: ID!) { department(id: $id) { drift {
  state headline watchedFrom through daysUntilRecalibration
  measures { measure label unit observed expected spell
    change { since noticedOn message } past { since noticedOn endedOn message } } } } }`);

type Drift = NonNullable<NonNullable<ResultOf<typeof DRIFT>["department"]>["drift"]>;

export function amountText(unit: SchemaType<"DriftUnit">, value: number | null): string {
  return value === null ? "-" : amountInWords(fromEnum(unit) as Parameters<typeof amountInWords>[0], value);
}

function driftText(name: string, { state, headline, measures, daysUntilRecalibration }: Drift): (string | false)[] {
  const rows = measures.map(({ label, unit, observed, expected, change }) => [
    label,
    amountText(unit, observed),
    amountText(unit, expected),
    change?.since ?? "-",
  ]);
  const ended = measures.flatMap(({ past }) => past.map(({ endedOn, message }) => `Over by ${endedOn}: ${message}`));
  const advice =
    daysUntilRecalibration > 0
      ? `A recalibration needs ${daysUntilRecalibration} more day(s) of visits.`
      : `There are enough days for: edtwin recalibrate ${JSON.stringify(name)}`;
  return [
    headline,
    measures.flatMap(({ change, spell }) => change?.message ?? spell ?? []).join("\n"),
    rows.length > 0 && table(["Measure", ">Observed", ">Expected", "Changed since"], rows),
    ended.join("\n"),
    state === "DRIFTING" && advice,
  ];
}

export async function drift(name: string, options: SessionOptions & { readonly json?: boolean }): Promise<void> {
  const { department } = await withClient(options, async (client) =>
    request(client, DRIFT, { id: await departmentIdOf(client, name) }),
  );
  const found = department?.drift;
  if (!found)
    throw new InputError(`${name} has no calibration yet. Make one with "edtwin calibrate --department NAME".`);
  if (!options.json) return print(...driftText(name, found));
  const measures = found.measures.map((own) => ({ ...own, measure: fromEnum(own.measure), unit: fromEnum(own.unit) }));
  printJson({ ...found, state: fromEnum(found.state), measures });
}
