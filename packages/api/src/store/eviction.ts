/** Deletes the cached evaluations that nothing will ask for again. Bundles stay, since downloads are simulated from them. */
import { ENGINE_VERSION } from "@edtwin/sim";
import { CALIBRATION_KINDS, STUDY_KINDS } from "@edtwin/twin";
import type { Store, Tenant } from "./store.ts";

/** When one of these finishes, it has copied all that it shows. Any other run keeps its evaluations. */
export const SELF_CONTAINED: readonly string[] = [...CALIBRATION_KINDS, ...STUDY_KINDS];

/** Of the dataset's evaluations: all, or those of older engines. It waits for the step of any run on the dataset. */
export async function evictEvaluations(
  { db, hospitalId }: Tenant,
  datasetId: string,
  which: "all" | "olderEngines",
): Promise<number> {
  await db.$executeRaw`select pg_advisory_xact_lock(hashtextextended(${datasetId}, 0))`;
  return db.$executeRaw`
    delete from "Evaluation" e using "Bundle" b
    where b.hash = e."bundleHash" and b."datasetId" = ${datasetId}::uuid and e."hospitalId" = ${hospitalId}::uuid
      and (${which === "all"} or (e.request->>'engineVersion')::int < ${ENGINE_VERSION})
      and not exists (
        select from "RunRequest" q join "Run" r on r.id = q."runId"
        where q."evaluationId" = e.id and (r.status <> 'FINISHED' or r.kind::text <> all(${SELF_CONTAINED}::text[])))`;
}

/** A department's snapshots that have evaluations, but for its newest and that of its current calibration. */
export async function supersededSnapshots({ db, hospitalId }: Tenant, departmentId: string): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    select s.id::text from "Dataset" s join "Department" d on d.id = s."departmentId"
    where d.id = ${departmentId}::uuid and d."hospitalId" = ${hospitalId}::uuid
      and exists (select from "Dataset" newer where newer."departmentId" = d.id and newer.id > s.id)
      and not exists (select from "Run" r where r.id = d."currentRunId" and r."datasetId" = s.id)
      and exists (select from "Bundle" b join "Evaluation" e on e."bundleHash" = b.hash where b."datasetId" = s.id)`;
  return rows.map(({ id }) => id);
}

/** Of every hospital. The ids rise with time, so the first evaluation of each bundle tells. */
export function datasetsWithOlderEngines({ system }: Store): Promise<{ hospitalId: string; datasetId: string }[]> {
  return system.$queryRaw`
    select distinct b."hospitalId"::text, b."datasetId"::text
    from (select min(id) as id from "Evaluation" group by "bundleHash") first
    join "Evaluation" e using (id) join "Bundle" b on b.hash = e."bundleHash"
    where (e.request->>'engineVersion')::int < ${ENGINE_VERSION}`;
}
