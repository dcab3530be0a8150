import { bySplit } from "@edtwin/optimizer";
import type { Procedure } from "../procedure.ts";
import { readVisitDetail } from "../stored/outcomes.ts";
import { calibrationProcedure } from "./procedure.ts";
import type { VisitCalibrationSetup } from "./setup.ts";
import { judge } from "./verdict.ts";

/** A calibration to a hospital's visits. */
export function visitProcedure(setup: VisitCalibrationSetup): Procedure {
  return calibrationProcedure(setup, {
    patients: (split) => setup.splits[split].observed.visits,
    judge(stored, scores) {
      const details = bySplit((split) => readVisitDetail(stored[split]));
      const indicators = details.validation?.indicators;
      return {
        indicators,
        simulated: bySplit((split) => details[split]?.tally ?? null),
        verdict: judge(setup.basis, { ...scores, simulated: indicators }),
      };
    },
  });
}
