/** Reads tables as they stood at one instant, while others go on writing to them. */
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import type { Manifest, Section } from "./archive.ts";
import { ownTables, quoted, type Table } from "./catalog.ts";

export interface Snapshot {
  readonly manifest: Manifest;
  readonly tables: readonly Table[];
  /** Those of other programs. */
  readonly others: string[];
}

/** Begins the transaction. The lock keeps out only migrations, which could rewrite a table under the snapshot. */
export async function beginSnapshot(db: pg.Client, holds: Manifest["holds"]): Promise<Snapshot> {
  const { tables } = await ownTables(db);
  await db.query("begin isolation level repeatable read, read only");
  if (tables.length > 0) await db.query(`lock ${tables.map(({ path }) => path)} in access share mode`);
  const { migrations, ...own } = await ownTables(db);
  const [{ timeZone }] = (await db.query(`select current_setting('timezone') as "timeZone"`)).rows;
  return { ...own, manifest: { holds, createdAt: new Date().toISOString(), migrations, timeZone } };
}

export interface Selection {
  /** SQL for the values to write in place of these columns' own. */
  readonly replaced?: Readonly<Record<string, string>>;
  /** A condition on the row, which is called `t`. */
  readonly where?: string;
}

/** `count` is told the number of rows once they have been read. */
export function tableSection(
  db: pg.Client,
  table: Table,
  { replaced = {}, where = "true" }: Selection = {},
  count: (rows: number) => void = () => {},
): Section {
  const columns = table.columns.map(({ name }) => name);
  async function* content(): AsyncGenerator<Uint8Array> {
    const values = columns.map((name) => replaced[name] ?? quoted(name));
    const rows = db.query(copyTo(`copy (select ${values} from ${table.path} t where ${where}) to stdout`));
    let lines = 0;
    for await (const part of rows as AsyncIterable<Buffer>) {
      for (let at = part.indexOf("\n"); at >= 0; at = part.indexOf("\n", at + 1)) lines++;
      yield part;
    }
    count(lines);
  }
  return { table: table.name, columns, content: content() };
}
