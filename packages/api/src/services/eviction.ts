/** Keeps the cache from growing with every recalibration and every upgrade. */
import type { Department } from "../store/departments.ts";
import { datasetsWithOlderEngines, evictEvaluations, supersededSnapshots } from "../store/eviction.ts";
import type { Backend, Scope } from "./scope.ts";

const INTERVAL_MILLISECONDS = 3_600_000;
const lastSwept = new WeakMap<Backend, number>();

/** A step of the upkeep. The cache's scope includes the snapshot, and the department will not take an earlier one again. */
export async function evictSuperseded(scope: Scope, { id }: Department): Promise<void> {
  for (const datasetId of await scope.ask(supersededSnapshots, id)) await scope.ask(evictEvaluations, datasetId, "all");
}

/** For every hospital, once an hour at most. */
export async function evictOlderEngines(backend: Backend): Promise<void> {
  const now = backend.clock().getTime();
  if (now < (lastSwept.get(backend) ?? Number.NEGATIVE_INFINITY) + INTERVAL_MILLISECONDS) return;
  lastSwept.set(backend, now);
  for (const { hospitalId, datasetId } of await datasetsWithOlderEngines(backend.store))
    await backend.store.forHospital(hospitalId, (tenant) => evictEvaluations(tenant, datasetId, "olderEngines"));
}
