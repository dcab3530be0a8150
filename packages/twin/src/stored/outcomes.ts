/** What the cache holds. Its version is the engine's, which is part of the cache's scope, so no older form is ever read. */
import type { Outcome } from "@edtwin/optimizer";
import type { BedEvaluation, Evaluation, Figures } from "@edtwin/sim";
import * as z from "zod";
import { bedCurves, indicators, numbers, tally, values } from "./parts.ts";
import { readChecked } from "./versions.ts";

const outcome = z.strictObject({
  fitness: z.number(),
  unfinished: z.number().optional(),
  residuals: numbers.optional(),
  jackknife: z.array(numbers).optional(),
  probes: z.record(z.string(), z.array(z.number().nullable())).optional(),
});
const figures = z.strictObject({ figures: values.nullable() });
const visitDetail = z.strictObject({ tally, indicators: indicators.optional() }).nullable();
const bedDetail = z.strictObject({ beds: bedCurves });

export const readOutcome = (saved: unknown): Outcome => readChecked("An outcome", outcome, saved);
export const readFigures = (saved: unknown): Figures => readChecked("An outcome", figures, saved).figures;
export const readVisitDetail = (saved: unknown): Evaluation["detail"] => readChecked("A detail", visitDetail, saved);
export const readBedDetail = (saved: unknown): BedEvaluation["detail"] => readChecked("A detail", bedDetail, saved);
