/** The files of a home that a backup holds. Uploads are left out: they may hold names, and are kept only until they are read. */
import { createWriteStream } from "node:fs";
import { mkdir, mkdtemp, open, readdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { SetupError } from "../errors.ts";
import type { Bytes, Section } from "./archive.ts";

/** Where commands write their results, unless they are told another place. */
const FOLDERS = ["results", "example"];
const DRAFT = ".restoring-";

/** A running command may replace or delete a file at any moment. */
function unlessGone(error: NodeJS.ErrnoException): undefined {
  if (error.code === "ENOENT") return undefined;
  throw new SetupError(`${error.path} cannot be read (${error.code}). Run this as the user that runs edtwin.`);
}

/** Follows no link within the folder, and skips the files that are still being written. */
async function* filesIn(home: string, folder: string): AsyncGenerator<string> {
  for (const entry of (await readdir(join(home, folder), { withFileTypes: true }).catch(unlessGone)) ?? []) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) yield* filesIn(home, path);
    else if (entry.isFile() && !path.endsWith(".part")) yield path;
  }
}

export async function listHomeFiles(home: string): Promise<string[]> {
  const paths: string[] = [];
  for (const folder of FOLDERS) for await (const path of filesIn(home, folder)) paths.push(path);
  return paths;
}

export async function* fileSections(home: string): AsyncGenerator<Section> {
  for (const file of await listHomeFiles(home)) {
    const handle = await open(join(home, file)).catch(unlessGone);
    if (handle) yield { file, content: handle.createReadStream() };
  }
}

/** Whether a path from an archive stays within the folders of results on this system. */
export function isHomeFile(path: string): boolean {
  const [folder, ...parts] = path.split("/");
  const forbidden = process.platform === "win32" ? /^[. ]*$|[\0\\:]/ : /^\.{0,2}$|\0/;
  return FOLDERS.includes(folder) && parts.length > 0 && !parts.some((part) => forbidden.test(part));
}

/** Restored files wait here until the rows have been committed. */
export class DraftFolder {
  files = 0;

  private constructor(
    private readonly home: string,
    private readonly path: string,
  ) {}

  static async create(home: string): Promise<DraftFolder> {
    await mkdir(home, { recursive: true, mode: 0o700 });
    return new DraftFolder(home, await mkdtemp(join(home, DRAFT)));
  }

  async add(file: string, content: Bytes): Promise<void> {
    const path = join(this.path, file);
    await mkdir(dirname(path), { recursive: true });
    await pipeline(Readable.from(content), createWriteStream(path));
    this.files++;
  }

  /** Also deletes the drafts of restores that were killed. */
  async publish(): Promise<void> {
    for (const file of await listHomeFiles(this.path)) {
      await mkdir(dirname(join(this.home, file)), { recursive: true });
      await rename(join(this.path, file), join(this.home, file));
    }
    for (const name of await readdir(this.home))
      if (name.startsWith(DRAFT)) await rm(join(this.home, name), { recursive: true, force: true });
  }

  async discard(): Promise<void> {
    await rm(this.path, { recursive: true, force: true });
  }
}
