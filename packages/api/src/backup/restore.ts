/** Restores a backup into an installation that holds nothing. */
import { createReadStream } from "node:fs";
import { InputError } from "@edtwin/sim";
import type pg from "pg";
import { migrate } from "../database/migrate.ts";
import { type Location, withDatabaseUrl } from "../database/open.ts";
import { SetupError } from "../errors.ts";
import { LOCAL_HOSPITAL_ID } from "../store/hospitals.ts";
import { checkArchive, isArchive, readArchive } from "./archive.ts";
import type { Contents } from "./backup.ts";
import { ownTables, quoted, requireKnownMigrations, type Table, withConnection } from "./catalog.ts";
import { DraftFolder, isHomeFile, listHomeFiles } from "./home-files.ts";
import { copyStaged, type Pair, stage } from "./staging.ts";

async function checkBackup(path: string): Promise<void> {
  if (!(await isArchive(createReadStream(path))))
    throw new InputError(
      `${path} is not a backup of edtwin, or its start is damaged. A hospital's export takes "edtwin hospital import".`,
    );
  const { holds, migrations } = await checkArchive(path, createReadStream(path), (section) => {
    if ("file" in section && !isHomeFile(section.file))
      throw new InputError(`${path} names a file outside the folders of results. Nothing was changed.`);
  });
  if (holds !== "installation")
    throw new InputError(`${path} is part of a hospital's export. Give the whole zip to "edtwin hospital import".`);
  await requireKnownMigrations(path, migrations);
}

/** Any command makes the local hospital, so its row alone does not count. */
async function requireEmpty(db: pg.Client, tables: readonly Table[], { home, databaseUrl }: Location): Promise<void> {
  for (const { name, path } of tables) {
    const where = name === "Hospital" ? `id <> '${LOCAL_HOSPITAL_ID}'` : "true";
    if ((await db.query(`select from ${path} where ${where} limit 1`)).rowCount === 0) continue;
    throw new SetupError(
      databaseUrl
        ? "The database holds data already, so nothing was restored. Set DATABASE_URL to an empty one."
        : `${home} holds data already, so nothing was restored. Set EDTWIN_HOME to a new folder.`,
    );
  }
}

async function adopt(db: pg.Client, pairs: readonly Pair[], location: Location): Promise<Contents["rows"]> {
  const tables = pairs.map(({ real }) => real);
  await db.query(`lock ${tables.map(({ path }) => path)} in exclusive mode`);
  await requireEmpty(db, tables, location);
  await db.query('delete from "Hospital"');
  const rows = await copyStaged(db, pairs);
  for (const { path, columns } of tables)
    for (const { name, sequence } of columns)
      if (sequence) await db.query(`select setval($1, max(${quoted(name)})) from ${path}`, [sequence]);
  return rows;
}

/** The file is read through once before anything is touched. */
export async function restore(location: Location, path: string): Promise<Contents> {
  const { home } = location;
  await checkBackup(path);
  if ((await listHomeFiles(home)).length > 0)
    throw new SetupError(`${home} holds data already, so nothing was restored. Set EDTWIN_HOME to a new folder.`);
  return withDatabaseUrl(location, (url) =>
    withConnection(url, async (db) => {
      // This comes before migrating, so that a refusal does not upgrade somebody's installation.
      await requireEmpty(db, (await ownTables(db)).tables, location);
      await migrate(url);
      const draft = await DraftFolder.create(home);
      try {
        return await readArchive(path, createReadStream(path), async (archive) => {
          const rows = await stage(db, {
            name: path,
            archive,
            receiveFile: ({ file, content }) => draft.add(file, content),
            adopt: (pairs) => adopt(db, pairs, location),
          });
          await draft.publish();
          return { createdAt: archive.manifest.createdAt, rows, files: draft.files };
        });
      } finally {
        await draft.discard();
      }
    }).catch((error: NodeJS.ErrnoException) => {
      throw error.path || error.code === "ENOSPC"
        ? new SetupError(`${home} cannot be written (${error.code}). Set EDTWIN_HOME to a folder that can be.`)
        : error;
    }),
  );
}
