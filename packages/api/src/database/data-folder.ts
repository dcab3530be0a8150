/** Makes the embedded Postgres's data folder, or makes a copied one fit to start from. */
import { randomBytes } from "node:crypto";
import { chmod, lchown, lstat, readdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import pg from "pg";
import { choosePort } from "./port.ts";
import { postgresUser, runProgram, startPostgres, stopPostgres } from "./postgres-programs.ts";

const SETTINGS = [
  "listen_addresses = '127.0.0.1'",
  "unix_socket_directories = ''",
  "log_min_error_statement = panic",
  "log_error_verbosity = terse",
];

/** Follows no link. The folder itself changes owner last, so its owner shows whether an earlier attempt finished. */
async function giveToPostgres(path: string): Promise<void> {
  if (!postgresUser) return;
  if ((await lstat(path)).isDirectory()) for (const name of await readdir(path)) await giveToPostgres(join(path, name));
  await lchown(path, postgresUser.uid, postgresUser.gid);
}

async function createDraft(bin: string, folder: string, encoding: "UTF8" | "SQL_ASCII"): Promise<void> {
  await rm(join(folder, "draft"), { recursive: true, force: true });
  const options = ["-U", "edtwin", "-A", "scram-sha-256", "-E", encoding, "--locale=C", "--no-sync"];
  await runProgram(bin, "initdb", folder, (path) => ["-D", `${path}/draft`, `--pwfile=${path}/password`, ...options]);
  await writeFile(join(folder, "draft", "postgresql.conf"), `\n${SETTINGS.join("\n")}\n`, { flag: "a" });
}

/** Replaces the draft's database, which is still empty, with one in UTF-8. */
async function recreateInUtf8(bin: string, folder: string, password: string): Promise<void> {
  const port = await choosePort(folder);
  await startPostgres(bin, folder, "draft", port);
  const client = new pg.Client({
    host: "127.0.0.1",
    port,
    user: "edtwin",
    password,
    database: "template1",
    ssl: false,
  });
  try {
    await client.connect();
    await client.query("drop database postgres");
    await client.query("create database postgres template template0 encoding 'UTF8'");
  } finally {
    await client.end();
    await stopPostgres(bin, folder, "draft");
  }
}

export async function createDataFolder(bin: string, folder: string): Promise<void> {
  const password = randomBytes(24).toString("hex");
  await writeFile(join(folder, "password"), password, { mode: 0o600 });
  await giveToPostgres(folder);
  await createDraft(bin, folder, "UTF8").catch(async (error: Error) => {
    // initdb puts the path of its own files into SQL. On Windows an accent in that path comes in a legacy code page.
    if (!error.message.includes('"UTF8"')) throw error;
    await createDraft(bin, folder, "SQL_ASCII");
    await recreateInUtf8(bin, folder, password);
  });
  await rename(join(folder, "draft"), join(folder, "data"));
}

/** A copy that root made belongs to root, and some tools widen permissions. Postgres refuses both. */
export async function repairPermissions(folder: string): Promise<void> {
  const owners = await Promise.all([folder, join(folder, "data")].map(async (path) => (await lstat(path)).uid));
  if (owners.includes(0)) await giveToPostgres(folder);
  await chmod(join(folder, "data"), 0o700);
}
