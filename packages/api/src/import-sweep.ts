/** Cleans up after imports whose process was killed. Any number of processes may sweep at once. */
import { hasEnded } from "./processes.ts";
import { endInterruptedImports, type ImportFailure, importOwners, usedUpUploads } from "./store/imports.ts";
import type { Store } from "./store/store.ts";
import type { Uploads } from "./uploads.ts";

export const INTERRUPTED: ImportFailure = {
  error: "The import was interrupted, and its upload has been deleted. Upload the file and import it again.",
  errorCode: "INTERNAL_SERVER_ERROR",
};

/** Files are found by listing them, so one that another server's sweep could not reach is deleted by its own server's. */
export async function sweepImports(store: Store, uploads: Uploads): Promise<void> {
  await endInterruptedImports(store, (await importOwners(store)).filter(hasEnded), INTERRUPTED);
  await uploads.discardAbandoned();
  const stored = await uploads.list();
  for (const id of stored.length > 0 ? await usedUpUploads(store, stored) : []) await uploads.discard(id);
}
