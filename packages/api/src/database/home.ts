/** Finds what keeps a home from being used, and says what to do about it. */
import { accessSync, constants, existsSync, statfsSync, statSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join } from "node:path";
import { SetupError } from "../errors.ts";
import { isDiskFull } from "./outage.ts";
import { postgresUser } from "./postgres-programs.ts";

/** Postgres extends its log by files of 16 MiB, and crashes if it cannot. */
export const LEAST_FREE_BYTES = 32 * 2 ** 20;
/** An empty database takes about 50 MB. */
const NEW_HOME_BYTES = 100e6;
export const GOING_ON = "A server then goes on by itself, and a command can be repeated.";
const ELSEWHERE = "or set EDTWIN_HOME to another folder";

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** What a user other than root may still write. Infinite where the file system does not say. */
export function freeBytes(home: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(nearestExisting(home));
    return blocks > 0 ? bavail * bsize : Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

export function formatBytes(bytes: number): string {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : `${Math.floor(bytes / 1e6)} MB`;
}

export function diskFull(home: string): SetupError {
  return new SetupError(
    `The disk that holds ${home} is full (${formatBytes(freeBytes(home))} free). Nothing that was stored is lost. ` +
      "Free a few hundred MB, or move that folder to another disk and set EDTWIN_HOME. " +
      GOING_ON,
  );
}

function readOnly(home: string, path: string): SetupError {
  return new SetupError(
    `${path} is read-only, and edtwin must write there even to read its database. ` +
      `Allow writing (chmod -R u+w "${home}"), ${ELSEWHERE}.`,
  );
}

function foreign(home: string, path: string, owner: number): SetupError {
  if (postgresUser)
    return new SetupError(`${path} belongs to the user with the id ${owner}. Run edtwin as that user, not as root.`);
  const isRoots = owner === 0 || owner === 65534;
  const whose = isRoots ? "was made or copied by root" : `belongs to the user with the id ${owner}`;
  return new SetupError(
    `${path} ${whose}, so you cannot use it. Take it over (sudo chown -R ${ownName()} "${home}"), ${ELSEWHERE}.`,
  );
}

/** A container's user may have no name. */
function ownName(): string {
  try {
    return userInfo().username;
  } catch {
    return String(process.getuid?.());
  }
}

/** The explanation of a failed operation on a file of the home. Undefined for any other error. */
export function explainFileError(home: string, error: unknown): SetupError | undefined {
  const { code, syscall, path = home } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall) return undefined;
  if (isDiskFull(error)) return diskFull(home);
  if (code === "EROFS") {
    return new SetupError(
      `${home} is on a read-only disk, and edtwin must write there even to read its database. ` +
        "Copy that folder to a disk that can be written, and set EDTWIN_HOME to the copy.",
    );
  }
  if (code !== "EACCES" && code !== "EPERM") return undefined;
  const place = nearestExisting(path);
  if (!place.startsWith(home) && !existsSync(home))
    return new SetupError(`${home} cannot be used (${code}). Set EDTWIN_HOME to a folder that you can write.`);
  const { uid } = statSync(place);
  return postgresUser || uid === (process.getuid?.() ?? uid) ? readOnly(home, place) : foreign(home, place, uid);
}

/** Postgres demands to own its files. Under root, those of root are given to it at the start. */
function checkDataFolder(home: string): void {
  const owners = postgresUser ? [0, postgresUser.uid] : [process.getuid?.()];
  for (const path of [join(home, "postgres", "data"), join(home, "postgres", "data", "global", "pg_control")]) {
    const file = statSync(path, { throwIfNoEntry: false });
    if (file && process.getuid && !owners.includes(file.uid)) throw foreign(home, path, file.uid);
    if (file?.isFile() && !(file.mode & constants.S_IWUSR)) throw readOnly(home, path);
  }
}

/** Throws unless the home can be written, or made. It changes nothing. */
export function checkAccess(home: string, holdsDatabase: boolean): void {
  const nearest = nearestExisting(home);
  if (!statSync(nearest).isDirectory())
    throw new SetupError(`${home} cannot be used, since ${nearest} is a file. Set EDTWIN_HOME to a folder.`);
  try {
    const folders = [nearest, join(home, "uploads"), ...(holdsDatabase ? [join(home, "postgres")] : [])];
    for (const folder of folders.filter(existsSync)) accessSync(folder, constants.W_OK | constants.X_OK);
    if (holdsDatabase) checkDataFolder(home);
  } catch (error) {
    throw explainFileError(home, error) ?? error;
  }
}

export function hasDatabase(home: string): boolean {
  return existsSync(join(home, "postgres", "data"));
}

/** Throws unless there is room for Postgres to start. */
export function checkSpace(home: string): void {
  if (freeBytes(home) < (hasDatabase(home) ? LEAST_FREE_BYTES : NEW_HOME_BYTES)) throw diskFull(home);
}
