import { LRUCache } from "lru-cache";
import { type Parameter, readParameters } from "./parameters.ts";
import { readDefinition } from "./read.ts";
import type { ModelDefinition } from "./schema.ts";
import type { Where } from "./where.ts";

/** A model's text and the name that messages give it: all that a worker needs to rebuild the model. */
export interface ModelFile {
  readonly source: string;
  readonly fileName: string;
}

export interface Model extends ModelFile {
  readonly definition: ModelDefinition;
  readonly parameters: readonly Parameter[];
  readonly where: Where;
}

/** Reads YAML or JSON and checks its shape. `checkModel` finds the faults that take compiling or running. */
export function parseModel(text: string, fileName = "model"): Model {
  // The YAML parser takes a carriage return for a line's end only before a line feed.
  const source = text.replace(/\r(?!\n)/g, "\n");
  const { definition, where } = readDefinition(source, fileName);
  return { source, fileName, definition, parameters: readParameters(definition, where), where };
}

const recentModels = new LRUCache<string, Model>({ max: 12 });
const sharedModels = new WeakSet<Model>();

/** As `parseModel`, for a file that this thread may have read lately. Callers share the model, so none may change it. */
export function sharedModel({ source, fileName }: ModelFile): Model {
  const key = JSON.stringify([fileName, source]);
  const model = recentModels.get(key) ?? parseModel(source, fileName);
  recentModels.set(key, model);
  sharedModels.add(model);
  return model;
}

/** Whether it came from `sharedModel`. Such a model never changes, so what is worked out from it can be kept. */
export function isShared(model: Model): boolean {
  return sharedModels.has(model);
}
