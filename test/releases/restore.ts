import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import pg from "pg";
import { onTestFinished } from "vitest";
import { migrate } from "../../packages/api/src/database/migrate.ts";
import { packagePath } from "../../packages/api/src/package-root.ts";
import { freshDatabase, scratchFolder } from "../../packages/api/src/testing/fixtures.ts";
import { startTestServer } from "../../packages/api/src/testing/test-server.ts";

export const releaseFile = (release, name) => packagePath("test", "releases", release, name);
export const unzipped = (release, name) => gunzipSync(readFileSync(releaseFile(release, `${name}.gz`))).toString();

/** The URL of a new database with the tables and the rows that a release left. */
export async function restoreRelease(release) {
  const { _prisma_migrations: history, ...tables } = JSON.parse(unzipped(release, "database.json"));
  const [url, migrations] = [await freshDatabase(), scratchFolder()];
  for (const { migration_name: name } of history)
    cpSync(packagePath("prisma", "migrations", name), join(migrations, name), { recursive: true });
  await migrate(url, migrations);
  const db = new pg.Client(url);
  await db.connect();
  // The released checksums make any edit of a released migration fail. Foreign keys are not checked, so any order works.
  await db.query("delete from _prisma_migrations; set session_replication_role = replica");
  for (const [table, rows] of Object.entries({ ...tables, _prisma_migrations: history })) {
    for (const row of rows) {
      const [columns, places] = [
        Object.keys(row).map((name) => `"${name}"`),
        Object.keys(row).map((_, at) => `$${at + 1}`),
      ];
      await db.query(`insert into "${table}" (${columns}) values (${places})`, Object.values(row));
    }
  }
  await db.query(`select setval('"Evaluation_id_seq"', max(id)) from "Evaluation"`);
  await db.end();
  return url;
}

/** It closes when the test ends. */
export async function serverOn(databaseUrl) {
  const server = await startTestServer({ databaseUrl });
  onTestFinished(() => server.close());
  return server;
}
