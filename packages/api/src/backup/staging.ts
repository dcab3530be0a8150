/**
 * Brings an archive's rows into the database, all or none. They are loaded into a schema of their own, which has the tables
 * of the release that wrote them. The later migrations are applied there, and the rows are then copied to the real tables.
 */
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { InputError } from "@edtwin/sim";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { migrationNames, migrationText } from "../database/migrate.ts";
import { SetupError } from "../errors.ts";
import type { Archive, Section } from "./archive.ts";
import { listTables, quoted, type Table } from "./catalog.ts";

const STAGING = "edtwin_staging";
const STAGING_LOCK = 72_707_370;

/** A staged table, and the real one that its rows are for. */
export interface Pair {
  readonly staged: Table;
  readonly real: Table;
}

export interface Staging<Value> {
  /** Of the archive, for messages. */
  readonly name: string;
  readonly archive: Archive;
  readonly receiveFile?: (section: Section & { file: string }) => Promise<void>;
  /** Calls `copyStaged`. It runs in the transaction that loaded the rows, which is committed afterwards. */
  adopt(pairs: readonly Pair[]): Promise<Value>;
}

/** Foreign keys between tables form cycles, so the foreign keys are checked only when all rows are there. */
async function withoutForeignKeys(db: pg.Client, work: () => Promise<void>): Promise<void> {
  const { rows: keys } = await db.query<{ owner: string; name: string; definition: string }>(
    `select conrelid::regclass::text as owner, quote_ident(conname) as name, pg_get_constraintdef(oid) as definition
     from pg_constraint where contype = 'f' and connamespace = $1::regnamespace`,
    [STAGING],
  );
  await db.query(keys.map(({ owner, name }) => `alter table ${owner} drop constraint ${name}`).join(";"));
  await work();
  await db.query(keys.map((key) => `alter table ${key.owner} add constraint ${key.name} ${key.definition}`).join(";"));
}

async function load(db: pg.Client, { name, archive, receiveFile }: Staging<unknown>): Promise<void> {
  const awaited = new Map((await listTables(db, STAGING)).map((table) => [table.name, table]));
  const misfit = (table: string): InputError =>
    new InputError(`${name} does not fit its own migrations, at the table ${table.slice(0, 64)}. Nothing was changed.`);
  for await (const section of archive.sections) {
    if ("file" in section) {
      await receiveFile?.(section);
      continue;
    }
    const table = awaited.get(section.table);
    const names = table?.columns.map((column) => column.name);
    if (!table || String(names?.sort()) !== String(section.columns.toSorted())) throw misfit(section.table);
    awaited.delete(table.name);
    const target = db.query(copyFrom(`copy ${table.path} (${section.columns.map(quoted)}) from stdin`));
    await pipeline(Readable.from(section.content, { objectMode: false }), target);
  }
  // An export leaves some tables out.
  if (archive.manifest.holds === "installation") for (const missing of awaited.keys()) throw misfit(missing);
}

/** Postgres's own messages quote values, which may be patients' data. */
function explained(name: string, error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError)) return error;
  const { code = "", table, constraint } = error;
  if (code === "42501")
    return new SetupError(
      "The database's user must own edtwin's tables and be allowed to create a schema. Nothing was changed.",
    );
  if (code === "53100")
    return new SetupError("The database's disk is full, so nothing was changed. It needs room for the data twice.");
  if (!/^2[23]/.test(code)) return error;
  const cause = [table, constraint, `SQLSTATE ${code}`].filter(Boolean).join(", ");
  return new InputError(`${name} holds rows that the database refuses (${cause}). Nothing was changed.`);
}

/** The database must be migrated. A process that is killed leaves only empty tables, which the next one drops. */
export async function stage<Value>(db: pg.Client, staging: Staging<Value>): Promise<Value> {
  const { migrations, timeZone } = staging.archive.manifest;
  const all = await migrationNames();
  const [{ search_path: usualPath }] = (await db.query("show search_path")).rows;
  const lookIn = (path: string): Promise<unknown> => db.query("select set_config('search_path', $1, false)", [path]);
  const apply = async (names: readonly string[]): Promise<void> => {
    for (const name of names) await db.query(await migrationText(name));
  };
  await db.query("select pg_advisory_lock($1)", [STAGING_LOCK]);
  try {
    await db.query(`drop schema if exists ${STAGING} cascade; create schema ${STAGING}`);
    await lookIn(`${STAGING}, ${usualPath}`);
    // These are committed, since a transaction cannot use a value that it has added to an enum.
    await apply(all.filter((name) => migrations.includes(name)));
    await db.query("begin");
    await withoutForeignKeys(db, () => load(db, staging));
    const later = all.filter((name) => !migrations.includes(name));
    if (later.length > 0) await db.query("select set_config('timezone', $1, true)", [timeZone]);
    await apply(later);
    await lookIn(usualPath);
    const [staged, real] = [await listTables(db, STAGING), await listTables(db)];
    const value = await staging.adopt(
      staged.map((table) => ({ staged: table, real: real.find(({ name }) => name === table.name) as Table })),
    );
    await db.query(`drop schema ${STAGING} cascade; commit`);
    // Without statistics, the first queries on the new rows would be planned as for empty tables.
    await db
      .query(`analyze ${real.filter(({ name }) => staged.some((t) => t.name === name)).map(({ path }) => path)}`)
      .catch(() => {});
    return value;
  } catch (error) {
    await db
      .query("rollback")
      .then(() => db.query(`drop schema if exists ${STAGING} cascade`))
      .catch(() => {});
    throw explained(staging.name, error);
  }
}

/** It is one statement, so that foreign keys are checked at its end. Returns the number of rows of each table. */
export async function copyStaged(db: pg.Client, pairs: readonly Pair[]): Promise<Record<string, number>> {
  const inserts = pairs.map(({ staged, real }, index) => {
    // Each schema has its own enums.
    const values = real.columns.map(({ name, type, typeId }) =>
      staged.columns.some((own) => own.name === name && own.typeId === typeId)
        ? quoted(name)
        : `${quoted(name)}::text::${type}`,
    );
    const names = real.columns.map(({ name }) => quoted(name));
    return `t${index} as (insert into ${real.path} (${names}) select ${values} from ${staged.path})`;
  });
  const counts = pairs.map(({ staged }) => `(select count(*)::float8 from ${staged.path}) as ${quoted(staged.name)}`);
  return (await db.query(`with ${inserts} select ${counts}`)).rows[0];
}
