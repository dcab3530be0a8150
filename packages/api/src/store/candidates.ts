import type { CandidateResult } from "@edtwin/twin";
import { readCalibrationSetup, readCandidates } from "@edtwin/twin";
import { asJson, isId, type Tenant } from "./store.ts";

export interface Candidate extends CandidateResult {
  readonly id: string;
  readonly runId: string;
  readonly rank: number;
}

/** The best first. */
export async function saveCandidates(
  { db, hospitalId }: Tenant,
  runId: string,
  candidates: readonly CandidateResult[],
): Promise<void> {
  await db.candidate.createMany({
    data: candidates.map((result, index) => ({ hospitalId, runId, rank: index + 1, result: asJson(result) })),
  });
}

export async function listCandidates({ db, hospitalId }: Tenant, runIds: readonly string[]): Promise<Candidate[]> {
  const runs = await db.run.findMany({
    where: { id: { in: [...runIds] }, hospitalId },
    select: { setup: true, candidates: { orderBy: { rank: "asc" } } },
  });
  return runs.flatMap(({ setup, candidates }) => {
    const results = readCandidates(
      candidates.map(({ result }) => result),
      () => readCalibrationSetup(setup),
    );
    return candidates.map(({ id, runId, rank }, index) => ({ ...results[index], id, runId, rank }));
  });
}

export async function findCandidate(tenant: Tenant, id: string): Promise<Candidate | undefined> {
  const { db, hospitalId } = tenant;
  const row = isId(id) && (await db.candidate.findFirst({ where: { id, hospitalId }, select: { runId: true } }));
  return row ? (await listCandidates(tenant, [row.runId])).find((candidate) => candidate.id === id) : undefined;
}

export async function setChosen({ db, hospitalId }: Tenant, { runId, rank }: Candidate): Promise<void> {
  await db.run.updateMany({ where: { id: runId, hospitalId }, data: { chosenRank: rank } });
}
