/** Counts over all hospitals, for the operator. They hold ids and numbers, and nothing that a hospital has named or fed. */
import type { Store } from "./store.ts";

export interface Backlog {
  readonly evaluations: number;
  readonly imports: number;
  readonly webhooks: number;
  readonly upkeep: number;
}

export interface Counts {
  readonly backlog: Backlog;
  readonly runs: readonly { kind: string; status: string; count: number }[];
  readonly usage: readonly { hospital: string; evaluations: number; cacheHits: number; seconds: number }[];
  readonly feeds: readonly { hospital: string; department: string; ageSeconds: number }[];
  readonly databaseBytes: number;
}

export async function countAll({ system }: Store): Promise<Counts> {
  const [{ databaseBytes, ...backlog }] = await system.$queryRaw<(Backlog & { databaseBytes: number })[]>`
    select
      (select count(distinct e.id) from "Run" r join "RunRequest" q on q."runId" = r.id
        join "Evaluation" e on e.id = q."evaluationId" where r.status = 'RUNNING' and e.outcome is null)::int as evaluations,
      (select count(*) from "Import" where "datasetId" is null and error is null and feed is null)::int as imports,
      (select count(*) from "WebhookDelivery" where status = 'PENDING')::int as webhooks,
      (select count(*) from "Department" where "upkeepDueAt" < now())::int as upkeep,
      pg_database_size(current_database())::float8 as "databaseBytes"`;
  const runs = await system.$queryRaw<Counts["runs"]>`
    select kind::text, status::text, count(r.id)::int
    from unnest(enum_range(null::"RunKind")) kind cross join unnest(enum_range(null::"RunStatus")) status
    left join "Run" r using (kind, status) group by kind, status`;
  // A run under way has simulated more than it has taken, so its hits are known only when it has finished.
  const usage = await system.$queryRaw<Counts["usage"]>`
    select h.id::text as hospital, coalesce(sum(l."simulatedTrials" + l."simulatedChecks"), 0)::float8 as evaluations,
      coalesce(sum(greatest(l.answered - l."simulatedTrials" - l."simulatedChecks", 0))
        filter (where r.id is null or r.status = 'FINISHED'), 0)::float8 as "cacheHits",
      coalesce(sum(l."computeSeconds"), 0) as seconds
    from "Hospital" h left join "LedgerEntry" l on l."hospitalId" = h.id left join "Run" r on r.id = l.id group by h.id`;
  const feeds = await system.$queryRaw<Counts["feeds"]>`
    select "hospitalId"::text as hospital, id::text as department, extract(epoch from now() - "lastFedAt")::float8 as "ageSeconds"
    from "Department" where "lastFedAt" is not null`;
  return { backlog, runs, usage, feeds, databaseBytes };
}
