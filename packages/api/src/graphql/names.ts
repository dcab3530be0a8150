/** Renaming datasets, runs and studies, and deleting runs and studies. */
import { checkName } from "../errors.ts";
import { deleteRun, deleteStudy, renameDataset, renameRun, renameStudy } from "../services/names.ts";
import { builder } from "./builder.ts";
import { DatasetType } from "./datasets.ts";
import { RunType } from "./runs.ts";
import { StudyType } from "./studies.ts";

const NAME = { nullable: true, description: "Null until someone gives it one." } as const;
builder.objectField(RunType, "name", (t) => t.exposeString("name", NAME));
builder.objectField(StudyType, "name", (t) => t.exposeString("name", NAME));

builder.mutationFields((t) => {
  const id = t.arg.id({ required: true });
  const args = { id, name: t.arg.string({ required: true }) };
  return {
    renameDataset: t.field({
      type: DatasetType,
      args,
      resolve: (_, { id, name }, { scope }) => renameDataset(scope, id, checkName(name)),
    }),
    renameRun: t.field({
      type: RunType,
      args,
      resolve: (_, { id, name }, { scope }) => renameRun(scope, id, checkName(name)),
    }),
    renameStudy: t.field({
      type: StudyType,
      args,
      resolve: (_, { id, name }, { scope }) => renameStudy(scope, id, checkName(name)),
    }),
    deleteRun: t.id({
      description:
        "Deletes a calibration for good, with its studies, and returns its id. Its dataset and its ledger entry stay.",
      extensions: { access: "ADMIN" },
      args: { id },
      resolve: (_, { id }, { scope }) => deleteRun(scope, id),
    }),
    deleteStudy: t.id({
      description: "Deletes it for good, and returns its id. Its ledger entry stays.",
      args: { id },
      resolve: (_, { id }, { scope }) => deleteStudy(scope, id),
    }),
  };
});
