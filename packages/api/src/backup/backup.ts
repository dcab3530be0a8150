/** Backs up a whole installation while it runs. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Location, withDatabaseUrl } from "../database/open.ts";
import { SetupError } from "../errors.ts";
import { type Section, writeArchive } from "./archive.ts";
import { withConnection } from "./catalog.ts";
import { fileSections } from "./home-files.ts";
import { beginSnapshot, tableSection } from "./snapshot.ts";

export interface Contents {
  /** The instant that the backup shows. */
  readonly createdAt: string;
  /** By table. */
  readonly rows: Readonly<Record<string, number>>;
  readonly files: number;
}

/**
 * Nothing is migrated, so a backup that a new release takes of an older database still has the older tables.
 * `otherTables` are those of other programs in the same schema, which are left out.
 */
export async function backUp(
  location: Location,
  write: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<Contents & { otherTables: string[] }> {
  const { home, databaseUrl } = location;
  const nothing = new SetupError(
    `${databaseUrl ? "The database" : home} holds no installation to back up. Check EDTWIN_HOME and DATABASE_URL.`,
  );
  if (!databaseUrl && !existsSync(join(home, "postgres"))) throw nothing;
  return withDatabaseUrl(location, (url) =>
    withConnection(url, async (db) => {
      const { manifest, tables, others } = await beginSnapshot(db, "installation");
      if (manifest.migrations.length === 0) throw nothing;
      const contents = { createdAt: manifest.createdAt, rows: {} as Record<string, number>, files: 0 };
      async function* sections(): AsyncGenerator<Section> {
        for (const table of tables)
          yield tableSection(db, table, {}, (rows) => Object.assign(contents.rows, { [table.name]: rows }));
        await db.query("commit");
        for await (const section of fileSections(home)) {
          contents.files++;
          yield section;
        }
      }
      await write(writeArchive({ manifest, sections: sections() })).catch((error) => {
        throw error.code === "42501"
          ? new SetupError("The database's user cannot read every row. Back up as the user that edtwin runs with.")
          : error;
      });
      return { ...contents, otherTables: others };
    }),
  );
}
