/** Applies prisma/migrations as `prisma migrate deploy` would, without Prisma's native engine. */
import { randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { SetupError } from "../errors.ts";
import { sha256 } from "../hash.ts";
import { packagePath } from "../package-root.ts";

/** The number that Prisma's own migrator locks, so that the two exclude each other. */
const MIGRATION_LOCK = 72_707_369;
const ANSWER_MILLISECONDS = 15_000;
const RETRY_MILLISECONDS = 1000;

const CREATE_HISTORY = `
  create table if not exists _prisma_migrations (
    id varchar(36) primary key,
    checksum varchar(64) not null,
    finished_at timestamptz,
    migration_name varchar(255) not null,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz not null default now(),
    applied_steps_count integer not null default 0
  )`;

interface Migration {
  readonly name: string;
  readonly sql: string;
}

/** `waitSeconds` is for a database that is still being set up. It may take a connection before it can answer. */
export async function connect(url: string, waitSeconds = 0): Promise<pg.Client> {
  for (const deadline = Date.now() + 1000 * waitSeconds; ; await sleep(RETRY_MILLISECONDS)) {
    let client: pg.Client | undefined;
    try {
      client = new pg.Client({ connectionString: url, connectionTimeoutMillis: ANSWER_MILLISECONDS });
      await client.on("error", () => {}).connect();
      await client.query({ text: "select", query_timeout: ANSWER_MILLISECONDS } as pg.QueryConfig);
      return client;
    } catch (error) {
      void client?.end().catch(() => {});
      const { message, code } = error as NodeJS.ErrnoException;
      if (Date.now() >= deadline)
        throw new SetupError(`The database cannot be reached (${message || code}). Check DATABASE_URL.`);
    }
  }
}

const ownFolder = (): string => packagePath("prisma", "migrations");

/** In the order in which they are applied. */
export async function migrationNames(folder: string = ownFolder()): Promise<string[]> {
  return (await readdir(folder)).filter((name) => /^\d/.test(name)).sort();
}

export async function migrationText(name: string, folder: string = ownFolder()): Promise<string> {
  return (await readFile(join(folder, name, "migration.sql"), "utf8")).replaceAll("\r\n", "\n");
}

/** Those that the database lacks. Throws if it has one that this edtwin does not. */
export async function pendingMigrations(client: pg.Client, folder?: string): Promise<Migration[]> {
  const { rows } = await client.query("select to_regclass('_prisma_migrations') as history");
  const history = rows[0].history
    ? await client.query<{ migration_name: string; checksum: string }>(
        "select migration_name, checksum from _prisma_migrations where finished_at is not null and rolled_back_at is null",
      )
    : undefined;
  const applied = new Map(history?.rows.map((row) => [row.migration_name, row.checksum]));
  const names = await migrationNames(folder);
  const unknown = [...applied.keys()].find((name) => !names.includes(name));
  if (unknown)
    throw new SetupError(`The database was written by a later edtwin (migration ${unknown}). Upgrade edtwin.`);
  const pending: Migration[] = [];
  for (const name of names) {
    // Git may have changed the line ends, in this copy or in the one that applied it. Prisma accepts both too.
    const sql = await migrationText(name, folder);
    const checksum = applied.get(name);
    if (checksum === undefined) pending.push({ name, sql });
    else if (![sha256(sql), sha256(sql.replaceAll("\n", "\r\n"))].includes(checksum))
      throw new SetupError(`The migration ${name} has changed since it was applied.`);
  }
  return pending;
}

/** Safe to call from several processes at once. Each migration is applied whole or not at all. */
export async function migrate(url: string, folder?: string): Promise<void> {
  const client = await connect(url);
  try {
    await client.query("select pg_advisory_lock($1)", [MIGRATION_LOCK]);
    await client.query(CREATE_HISTORY);
    for (const { name, sql } of await pendingMigrations(client, folder)) await apply(client, name, sql);
  } finally {
    await client.end();
  }
}

async function apply(client: pg.Client, name: string, sql: string): Promise<void> {
  await client.query("begin");
  await client.query(sql).catch((error: Error) => {
    throw new SetupError(`The migration ${name} failed, and was undone: ${error.message}`);
  });
  await client.query(
    `insert into _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     values ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), sha256(sql), name],
  );
  await client.query("commit");
}
