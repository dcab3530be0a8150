import * as z from "zod";
import type { CalibrationProgress } from "../calibration/progress.ts";
import type { ComparisonFindings } from "../studies/comparison.ts";
import type { Outlook } from "../studies/effects.ts";
import type { RosterFindings } from "../studies/roster.ts";
import type { StudyProgress } from "../studies/study.ts";
import { effect, indicatorEffects, numbers } from "./parts.ts";
import { readVersioned } from "./versions.ts";

const calibration: z.ZodType<CalibrationProgress> = z.strictObject({
  version: z.literal(1),
  stage: z.enum(["searching", "validating", "finished"]),
  trials: z.number(),
  checks: z.number(),
  isCapped: z.boolean(),
  skippedStarts: z.number(),
  searches: z.array(
    z.strictObject({
      trials: z.number(),
      improvements: z.array(z.tuple([z.number(), z.number()])),
      optimum: numbers.optional(),
      testFitness: z.number().optional(),
    }),
  ),
});

const namedFigures = z.array(z.tuple([z.string(), z.number()]));

const outlook: z.ZodType<Outlook> = z.strictObject({
  shareSaturated: z.number(),
  effects: z.array(effect),
  performance: indicatorEffects,
  utilisation: namedFigures,
  waits: namedFigures,
  work: namedFigures.optional(),
  doorToDoctorByHour: z.array(z.number().nullable()),
});

const confirmed = { shareSaturated: z.number(), estimate: effect.optional() };

function ofStudy<Findings>(findings: z.ZodType<Findings>): z.ZodType<StudyProgress<Findings>> {
  return z.strictObject({ version: z.literal(1), replications: z.number(), findings });
}

/** Release 0.1 also stored `isPrecise`, which is dropped: it follows from the rest. */
const comparison = ofStudy<ComparisonFindings>(z.object({ replications: z.number(), outlooks: z.array(outlook) }));

const rosterSearch = ofStudy<RosterFindings>(
  z.strictObject({
    tried: z.number(),
    isExhaustive: z.boolean(),
    baseline: z.strictObject(confirmed).optional(),
    curve: z.array(z.strictObject({ ...confirmed, staff: numbers, cost: z.number(), isRecommended: z.boolean() })),
  }),
);

export const readCalibrationProgress = (saved: unknown): CalibrationProgress =>
  readVersioned("A calibration's progress", calibration, [], saved);
export const readComparisonProgress = (saved: unknown): StudyProgress<ComparisonFindings> =>
  readVersioned("A comparison's progress", comparison, [], saved);
export const readRosterProgress = (saved: unknown): StudyProgress<RosterFindings> =>
  readVersioned("A roster search's progress", rosterSearch, [], saved);
