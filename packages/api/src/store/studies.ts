/** Studies lie in the table of runs, each with the calibration that it asks about as its parent. */

import type { ComparisonFindings, ComparisonSetup, RosterFindings, RosterSetup, StudyProgress } from "@edtwin/twin";
import { readComparisonProgress, readRosterProgress, readStudySetup, STUDY_KINDS } from "@edtwin/twin";
import { RUN_SHAPE, type RunRecord } from "./runs.ts";
import { isId, type PageRequest, pageQuery, type Tenant } from "./store.ts";

export type Study = RunRecord &
  (
    | {
        readonly kind: "COMPARISON";
        readonly setup: ComparisonSetup;
        readonly progress: StudyProgress<ComparisonFindings>;
      }
    | { readonly kind: "ROSTER_SEARCH"; readonly setup: RosterSetup; readonly progress: StudyProgress<RosterFindings> }
  );

const STUDIES = { kind: { in: [...STUDY_KINDS] } };

function fromRow(row: RunRecord & { setup: unknown; progress: unknown }): Study {
  const setup = readStudySetup(row.setup);
  return setup.kind === "COMPARISON"
    ? { ...row, kind: setup.kind, setup, progress: readComparisonProgress(row.progress) }
    : { ...row, kind: setup.kind, setup, progress: readRosterProgress(row.progress) };
}

export async function findStudy({ db, hospitalId }: Tenant, id: string): Promise<Study | undefined> {
  const row = isId(id) && (await db.run.findFirst({ where: { id, hospitalId, ...STUDIES }, ...RUN_SHAPE }));
  return row ? fromRow(row) : undefined;
}

export async function listStudies(
  { db, hospitalId }: Tenant,
  page: PageRequest<{ runId?: string | null; departmentId?: string | null }>,
): Promise<Study[]> {
  const { runId, departmentId } = page.filter ?? {};
  const parentId = typeof runId === "string" ? { in: [runId].filter(isId) } : undefined;
  const dataset = typeof departmentId === "string" ? { departmentId: { in: [departmentId].filter(isId) } } : undefined;
  const where = { hospitalId, parentId, dataset, ...STUDIES };
  return (await db.run.findMany({ ...pageQuery(page, where), ...RUN_SHAPE })).map(fromRow);
}
