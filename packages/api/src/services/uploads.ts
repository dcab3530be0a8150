import type { Export } from "@edtwin/records";
import { checkName, Refusal, required } from "../errors.ts";
import { lockHospital } from "../store/hospitals.ts";
import { addUpload, countFreshUploads, findUploadRow, removeUpload, type Upload } from "../store/uploads.ts";
import type { Scope } from "./scope.ts";

const MAX_OPEN_UPLOADS = 20;

export function createUpload(scope: Scope, fileName: string): Promise<Upload> {
  return scope.audited("createUpload", async (tenant) => {
    await lockHospital(tenant);
    if ((await countFreshUploads(tenant)) >= MAX_OPEN_UPLOADS) {
      throw new Refusal(
        "QUOTA_EXCEEDED",
        `A hospital may have ${MAX_OPEN_UPLOADS} uploads open. Import or discard one; they expire after a day.`,
      );
    }
    return addUpload(tenant, checkName(fileName), scope.caller.departmentId);
  });
}

export async function findUpload(scope: Scope, id: string): Promise<Upload> {
  const upload = await scope.ask(findUploadRow, id);
  const { departmentId } = scope.caller;
  return required((!departmentId || upload?.departmentId === departmentId) && upload, "upload", id);
}

/** The paths are valid only during `work`. */
export async function withUploadedFiles<Value>(
  scope: Scope,
  { uploadId, joinUploadId }: { readonly uploadId: string; readonly joinUploadId?: string },
  work: (file: Export) => Promise<Value>,
): Promise<Value> {
  const { uploads } = scope.backend;
  const [main, joined] = [await findUpload(scope, uploadId), joinUploadId && (await findUpload(scope, joinUploadId))];
  return uploads.withPath(main.id, (path) => {
    const file = { path, name: main.fileName };
    if (!joined) return work(file);
    return uploads.withPath(joined.id, (joinedPath) =>
      work({ ...file, joined: { path: joinedPath, name: joined.fileName } }),
    );
  });
}

/** The files go first, so that a failure of the database leaves none behind. */
export async function discardUploads(scope: Scope, ids: readonly string[]): Promise<void> {
  for (const id of ids) await scope.backend.uploads.discard(id);
  for (const id of ids) await scope.ask(removeUpload, id);
}

export async function discardUpload(scope: Scope, uploadId: string): Promise<string> {
  const { id } = await findUpload(scope, uploadId);
  await scope.backend.uploads.discard(id);
  return (await scope.audited("discardUpload", (tenant) => removeUpload(tenant, id).then(() => ({ id })))).id;
}
