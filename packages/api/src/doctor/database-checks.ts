import type pg from "pg";
import { formatBytes } from "../database/home.ts";
import { pendingMigrations } from "../database/migrate.ts";
import { EXTENSIONS, OLDEST_MAJOR } from "../database/postgres-builds.ts";
import { SetupError } from "../errors.ts";
import { type Finding, ok, warning } from "./check.ts";

const FACTS = `
  select split_part(current_setting('server_version'), ' ', 1) as version, current_setting('server_encoding') as encoding,
    pg_database_size(current_database())::float8 as bytes, current_user as "user",
    current_setting('transaction_read_only')::boolean as "isReadOnly",
    array(select name::text from pg_available_extensions where name = any($1)) as extensions,
    coalesce((select pg_has_role(oid, 'member') from pg_roles where rolname = 'edtwin_hospital'), false) as "hasRole",
    (select rolsuper or rolcreaterole from pg_roles where rolname = current_user) as "makesRoles"`;

export async function examineDatabase(client: pg.Client): Promise<Finding> {
  const { rows } = await client.query(FACTS, [EXTENSIONS]);
  const [{ version, encoding, bytes, user, isReadOnly, extensions, hasRole, makesRoles }] = rows;
  const missing = EXTENSIONS.filter((name) => !extensions.includes(name));
  if (missing.length > 0)
    throw new SetupError(`Postgres ${version} lacks ${missing.join(" and ")}. Install its contrib package.`);
  if (isReadOnly) throw new SetupError("The database is read-only, as a replica is. Name one that can be written.");
  if (!hasRole && !makesRoles)
    throw new SetupError(
      `The user ${user} must be a member of the role edtwin_hospital, or be allowed to create roles.`,
    );
  if (encoding !== "UTF8") return warning(`The database's encoding is ${encoding}, so some names may fail. Use UTF8.`);
  if (Number.parseInt(version, 10) < OLDEST_MAJOR)
    return warning(`Postgres ${version} answers, but edtwin has not been tried before version ${OLDEST_MAJOR}.`);
  return ok(`Postgres ${version} answers, and holds ${formatBytes(bytes)}.`);
}

export async function examineMigrations(client: pg.Client): Promise<Finding> {
  const { length } = await pendingMigrations(client);
  return length === 0
    ? ok("The tables are up to date.")
    : warning(
        `${length} to apply, which the next command does. An earlier edtwin cannot open the database after that.`,
      );
}
