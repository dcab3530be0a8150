import {
  CALIBRATION_KINDS,
  type CalibrationProgress,
  type CalibrationSetup,
  type RunSetup,
  readCalibrationProgress,
  readCalibrationSetup,
  readSetup,
  type StatedFacts,
} from "@edtwin/twin";
import { LRUCache } from "lru-cache";
import type { RunRef } from "../evaluation/executor.ts";
import type { LedgerEntry, Run as RunRow, RunStatus } from "../generated/prisma/client.ts";
import { adoptPending } from "./lineage.ts";
import { asJson, isId, isSet, type PageRequest, pageQuery, type Store, type Tenant } from "./store.ts";
import { queueEvent } from "./webhook-events.ts";

/** What every kind of run has. */
export type RunRecord = Omit<RunRow, "setup" | "state" | "progress"> & { readonly ledger: LedgerEntry };

/** A calibration. */
export type Run = Omit<RunRecord, "facts"> & {
  readonly setup: CalibrationSetup;
  readonly progress: CalibrationProgress;
  readonly facts: StatedFacts;
};

/** The state is large, and only the coordinator reads it. */
export const RUN_SHAPE = { omit: { state: true }, include: { ledger: true } } as const;

const CALIBRATIONS = { kind: { in: [...CALIBRATION_KINDS] } };

/**
 * Those of running runs, by hospital and run. Reading one again was most of the cost of watching a run. A finished run's
 * is not kept, since an import can bring that run back with other bundles.
 */
const runningSetups = new LRUCache<string, CalibrationSetup>({ max: 50 });

function fromRow(row: RunRecord & Pick<RunRow, "progress">, setup: CalibrationSetup): Run {
  return {
    ...row,
    facts: (row.facts ?? {}) as StatedFacts,
    setup,
    progress: readCalibrationProgress(row.progress),
  };
}

export interface RunOrigin {
  readonly datasetId: string;
  readonly idempotencyKey?: string;
  readonly requestHash: string;
}

export interface NewRun extends RunOrigin {
  readonly modelVersionId: string;
  readonly parentId?: string;
  readonly facts?: StatedFacts;
}

export async function createRun(
  { db, hospitalId }: Tenant,
  run: NewRun & { engineVersion: number; setup: RunSetup; state: object; progress: object },
  billing: { cap?: number; currency: string },
): Promise<{ id: string }> {
  const { setup, facts, state, progress } = run;
  const { id } = await db.ledgerEntry.create({ data: { hospitalId, ...billing } });
  const data = {
    ...run,
    id,
    hospitalId,
    kind: setup.kind,
    setup: asJson(setup),
    facts: facts && asJson(facts),
    state: asJson(state),
    progress: asJson(progress),
  };
  return db.run.create({ data, select: { id: true } });
}

/** Only calibrations. */
export async function findRun({ db, hospitalId }: Tenant, id: string): Promise<Run | undefined> {
  const key = `${hospitalId} ${id}`;
  const known = runningSetups.get(key);
  const shape = { ...RUN_SHAPE, omit: { ...RUN_SHAPE.omit, setup: known !== undefined } };
  const row = isId(id) && (await db.run.findFirst({ where: { id, hospitalId, ...CALIBRATIONS }, ...shape }));
  if (!row) return undefined;
  const setup = known ?? readCalibrationSetup(row.setup);
  if (row.status === "RUNNING") runningSetups.set(key, setup);
  else runningSetups.delete(key);
  return fromRow(row, setup);
}

export async function findRunByKey(
  { db, hospitalId }: Tenant,
  idempotencyKey: string,
): Promise<{ id: string; requestHash: string } | undefined> {
  return (
    (await db.run.findFirst({ where: { idempotencyKey, hospitalId }, select: { id: true, requestHash: true } })) ??
    undefined
  );
}

/** Of a calibration or a study. */
export async function loadSetup({ db, hospitalId }: Tenant, id: string): Promise<RunSetup> {
  const { kind, setup } = await db.run.findFirstOrThrow({
    where: { id, hospitalId },
    select: { kind: true, setup: true },
  });
  return readSetup(kind, setup);
}

export interface RunFilter {
  readonly status?: RunStatus[] | null;
  readonly datasetId?: string | null;
  readonly departmentId?: string | null;
  readonly hasDepartment?: boolean | null;
  readonly modelId?: string | null;
}

export async function listRuns({ db, hospitalId }: Tenant, page: PageRequest<RunFilter>): Promise<Run[]> {
  const { status, datasetId, departmentId, hasDepartment, modelId } = page.filter ?? {};
  const idIs = (id?: string | null): { in: string[] } | undefined =>
    typeof id === "string" ? { in: [id].filter(isId) } : undefined;
  const where = {
    hospitalId,
    ...CALIBRATIONS,
    status: status ? { in: status } : undefined,
    datasetId: idIs(datasetId),
    dataset: { AND: [{ departmentId: idIs(departmentId) }, { departmentId: isSet(hasDepartment) }] },
    modelVersionId: idIs(modelId),
  };
  const rows = await db.run.findMany({ ...pageQuery(page, where), ...RUN_SHAPE });
  return rows.map((row) => fromRow(row, readCalibrationSetup(row.setup)));
}

export function countRunning({ db, hospitalId }: Tenant): Promise<number> {
  return db.run.count({ where: { hospitalId, status: "RUNNING" } });
}

/** Runs on one dataset can share evaluations, so they take turns, until the transaction ends. */
export async function lockRun({ db, hospitalId }: Tenant, runId: string): Promise<boolean> {
  const locked = await db.$queryRaw<unknown[]>`
    select pg_advisory_xact_lock(hashtextextended("datasetId"::text, 0))::text
    from "Run" where id = ${runId}::uuid and "hospitalId" = ${hospitalId}::uuid`;
  return locked.length > 0;
}

export async function setRunName({ db, hospitalId }: Tenant, id: string, name: string): Promise<void> {
  await db.run.updateMany({ where: { id, hospitalId }, data: { name } });
}

/** Whether a department answers its questions with this calibration. */
export async function isInUse({ db, hospitalId }: Tenant, id: string): Promise<boolean> {
  return (await db.department.count({ where: { currentRunId: id, hospitalId } })) > 0;
}

/** The caller holds the run's lock. Its candidates, requests and studies follow by their foreign keys. */
export async function removeRun({ db, hospitalId }: Tenant, id: string): Promise<void> {
  await db.run.deleteMany({ where: { id, hospitalId } });
}

type SavedState = Pick<RunRow, "status" | "engineVersion"> & { readonly state: unknown };

export async function loadState({ db }: Tenant, runId: string): Promise<SavedState> {
  const [saved] = await db.$queryRaw<SavedState[]>`
    select status::text, "engineVersion", state from "Run" where id = ${runId}::uuid`;
  return saved;
}

export interface Usage {
  readonly trials: number;
  readonly checks: number;
  readonly patients: number;
  readonly seconds: number;
  readonly cost: number;
}

/**
 * `moved` is left out when the state machine stands where it stood. A crash of the database may lose the latest steps, which
 * are simply made again, so their commits do not wait for the disk.
 */
export async function saveStep(
  { db }: Tenant,
  runId: string,
  usage: Usage,
  moved?: { state: object; progress: object; answered: number },
): Promise<void> {
  const [state, progress] = [moved?.state, moved?.progress].map((value) => (value ? JSON.stringify(value) : null));
  const answered = moved?.answered ?? null;
  await db.$executeRaw`
    with entered as (
      update "LedgerEntry" set answered = coalesce(${answered}::int, answered),
        "simulatedTrials" = "simulatedTrials" + ${usage.trials}, "simulatedChecks" = "simulatedChecks" + ${usage.checks},
        "simulatedPatients" = "simulatedPatients" + ${usage.patients}, "computeSeconds" = "computeSeconds" + ${usage.seconds},
        cost = least(cap, cost + ${usage.cost})
      where id = ${runId}::uuid
    )
    update "Run" set state = coalesce(${state}::json, state), progress = coalesce(${progress}::json, progress), "steppedAt" = now(),
      "failedSteps" = 0
    where id = ${runId}::uuid returning set_config('synchronous_commit', 'off', true)`;
}

export async function setEngineVersion({ db }: Tenant, runId: string, engineVersion: number): Promise<void> {
  await db.run.updateMany({ where: { id: runId }, data: { engineVersion } });
}

/** Returns how many steps in a row have now failed. */
export async function countFailedStep({ db }: Tenant, runId: string): Promise<number> {
  const [run] = await db.$queryRaw<{ failedSteps: number }[]>`
    update "Run" set "failedSteps" = "failedSteps" + 1 where id = ${runId}::uuid returning "failedSteps"`;
  return run?.failedSteps ?? 0;
}

export async function datasetIdOfRun({ db, hospitalId }: Tenant, id: string): Promise<string | undefined> {
  return (await db.run.findFirst({ where: { id, hospitalId }, select: { datasetId: true } }))?.datasetId;
}

async function announce(tenant: Tenant, type: "run.finished" | "run.failed", runId: string): Promise<void> {
  const select = { kind: true, datasetId: true, parentId: true } as const;
  const run = await tenant.db.run.findUniqueOrThrow({ where: { id: runId }, select });
  await queueEvent(tenant, { type, data: { runId, ...run } });
}

export async function finishRun(tenant: Tenant, runId: string): Promise<void> {
  const { db } = tenant;
  await db.$executeRaw`set local synchronous_commit to default`;
  await db.run.updateMany({ where: { id: runId }, data: { status: "FINISHED", finishedAt: new Date() } });
  await adoptPending(tenant, runId);
  await announce(tenant, "run.finished", runId);
}

/** Makes the run the department's current calibration: now if it has finished, and otherwise when it does. */
export async function adoptCalibration(tenant: Tenant, departmentId: string, runId: string): Promise<void> {
  const { db, hospitalId } = tenant;
  if (!(await lockRun(tenant, runId))) return;
  await db.department.updateMany({ where: { id: departmentId, hospitalId }, data: { pendingRunId: runId } });
  if ((await db.run.count({ where: { id: runId, status: "FINISHED" } })) > 0) await adoptPending(tenant, runId);
}

/** Does nothing unless the run's status is among `from`. */
export async function changeStatus(
  tenant: Tenant,
  runId: string,
  from: RunStatus[],
  status: RunStatus,
  failure?: { message: string; isInput: boolean },
): Promise<void> {
  const { db, hospitalId } = tenant;
  await db.$executeRaw`set local synchronous_commit to default`;
  const { count } = await db.run.updateMany({
    where: { id: runId, hospitalId, status: { in: from } },
    data: { status, error: failure?.message ?? null, errorIsInput: failure?.isInput ?? false, failedSteps: 0 },
  });
  if (count > 0 && status === "FAILED") await announce(tenant, "run.failed", runId);
}

/** Running runs, of every hospital, that no process has stepped for a while. */
export function neglectedRuns({ system }: Store, seconds: number): Promise<RunRef[]> {
  return system.$queryRaw`
    select "hospitalId"::text, id::text as "runId" from "Run"
    where status = 'RUNNING' and "steppedAt" < now() - make_interval(secs => ${seconds})`;
}
