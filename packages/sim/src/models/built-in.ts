import { InputError, suggest } from "../input-error.ts";
import { type Model, parseModel } from "../model/model.ts";
import { BED_DEMAND } from "../model/schema.ts";
import baystate from "./baystate.yaml?raw";
import bedDemand from "./bed-demand.yaml?raw";
import example from "./example.yaml?raw";
import general from "./general.yaml?raw";
import integratedPost from "./integrated-post.yaml?raw";
import princeOfWales from "./prince-of-wales.yaml?raw";
import reference from "./reference.yaml?raw";
import sabadell from "./sabadell.yaml?raw";

/** The model that is written for each hospital from its own data. */
export const GENERAL = "general";

const SOURCES = new Map<string, string>([
  [GENERAL, general],
  ["example", example],
  ["reference", reference],
  ["sabadell", sabadell],
  ["prince-of-wales", princeOfWales],
  ["baystate", baystate],
  ["integrated-post", integratedPost],
  [BED_DEMAND, bedDemand],
]);

export const BUILT_IN_MODELS: readonly string[] = [...SOURCES.keys()];
export const DEPARTMENT_MODELS: readonly string[] = BUILT_IN_MODELS.filter((name) => name !== BED_DEMAND);

/** Without data, `general` describes a made-up department. The package twin writes that file. */
export function builtInModel(name: string): Model {
  const source = SOURCES.get(name);
  if (!source) throw new InputError(`There is no built-in model "${name}".${suggest(name, BUILT_IN_MODELS)}`);
  return parseModel(source, name);
}
