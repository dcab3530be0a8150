/** Commands that change a department's current calibration, or show how it has changed. */
import { InputError } from "@edtwin/sim";
import { type Client, graphql, type ResultOf, request } from "@edtwin/web";
import { departmentIdOf } from "../department-id.ts";
import { fromEnum } from "../enums.ts";
import { clockText } from "../local-time.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, table } from "../terminal.ts";
import { watchRun } from "../watch-run.ts";
import { amountText } from "./drift.ts";

interface Options extends SessionOptions {
  readonly json?: boolean;
  readonly maxCost?: number;
}

const LINEAGE = graphql(`query ($id: ID!) { department(id: $id) { timezone currentRun { id } lineage(first: 50) {
  id createdAt reason outcome message run { id usage { simulatedPatients cost } } previousRun { id }
  contest { periods { from to } previous { error verdict } recalibrated { error verdict }
    measures { measure label unit observed previous recalibrated } } } } }`);
const RECALIBRATE = graphql(
  "mutation ($id: ID!, $maxCost: Float) { recalibrateDepartment(departmentId: $id, maxCost: $maxCost) { id run { id } } }",
);
const RESTORE = graphql(
  "mutation ($id: ID!, $runId: ID) { restoreCalibration(departmentId: $id, runId: $runId) { currentRun { id } } }",
);
const POLICY = graphql("query ($id: ID!) { department(id: $id) { recalibration { onDrift everyDays maxCost } } }");
const SET_POLICY = graphql(`mutation ($id: ID!, $policy: RecalibrationPolicyInput!) {
  setRecalibration(departmentId: $id, policy: $policy) { recalibration { onDrift everyDays maxCost } } }`);

type Lineage = NonNullable<ResultOf<typeof LINEAGE>["department"]>;
type Entry = Lineage["lineage"][number];

async function lineageOf(client: Client, id: string): Promise<Lineage> {
  const { department } = await request(client, LINEAGE, { id });
  if (!department) throw new InputError("The department has just been deleted.");
  return department;
}

function entryJson({ reason, outcome, contest, ...entry }: Entry): object {
  const standing = (side: "previous" | "recalibrated"): object | null =>
    contest && { ...contest[side], verdict: fromEnum(contest[side].verdict) };
  return {
    ...entry,
    reason: fromEnum(reason),
    outcome: fromEnum(outcome),
    contest: contest && {
      periods: contest.periods,
      previous: standing("previous"),
      recalibrated: standing("recalibrated"),
      measures: contest.measures.map((own) => ({ ...own, measure: fromEnum(own.measure), unit: fromEnum(own.unit) })),
    },
  };
}

function contestTable({ periods, measures }: NonNullable<Entry["contest"]>): string {
  return table(
    [`${periods[0].from} to ${periods[periods.length - 1].to}`, ">Observed", ">Model before", ">New model"],
    measures.map(({ label, unit, observed, previous, recalibrated }) => [
      label,
      ...[observed, previous, recalibrated].map((value) => amountText(unit, value)),
    ]),
  );
}

export function recalibrate(name: string, options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const id = await departmentIdOf(client, name);
    const { recalibrateDepartment: begun } = await request(client, RECALIBRATE, { id, maxCost: options.maxCost });
    if (begun.run) await watchRun(client, begun.run.id);
    const entry = (await lineageOf(client, id)).lineage.find((own) => own.id === begun.id) as Entry;
    if (options.json) return printJson(entryJson(entry));
    const consequence = entry.outcome === "ADOPTED" ? "It is now the current model." : "The current model stays.";
    print(`${entry.message} ${consequence}`, entry.contest ? contestTable(entry.contest) : false);
  });
}

export function autoRecalibrate(
  name: string,
  { onDrift, every, maxCost, off, ...options }: Options & { onDrift?: boolean; every?: number; off?: boolean },
): Promise<void> {
  return withClient(options, async (client) => {
    const id = await departmentIdOf(client, name);
    let policy = (await request(client, POLICY, { id })).department?.recalibration;
    if ([onDrift, every, maxCost, off].some((given) => given !== undefined)) {
      const kept = off ? undefined : policy;
      const changed = {
        onDrift: onDrift ?? kept?.onDrift,
        everyDays: every ?? kept?.everyDays,
        maxCost: maxCost ?? policy?.maxCost,
      };
      policy = (await request(client, SET_POLICY, { id, policy: changed })).setRecalibration.recalibration;
    }
    if (options.json) return printJson(policy);
    const when = [policy?.onDrift && "after a drift alert", policy?.everyDays && `every ${policy.everyDays} days`];
    const cap = typeof policy?.maxCost === "number" ? ` Each run may cost ${policy.maxCost}.` : "";
    print(`${name} is recalibrated ${when.filter(Boolean).join(", and ") || "only on request"}.${cap}`);
  });
}

export async function showLineage(name: string, options: Options): Promise<void> {
  const { lineage, currentRun, timezone } = await withClient(options, async (client) =>
    lineageOf(client, await departmentIdOf(client, name)),
  );
  if (options.json) return printJson({ currentRun, lineage: lineage.map(entryJson) });
  const rows = lineage.map(({ createdAt, run, reason, outcome, message }) => [
    clockText(createdAt, timezone),
    run ? `${run.id}${run.id === currentRun?.id ? " (current)" : ""}` : "-",
    fromEnum(reason),
    fromEnum(outcome),
    message,
  ]);
  print(rows.length === 0 ? `${name} has no calibration yet.` : table(["When", "Run", "Reason", "Outcome", ""], rows));
}

export async function goBack(name: string, runId: string | undefined, options: Options): Promise<void> {
  const { restoreCalibration: department } = await withClient(options, async (client) =>
    request(client, RESTORE, { id: await departmentIdOf(client, name), runId }),
  );
  if (options.json) printJson(department);
  else print(`The current calibration of ${name} is ${department.currentRun?.id}.`);
}
