/** What `forecast` and `backtest` have in common: their visits, their calibration and their CSV file. */
import { InputError } from "@edtwin/sim";
import { type Client, graphql, request, type SchemaType } from "@edtwin/web";
import { departmentIdOf } from "./department-id.ts";
import { toEnum } from "./enums.ts";
import { type FileOptions, readOptionsFor } from "./file-options.ts";
import { writeWhole } from "./files.ts";
import { importFile } from "./import-file.ts";
import type { SessionOptions } from "./session.ts";
import { say } from "./terminal.ts";

export interface ForecastOptions extends SessionOptions, FileOptions {
  readonly department?: string;
  readonly run?: string;
  readonly hours?: number;
  readonly quantities?: string[];
  readonly holidays?: string;
  readonly out?: string;
  readonly seed: number;
  readonly json?: boolean;
}

export type QuantityName = SchemaType<"ForecastQuantity">;
export const quantityEnum = (name: string): QuantityName => toEnum(name);

const CALIBRATIONS = graphql(`{
  runs(first: 20, filter: { status: [FINISHED] }) { nodes { id department { id } dataset { name series { __typename } } } }
}`);

type CommonInput = Omit<SchemaType<"BacktestInput">, "from" | "to" | "everyHours">;

async function sourceOf(
  client: Client,
  file: string | undefined,
  options: ForecastOptions,
  needsRun: boolean,
): Promise<CommonInput> {
  if (options.department !== undefined) {
    if (file !== undefined) throw new InputError("Give either a file or --department.");
    return { departmentId: await departmentIdOf(client, options.department), runId: options.run };
  }
  const readOptions = file === undefined ? undefined : await readOptionsFor(file, options);
  const isLatest = options.run === undefined && (needsRun || file === undefined);
  const finished = isLatest ? (await request(client, CALIBRATIONS, {})).runs.nodes : [];
  const latest = finished.find(({ dataset }) => !dataset.series);
  if (isLatest && !latest) {
    const alone = file === undefined ? "" : ", or forecast arrivals alone with --quantities arrivals";
    throw new InputError(`There is no finished calibration to visits. Run "edtwin calibrate" first${alone}.`);
  }
  if (latest) say(`Using the latest calibration, to ${latest.dataset.name}.`);
  const runId = options.run ?? latest?.id;
  if (file === undefined || !readOptions) return { runId, departmentId: latest?.department?.id };
  return { runId, datasetId: await importFile(client, file, options.join, readOptions) };
}

/** Imports the file, if there is one. Arrivals alone need no calibration, unless they are wanted under a scenario. */
export async function commonInput(
  client: Client,
  file: string | undefined,
  options: ForecastOptions,
  hasScenarios = false,
): Promise<CommonInput> {
  const { hours, quantities, holidays, seed } = options;
  const needsRun = hasScenarios || !quantities?.every((name) => name === "arrivals");
  return {
    ...(await sourceOf(client, file, options, needsRun)),
    hours,
    holidays,
    seed,
    quantities: quantities?.map(quantityEnum),
  };
}

export async function saveCsv(client: Client, url: string | null, path: string | undefined): Promise<void> {
  if (url && path !== undefined) await writeWhole(path, (await client.download(url)).body ?? []);
}
