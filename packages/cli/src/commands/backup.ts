/** Commands that copy an installation or a hospital. They go straight to the database, and need no key. */
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import {
  backUp,
  type Contents,
  importHospital,
  isArchive,
  locationFromEnvironment,
  restore,
  withDatabaseUrl,
} from "@edtwin/api";
import { InputError } from "@edtwin/sim";
import { checkReadable } from "../files.ts";
import { descriptorNamed, writeAsProduced } from "../output-file.ts";
import { print, printJson, say } from "../terminal.ts";

interface Options {
  readonly json?: boolean;
}

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function holdings({ Dataset = 0, Department = 0, Run = 0 }: Contents["rows"]): string {
  return [counted(Department, "department"), counted(Dataset, "dataset"), counted(Run, "run")].join(", ");
}

function summary({ rows, files }: Contents): string {
  return `${counted(rows.Hospital, "hospital")}, ${holdings(rows)} and ${counted(files, "result file")}`;
}

async function requireReplaceable(file: string): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isDirectory()) throw new InputError(`${file} is a folder. Name a file in it.`);
  if (existing?.isFile() && existing.size > 0 && !(await isArchive(createReadStream(file))))
    throw new InputError(`${file} exists and is not a backup, so it was left alone. Name another file.`);
}

export async function backUpTo(file: string, { json }: Options): Promise<void> {
  const descriptor = descriptorNamed(resolve(file));
  if (descriptor === 1 && json) throw new InputError("Standard output cannot take both the backup and --json.");
  if (descriptor === undefined) await requireReplaceable(file);
  let bytes = 0;
  const contents = await backUp(locationFromEnvironment(), (parts) =>
    writeAsProduced(
      file,
      async (write) => {
        for await (const part of parts) {
          write(part);
          bytes += part.length;
        }
      },
      { isBackup: true },
    ),
  );
  if (contents.otherTables.length > 0)
    say(`These tables are not edtwin's, and were left out: ${contents.otherTables.join(", ")}.`);
  if (json) printJson({ file: resolve(file), bytes, ...contents });
  else (descriptor === 1 ? say : print)(`Wrote ${file} (${(bytes / 1e6).toFixed(1)} MB): ${summary(contents)}.`);
}

export async function restoreFrom(file: string, { json }: Options): Promise<void> {
  await checkReadable(file);
  const contents = await restore(locationFromEnvironment(), file);
  if (json) printJson({ file: resolve(file), ...contents });
  else
    print(
      `Restored ${summary(contents)}, as they were at ${contents.createdAt}.`,
      'The keys of that time work. "edtwin serve" goes on with unfinished runs, and so does "edtwin resume".',
    );
}

export async function importFrom(file: string, { name, json }: Options & { name?: string }): Promise<void> {
  await checkReadable(file);
  const hospital = await withDatabaseUrl(locationFromEnvironment(), (url) => importHospital(url, file, name));
  if (json) printJson(hospital);
  else
    print(
      `Imported ${hospital.name}, as it was at ${hospital.exportedAt}: ${holdings(hospital.rows)}.`,
      `Hospital: ${hospital.id}\nAPI key:  ${hospital.apiKey}`,
      ["The key is shown only this once. The hospital's earlier keys do not work here.", ...hospital.notes].join("\n"),
    );
}
