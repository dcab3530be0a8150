/** Runs the programs of the embedded Postgres. Postgres refuses to be root, so under root they run as `nobody`. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SetupError } from "../errors.ts";

const NOBODY = 65534;
export const postgresUser: { uid: number; gid: number } | undefined =
  process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

const isWindows = process.platform === "win32";
/** Windows's STATUS_DLL_NOT_FOUND. The program prints nothing. */
const DLL_NOT_FOUND = 0xc0000135;
/** A new home's clock is UTC, a zone that every build knows. */
const ENVIRONMENT = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: "C", TZ: "UTC" };

export function programPath(bin: string, program: string): string {
  return join(bin, isWindows ? `${program}.exe` : program);
}

interface Ending {
  readonly error?: Error;
  readonly status?: number | null;
  readonly signal?: string | null;
  readonly stderr?: string | null;
}

/** Why a program that exists did not succeed. */
export function explainFailure({ error, status, signal, stderr }: Ending): string {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === "ENOENT") return "It was built for another C library. Alpine, for one, lacks glibc.";
  if (code === "EACCES" && postgresUser)
    return "Under root it runs as the user nobody, who may not reach that folder. Install it where all users can read it.";
  if (error) return `It cannot be started (${code}).`;
  if ((status ?? 0) >>> 0 === DLL_NOT_FOUND)
    return "A DLL is missing, usually VCRUNTIME140.dll. Install the Microsoft Visual C++ Redistributable for x64.";
  return stderr?.trim() || `It ended with ${signal ?? `status ${status}`}, and gave no reason.`;
}

/** What a program prints for one option, such as --version. */
export function askProgram(bin: string, program: "postgres" | "pg_config", option: string): string {
  const answer = spawnSync(programPath(bin, program), [option], {
    ...postgresUser,
    cwd: "/",
    env: ENVIRONMENT,
    encoding: "utf8",
    windowsHide: true,
  });
  if (answer.status !== 0) throw new SetupError(explainFailure(answer));
  return answer.stdout.trim();
}

/**
 * `args` gets the path by which the program reaches `folder`. Under root on Linux that is an inherited descriptor,
 * which works even if the folder lies under one that `nobody` may not enter.
 */
export async function runProgram(
  bin: string,
  program: "initdb" | "pg_ctl",
  folder: string,
  args: (folder: string) => string[],
): Promise<void> {
  const handle = postgresUser && process.platform === "linux" ? await open(folder, "r") : undefined;
  try {
    const child = spawn(programPath(bin, program), args(handle ? "/proc/self/fd/3" : folder), {
      ...postgresUser,
      cwd: postgresUser ? "/" : folder,
      env: ENVIRONMENT,
      stdio: ["ignore", "ignore", "pipe", ...(handle ? [handle.fd] : [])],
      // Ctrl-C must not reach the database, which the command still needs to record where its run stopped. On Windows
      // `windowsHide` does that, by giving it a console of its own without a window, and `detached` would undo it.
      detached: !isWindows,
      windowsHide: true,
    });
    let stderr = "";
    child.stderr?.on("data", (text) => {
      stderr += text;
    });
    const closed = new Promise((resolve) => child.once("close", resolve));
    const ending: Ending = await once(child, "exit").then(
      ([status, signal]) => ({ status, signal }),
      (error) => ({ error }),
    );
    // Its last output may still be in the pipe. On Windows that pipe stays open for as long as a server that it started runs.
    if (ending.status !== 0) await Promise.race([closed, sleep(200)]);
    child.stderr?.destroy();
    if (ending.status !== 0) throw new SetupError(`${program} failed: ${explainFailure({ ...ending, stderr })}`);
  } finally {
    await handle?.close();
  }
}

/** `data` is the name of the data folder within `folder`. Only some builds compile queries, which slows short ones. */
export function startPostgres(bin: string, folder: string, data: string, port: number): Promise<void> {
  const options = ["-o", `-p ${port} -c jit=off`];
  return runProgram(bin, "pg_ctl", folder, (path) => [
    "start",
    "-D",
    `${path}/${data}`,
    "-l",
    `${path}/postgres.log`,
    ...options,
  ]);
}

export function stopPostgres(bin: string, folder: string, data: string): Promise<void> {
  return runProgram(bin, "pg_ctl", folder, (path) => ["stop", "-D", `${path}/${data}`, "-m", "fast"]);
}
