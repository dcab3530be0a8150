import { mostRangingEffort } from "@edtwin/optimizer";
import { MIN_ROUNDS } from "../studies/setup.ts";
import type { CalibrationProgress } from "./progress.ts";
import type { CalibrationSetup } from "./setup.ts";

/** Searches seldom need their whole budget. */
const USUAL_SHARE_OF_BUDGET = 0.6;
/** The time of one replication of a lever, over that of a trial. */
const LEVER_WEIGHT = 0.3;

/** An estimate, from 0 to 1. It leaps when the searches converge early, and is 1 only at the end. */
export function shareDone(setup: CalibrationSetup, { stage, trials, checks }: CalibrationProgress): number {
  if (stage === "finished") return 1;
  const { budget, space } = setup.plan;
  const allTrials =
    stage === "searching" ? Math.min(budget, Math.max(USUAL_SHARE_OF_BUDGET * budget, 1.1 * trials)) : trials;
  const ranging = mostRangingEffort(space.length);
  const variants = (setup.kind === "CALIBRATION" && setup.levers?.variants) || [];
  const levers = MIN_ROUNDS * variants.length * (variants[0]?.members.length ?? 0);
  const done = trials + Math.min(checks, ranging) + LEVER_WEIGHT * Math.max(0, checks - ranging);
  return Math.min(0.99, done / (allTrials + ranging + LEVER_WEIGHT * levers));
}
