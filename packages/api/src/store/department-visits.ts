/** A department's visits, one row each, so that feeding costs the same however many are stored. */
import type { StoredVisit } from "@edtwin/records/feeding";
import { CATEGORIES, emptyVisitTable, TIMESTAMPS, type VisitTable } from "@edtwin/sim";
import type { Tenant } from "./store.ts";

/** Of arrivals, in minutes since 1970. An end that is left out is open. */
export interface ArrivalSpan {
  readonly from?: number;
  readonly before?: number;
}

const FAR = 1e12;
const ROW_BYTES = 8 * TIMESTAMPS.length + 2 * CATEGORIES.length;
const BATCH_ROWS = 2000;

/** In the order that the import of a file gives. The rows come as one string of bytes, since there may be a million. */
export async function loadDepartmentVisits(
  { db, hospitalId }: Tenant,
  departmentId: string,
  { from = -FAR, before = FAR }: ArrivalSpan = {},
): Promise<VisitTable> {
  const [{ bytes }] = await db.$queryRaw<{ bytes: Uint8Array }[]>`
    select coalesce(string_agg(
      float8send(arrival) || float8send(coalesce(triage, 'NaN')) || float8send(coalesce(roomed, 'NaN'))
        || float8send(coalesce(doctor, 'NaN')) || float8send(coalesce(decision, 'NaN'))
        || float8send(coalesce(departure, 'NaN'))
        || int2send(acuity) || int2send(mode) || int2send(outcome) || int2send(area),
      ''::bytea order by arrival, acuity, mode, departure nulls first, doctor nulls first, triage nulls first, outcome,
        roomed nulls first, decision nulls first, area), ''::bytea) as bytes
    from "DepartmentVisit"
    where "departmentId" = ${departmentId}::uuid and "hospitalId" = ${hospitalId}::uuid
      and arrival >= ${from}::float8 and arrival < ${before}::float8`;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const visits = emptyVisitTable(bytes.length / ROW_BYTES);
  for (const [index, name] of TIMESTAMPS.entries()) {
    for (let row = 0; row < visits.length; row++) {
      const time = view.getFloat64(row * ROW_BYTES + 8 * index);
      if (!Number.isNaN(time)) visits[name][row] = time;
    }
  }
  for (const [index, name] of CATEGORIES.entries()) {
    for (let row = 0; row < visits.length; row++)
      visits[name][row] = view.getInt16(row * ROW_BYTES + 8 * TIMESTAMPS.length + 2 * index);
  }
  return visits;
}

/** Postgres takes neither U+0000 nor half a surrogate pair, and a message's label may hold either. */
function storable(json: string): string {
  return json.replace(/\\(?:\\|u0000|ud[89a-f][\da-f]{2})/g, (found) => (found === "\\\\" ? found : "?"));
}

/** Adds each row, or replaces the one with its key. */
export async function saveVisitRows(
  { db, hospitalId }: Tenant,
  departmentId: string,
  rows: readonly StoredVisit[],
): Promise<void> {
  for (let first = 0; first < rows.length; first += BATCH_ROWS) {
    // JSON writes NaN as null.
    const json = JSON.stringify(
      rows.slice(first, first + BATCH_ROWS).map(({ visit, ...row }) => ({ ...visit, ...row })),
    );
    await db.$executeRaw`
      insert into "DepartmentVisit" ("departmentId", "hospitalId", key, arrival, triage, roomed, doctor, decision,
        departure, acuity, mode, outcome, area, channels, history)
      select ${departmentId}::uuid, ${hospitalId}::uuid, key, arrival, triage, roomed, doctor, decision,
        departure, acuity, mode, outcome, area, channels, history
      from jsonb_populate_recordset(null::"DepartmentVisit", ${storable(json)}::jsonb)
      on conflict ("departmentId", key) do update set
        (arrival, triage, roomed, doctor, decision, departure, acuity, mode, outcome, area, channels, history, "updatedAt")
        = (excluded.arrival, excluded.triage, excluded.roomed, excluded.doctor, excluded.decision, excluded.departure,
          excluded.acuity, excluded.mode, excluded.outcome, excluded.area, excluded.channels, excluded.history, now())`;
  }
}

/** The first and the last arrival within the span. Undefined if there is none. */
export async function arrivalRange(
  { db, hospitalId }: Tenant,
  departmentId: string,
  { from = -FAR, before = FAR }: ArrivalSpan = {},
): Promise<{ first: number; last: number } | undefined> {
  const [{ first, last }] = await db.$queryRaw<{ first: number | null; last: number }[]>`
    select min(arrival) as first, max(arrival) as last from "DepartmentVisit"
    where "departmentId" = ${departmentId}::uuid and "hospitalId" = ${hospitalId}::uuid
      and arrival >= ${from}::float8 and arrival < ${before}::float8`;
  return first === null ? undefined : { first, last };
}
