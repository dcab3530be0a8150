import type { WhatIfBundle } from "@edtwin/sim";
import { DEFAULT_TIME_TARGETS, ENGINE_VERSION, InputError, type ParameterValues } from "@edtwin/sim";
import type { Fees } from "../fees.ts";
import { trustInLevers } from "../levers/trust.ts";
import { headlineIndicators } from "../performance/definitions.ts";
import type { KeepBundle } from "../procedure.ts";
import { prepareComparison, withHalfTheMembers } from "../studies/prepare-comparison.ts";
import type { ComparisonRequest, StudyInput } from "../studies/request.ts";
import type { ComparisonSetup } from "../studies/setup.ts";
import { StudyWriter } from "../studies/writer.ts";

/** Enough to rank levers to within a minute or two. */
const PATIENTS_A_REPLICATION = { most: 5000, shareOfTraining: 0.25 };

/** The verdict rests on the baseline, so it gets more rounds. The mean handover turns on rare days, and takes years to know. */
const BASELINE_ROUNDS = { usual: 4, withHandovers: 12 };

/** The comparison that a calibration ends with, at the typical values. Undefined for a model that allows no study. */
export function prepareLevers(
  run: StudyInput["run"],
  fixed: ParameterValues,
  seed: number,
  fees: Fees,
  keep: KeepBundle<WhatIfBundle>,
): ComparisonSetup | undefined {
  const { basis } = run;
  const request: ComparisonRequest = {
    kind: "COMPARISON",
    scenarios: [],
    levers: true,
    indicator: "meanStay",
    maxReplications: 0,
    seed,
    targets: DEFAULT_TIME_TARGETS,
  };
  const levers = trustInLevers(basis.sources, basis.response?.respondsToLoad === false ? "absent" : "matches", true);
  const candidate = { id: "", values: fixed, ensemble: [], verdict: { level: "fits", levers } } as const;
  const patients = Math.min(PATIENTS_A_REPLICATION.most, PATIENTS_A_REPLICATION.shareOfTraining * basis.trainingVisits);
  try {
    const writer = new StudyWriter(
      { run, calibratedOnEngine: ENGINE_VERSION, candidate, fees, request, indicators: headlineIndicators() },
      patients,
      keep,
    );
    const baselineRounds = basis.baseline?.meanHandover ? BASELINE_ROUNDS.withHandovers : BASELINE_ROUNDS.usual;
    return { ...withHalfTheMembers(prepareComparison(writer, request)), baselineRounds };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
