/** Keeping the lists in order: renaming what is in them, and deleting runs and studies. */
import { Refusal, required } from "../errors.ts";
import { type Dataset, findDataset, setDatasetName } from "../store/datasets.ts";
import { findRun, isInUse, lockRun, type Run, removeRun, setRunName } from "../store/runs.ts";
import { findStudy, type Study } from "../store/studies.ts";
import type { Scope } from "./scope.ts";

export function renameDataset(scope: Scope, id: string, name: string): Promise<Dataset> {
  return scope.audited("renameDataset", async (tenant) => {
    const dataset = required(await findDataset(tenant, id), "dataset", id);
    await setDatasetName(tenant, id, name);
    return { ...dataset, name };
  });
}

export function renameRun(scope: Scope, id: string, name: string): Promise<Run> {
  return scope.audited("renameRun", async (tenant) => {
    const run = required(await findRun(tenant, id), "run", id);
    await setRunName(tenant, id, name);
    return { ...run, name };
  });
}

export function renameStudy(scope: Scope, id: string, name: string): Promise<Study> {
  return scope.audited("renameStudy", async (tenant) => {
    const study = required(await findStudy(tenant, id), "study", id);
    await setRunName(tenant, id, name);
    return { ...study, name };
  });
}

export async function deleteRun(scope: Scope, id: string): Promise<string> {
  await scope.audited("deleteRun", async (tenant) => {
    required(await findRun(tenant, id), "run", id);
    await lockRun(tenant, id);
    if (await isInUse(tenant, id))
      throw new Refusal("CONFLICT", "This calibration is a department's current one. Replace it before you delete it.");
    await removeRun(tenant, id);
    return { id };
  });
  return id;
}

export async function deleteStudy(scope: Scope, id: string): Promise<string> {
  await scope.audited("deleteStudy", async (tenant) => {
    required(await findStudy(tenant, id), "study", id);
    await lockRun(tenant, id);
    await removeRun(tenant, id);
    return { id };
  });
  return id;
}
