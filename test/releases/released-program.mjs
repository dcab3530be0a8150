/** A built checkout of a release, at work in a home of its own. */
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import pg from "pg";

export const [release, out] = process.argv.slice(2).map((path) => resolve(path));
export const folder = mkdtempSync(join(tmpdir(), "edtwin-fixture-"));
export const program = join(release, "dist", "edtwin.js");
const home = join(folder, "home");
mkdirSync(out, { recursive: true });

export const optionsFor = (key) => ({
  cwd: folder,
  env: { PATH: process.env.PATH, EDTWIN_HOME: home, EDTWIN_API_KEY: key },
});
export const edtwin = (key, ...args) =>
  JSON.parse(
    execFileSync(process.execPath, [program, ...args, "--json"], {
      ...optionsFor(key),
      stdio: "pipe",
      encoding: "utf8",
    }),
  );
export const keep = (name, value) => writeFileSync(join(out, name), gzipSync(JSON.stringify(value), { level: 9 }));

export async function serve() {
  const server = spawn(process.execPath, [program, "serve", "--port", "0"], optionsFor(""));
  let said = "";
  server.stderr.on("data", (text) => {
    said += text;
  });
  while (!/GraphQL at \S+/.test(said)) await sleep(50);
  return Object.assign(server, { url: /GraphQL at (\S+)/.exec(said)[1] });
}

/** The database stays up for this connection while the server and the commands end. */
export async function connect() {
  const [port, password] = ["port", "password"].map((name) => readFileSync(join(home, "postgres", name), "utf8"));
  const db = new pg.Client({
    connectionString: `postgresql://edtwin:${password}@127.0.0.1:${port}/postgres`,
    application_name: "edtwin claim",
  });
  await db.connect();
  return db;
}

/** Every row, with its values as text. */
export async function tablesOf(db) {
  const tables = {};
  const { rows: columns } = await db.query(
    "select table_name, column_name from information_schema.columns where table_schema = 'public' order by ordinal_position",
  );
  for (const table of new Set(columns.map(({ table_name }) => table_name))) {
    const list = columns
      .filter(({ table_name }) => table_name === table)
      .map(({ column_name }) => `"${column_name}"::text`);
    tables[table] = (await db.query(`select ${list} from "${table}"`)).rows;
  }
  return tables;
}

/** Cached evaluations would be half of a fixture. Those of the named runs stay, and every tenth of the others. */
export async function thinCache(db, runIds = []) {
  await db.query(
    `delete from "Evaluation" where id in (
       select id from (select id, row_number() over (order by id) as place from "Evaluation") numbered where place % 10 > 0
     ) and id not in (select "evaluationId" from "RunRequest" where "runId" = any($1))`,
    [runIds],
  );
}
