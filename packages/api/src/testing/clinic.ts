import { visitsHeader } from "@edtwin/records";
import { parseModel } from "@edtwin/sim";
import { CLINIC, CLINIC_TRUTH } from "../../../twin/src/testing/clinic.ts";
import { TASKS } from "../workers/tasks.ts";

export { CLINIC, CLINIC_TRUTH };

/** A visits file of synthetic patients, from Monday 2024-01-01. */
export function syntheticVisits({ source = CLINIC, parameters = CLINIC_TRUTH, days = 70, seed = 99 } = {}) {
  const settings = { parameters, days, seed };
  return (
    visitsHeader(true) +
    TASKS.simulate({ model: parseModel(source), settings, replication: 0, withVisits: true }).visits
  );
}
