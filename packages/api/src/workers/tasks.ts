/** The work that runs on worker threads. Inputs and outputs are copied between threads, so they are plain data. */

import type { Export, Preview, ReadOptions } from "@edtwin/records";
import {
  BedEvaluator,
  checkModel,
  type EvaluationRequest,
  type Evaluator,
  type ModelFile,
  type ParameterValues,
  type Playback,
  parseModel,
  playDay,
  type ReplicationIndicators,
  type SimulationSettings,
  simulateReplication,
  UTC,
  type VisitTable,
} from "@edtwin/sim";
import type { DatasetFacts, Prepared, StatedOptions, StudyInput, StudySetup } from "@edtwin/twin";
import { makeForecast, prepareForDataset, prepareStudy } from "@edtwin/twin";
import { evaluate, evaluatorFor, forgetBundles, unpackBundle } from "../evaluation/evaluate.ts";
import type { Evaluated, JobRequest } from "../evaluation/executor.ts";
import type { PackedBundle } from "../store/bundles.ts";
import { withPackedBundles } from "../store/bundles.ts";
import type { NamedModel } from "../store/models.ts";
import type { PackedDataset } from "../store/packed-dataset.ts";
import { bedLines, visitLines } from "./lines.ts";

export const TASKS = {
  /** Undefined if this thread needs the bundle's bytes. */
  evaluate(input: { bundle: string; request: JobRequest; bytes?: Uint8Array }): Evaluated | undefined {
    const evaluator = evaluatorFor(input.bundle, input.bytes);
    return evaluator && evaluate(evaluator, input.request);
  },

  simulate(input: { model: ModelFile; settings: SimulationSettings; replication: number; withVisits: boolean }): {
    indicators: ReplicationIndicators;
    visits: string;
  } {
    const { model, settings, replication, withVisits } = input;
    const lines = visitLines(settings.replays?.[0].zone ?? UTC, replication + 1);
    const listeners = withVisits ? { visit: lines.visit } : {};
    const indicators = simulateReplication(parseModel(model.source, model.fileName), settings, replication, listeners);
    return { indicators, visits: lines.text() };
  },

  /** One replication of an evaluation, as lines of the visits file. */
  evaluatedVisits(input: { bytes: Uint8Array; request: EvaluationRequest; replication: number }): string {
    const evaluator = unpackBundle(input.bytes) as Evaluator | BedEvaluator;
    if (evaluator instanceof BedEvaluator) return bedLines(evaluator, input.request, input.replication);
    const lines = visitLines(evaluator.bundle.replays[0].zone, input.replication);
    evaluator.run(input.request, () => lines);
    return lines.text();
  },

  forget: forgetBundles,

  makeForecast,

  checkModel({ source, fileName }: ModelFile): NamedModel {
    const model = parseModel(source, fileName);
    checkModel(model);
    return { name: model.definition.name, source, fileName };
  },

  prepareCalibration(input: {
    dataset: DatasetFacts & { id: string };
    visits: VisitTable;
    model: ModelFile | string;
    options: StatedOptions;
  }): { prepared: Prepared; bundles: PackedBundle[] } {
    const { dataset, visits, model, options } = input;
    const chosen = typeof model === "string" ? model : parseModel(model.source, model.fileName);
    return withPackedBundles(dataset.id, (keep) => prepareForDataset(dataset, visits, chosen, options, keep));
  },

  prepareStudy(input: { datasetId: string; study: StudyInput }): { prepared: StudySetup; bundles: PackedBundle[] } {
    return withPackedBundles(input.datasetId, (keep) => prepareStudy(input.study, keep));
  },

  playDay({
    source,
    values,
    weekday,
    seed,
  }: {
    source: string;
    values: ParameterValues;
    weekday: number;
    seed: number;
  }): Playback {
    return playDay(parseModel(source), values, weekday, seed);
  },

  /** The readers are loaded here, so that the threads that only simulate start without them. */
  async readExport({ file, options }: { file: Export; options: ReadOptions }): Promise<PackedDataset> {
    return (await import("../store/packed-dataset.ts")).packDataset(file, options);
  },

  async previewExport({ file, options }: { file: Export; options: ReadOptions }): Promise<Preview> {
    return (await import("@edtwin/records")).previewVisits(file, options);
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskAnswer = { output: unknown } | { message: string; isInput: boolean };
