import { required } from "../errors.ts";
import { bundleHashes } from "../store/bundles.ts";
import { findDataset, removeDataset } from "../store/datasets.ts";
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
