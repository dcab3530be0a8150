/** A comparison that is small enough to be made while someone waits. It is a study's first rounds, on shorter periods. */

import { type WhatIfBundle, WhatIfEvaluator } from "@edtwin/sim";
import { type ComparisonFindings, comparison } from "./comparison.ts";
import { addFigures, corrected } from "./effects.ts";
import { prepareComparison, withHalfTheMembers } from "./prepare-comparison.ts";
import type { ComparisonRequest, StudyInput } from "./request.ts";
import type { ComparisonSetup } from "./setup.ts";
import { StudyWriter } from "./writer.ts";

/** From the quickest to the sharpest. Each member costs a compilation, so the first has few. */
export const QUICK_EFFORTS = [
  { patients: 4000, rounds: 1, everyMember: false },
  { patients: 12_000, rounds: 1, everyMember: true },
  { patients: 30_000, rounds: 2, everyMember: true },
] as const;

export interface QuickComparison extends ComparisonFindings {
  readonly setup: ComparisonSetup;
}

/** `effort` counts from 1. In a single round, noise cannot be told from the members' spread, and the interval holds both. */
export function quickComparison(input: StudyInput & { request: ComparisonRequest }, effort: number): QuickComparison {
  const { patients, rounds, everyMember } = QUICK_EFFORTS[effort - 1];
  const evaluators: WhatIfEvaluator[] = [];
  const keep = (bundle: object): string => String(evaluators.push(new WhatIfEvaluator(bundle as WhatIfBundle)) - 1);
  const whole = prepareComparison(new StudyWriter(input, patients, keep, 1), input.request);
  const setup = everyMember ? whole : withHalfTheMembers(whole);
  const method = comparison(setup);
  const series = method.start();
  for (const [variant, { bundle, members }] of setup.variants.entries()) {
    for (let number = 0; number < rounds * members.length; number++) {
      const parameters = members[number % members.length];
      const request = { parameters, seed: setup.seed, firstReplication: number, replications: 1 };
      addFigures(series[variant], corrected(evaluators[Number(bundle)].evaluate(request).outcome.figures, setup));
    }
  }
  return { ...method.findings(series), setup };
}
