/**
 * Tells a home's own Postgres from another's. A copy of a running home has the original's password and postmaster.pid,
 * so neither proves anything. Nor do paths: a home may be renamed or linked, and under root every server calls its
 * folder /proc/self/fd/3.
 */
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chmod, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import pg from "pg";
import { isZombie } from "../processes.ts";
import { postgresUser } from "./postgres-programs.ts";

const CHALLENGE_FILE = "edtwin-challenge";
const ANSWER_MILLISECONDS = 5000;

export interface Connection {
  readonly url: string;
  readonly client: pg.Client;
}

/** The same for a folder under every name, and different for a copy. */
export async function folderIdentity(path: string): Promise<string> {
  const { dev, ino } = await stat(path, { bigint: true });
  return `${dev}:${ino}`;
}

async function readPidFile(folder: string): Promise<{ pid: number; port: number } | undefined> {
  const lines = (await readFile(join(folder, "data", "postmaster.pid"), "utf8").catch(() => undefined))?.split("\n");
  return lines && { pid: Number(lines[0]), port: Number(lines[3]) };
}

/** Writes a new random text into the data folder. Only a server that runs in that folder can read it back. */
async function readsFolder(client: pg.Client, folder: string): Promise<boolean | undefined> {
  const [path, challenge] = [join(folder, "data", CHALLENGE_FILE), randomUUID()];
  // A copy made with hard links would share the old file.
  await rm(path, { force: true });
  await writeFile(path, challenge, { flag: "wx" });
  await chmod(path, 0o644);
  return client.query("select pg_read_file($1, 0, 100, true) as text", [CHALLENGE_FILE]).then(
    ({ rows }) => rows[0].text === challenge,
    () => undefined,
  );
}

/**
 * Connects to the server that postmaster.pid names, if that proves to be the folder's own. "foreign" means that it
 * proved to be another's. The caller holds the folder's lock.
 */
export async function connectToOwnServer(folder: string): Promise<Connection | "foreign" | "no answer"> {
  const { port } = (await readPidFile(folder)) ?? {};
  if (!port) return "no answer";
  const url = `postgresql://edtwin:${await readFile(join(folder, "password"), "utf8")}@127.0.0.1:${port}/postgres`;
  const client = new pg.Client({
    connectionString: url,
    ssl: false,
    connectionTimeoutMillis: ANSWER_MILLISECONDS,
    query_timeout: ANSWER_MILLISECONDS,
  });
  client.on("error", () => {});
  let isOwn: boolean | undefined;
  try {
    isOwn = await client.connect().then(
      () => readsFolder(client, folder),
      () => undefined,
    );
  } finally {
    if (!isOwn) void client.end().catch(() => {});
  }
  if (isOwn) return { url, client };
  return isOwn === false ? "foreign" : "no answer";
}

/**
 * Whether postmaster.pid names a process that Postgres would take for this folder's server, and that certainly is not:
 * a zombie, or one that works in another folder. It needs no answer from the process, and works only on Linux.
 */
export async function isPidFileMisleading(folder: string): Promise<boolean> {
  const { pid } = (await readPidFile(folder)) ?? {};
  if (!pid || process.platform !== "linux") return false;
  if (isZombie(pid)) return true;
  // Root in a container may not look into another user's process, so the server's own user does.
  const { status, stdout } = spawnSync("stat", ["-Lc", "%d:%i", `/proc/${pid}/cwd`], { ...postgresUser, cwd: "/" });
  return status === 0 && stdout.toString().trim() !== (await folderIdentity(join(folder, "data")));
}
