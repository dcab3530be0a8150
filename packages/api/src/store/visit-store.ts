/** A department's rows, as feeding reads and writes them. Every query here is held to a few rows by an index. */
import { createHmac } from "node:crypto";
import type { StoredVisit, VisitHistory, VisitStore } from "@edtwin/records/feeding";
import { CATEGORIES, TIMESTAMPS, type Visit } from "@edtwin/sim";
import { Prisma } from "../generated/prisma/client.ts";
import { saveVisitRows } from "./department-visits.ts";
import { asJson, type Tenant } from "./store.ts";

/** 128 bits of the hash. */
const KEY_BYTES = 16;
const STRAY_DAYS = 30;

type Row = Record<keyof Visit, number | null> & { key: string; channels: number; history: VisitHistory };

function fromRow(row: Row): StoredVisit {
  const visit = Object.fromEntries([...TIMESTAMPS, ...CATEGORIES].map((name) => [name, row[name] ?? Number.NaN]));
  return { key: row.key, visit: visit as Visit, channels: row.channels, history: row.history };
}

/** One feed of a department is applied at a time. Take this before `lockDepartment`. */
export async function lockFeed({ db, hospitalId }: Tenant, departmentId: string): Promise<void> {
  await db.$executeRaw`select pg_advisory_xact_lock(hashtextextended(${hospitalId + departmentId}, 18))`;
}

export function visitStore(tenant: Tenant, departmentId: string, idSecret: Uint8Array): VisitStore {
  const { db, hospitalId } = tenant;
  const own = Prisma.sql`"departmentId" = ${departmentId}::uuid and "hospitalId" = ${hospitalId}::uuid`;
  const columns = Prisma.raw([...TIMESTAMPS, ...CATEGORIES, "key", "channels", "history"].join());
  const select = async (query: Prisma.Sql): Promise<StoredVisit[]> => (await db.$queryRaw<Row[]>(query)).map(fromRow);
  return {
    keyOf: (text) => createHmac("sha256", idSecret).update(text).digest().toString("base64url", 0, KEY_BYTES),
    // OFFSET 0 keeps each lookup on the primary key, also while the planner knows nothing of a department that is filling.
    load: (keys) =>
      select(Prisma.sql`select found.* from unnest(${keys}::text[]) wanted, lateral (
        select ${columns} from "DepartmentVisit" where ${own} and key = wanted offset 0) found`),
    loadArrivals: (from, before) =>
      select(Prisma.sql`select ${columns} from "DepartmentVisit"
        where ${own} and arrival >= ${from}::float8 and arrival < ${before}::float8`),
    loadAnonymous: (minutes) =>
      select(Prisma.sql`select found.* from unnest(${minutes}::int[]) wanted, lateral (
        select ${columns} from "DepartmentVisit"
        where ${own} and channels = 1 and arrival >= wanted::float8 and arrival < (wanted + 1)::float8 offset 0) found`),
    async messageKeys(count) {
      const rows = await db.$queryRaw<{ key: string }[]>`select key from "DepartmentVisit"
        where ${own} and channels >= 8 and arrival is not null order by arrival desc limit ${count}`;
      return rows.map(({ key }) => key);
    },
    save: (rows) => saveVisitRows(tenant, departmentId, rows),
    async remove(keys) {
      await db.$executeRaw`delete from "DepartmentVisit" where ${own} and key = any(${keys}::text[])`;
    },
    async loadState(name) {
      const row = await db.feedState.findFirst({ where: { hospitalId, departmentId, name } });
      return row?.content as object | undefined;
    },
    async saveState(name, state) {
      const content = asJson(state);
      const { count } = await db.feedState.updateMany({ where: { hospitalId, departmentId, name }, data: { content } });
      if (count === 0) await db.feedState.createMany({ data: { hospitalId, departmentId, name, content } });
    },
  };
}

/** A hospital's feed also tells of its other stays. They are kept for a while, in case their emergency visit comes late. */
export async function removeOldStrays({ db, hospitalId }: Tenant, departmentId: string): Promise<void> {
  await db.$executeRaw`delete from "DepartmentVisit" where "departmentId" = ${departmentId}::uuid and key in (
    select key from "DepartmentVisit"
    where "departmentId" = ${departmentId}::uuid and "hospitalId" = ${hospitalId}::uuid
      and channels >= 32 and "updatedAt" < ${new Date(Date.now() - STRAY_DAYS * 86_400_000)}
    for update skip locked)`;
}

export function listFeedStates({ db, hospitalId }: Tenant, departmentId: string): Promise<object[]> {
  return db.feedState.findMany({ where: { hospitalId, departmentId }, select: { name: true, content: true } });
}
