import { checkName, Refusal } from "../errors.ts";
import { countModels, type ModelVersion, saveModel } from "../store/models.ts";
import type { Scope } from "./scope.ts";

const MAX_MODELS = 5000;

export async function createModel(scope: Scope, source: string, fileName: string): Promise<ModelVersion> {
  const model = await scope.compute("checkModel", { source, fileName: checkName(fileName) });
  return scope.audited("createModel", async (tenant) => {
    if ((await countModels(tenant)) >= MAX_MODELS)
      throw new Refusal("QUOTA_EXCEEDED", `A hospital may store ${MAX_MODELS} model versions.`);
    return saveModel(tenant, model);
  });
}
