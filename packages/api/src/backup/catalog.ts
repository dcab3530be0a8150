/** Asks Postgres which tables there are, so that a new one needs no change to backups and exports. */
import pg from "pg";
import { connect, migrationNames, migrationText } from "../database/migrate.ts";
import { isOutage } from "../database/outage.ts";
import { SetupError } from "../errors.ts";

export const quoted = pg.escapeIdentifier;

export interface Column {
  readonly name: string;
  readonly type: string;
  readonly typeId: number;
  /** The sequence that numbers it. */
  readonly sequence: string | null;
}

export interface Table {
  readonly name: string;
  /** With its schema, and quoted for SQL. */
  readonly path: string;
  readonly columns: readonly Column[];
}

/** A server's own settings must neither round a value, nor end a long copy, nor hide rows from it. */
const SETTINGS = `
  set datestyle = iso; set intervalstyle = postgres; set extra_float_digits = 3; set bytea_output = hex;
  set statement_timeout = 0; set idle_in_transaction_session_timeout = 0; set row_security = off`;

/** Ending the connection undoes whatever `work` has not committed. */
export async function withConnection<Value>(url: string, work: (db: pg.Client) => Promise<Value>): Promise<Value> {
  const db = await connect(url);
  try {
    await db.query(SETTINGS);
    return await work(db);
  } catch (error) {
    throw isOutage(error) ? new SetupError("The connection to the database was lost. Try again.") : error;
  } finally {
    await db.end();
  }
}

/** Of the named schema, or else of the current one. Prisma's record of migrations is left out. */
export async function listTables(db: pg.Client, schema: string | null = null): Promise<Table[]> {
  const { rows } = await db.query<Table>(
    `select c.relname as name, format('%I.%I', n.nspname, c.relname) as path,
       json_agg(json_build_object(
         'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'typeId', a.atttypid::bigint,
         'sequence', pg_get_serial_sequence(format('%I.%I', n.nspname, c.relname), a.attname)) order by a.attnum) as columns
     from pg_class c join pg_namespace n on n.oid = c.relnamespace
       join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped and a.attgenerated = ''
     where n.nspname = coalesce($1, current_schema()) and c.relkind in ('r', 'p') and not c.relispartition
       and c.relname <> '_prisma_migrations'
     group by n.nspname, c.relname order by c.relname`,
    [schema],
  );
  return rows;
}

async function appliedMigrations(db: pg.Client): Promise<string[]> {
  const [{ exists }] = (await db.query("select to_regclass('_prisma_migrations') is not null as exists")).rows;
  if (!exists) return [];
  const { rows } = await db.query<{ name: string }>(
    "select migration_name as name from _prisma_migrations where finished_at is not null and rolled_back_at is null",
  );
  return rows.map(({ name }) => name).sort();
}

/** `source` says what has these migrations, as in "The database". */
export async function requireKnownMigrations(source: string, migrations: readonly string[]): Promise<void> {
  const known = await migrationNames();
  const unknown = migrations.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new SetupError(
      `${source} was written by a later edtwin (migration ${unknown.slice(0, 80)}). Upgrade edtwin.`,
    );
}

/** A table is edtwin's if one of its applied migrations names it in quotes. Another program may share the schema. */
export async function ownTables(db: pg.Client): Promise<{ migrations: string[]; tables: Table[]; others: string[] }> {
  const migrations = await appliedMigrations(db);
  await requireKnownMigrations("The database", migrations);
  const sql = (await Promise.all(migrations.map((name) => migrationText(name)))).join("\n");
  const all = await listTables(db);
  const isOwn = ({ name }: Table): boolean => sql.includes(quoted(name));
  return {
    migrations,
    tables: all.filter(isOwn),
    others: all.filter((table) => !isOwn(table)).map(({ name }) => name),
  };
}
