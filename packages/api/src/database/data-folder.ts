/** Makes the embedded Postgres's data folder, or makes a copied one fit to start from. */
import { randomBytes } from "node:crypto";
import { chmod, lchown, lstat, readdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { postgresUser, runProgram } from "./postgres-programs.ts";

const SETTINGS = [
  "listen_addresses = '127.0.0.1'",
  "unix_socket_directories = ''",
  "log_min_error_statement = panic",
  "log_error_verbosity = terse",
];

/** Follows no link. The folder itself comes last, so that its owner shows whether all is done. */
async function giveToPostgres(path: string): Promise<void> {
  if (!postgresUser) return;
  if ((await lstat(path)).isDirectory()) for (const name of await readdir(path)) await giveToPostgres(join(path, name));
  await lchown(path, postgresUser.uid, postgresUser.gid);
}

export async function createDataFolder(folder: string): Promise<void> {
  await rm(join(folder, "draft"), { recursive: true, force: true });
  await writeFile(join(folder, "password"), randomBytes(24).toString("hex"), { mode: 0o600 });
  await giveToPostgres(folder);
  const options = ["-U", "edtwin", "-A", "scram-sha-256", "-E", "UTF8", "--locale=C", "--no-sync"];
  await runProgram("initdb", folder, (path) => ["-D", `${path}/draft`, `--pwfile=${path}/password`, ...options]);
  await writeFile(join(folder, "draft", "postgresql.conf"), `\n${SETTINGS.join("\n")}\n`, { flag: "a" });
  await rename(join(folder, "draft"), join(folder, "data"));
}

/** A copy that root made belongs to root, and some tools widen permissions. Postgres refuses both. */
export async function repairPermissions(folder: string): Promise<void> {
  if ((await lstat(folder)).uid === 0) await giveToPostgres(folder);
  await chmod(join(folder, "data"), 0o700);
}
