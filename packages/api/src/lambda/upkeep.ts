/** Runs on a schedule, and does the upkeep of the departments that are due. Invocations may overlap. */

import { createLog } from "../log.ts";
import { keepUpDepartments } from "../services/upkeep.ts";
import { cloudBackend } from "./backend.ts";
import { withDatabase } from "./database.ts";

/** It takes no further department after this, which leaves the last one the rest of the function's time. */
const TAKING_MILLISECONDS = 120_000;

const log = createLog("info");
const backend = cloudBackend(log);

async function handle(): Promise<{ departments: number }> {
  return { departments: await keepUpDepartments(backend, log, AbortSignal.timeout(TAKING_MILLISECONDS)) };
}

export const handler = withDatabase(handle);
