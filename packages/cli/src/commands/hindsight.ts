/** Why two periods differ, whether a change has worked, and a department's log of changes. */
import { formatDay, GENERAL, InputError, parseDay } from "@edtwin/sim";
import { parseChange } from "@edtwin/twin";
import {
  CHANGE_LOG,
  type Client,
  causeRows,
  causeSheet,
  differenceWithRange,
  EXPLANATION,
  graphql,
  IMPACT,
  LOG_CHANGE,
  REMOVE_CHANGE,
  request,
  type SchemaType,
} from "@edtwin/web";
import { valueText } from "@edtwin/web/board";
import type { DateRange } from "../arguments.ts";
import { currentRunOf, departmentIdOf } from "../department-id.ts";
import { fromEnum, toEnum } from "../enums.ts";
import { readFacts } from "../facts.ts";
import { refuseToOverwrite } from "../files.ts";
import { kindsBeside } from "../files-beside.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, say, table } from "../terminal.ts";
import { checkSheetFile, writeSheetFile } from "../write-sheets.ts";
import { type CalibrateOptions, readOptionsOf, withCalibration } from "./calibrate.ts";
import { START, watch } from "./studies.ts";

interface Options extends Omit<CalibrateOptions, "model"> {
  readonly indicator: string;
  readonly seenWithin: number;
  readonly goneWithin: number;
}

const DATASET = graphql("query ($id: ID!) { run(id: $id) { dataset { id } } }");
/** No file's visits come later. */
const LAST_DATE = "2199-12-31";

const judgedBy = ({ indicator, seenWithin, goneWithin }: Options) => ({
  indicator: toEnum<SchemaType<"Indicator">>(indicator),
  seenWithinMinutes: seenWithin,
  goneWithinMinutes: goneWithin,
});

/** A file is calibrated first, and a department has been. */
async function withRun(
  file: string | undefined,
  options: Options & Pick<CalibrateOptions, "exclude">,
  use: (client: Client, runId: string) => Promise<void>,
  checkFirst?: (client: Client, datasetId: string) => Promise<unknown>,
): Promise<void> {
  const own = { ...options, model: GENERAL, out: undefined };
  await readOptionsOf(file, own);
  if (file !== undefined) return withCalibration(file, own, use, checkFirst);
  if (kindsBeside(options).length + Object.keys(await readFacts(options)).length > 0)
    throw new InputError("A department has its own facts and files. Leave them out here.");
  return withClient(options, async (client) => use(client, await currentRunOf(client, options.department ?? "")));
}

export async function explain(
  file: string | undefined,
  options: Options & Record<"period" | "against", DateRange>,
): Promise<void> {
  const { period, against } = options;
  if (period.from <= against.to && against.from <= period.to)
    throw new InputError("The two periods overlap. Give each its own days.");
  refuseToOverwrite(options.out, file);
  await checkSheetFile(options.out);
  await withRun(file, options, async (client, runId) => {
    const { explanation } = await request(client, EXPLANATION, {
      input: { runId, period, against, ...judgedBy(options) },
    });
    await writeSheetFile(options.out, [causeSheet(explanation)]);
    const causes = explanation.causes.map((own) => ({ ...own, cause: fromEnum(own.cause) }));
    if (options.json) return printJson({ version: 1, runId, ...explanation, causes });
    const [now, then] = [explanation.period, explanation.against].map(
      ({ from, to, value }) => `${valueText(explanation.indicator.unit, value)} in ${from}..${to}`,
    );
    print(
      `${explanation.headline}\nIt was ${now}, against ${then}.`,
      table(...causeRows(explanation)),
      explanation.notes.join("\n"),
    );
  });
}

export async function impact(
  file: string | undefined,
  options: Options & { since: string; until?: string; change?: string },
): Promise<void> {
  const { since, until, department } = options;
  const changes = (options.change ?? "").split(";").filter((text) => text.trim());
  for (const change of changes) parseChange(change);
  await readOptionsOf(file, { ...options, model: GENERAL });
  const { indicator, ...targets } = judgedBy(options);
  const question = { since, until, changes, indicator, ...targets };
  const measure = async (client: Client, datasetId?: string, runId?: string): Promise<void> => {
    const source = datasetId ? { datasetId } : { departmentId: await departmentIdOf(client, department ?? "") };
    const input = { ...source, runId, ...question };
    // What cannot be measured is refused before a calibration or a prediction is paid for.
    let found = (await request(client, IMPACT, { input })).impact;
    const started =
      runId &&
      changes.length > 0 &&
      (await request(client, START, {
        input: { runId, ...targets, comparison: { indicator, scenarios: [{ changes }] } },
      }));
    const scenario = started ? (await watch(client, started.startStudy.id)).comparison?.scenarios[0] : undefined;
    const effect = scenario?.effects.find((own) => own.indicator.name === indicator);
    const predicted = effect && {
      difference: effect.difference,
      low: effect.low,
      high: effect.high,
      trust: scenario?.trust,
    };
    if (predicted)
      found = (await request(client, IMPACT, { input: { ...input, expected: predicted.difference } })).impact;
    if (options.json)
      return printJson({ version: 1, ...found, ...(changes.length > 0 && { predicted: predicted ?? null }) });
    const { unit } = found.indicator;
    const rows = [
      ["Observed", valueText(unit, found.observed)],
      ["Without the change", valueText(unit, found.observed - found.effect.difference)],
      ["Effect", differenceWithRange(unit, found.effect)],
      ...(predicted ? [["Predicted", differenceWithRange(unit, predicted)]] : []),
    ];
    print(
      found.headline,
      table([`${found.since}..${found.until}`, found.indicator.label], rows),
      found.notes.join("\n"),
    );
  };
  if (file === undefined && changes.length === 0) return withClient(options, (client) => measure(client));
  if (file === undefined)
    say(
      "The prediction adds the change to the department as it was last calibrated. If that has it already, use the log of changes.",
    );
  await withRun(
    file,
    { ...options, exclude: [{ from: formatDay(parseDay(since) ?? 0), to: LAST_DATE }] },
    async (client, runId) =>
      measure(client, file && (await request(client, DATASET, { id: runId })).run?.dataset.id, runId),
    (client, datasetId) => request(client, IMPACT, { input: { datasetId, ...question } }),
  );
}

interface LogOptions extends SessionOptions {
  readonly since?: string;
  readonly name?: string;
  readonly study?: string;
  readonly remove?: string;
  readonly json?: boolean;
}

export function changeLog(
  department: string,
  { since, name, study: studyId, remove, ...options }: LogOptions,
): Promise<void> {
  if ((name ?? studyId) !== undefined && since === undefined)
    throw new InputError("Give the change's first day with --since.");
  return withClient(options, async (client) => {
    const departmentId = await departmentIdOf(client, department);
    if (remove !== undefined) await request(client, REMOVE_CHANGE, { departmentId, id: remove });
    if (since !== undefined) await request(client, LOG_CHANGE, { departmentId, input: { since, name, studyId } });
    const { changeLog: changes = [], proposedChanges: proposed = [] } =
      (await request(client, CHANGE_LOG, { id: departmentId })).department ?? {};
    if (options.json) return printJson({ version: 1, changes, proposed });
    const rows = changes.map((own) => [
      own.since,
      own.name,
      ...[own.predicted, own.measured].map((effect) => differenceWithRange(own.indicator.unit, effect)),
      own.canTell ? "yes" : "no",
      own.id,
    ]);
    print(
      rows.length > 0
        ? table(["Since", "Change", "Predicted", "Measured", "Can tell", "Id"], rows)
        : "The log is empty.",
      proposed.map((own) => `The roster shows a change on ${own.since}: ${own.name.toLowerCase()}.`).join("\n"),
    );
  });
}
