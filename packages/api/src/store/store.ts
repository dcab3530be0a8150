import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { type Prisma, PrismaClient } from "../generated/prisma/client.ts";

/** A transaction on behalf of one hospital. Every verb of the store that touches a hospital's rows takes one. */
export interface Tenant {
  readonly db: Prisma.TransactionClient;
  readonly hospitalId: string;
}

export interface PageRequest<Filter = object> {
  readonly first: number;
  readonly after?: string | null;
  readonly filter?: (Filter & { readonly createdFrom?: Date | null; readonly createdBefore?: Date | null }) | null;
}

export function poolSettings(url: string): pg.PoolConfig {
  return {
    connectionString: url,
    connectionTimeoutMillis: 60_000,
    // Prisma's adapter sends times without an offset and ignores the one that comes back, so it is right only in UTC.
    onConnect: (client) => client.query("set time zone 'UTC'"),
  };
}

export class Store {
  /** It is not held to one hospital. Only for keys, the operator, and the runs that need attention. */
  readonly system: PrismaClient;

  /** Unless it is given a pool, it makes one, and ends that when it is closed. */
  constructor(
    readonly url: string,
    pool: pg.Pool | pg.PoolConfig = poolSettings(url),
  ) {
    this.system = new PrismaClient({
      adapter: new PrismaPg(pool, { onPoolError: () => {}, onConnectionError: () => {} }),
    });
  }

  /** The verbs filter by hospital, and Postgres does so again: the transaction takes a role that row-level security binds. */
  forHospital<Value>(hospitalId: string, work: (tenant: Tenant) => Promise<Value>): Promise<Value> {
    const bound = async (db: Prisma.TransactionClient): Promise<Value> => {
      await db.$executeRaw`select set_config('role', 'edtwin_hospital', true), set_config('edtwin.hospital', ${hospitalId}, true)`;
      return work({ db, hospitalId });
    };
    return this.system.$transaction(bound, { maxWait: 60_000, timeout: 600_000 });
  }

  async isReady(): Promise<boolean> {
    return this.system.$executeRaw`select 1`.then(
      () => true,
      () => false,
    );
  }

  close(): Promise<void> {
    return this.system.$disconnect();
  }
}

export function isId(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}

/** Ids rise with time, so the newest come first and an id is a cursor. One row more than asked tells if there are more. */
export function pageQuery<Where extends object>({ after, first, filter }: PageRequest, where: Where) {
  const createdAt = { gte: filter?.createdFrom ?? undefined, lt: filter?.createdBefore ?? undefined };
  return {
    where: { ...where, createdAt, id: after ? { lt: after } : undefined },
    orderBy: { id: "desc" },
    take: first + 1,
  } as const;
}

export interface NameFilter {
  readonly nameContains?: string | null;
}

/** The text is matched as it is: Postgres would take `%` and `_` for wildcards. */
export function nameFilter({ filter }: PageRequest<NameFilter>): { contains?: string; mode: "insensitive" } {
  return { contains: filter?.nameContains?.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" };
}

/** Our own types are plain data, but Prisma's type for JSON cannot see that of an interface. */
export function asJson(value: object): Prisma.InputJsonValue {
  return value as Prisma.InputJsonValue;
}

/** The condition that a column is, or is not, filled in. Without `wanted` there is none. */
export function isSet(wanted?: boolean | null): { not: null } | null | undefined {
  if (typeof wanted !== "boolean") return undefined;
  return wanted ? { not: null } : null;
}
