import { QUICK_EFFORTS } from "@edtwin/twin";
import { within } from "../errors.ts";
import { compareQuickly } from "../services/studies.ts";
import { builder } from "./builder.ts";
import { requestOf, StudyInput } from "./start-study.ts";
import { ComparisonType } from "./studies.ts";

builder.queryField("quickComparison", (t) =>
  t.field({
    type: ComparisonType,
    description:
      "A rough answer to one scenario, within the request. It takes the input of startStudy, but ignores its precision and limits. It stores nothing, and costs nothing.",
    extensions: { cost: 6000 },
    args: {
      input: t.arg({ type: StudyInput, required: true }),
      effort: t.arg.int({
        description: `From 1, the quickest and the default, to ${QUICK_EFFORTS.length}. Ask for each in turn to show an answer that sharpens.`,
      }),
    },
    resolve: (_, { input, effort }, { scope }) =>
      compareQuickly(scope, requestOf(input), within("effort", effort, 1, QUICK_EFFORTS.length) ?? 1),
  }),
);
