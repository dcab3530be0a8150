/** Imports that go on after the request that started them has been answered. */

import type { Log } from "../log.ts";
import { addImport, claimImport, endImport, type Import } from "../store/imports.ts";
import { discardUploads, findUpload, type ImportRequest, importDataset } from "./datasets.ts";
import { publicError } from "./public-error.ts";
import { type Backend, type ImportJob, Scope } from "./scope.ts";

/** Twice the longest that a function can run. */
const GIVEN_UP_MILLISECONDS = 30 * 60_000;

export async function startImport(scope: Scope, request: ImportRequest): Promise<Import> {
  const { uploadId, joinUploadId, name } = request;
  for (const id of [uploadId, joinUploadId]) if (id) await findUpload(scope, id);
  try {
    const stored = { uploadId, joinUploadId, name, options: request.options() };
    const started = await scope.audited("startImport", (tenant) => addImport(tenant, stored));
    await scope.backend.beginImport({ hospitalId: scope.hospitalId, keyId: scope.caller.keyId, importId: started.id });
    return started;
  } catch (error) {
    await discardUploads(scope, request);
    throw error;
  }
}

/** A job that comes twice is done once. */
export async function carryOutImport(backend: Backend, job: ImportJob, log: Log): Promise<void> {
  const scope = new Scope(backend, job);
  const request = await scope.ask(claimImport, job.importId);
  if (!request) return;
  const end = await importDataset(scope, { ...request, options: () => request.options }).then(
    ({ id }) => ({ datasetId: id }),
    (error) => {
      const { message, extensions } = publicError(error, log);
      return { error: message, errorCode: extensions.code };
    },
  );
  await scope.ask(endImport, job.importId, end);
}

export function errorOf({
  datasetId,
  error,
  errorCode,
  createdAt,
}: Import): { message: string; code: string } | undefined {
  if (error !== null) return { message: error, code: errorCode as string };
  if (datasetId !== null || Date.now() - createdAt.getTime() < GIVEN_UP_MILLISECONDS) return undefined;
  return { message: "The import was interrupted. Start it again.", code: "INTERNAL_SERVER_ERROR" };
}
