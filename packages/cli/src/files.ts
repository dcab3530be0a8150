/** Reads and writes the files that the user names, with messages that name the path. */
import { constants, existsSync } from "node:fs";
import { access, readFile, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import {
  BUILT_IN_MODELS,
  builtInModel,
  InputError,
  MAX_MODEL_CHARACTERS,
  type Model,
  parseModel,
  suggest,
} from "@edtwin/sim";
import { writeAsProduced } from "./output-file.ts";

export async function checkReadable(path: string): Promise<number> {
  const file = await access(path, constants.R_OK).then(
    () => stat(path),
    ({ code }: NodeJS.ErrnoException) => {
      throw new InputError(
        code === "ENOENT" ? `${path} does not exist. Check the path.` : `${path} cannot be read (${code}).`,
      );
    },
  );
  if (!file.isFile()) throw new InputError(`${path} is not a file. Name the file itself.`);
  return file.size;
}

export async function loadModel(nameOrPath: string): Promise<Model> {
  if (BUILT_IN_MODELS.includes(nameOrPath)) return builtInModel(nameOrPath);
  if (!existsSync(nameOrPath)) {
    throw new InputError(
      `"${nameOrPath}" is neither a file nor a built-in model.${suggest(nameOrPath, BUILT_IN_MODELS)}`,
    );
  }
  return parseModel(await readText(nameOrPath, "a model", 4 * MAX_MODEL_CHARACTERS), nameOrPath);
}

/** Reads a small file in UTF-8 or UTF-16. `what` says what it should be, as in "a model". */
export async function readText(path: string, what: string, maxBytes: number): Promise<string> {
  if ((await checkReadable(path)) > maxBytes) throw new InputError(`${path} is too large to be ${what}.`);
  const bytes = await readFile(path);
  const mark = bytes.subarray(0, 2).toString("hex");
  const encoding =
    mark === "fffe" || (bytes[1] === 0 && bytes[0] !== 0)
      ? "utf-16le"
      : mark === "feff" || bytes[0] === 0
        ? "utf-16be"
        : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${path} is not Unicode text. Save it as UTF-8.`);
  }
}

/** Fails before any work is done if the folder could not be written afterwards. It creates nothing. */
export async function checkWritableFolder(path: string): Promise<void> {
  let folder = resolve(path);
  while (!existsSync(folder)) folder = dirname(folder);
  const isWritable = await access(folder, constants.W_OK).then(
    async () => (await stat(folder)).isDirectory(),
    () => false,
  );
  if (!isWritable)
    throw new InputError(`Nothing can be written to ${path}: ${folder} is not a folder that you can write.`);
}

export function refuseToOverwrite(output: string | undefined, ...inputs: readonly (string | undefined)[]): void {
  if (output && inputs.some((input) => input && resolve(input) === resolve(output))) {
    throw new InputError(`${output} is also an input, and would be lost. Name another file to write.`);
  }
}

/** As `writeAsProduced`, from parts. */
export function writeWhole(
  path: string,
  parts: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  return writeAsProduced(path, async (write) => {
    for await (const part of parts) write(part);
  });
}
