import { Refusal, required } from "../errors.ts";
import { bundleHashes } from "../store/bundles.ts";
import { countDatasets, type Dataset, findDataset, removeDataset, saveDataset } from "../store/datasets.ts";
import { lockHospital } from "../store/hospitals.ts";
import type { PackedDataset } from "../store/packed-dataset.ts";
import type { Tenant } from "../store/store.ts";
import type { Scope } from "./scope.ts";

/** Also deletes its runs, their candidates and cached evaluations, and the models that were written from it. */
export async function deleteDataset(scope: Scope, id: string): Promise<string> {
  const { bundles } = await scope.audited("deleteDataset", async (tenant) => {
    required(await findDataset(tenant, id), "dataset", id);
    const hashes = await bundleHashes(tenant, id);
    await removeDataset(tenant, id);
    return { id, bundles: hashes };
  });
  await scope.backend.runner.forget(bundles);
  await scope.backend.downloads?.withdrawOffers(scope.hospitalId);
  return id;
}

export async function saveWithinQuota(
  tenant: Tenant,
  name: string,
  packed: PackedDataset,
  departmentId?: string,
): Promise<Dataset> {
  const { maxDatasets } = await lockHospital(tenant);
  const before = await countDatasets(tenant);
  const dataset = await saveDataset(tenant, name, packed, departmentId);
  if ((await countDatasets(tenant)) > Math.max(before, maxDatasets)) {
    throw new Refusal("QUOTA_EXCEEDED", `This hospital may store ${maxDatasets} dataset(s). Delete one.`);
  }
  return dataset;
}
