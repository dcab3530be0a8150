import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sha256 } from "../hash.ts";
import { packagePath } from "../package-root.ts";
import { Store } from "../store/store.ts";
import { freshDatabase, scratchFolder, sql } from "../testing/fixtures.ts";
import { schemaDrift } from "../testing/schema-drift.ts";
import { connect, migrate } from "./migrate.ts";

async function withExtraMigration(text) {
  const folder = scratchFolder();
  await cp(packagePath("prisma", "migrations"), folder, { recursive: true });
  await mkdir(join(folder, "99990101000000_extra"));
  await writeFile(join(folder, "99990101000000_extra", "migration.sql"), text);
  return folder;
}

test("the migrations, applied by several processes at once, give schema.prisma", async () => {
  const url = await freshDatabase();
  await Promise.all([migrate(url), migrate(url), migrate(url)]);
  // After a change to schema.prisma, this failure shows the SQL of the next migration.
  expect(await schemaDrift(url)).toBe("");
  await sql(url, 'alter table "Hospital" drop column name');
  expect(await schemaDrift(url)).toContain('"name" TEXT NOT NULL');
});

test("a migration that fails leaves nothing behind", async () => {
  const url = await freshDatabase();
  await expect(migrate(url, await withExtraMigration("create table half (a int); select 1 / 0"))).rejects.toThrow(
    "was undone",
  );
  expect(await sql(url, "select to_regclass('half') as half")).toEqual([{ half: null }]);
  await migrate(url);
});

test("an edited migration and a database from a later version are refused", async () => {
  const url = await freshDatabase();
  await migrate(url, await withExtraMigration("select 1"));
  await expect(migrate(url, await withExtraMigration("select 2"))).rejects.toThrow("has changed");
  await expect(migrate(url)).rejects.toThrow("written by a later edtwin");
});

test("a clone with Windows's line ends and one without open each other's database", async () => {
  const [url, folder] = [await freshDatabase(), await withExtraMigration("select 1;\r\nselect 2;\r\n")];
  const path = join(folder, "99990101000000_extra", "migration.sql");
  await migrate(url, await withExtraMigration("select 1;\nselect 2;\n"));
  await migrate(url, folder);
  // Release 0.1 recorded the checksum of the file as it was.
  await sql(url, "update _prisma_migrations set checksum = $1 where migration_name like '9999%'", [
    sha256(await readFile(path, "utf8")),
  ]);
  await migrate(url, await withExtraMigration("select 1;\nselect 2;\n"));
  await expect(migrate(url, await withExtraMigration("select 1;\r\nselect 3;\r\n"))).rejects.toThrow("has changed");
});

test("a deployment waits for a database that does not let it in yet", async () => {
  const url = await freshDatabase();
  const name = new URL(url).pathname.slice(1);
  await expect(connect(`${url}_late`)).rejects.toThrow("cannot be reached");
  const waiting = connect(`${url}_late`, 200);
  await sql(url, `select pg_sleep(0.2)`).then(() => sql(url, `create database ${name}_late`));
  const client = await waiting;
  onTestFinished(() => client.end());
  expect((await client.query("select current_database() as name")).rows).toEqual([{ name: `${name}_late` }]);
});

test("in a database with a local time zone, old times read as they did and new ones are the true instants", async () => {
  const [url, released] = [await freshDatabase(), await withExtraMigration("")];
  await sql(url, `alter database ${new URL(url).pathname.slice(1)} set timezone = 'America/Chicago'`);
  for (const name of await readdir(released))
    if (name > "20261221") await rm(join(released, name), { recursive: true });
  await migrate(url, released);
  // As Prisma's adapter sends it.
  await sql(
    url,
    `insert into "Hospital" (id, name, "createdAt") values (gen_random_uuid(), 'Old', '2026-07-01 12:00')`,
  );
  await migrate(url);
  const [store, noon] = [new Store(url), new Date("2026-07-01T12:00Z")];
  onTestFinished(() => store.close());
  await store.system.hospital.create({ data: { name: "New", createdAt: noon } });
  const both = [{ createdAt: noon }, { createdAt: noon }];
  expect(await store.system.hospital.findMany({ select: { createdAt: true } })).toEqual(both);
  expect(await sql(url, 'select "createdAt" from "Hospital"')).toEqual(both);
});
