/**
 * The Postgres under EDTWIN_HOME, shared by every command that uses that folder. Each keeps one connection open, its
 * claim. The first command starts the server and the last stops it; a watchdog does so for a command that is killed.
 */
import { spawn } from "node:child_process";
import { mkdir, readFile, realpath, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { lock } from "proper-lockfile";
import { SetupError } from "../errors.ts";
import { packagePath } from "../package-root.ts";
import { createDataFolder, repairPermissions } from "./data-folder.ts";
import { checkAccess, checkSpace, diskFull, explainFileError, hasDatabase } from "./home.ts";
import { isDiskFull } from "./outage.ts";
import { type Connection, connectToOwnServer, folderIdentity, isPidFileMisleading } from "./own-server.ts";
import { choosePort, keepPort } from "./port.ts";
import { chooseBuild, rememberBuild } from "./postgres-builds.ts";
import { startPostgres, stopPostgres } from "./postgres-programs.ts";

const CLAIM = "edtwin claim";
const START_ATTEMPTS = 5;
const LOCK_ATTEMPTS = 1200;
const RESTART_MILLISECONDS = 1000;

export interface EmbeddedPostgres {
  readonly url: string;
  release(): Promise<void>;
}

/** Waits only for another holder. A lock that cannot be written fails at once. */
async function takeLock(folder: string): Promise<() => Promise<void>> {
  for (let attempt = 1; attempt <= LOCK_ATTEMPTS; attempt++) {
    try {
      return await lock(folder, { stale: 10_000, onCompromised: () => {} });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
      await sleep(50);
    }
  }
  throw new SetupError(
    `Another edtwin has been starting or stopping the Postgres in ${folder} for a minute. Try again.`,
  );
}

async function withLock<Value>(folder: string, work: () => Promise<Value>): Promise<Value> {
  const unlock = await takeLock(folder);
  try {
    return await work();
  } finally {
    await unlock().catch(() => {});
  }
}

export async function useEmbeddedPostgres(home: string): Promise<EmbeddedPostgres> {
  checkAccess(home, true);
  try {
    await mkdir(join(home, "postgres"), { recursive: true, mode: 0o700 });
    return await share(home, await realpath(join(home, "postgres")));
  } catch (error) {
    const { syscall, code, path = home } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw explainFileError(home, error) ?? new SetupError(`${path} cannot be used (${code}). Check EDTWIN_HOME.`);
  }
}

async function share(home: string, folder: string): Promise<EmbeddedPostgres> {
  const identity = await folderIdentity(folder);
  const hasMoved = async (): Promise<boolean> => (await folderIdentity(folder).catch(() => undefined)) !== identity;
  const watchdog = spawn(process.execPath, [packagePath("dist", "watchdog.js")], {
    cwd: folder,
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
    windowsHide: true,
  });
  const watchdogEnded = new Promise((resolve) => watchdog.once("exit", resolve).once("error", resolve));
  const connect = (): Promise<Connection> => withLock(folder, () => claimOrStart(home, folder));
  const first = await connect().catch((error) => {
    watchdog.stdin.end();
    throw error;
  });
  let isReleased = false;
  // It keeps trying, since the cause may be a full disk that someone is about to clear.
  const claimAgain = async (): Promise<pg.Client | undefined> => {
    while (!isReleased && !(await hasMoved())) {
      const server = await connect().catch(() => sleep(RESTART_MILLISECONDS));
      if (server) return restartOnLoss(server.client);
    }
    return undefined;
  };
  // A claim that ends before its release means that the server went down. It is started again, on the same port.
  const restartOnLoss = (claim: pg.Client): pg.Client =>
    claim.once("end", () => {
      if (!isReleased) current = claimAgain();
    });
  let current: Promise<pg.Client | undefined> = Promise.resolve(restartOnLoss(first.client));
  return {
    url: first.url,
    async release(): Promise<void> {
      isReleased = true;
      const own = await current;
      const isLast = own && (await countClaims(own).catch(() => 0)) === 1;
      await own?.end().catch(() => {});
      if (await hasMoved()) {
        // The watchdog's working directory has moved with the folder.
        watchdog.stdin.end();
        await watchdogEnded;
        return;
      }
      await stopIfUnclaimed(folder)
        .catch(async (error) => {
          if (!isDiskFull(error)) throw error;
          // A full disk takes neither the lock nor the challenge, so no other command can have joined since the count.
          if (isLast) await stop(folder);
        })
        .finally(() => watchdog.kill());
    },
  };
}

/** `folder` is a home's `postgres`. */
export async function stopIfUnclaimed(folder: string): Promise<void> {
  await withLock(folder, async () => {
    const server = await connectToOwnServer(folder);
    if (typeof server === "string") return;
    if ((await countClaims(server.client).finally(() => server.client.end())) === 0) await stop(folder);
  });
}

async function countClaims(client: pg.Client): Promise<number> {
  return (await client.query("select from pg_stat_activity where application_name = $1", [CLAIM])).rows.length;
}

/** The pg_ctl of any version stops a server, whose own programs may have been removed since it started. */
function stop(folder: string): Promise<void> {
  let bin: string;
  try {
    ({ bin } = chooseBuild(folder));
  } catch {
    ({ bin } = chooseBuild());
  }
  return stopPostgres(bin, folder, "data");
}

async function claimOrStart(home: string, folder: string): Promise<Connection> {
  for (let attempt = 1; ; attempt++) {
    const server = await connectToOwnServer(folder);
    if (typeof server !== "string") return claim(folder, server);
    if (attempt > START_ATTEMPTS)
      throw new SetupError(`The Postgres in ${folder} does not answer. See postgres.log there.`);
    checkSpace(home);
    const build = chooseBuild(folder);
    if (!hasDatabase(home)) await createDataFolder(build.bin, folder);
    await rememberBuild(folder, build);
    if (server === "foreign" || (await isPidFileMisleading(folder)))
      await rm(join(folder, "data", "postmaster.pid"), { force: true });
    const complaint = await start(build.bin, folder);
    if (complaint === undefined) continue;
    if (/No space left|quota exceeded/i.test(complaint)) throw diskFull(home);
    // Another program may take the port first, or the backends of a killed server may need a moment to end.
    if (attempt === START_ATTEMPTS || complaint.includes("Permission denied")) {
      throw new SetupError(
        `Postgres ${build.version} does not start: ${complaint}\nIts log is ${join(folder, "postgres.log")}. "edtwin doctor" checks the home.`,
      );
    }
    await sleep(300 * attempt);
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

/** Returns why the server did not start, in its own words if it has logged any. */
async function start(bin: string, folder: string): Promise<string | undefined> {
  await repairPermissions(folder);
  const [port, log] = [await choosePort(folder), join(folder, "postgres.log")];
  const earlierBytes = (await stat(log).catch(() => undefined))?.size ?? 0;
  try {
    await startPostgres(bin, folder, "data", port);
    return undefined;
  } catch (error) {
    const logged = (await readFile(log).catch(() => Buffer.alloc(0))).subarray(earlierBytes).toString();
    return /(?:FATAL|PANIC): +(?!the database system is)(.*)/.exec(logged)?.[1] ?? (error as Error).message;
  }
}
