/** The part of a hospital's export that another installation imports: its rows, in the format of a backup. */
import { randomUUID } from "node:crypto";
import { open, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { SELF_CONTAINED } from "../store/eviction.ts";
import { type Section, writeArchive } from "./archive.ts";
import { type Table, withConnection } from "./catalog.ts";
import { beginSnapshot, type Selection, tableSection } from "./snapshot.ts";

export const ROWS_ENTRY = "database.edtwin";

/** These mean something only to the installation that made them. */
const LEFT_OUT = ["Upload", "Import", "Session", "SignOn"];

const NEEDS_EVALUATIONS = `r.status <> 'FINISHED' or r.kind::text not in (${SELF_CONTAINED.map(pg.escapeLiteral)})`;

/** Any other table is exported whole. No credential leaves, and of the cache only what a run will still read. */
const SELECTIONS: Readonly<Record<string, Selection>> = {
  ApiKey: { replaced: { hash: "id" } },
  Webhook: { replaced: { secret: "''", previousSecret: "null" } },
  RunRequest: { where: `exists (select from "Run" r where r.id = t."runId" and (${NEEDS_EVALUATIONS}))` },
  Evaluation: {
    where: `exists (select from "RunRequest" q join "Run" r on r.id = q."runId"
      where q."evaluationId" = t.id and (${NEEDS_EVALUATIONS}))`,
  },
};

/** Whether the table's rows go along when a hospital moves. */
export function isTransferred({ name, columns }: Table): boolean {
  return name === "Hospital" || (!LEFT_OUT.includes(name) && columns.some((column) => column.name === "hospitalId"));
}

function withRows(
  url: string,
  hospitalId: string,
  write: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  return withConnection(url, async (db) => {
    const { manifest, tables } = await beginSnapshot(db, "hospital");
    await db.query(
      `select set_config('row_security', 'on', true), set_config('role', 'edtwin_hospital', true),
         set_config('edtwin.hospital', $1, true)`,
      [hospitalId],
    );
    async function* sections(): AsyncGenerator<Section> {
      for (const table of tables.filter(isTransferred)) {
        const { replaced, where = "true" } = SELECTIONS[table.name] ?? {};
        const isOwn = `${table.name === "Hospital" ? "id" : '"hospitalId"'} = ${pg.escapeLiteral(hospitalId)}`;
        yield tableSection(db, table, { replaced, where: `${isOwn} and ${where}` });
      }
    }
    await write(writeArchive({ manifest, sections: sections() }));
  });
}

/**
 * The rows pass through a temporary file, so that a slow download holds no connection to the database. The file is
 * unlinked before it is written, and so ends with this process at the latest.
 */
export async function* hospitalRows(url: string, hospitalId: string): AsyncGenerator<Uint8Array> {
  const path = join(tmpdir(), `edtwin-export-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  try {
    await rm(path);
    await withRows(url, hospitalId, (bytes) => writeFile(file, bytes));
    yield* file.createReadStream({ start: 0, autoClose: false });
  } finally {
    await file.close();
  }
}
