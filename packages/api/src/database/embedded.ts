/**
 * The Postgres under EDTWIN_HOME, shared by every command that uses that folder. Each keeps one connection open, its
 * claim. The first command starts the server and the last stops it; a watchdog does so for a command that is killed.
 */
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, realpath, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { lock } from "proper-lockfile";
import { SetupError } from "../errors.ts";
import { packagePath } from "../package-root.ts";
import { createDataFolder, repairPermissions } from "./data-folder.ts";
import { type Connection, connectToOwnServer, folderIdentity, isPidFileMisleading } from "./own-server.ts";
import { choosePort, keepPort } from "./port.ts";
import { runProgram } from "./postgres-programs.ts";

const CLAIM = "edtwin claim";
const START_ATTEMPTS = 5;

export interface EmbeddedPostgres {
  readonly url: string;
  release(): Promise<void>;
}

async function withLock<Value>(folder: string, work: (folder: string) => Promise<Value>): Promise<Value> {
  const retries = { retries: 1200, factor: 1, minTimeout: 50 };
  const unlock = await lock(folder, { stale: 10_000, retries, onCompromised: () => {} });
  try {
    return await work(folder);
  } finally {
    await unlock().catch(() => {});
  }
}

async function postgresFolder(home: string): Promise<string> {
  try {
    await mkdir(join(home, "postgres"), { recursive: true, mode: 0o700 });
    return await realpath(join(home, "postgres"));
  } catch (error) {
    throw new SetupError(
      `${home} cannot be used (${(error as NodeJS.ErrnoException).code}). Set EDTWIN_HOME to a folder that you can write.`,
    );
  }
}

export async function useEmbeddedPostgres(home: string): Promise<EmbeddedPostgres> {
  const folder = await postgresFolder(home);
  const identity = await folderIdentity(folder);
  const hasMoved = async (): Promise<boolean> => (await folderIdentity(folder).catch(() => undefined)) !== identity;
  const watchdog = spawn(process.execPath, [packagePath("dist", "watchdog.js")], {
    cwd: folder,
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
    windowsHide: true,
  });
  const watchdogEnded = new Promise((resolve) => watchdog.once("exit", resolve).once("error", resolve));
  const first = await withLock(folder, claimOrStart).catch((error) => {
    watchdog.stdin.end();
    throw error;
  });
  let isReleased = false;
  const claimAgain = async (): Promise<pg.Client | undefined> =>
    (await hasMoved()) ? undefined : restartOnLoss((await withLock(folder, claimOrStart)).client);
  // A claim that ends before its release means that the server went down. It is started again, on the same port.
  const restartOnLoss = (claim: pg.Client): pg.Client =>
    claim.once("end", () => {
      if (!isReleased) current = claimAgain().catch(() => undefined);
    });
  let current: Promise<pg.Client | undefined> = Promise.resolve(restartOnLoss(first.client));
  return {
    url: first.url,
    async release(): Promise<void> {
      isReleased = true;
      await (await current)?.end().catch(() => {});
      if (await hasMoved()) {
        // The watchdog's working directory has moved with the folder.
        watchdog.stdin.end();
        await watchdogEnded;
        return;
      }
      await stopIfUnclaimed(folder);
      watchdog.kill();
    },
  };
}

/** `folder` is a home's `postgres`. */
export async function stopIfUnclaimed(folder: string): Promise<void> {
  await withLock(folder, async () => {
    const server = await connectToOwnServer(folder);
    if (typeof server === "string") return;
    const claims = await server.client
      .query("select from pg_stat_activity where application_name = $1", [CLAIM])
      .finally(() => server.client.end());
    if (claims.rowCount === 0)
      await runProgram("pg_ctl", folder, (path) => ["stop", "-D", `${path}/data`, "-m", "fast"]);
  });
}

async function claimOrStart(folder: string): Promise<Connection> {
  if (!existsSync(join(folder, "data"))) await createDataFolder(folder);
  for (let attempt = 1; ; attempt++) {
    const server = await connectToOwnServer(folder);
    if (typeof server !== "string") return claim(folder, server);
    if (server === "foreign" || (await isPidFileMisleading(folder)))
      await rm(join(folder, "data", "postmaster.pid"), { force: true });
    // Another program may take the port first, or the backends of a killed server may need a moment to end.
    await start(folder).catch(async (error) => {
      if (attempt >= START_ATTEMPTS) throw error;
      await sleep(300 * attempt);
    });
    if (attempt > START_ATTEMPTS)
      throw new SetupError(`The Postgres in ${folder} does not answer. See postgres.log there.`);
  }
}

/** A connection counts as a claim only from here on, so a copy's check never keeps the original's server running. */
async function claim(folder: string, server: Connection): Promise<Connection> {
  try {
    await server.client.query("select set_config('application_name', $1, false)", [CLAIM]);
    await keepPort(folder, Number(new URL(server.url).port));
    return server;
  } catch (error) {
    await server.client.end();
    throw error;
  }
}

async function start(folder: string): Promise<void> {
  await repairPermissions(folder);
  const port = await choosePort(folder);
  await runProgram("pg_ctl", folder, (path) => [
    "start",
    "-D",
    `${path}/data`,
    "-l",
    `${path}/postgres.log`,
    "-o",
    `-p ${port}`,
  ]);
}
