import { basename } from "node:path";
import type { ReadOptions } from "@edtwin/records/settings";
import { BUILT_IN_MODELS, bindParameters, checkModel, GENERAL, InputError, suggest, TARGETS } from "@edtwin/sim";
import { type Client, figure, graphql, type ResultOf, request, type SchemaType } from "@edtwin/web";
import type { DateRange } from "../arguments.ts";
import type { FilesBeside } from "../beside-options.ts";
import { departmentIdOf } from "../department-id.ts";
import { toEnum } from "../enums.ts";
import type { Truth } from "../example/truth.ts";
import { type FactOptions, factsInput, factsText, readFacts } from "../facts.ts";
import { type FileOptions, readOptionsFor, statedOptions } from "../file-options.ts";
import { checkWritableFolder, loadModel } from "../files.ts";
import { kindsBeside, readBeside, type UploadsBeside } from "../files-beside.ts";
import { importFile } from "../import-file.ts";
import { deliverRun, type OutputOptions } from "../run-output.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, say } from "../terminal.ts";
import { watchRun } from "../watch-run.ts";

export interface CalibrateOptions extends FileOptions, FactOptions, FilesBeside, SessionOptions, OutputOptions {
  readonly department?: string;
  readonly model: string;
  readonly train?: DateRange[];
  readonly test?: DateRange[];
  readonly validate?: DateRange[];
  readonly exclude?: DateRange[];
  readonly baseline?: DateRange[];
  readonly excludeUnusual?: boolean;
  readonly protocol?: string;
  readonly solver?: string;
  readonly budget?: number;
  readonly seed?: number;
  readonly window?: number;
  readonly maxCost?: number;
  readonly estimate?: boolean;
  readonly threshold?: number;
  readonly set?: Record<string, number>;
  readonly targets?: Record<string, number>;
  readonly measure?: string;
}

const ESTIMATED = graphql(
  "fragment estimated on CalibrationEstimate { cost leastCap settings { budget factWarnings prices { currency } } }",
);
const START = graphql(
  "mutation ($input: CalibrationInput!) { run: startCalibration(input: $input) { id settings { factWarnings } } }",
);
const ESTIMATE = graphql(
  "query ($input: CalibrationInput!) { estimate: estimateCalibration(input: $input) { ...estimated } }",
  [ESTIMATED],
);
const START_FOR_DEPARTMENT = graphql(
  "mutation ($id: ID!, $input: DepartmentCalibrationInput) { run: calibrateDepartment(id: $id, input: $input) { id settings { factWarnings } } }",
);
const ESTIMATE_FOR_DEPARTMENT = graphql(
  `mutation ($id: ID!, $input: DepartmentCalibrationInput) {
    estimate: estimateDepartmentCalibration(id: $id, input: $input) { ...estimated } }`,
  [ESTIMATED],
);
const CREATE_MODEL = graphql(
  "mutation ($source: String!, $fileName: String) { createModel(source: $source, fileName: $fileName) { id } }",
);

export async function readOptionsOf(file: string | undefined, options: CalibrateOptions): Promise<ReadOptions> {
  if ((file === undefined) === (options.department === undefined))
    throw new InputError("Give either a FILE or --department NAME.");
  if (file !== undefined) return readOptionsFor(file, options);
  const stated = Object.values(await statedOptions(options));
  if (options.join || stated.some((value) => typeof value !== "object" || Object.keys(value).length > 0))
    throw new InputError(
      'A department\'s visits have been read already. Give the options for reading to "edtwin feed".',
    );
  return {};
}

export function calibrate(file: string | undefined, options: CalibrateOptions, truth?: Truth): Promise<void> {
  return withCalibration(file, options, (client, id) => deliverRun(client, id, options, truth));
}

/** `use` gets the finished run. With `--estimate`, there is none. */
export async function withCalibration(
  file: string | undefined,
  options: CalibrateOptions,
  use: (client: Client, runId: string) => Promise<void>,
  checkFirst?: (client: Client, id: string) => Promise<unknown>,
): Promise<void> {
  // What can be refused without the data is refused before anything is stored.
  const readOptions = await readOptionsOf(file, options);
  if (options.out) await checkWritableFolder(options.out);
  const model = options.model === GENERAL ? undefined : await loadModel(options.model);
  const facts = await readFacts(options);
  const hasFacts = Object.keys(facts).length > 0;
  if (model && hasFacts)
    throw new InputError(
      `Only the model ${GENERAL} takes a number of doctors, beds or nurses. State those of another in its file.`,
    );
  if (model) bindParameters(model.parameters, options.set ?? {});
  if (model) checkModel(model, options.set);
  const unknown = Object.keys(options.targets ?? {}).find((name) => !(TARGETS as readonly string[]).includes(name));
  if (unknown !== undefined) throw new InputError(`There is no target "${unknown}".${suggest(unknown, TARGETS)}`);
  if (hasFacts) say(factsText(facts));
  const [beside] = kindsBeside(options);
  if (beside && file === undefined) throw new InputError(`Give a department its ${beside} with "edtwin feed".`);
  if (model && (options.roster || options.wards))
    throw new InputError(`Only the model ${GENERAL} takes a ${options.roster ? "roster file" : "file of the wards"}.`);
  if (options.roster && facts.doctors !== undefined)
    say("Warning: the roster file takes the place of the stated doctors, if it has any.");
  const withBeside = await readBeside(options, { path: file ?? "", options: readOptions });

  await withClient(options, async (client, ownServer) => {
    const id =
      file === undefined
        ? await departmentIdOf(client, options.department ?? "")
        : await importFile(client, file, options.join, readOptions);
    await checkFirst?.(client, id);
    const chosen =
      model && !BUILT_IN_MODELS.includes(options.model)
        ? { modelId: await createModel(client, model.source, basename(model.fileName)) }
        : { builtInModel: options.model };
    const input = { ...chosen, ...calibrationInput(options), facts: factsInput(facts) };
    const ofFile = (uploads: UploadsBeside) => ({ input: { datasetId: id, ...uploads, ...input } });
    if (options.estimate) {
      const { estimate } = await (file
        ? withBeside(client, (uploads) => request(client, ESTIMATE, ofFile(uploads)))
        : request(client, ESTIMATE_FOR_DEPARTMENT, { id, input }));
      return showEstimate(estimate, options);
    }
    ownServer?.warmUp();
    const { run } = await (file
      ? withBeside(client, (uploads) => request(client, START, ofFile(uploads)))
      : request(client, START_FOR_DEPARTMENT, { id, input }));
    warnOf(run.settings.factWarnings);
    await watchRun(client, run.id, ownServer?.endOf(run.id));
    await use(client, run.id);
  });
}

function warnOf(warnings: readonly string[]): void {
  for (const warning of warnings) say(`Warning: ${warning}`);
}

function showEstimate({ cost, leastCap, settings }: ResultOf<typeof ESTIMATED>, { json }: OutputOptions): void {
  const { currency } = settings.prices;
  warnOf(settings.factWarnings);
  if (json) printJson({ cost, leastCap, currency, budget: settings.budget, factWarnings: settings.factWarnings });
  else
    print(
      `Up to ${figure(cost)} ${currency}, for a budget of ${figure(settings.budget)} evaluations. The lowest --max-cost is ${figure(leastCap)}.`,
    );
}

async function createModel(client: Client, source: string, fileName: string): Promise<string> {
  return (await request(client, CREATE_MODEL, { source, fileName })).createModel.id;
}

function calibrationInput(options: CalibrateOptions): SchemaType<"DepartmentCalibrationInput"> {
  const { train, test, validate, exclude, budget, seed, window, threshold, set = {}, targets } = options;
  return {
    train,
    test,
    validation: validate,
    exclude,
    baseline: options.baseline,
    excludeUnusual: options.excludeUnusual,
    protocol: toEnum(options.protocol),
    solver: toEnum(options.solver),
    measure: toEnum(options.measure),
    budget,
    maxCost: options.maxCost,
    seed,
    window,
    threshold,
    fixed: Object.entries(set).map(([name, value]) => ({ name, value })),
    targets: targets && Object.entries(targets).map(([name, weight]) => ({ target: toEnum(name), weight })),
  };
}
