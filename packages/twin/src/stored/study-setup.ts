import { INDICATORS } from "@edtwin/sim";
import * as z from "zod";
import { TRUST_LEVELS } from "../levers/trust.ts";
import type { StudySetup, Variant } from "../studies/setup.ts";
import { indicatorDefinition, numbers, prices, texts, values } from "./parts.ts";
import { readVersioned, type Stored } from "./versions.ts";

const variant: z.ZodType<Variant> = z.strictObject({
  name: z.string(),
  changes: texts,
  sweepValue: z.number().optional(),
  bundle: z.string(),
  members: z.array(values),
  patients: z.number(),
  cost: z.number(),
  notes: texts,
  trust: z.enum(TRUST_LEVELS).optional(),
  allowance: z.strictObject({ ofEffect: z.number(), ofValue: z.number() }).optional(),
});

const common = {
  version: z.literal(2),
  candidateId: z.string(),
  calibratedOnEngine: z.number(),
  seed: z.number(),
  days: z.number(),
  targets: z.strictObject({ seenWithinMinutes: z.number(), goneWithinMinutes: z.number() }),
  prices,
  cap: z.number().optional(),
  notes: texts,
  variants: z.array(variant),
};

export const comparisonSetup = z.strictObject({
  ...common,
  kind: z.literal("COMPARISON"),
  precision: z.strictObject({ indicator: z.enum(INDICATORS), within: z.number() }),
  maxRounds: z.number(),
  indicators: z.array(indicatorDefinition).optional(),
  omitted: z.array(z.strictObject({ indicator: indicatorDefinition, reason: z.string() })).optional(),
});

const shifts = z.array(
  z.strictObject({ from: z.number(), to: z.number(), days: z.string().optional(), cost: z.number(), max: z.number() }),
);

const setup: z.ZodType<StudySetup> = z.discriminatedUnion("kind", [
  comparisonSetup,
  z.strictObject({
    ...common,
    kind: z.literal("ROSTER_SEARCH"),
    resource: z.string(),
    shifts,
    indicator: z.enum(INDICATORS),
    target: z.number().optional(),
    budget: z.number().optional(),
    problem: z.strictObject({
      shifts,
      goal: z.union([z.strictObject({ score: z.number() }), z.strictObject({ budget: z.number() })]),
    }),
    maxRosters: z.number(),
    today: numbers.optional(),
    refusesCuts: z.boolean().optional(),
  }),
]);

/** There was only one engine while version 1 was written. */
const fromVersion1 = (older: Stored): Stored => ({ ...older, calibratedOnEngine: 1 });

export function readStudySetup(saved: unknown): StudySetup {
  return readVersioned("A study's setup", setup, [fromVersion1], saved);
}
