import { BUILT_IN_MODELS, builtInModel, isFree, type Model, type Parameter } from "@edtwin/sim";
import { createModel } from "../services/models.ts";
import { findModel, listModels, type ModelVersion } from "../store/models.ts";
import { builder, COSTLY, HEAVY } from "./builder.ts";
import { addQueries, byName } from "./pages.ts";

const ParameterType = builder.objectRef<Parameter>("Parameter").implement({
  description: "A number that calibration may choose.",
  fields: (t) => ({
    name: t.exposeString("name"),
    typical: t.exposeFloat("typical"),
    min: t.exposeFloat("min"),
    max: t.exposeFloat("max"),
    integer: t.exposeBoolean("integer"),
    unit: t.exposeString("unit", { nullable: true }),
    description: t.exposeString("description", { nullable: true }),
  }),
});

export const ModelType = builder.objectRef<ModelVersion>("Model").implement({
  description: "One version of a model file. It never changes.",
  fields: (t) => ({
    id: t.exposeID("id"),
    name: t.exposeString("name"),
    createdAt: t.expose("createdAt", { type: "DateTime" }),
    source: t.exposeString("source", { description: "YAML or JSON." }),
    parameters: t.field({
      type: [ParameterType],
      extensions: COSTLY,
      resolve: async ({ source }, _, { scope }) => (await scope.compute("outlineModel", { source })).parameters,
    }),
  }),
});

addQueries(ModelType, "model", findModel, listModels, byName);

const BuiltInModel = builder.objectRef<Model>("BuiltInModel").implement({
  fields: (t) => ({
    name: t.exposeString("fileName"),
    description: t.string({ resolve: ({ definition }) => definition.description ?? "" }),
    source: t.exposeString("source", {
      description: "For `general`, which is written anew for each dataset, an example.",
    }),
    parameters: t.field({ type: [ParameterType], resolve: ({ parameters }) => parameters.filter(isFree) }),
  }),
});

let builtIn: Model[] | undefined;

builder.queryField("builtInModels", (t) =>
  t.field({
    type: [BuiltInModel],
    resolve() {
      builtIn ??= BUILT_IN_MODELS.map(builtInModel);
      return builtIn;
    },
  }),
);

builder.mutationField("createModel", (t) =>
  t.field({
    type: ModelType,
    extensions: HEAVY,
    description: "Checks and stores a model file. The same text gives the version that is already there.",
    args: {
      source: t.arg.string({ required: true }),
      fileName: t.arg.string({ description: "What messages about its lines call it." }),
    },
    resolve: (_, { source, fileName }, { scope }) => createModel(scope, source, fileName ?? "model"),
  }),
);
