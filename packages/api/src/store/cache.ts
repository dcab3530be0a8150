/** The table of evaluations, keyed by distance. Its callers hold the lock of the run's dataset. */

import { distance, type Point } from "@edtwin/optimizer";
import { ENGINE_VERSION } from "@edtwin/sim";
import type { Wanted } from "@edtwin/twin";
import type { Evaluated, Job } from "../evaluation/executor.ts";
import { sha256 } from "../hash.ts";
import type { Store, Tenant } from "./store.ts";

export type Lookup = Omit<Wanted, "isTrial" | "patients">;

/** Coordinates have nine digits, so only equal points are closer than this. */
const SAME_POINT = 1e-11;

const cubeOf = (point: Point): string => `(${point.join(",")})`;

/** For each lookup, the earliest entry within its radius, finished or not. */
export async function findEarliest(
  { db }: Tenant,
  lookups: readonly Pick<Lookup, "scope" | "point" | "radius">[],
): Promise<(string | null)[]> {
  const reaches = lookups.map(({ radius, point }) => Math.max(SAME_POINT, radius * Math.sqrt(point.length)));
  const rows = await db.$queryRaw<{ id: string | null }[]>`
    select earliest_evaluation(wanted.scope, wanted.point::cube, wanted.reach)::text as id
    from unnest(${lookups.map(({ scope }) => scope)}::text[], ${lookups.map(({ point }) => cubeOf(point))}::text[], ${reaches.map(String)}::float8[])
      with ordinality as wanted(scope, point, reach, position)
    order by position`;
  return rows.map(({ id }) => id);
}

/** Answers each request with an entry of the cache, as if they came one by one, and adds entries for those that miss. */
export async function attachEvaluations(tenant: Tenant, runId: string, wanted: readonly Lookup[]): Promise<void> {
  if (wanted.length === 0) return;
  const lookups = wanted.map((lookup) => ({
    ...lookup,
    scope: sha256(JSON.stringify([ENGINE_VERSION, lookup.scope])).slice(0, 32),
    request: { ...lookup.request, engineVersion: ENGINE_VERSION },
  }));
  const found = await findEarliest(tenant, lookups);
  const misses: Lookup[] = [];
  const links = lookups.map((lookup, index) => {
    if (found[index]) return { requestId: lookup.requestId, id: found[index] };
    const reach = Math.max(SAME_POINT, lookup.radius);
    const earlier = misses.findIndex(
      ({ scope, point }) => scope === lookup.scope && distance(point, lookup.point) < reach,
    );
    return { requestId: lookup.requestId, miss: earlier >= 0 ? earlier : misses.push(lookup) - 1 };
  });
  const entries = misses.map(({ scope, point, bundle, request }, miss) => ({
    miss,
    scope,
    point: cubeOf(point),
    bundle,
    request,
  }));
  await tenant.db.$executeRaw`
    with entry as materialized (
      select nextval('"Evaluation_id_seq"') as id, *
      from json_to_recordset(${JSON.stringify(entries)}::json) as e(miss int, scope text, point text, bundle text, request json)
    ), added as (
      insert into "Evaluation" (id, "hospitalId", "bundleHash", scope, location, request)
      select id, ${tenant.hospitalId}::uuid, bundle, scope, point::cube, request from entry
    )
    insert into "RunRequest" ("runId", "requestId", "hospitalId", "evaluationId")
    select ${runId}::uuid, link."requestId", ${tenant.hospitalId}::uuid, coalesce(link.id, entry.id)
    from json_to_recordset(${JSON.stringify(links)}::json) as link("requestId" int, id bigint, miss int)
    left join entry using (miss)`;
}

/** Returns the ids that had no outcome before: a result that comes twice counts once. */
export async function recordEvaluations(
  { db, hospitalId }: Tenant,
  results: readonly (Evaluated & { id: string })[],
): Promise<Set<string>> {
  if (results.length === 0) return new Set();
  const rows = await db.$queryRaw<{ id: string }[]>`
    update "Evaluation" e set outcome = result.outcome, detail = result.detail, "leaseUntil" = null
    from json_to_recordset(${JSON.stringify(results)}::json) as result(id bigint, outcome json, detail json)
    where e.id = result.id and e."hospitalId" = ${hospitalId}::uuid and e.outcome is null
    returning e.id::text as id`;
  return new Set(rows.map(({ id }) => id));
}

/** The outcomes that are there for a run's requests from `firstId` on. */
export function finishedRequests(
  { db }: Tenant,
  runId: string,
  firstId: number,
): Promise<{ id: number; outcome: unknown }[]> {
  return db.$queryRaw`
    select r."requestId" as id, e.outcome from "RunRequest" r join "Evaluation" e on e.id = r."evaluationId"
    where r."runId" = ${runId}::uuid and r."requestId" >= ${firstId} and e.outcome is not null`;
}

/** The stored details behind these requests of a run. */
export async function detailsOf({ db }: Tenant, runId: string, requestIds: number[]): Promise<Map<number, unknown>> {
  const rows = await db.runRequest.findMany({
    where: { runId, requestId: { in: requestIds } },
    select: { requestId: true, evaluation: { select: { detail: true } } },
  });
  return new Map(rows.map(({ requestId, evaluation }) => [requestId, evaluation.detail]));
}

/** Frees a run's request ids from `firstId` on. */
export async function detachEvaluations({ db }: Tenant, runId: string, firstId: number): Promise<void> {
  await db.runRequest.deleteMany({ where: { runId, requestId: { gte: firstId } } });
}

export type Leased = Pick<Job, "id" | "bundle" | "request"> & { readonly requestId: number; readonly attempts: number };

/**
 * Takes on the evaluations that a run awaits and that nobody is working on: the new ones, and those that are overdue.
 * Each attempt gets half as long again as the one before.
 */
export function leaseOverdue({ db }: Tenant, runId: string, firstId: number, seconds: number): Promise<Leased[]> {
  return db.$queryRaw`
    with awaited as (
      select "evaluationId", min("requestId") as "requestId", max(attempts) as attempts from "RunRequest"
      where "runId" = ${runId}::uuid and "requestId" >= ${firstId} group by "evaluationId"
    ), leased as (
      update "Evaluation" e
      set "leaseUntil" = clock_timestamp() + make_interval(secs => ${seconds}::float8 * power(1.5, r.attempts)::float8)
      from awaited r
      where e.id = r."evaluationId" and e.outcome is null and (e."leaseUntil" is null or e."leaseUntil" < clock_timestamp())
      returning e.id::text as id, e."bundleHash" as bundle, e.request, r.attempts + 1 as attempts, r."requestId"
    ), counted as (
      update "RunRequest" r set attempts = leased.attempts from leased
      where r."runId" = ${runId}::uuid and r."requestId" = leased."requestId"
    )
    select * from leased order by "requestId"`;
}

/** Lets the next step of any run take on these evaluations at once. */
export async function releaseLeases({ db }: Tenant, ids: readonly string[]): Promise<void> {
  if (ids.length === 0) return;
  await db.$executeRaw`update "Evaluation" set "leaseUntil" = null where id = any(${ids}::bigint[])`;
}

/** Forgets who worked on a run's unfinished evaluations, and how often they failed. */
export async function resetLeases({ db }: Tenant, runId: string): Promise<void> {
  await db.$executeRaw`
    with released as (
      update "Evaluation" e set "leaseUntil" = null from "RunRequest" r
      where r."runId" = ${runId}::uuid and e.id = r."evaluationId" and e.outcome is null
      returning e.id
    )
    update "RunRequest" set attempts = 0 where "runId" = ${runId}::uuid and "evaluationId" in (select id from released)`;
}

export async function renewLeases({ system }: Store, ids: readonly string[], seconds: number): Promise<void> {
  if (ids.length === 0) return;
  await system.$executeRaw`
    update "Evaluation" set "leaseUntil" = clock_timestamp() + make_interval(secs => ${seconds})
    where id in (select id from "Evaluation" where id = any(${ids}::bigint[]) and outcome is null for update skip locked)`;
}
