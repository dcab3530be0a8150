import { SPLITS, type Split } from "@edtwin/optimizer";
import { type ParameterValues, UTC, VisitStatistics } from "@edtwin/sim";
import { describeFit } from "@edtwin/twin";
import type { Candidate } from "../store/candidates.ts";
import type { Run } from "../store/runs.ts";
import { AdviceType } from "./advice.ts";
import { builder, COSTLY, enumOf } from "./builder.ts";
import { FitType } from "./fit.ts";
import { CalibratedParameter, IndicatorsType, TradeOff, VerdictType } from "./trust.ts";

export const SplitEnum = enumOf(
  "Split",
  SPLITS,
  "The search sees TRAIN; TEST ranks its optima; VALIDATION only reports.",
);

export type RunCandidate = Candidate & { readonly run: Run };

export const ParameterValue = builder.objectRef<[string, number]>("ParameterValue").implement({
  fields: (t) => ({ name: t.string({ resolve: ([name]) => name }), value: t.float({ resolve: ([, value]) => value }) }),
});

const ParameterSet = builder.objectRef<ParameterValues>("ParameterSet").implement({
  fields: (t) => ({ values: t.field({ type: [ParameterValue], resolve: (values) => Object.entries(values) }) }),
});

const Fitness = builder.objectRef<Record<Split, number>>("Fitness").implement({
  description: "From 0, a perfect fit, to 10, a department that saturates.",
  fields: (t) => ({
    train: t.exposeFloat("train"),
    test: t.exposeFloat("test"),
    validation: t.exposeFloat("validation"),
  }),
});

export const CandidateType = builder.objectRef<RunCandidate>("Candidate").implement({
  description: "A set of parameter values that a run offers.",
  fields: (t) => ({
    id: t.exposeID("id"),
    rank: t.exposeInt("rank", { description: "1 is the best on the test data, and the default." }),
    isChosen: t.boolean({ resolve: ({ rank, run }) => rank === run.chosenRank }),
    search: t.int({ description: "The number of the search that found it.", resolve: ({ search }) => search + 1 }),
    fitness: t.expose("fitness", { type: Fitness }),
    uncalibratedFitness: t.exposeFloat("uncalibratedFitness", {
      nullable: true,
      description: "Of the typical values, on the validation data.",
    }),
    noiseFloor: t.float({
      nullable: true,
      description: "The fitness that the hospital's own periods get as predictions of each other.",
      resolve: ({ run: { setup } }) => (setup.kind === "CALIBRATION" ? setup.basis.noiseFloor : null),
    }),
    verdict: t.expose("verdict", { type: VerdictType }),
    advice: t.field({
      resolve: ({ advice, runId }) => advice && { ...advice, runId },
      type: AdviceType,
      nullable: true,
      description: "Only the candidate of rank 1 can have it. See Run.advice.",
    }),
    tradeOffs: t.field({
      type: [TradeOff],
      description: "The strongest first.",
      resolve: ({ tradeOffs }) => tradeOffs,
    }),
    ensemble: t.field({
      type: [ParameterSet],
      description: "Other values that fit about as well.",
      resolve: ({ ensemble }) => ensemble,
    }),
    observedIndicators: t.field({
      type: IndicatorsType,
      description: "Of the validation period. A daily series has no visits, so its figures are null or 0.",
      resolve: ({ run: { setup } }) =>
        setup.kind === "CALIBRATION" ? setup.basis.observed : new VisitStatistics(UTC).indicators(1),
    }),
    simulatedIndicators: t.field({ type: IndicatorsType, nullable: true, resolve: ({ indicators }) => indicators }),
    passedTest: t.exposeBoolean("passedTest"),
    passedValidation: t.exposeBoolean("passedValidation"),
    parameters: t.field({
      type: [CalibratedParameter],
      resolve: ({ run, values, trust }) =>
        run.setup.parameters.map((parameter) => ({
          ...parameter,
          value: values[parameter.name],
          ...trust[parameter.name],
        })),
    }),
    fit: t.field({
      type: FitType,
      extensions: COSTLY,
      nullable: true,
      description: "Null if the department saturated.",
      args: { split: t.arg({ type: SplitEnum, required: true, defaultValue: "validation" }) },
      resolve({ run: { setup }, simulated }, { split }) {
        const tally = simulated?.[split];
        return tally && setup.kind === "CALIBRATION"
          ? describeFit(setup.objective, setup.splits[split].observed, tally)
          : null;
      },
    }),
    modelUrl: t.string({
      description: "GET it for `modelSource` as a file.",
      resolve: ({ id }, _, { origin }) => `${origin}/candidates/${id}/model.yaml`,
    }),
    modelSource: t.string({
      extensions: { cost: 500 },
      description: "The calibrated model file, with the hospital's own arrivals.",
      resolve: ({ run, values }, _, { scope }) =>
        scope.compute("modelWithValues", { source: run.setup.fittedSource, values }),
    }),
    validationVisitsUrl: t.string({
      description: "GET it, with the Authorization header, for the simulated visits of the validation period as CSV.",
      resolve: ({ id }, _, { origin }) => `${origin}/candidates/${id}/validation.csv`,
    }),
  }),
});
