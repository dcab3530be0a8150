/** Reads the uploads that `startImport` has queued. */

import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { createLog } from "../log.ts";
import { carryOutImport } from "../services/imports.ts";
import { cloudBackend } from "./backend.ts";
import { withDatabase } from "./database.ts";
import { eachRecord } from "./records.ts";

const log = createLog("info");
const backend = cloudBackend(log);

function handle({ Records }: SQSEvent): Promise<SQSBatchResponse> {
  return eachRecord(Records, log, async (body) => carryOutImport(backend, JSON.parse(body), log));
}

export const handler = withDatabase(handle);
