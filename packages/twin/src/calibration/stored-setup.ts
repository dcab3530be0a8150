import { type Plan, PROTOCOLS, SOLVER_NAMES } from "@edtwin/optimizer";
import {
  AREAS,
  BED_COUNTS,
  CURVE_AXES,
  GRADES,
  INTERVAL_NAMES,
  MEASURES,
  type Objective,
  OUTCOMES,
  type Parameter,
} from "@edtwin/sim";
import * as z from "zod";
import type { Description } from "../description/description.ts";
import { FACT_NAMES } from "../description/facts.ts";
import type { Estimates } from "../estimates/estimates.ts";
import { fees, indicators, notes, numbers, perSplit, tally, values } from "../stored/parts.ts";
import { readVersioned, type Stored, withFees } from "../stored/versions.ts";
import { comparisonSetup, fromVersion2 as studyFromVersion2 } from "../studies/stored.ts";
import type { VerdictBasis } from "../verdict.ts";
import type { CalibrationSetup } from "./setup.ts";

const bounds = { min: z.number(), max: z.number(), typical: z.number() };
const scale = z.enum(["linear", "log"]);

const plan: z.ZodType<Plan> = z.strictObject({
  space: z.array(z.strictObject({ ...bounds, integer: z.boolean().optional(), scale: scale.optional() })),
  solver: z.enum(SOLVER_NAMES),
  seed: z.number(),
  budget: z.number(),
  window: z.number(),
  starts: z.number(),
  keptAfterTest: z.number(),
  keptAfterValidation: z.number(),
  firstStart: z.enum(["typical", "random"]),
  guesses: z.array(numbers).optional(),
  slopeEffort: z.number().optional(),
  memberTolerance: z.number().optional(),
  ensembleSize: z.number().optional(),
  maxStalls: z.number().optional(),
  isBrief: z.boolean().optional(),
  anchor: z.strictObject({ point: numbers, weight: z.number() }).optional(),
  startSpacing: z.number(),
  cacheRadius: z.number(),
  thresholds: z.strictObject({ test: z.number(), validation: z.number() }),
  costs: z.strictObject({
    train: z.number(),
    test: z.number(),
    validation: z.number(),
    leastEffort: z.number(),
    limit: z.number().optional(),
  }),
});

const parameter: z.ZodType<Parameter> = z.strictObject({
  ...bounds,
  name: z.string(),
  value: z.number(),
  integer: z.boolean(),
  scale,
  unit: z.string().optional(),
  description: z.string().optional(),
});

const target = { interval: z.enum(INTERVAL_NAMES), weight: z.number() };

const objective: z.ZodType<Objective> = z.strictObject({
  measure: z.enum(MEASURES),
  histograms: z.array(
    z.strictObject({
      ...target,
      acuity: z.number(),
      levels: numbers,
      outcome: z.enum(OUTCOMES).optional(),
      binMinutes: z.number(),
      bins: z.number(),
    }),
  ),
  curves: z.array(
    z.strictObject({
      ...target,
      by: z.enum([...CURVE_AXES, "staffing"]),
      outcome: z.enum(OUTCOMES).optional(),
      area: z.enum(AREAS).optional(),
      queue: z.strictObject({ interval: z.enum(INTERVAL_NAMES), thresholds: numbers }).optional(),
      sdMinutes: z.number(),
    }),
  ),
  crowding: z.strictObject({ usual: numbers, thresholds: numbers, shortDays: numbers.optional() }),
  leftWeight: z.number(),
  roundingMinutes: z.partialRecord(z.enum(INTERVAL_NAMES), z.number()),
});

const periods = z.array(z.strictObject({ from: z.string(), to: z.string() }));

const basis: z.ZodType<VerdictBasis> = z.strictObject({
  observed: indicators,
  noiseFloor: z.number().nullable(),
  drift: z.number(),
  scale: z.number(),
  trainingVisits: z.number(),
  trainingDays: z.number(),
  validationDays: z.number(),
  warnings: notes.optional(),
  response: z
    .strictObject({
      respondsToLoad: z.boolean(),
      rise: z.strictObject({ minutes: z.number(), error: z.number() }).nullable(),
    })
    .optional(),
  history: z
    .strictObject({
      grades: z.array(z.enum(GRADES)),
      shortDays: z.number(),
      fullDays: z.number(),
      waits: numbers,
      error: z.number(),
    })
    .optional(),
  evidence: notes.optional(),
  standardErrors: z.record(z.string(), z.number()).optional(),
  sources: z
    .strictObject({
      recorded: z.record(
        z.enum(["triage", "roomed", "doctor", "admission", "decisionToAdmit", "decisionToDischarge"]),
        z.boolean(),
      ),
      stated: z.record(z.enum(FACT_NAMES), z.boolean()),
      questions: z.strictObject({ beds: notes, doctors: notes }).optional(),
      lacksBedsAndNurses: z.boolean().optional(),
      ambulances: z.strictObject({ isCorridorStated: z.boolean() }).optional(),
      wards: notes.optional(),
      grades: z.array(z.strictObject({ grade: z.enum(GRADES), isRead: z.boolean() })).optional(),
    })
    .optional(),
  baseline: z
    .strictObject({
      periods,
      visits: z.number(),
      days: z.number(),
      notes,
      stays: z.record(z.enum(["meanStay", "p90Stay"]), z.number()).optional(),
      meanHandover: z.number().optional(),
    })
    .optional(),
});

/** Only the versions are checked here. `writtenAnew` uses the rest only if it gives the stored model. */
const isCurrent = (part: unknown): boolean => (part as Stored | undefined)?.version === 1;
const department = z.strictObject({
  description: z.custom<Description>(isCurrent),
  estimates: z.custom<Estimates>(isCurrent),
});

const split = {
  warmUpDays: z.number().optional(),
  periods,
  bundle: z.string(),
  replications: z.number(),
};

const common = {
  version: z.literal(3),
  protocol: z.enum(PROTOCOLS),
  plan,
  fees,
  parameters: z.array(parameter),
  fixed: values,
  fittedSource: z.string(),
};

const setup: z.ZodType<CalibrationSetup> = z.discriminatedUnion("kind", [
  z.strictObject({
    ...common,
    kind: z.literal("CALIBRATION"),
    splits: perSplit(z.strictObject({ ...split, observed: tally })),
    department: department.optional(),
    objective,
    basis,
    levers: comparisonSetup.optional(),
  }),
  z.strictObject({
    ...common,
    kind: z.literal("BED_CALIBRATION"),
    splits: perSplit(z.object(split)),
    counted: perSplit(
      z.strictObject({
        firstDay: z.number(),
        beds: z.partialRecord(z.enum(BED_COUNTS), z.array(z.number().nullable())),
      }),
    ),
  }),
]);

/** Version 1 named no kind, and gave a calibration to a daily series empty figures about visits. */
function fromVersion1({ yardsticks, ...rest }: Stored): Stored {
  return rest.counted ? { ...rest, kind: "BED_CALIBRATION" } : { ...rest, kind: "CALIBRATION", basis: yardsticks };
}

function fromVersion2({ levers, ...rest }: Stored): Stored {
  return { ...withFees(rest), ...(levers !== undefined && { levers: studyFromVersion2(levers as Stored) }) };
}

export function readCalibrationSetup(saved: unknown): CalibrationSetup {
  return readVersioned("A calibration's setup", setup, [fromVersion1, fromVersion2], saved);
}
