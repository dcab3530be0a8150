import {
  BUILT_IN_MODELS,
  builtInModel,
  checkBounds,
  checkModel,
  isFree,
  modelJsonSchema,
  modelWarnings,
} from "@edtwin/sim";
import { loadModel } from "../files.ts";
import { print, printJson, say, table } from "../terminal.ts";

export function listModels({ json }: { json?: boolean }): void {
  const models = BUILT_IN_MODELS.map(builtInModel).map(({ fileName, definition, parameters }) => ({
    name: fileName,
    description: definition.description ?? "",
    parameters: parameters.filter(isFree).map(({ name }) => name),
  }));
  const rows = models.map(({ name, parameters, description }) => [
    name,
    String(parameters.length),
    description.split(/(?<=\w{3}\.) /)[0],
  ]);
  if (json) printJson(models);
  else print(table(["Model", ">Parameters", "Description"], rows));
}

export async function showModel(name: string, { json }: { json?: boolean }): Promise<void> {
  const { source, definition } = await loadModel(name);
  if (json) printJson(definition);
  else print(source.trimEnd().replaceAll("\r", ""));
}

export async function checkModelFile(name: string, { json }: { json?: boolean }): Promise<void> {
  const model = await loadModel(name);
  checkModel(model);
  checkBounds(model);
  const free = model.parameters.filter(isFree).map((parameter) => parameter.name);
  const warnings = modelWarnings(model);
  for (const { message } of warnings) say(`Warning: ${message}`);
  if (json) printJson({ name: model.definition.name, valid: true, parameters: free, warnings });
  else
    print(
      `${name} has ${warnings.length > 0 ? `${warnings.length} warning(s), and no other fault` : "no fault"} that edtwin can find. ${free.length} parameter(s) can be calibrated.`,
    );
}

export function printSchema(): void {
  printJson(modelJsonSchema());
}
