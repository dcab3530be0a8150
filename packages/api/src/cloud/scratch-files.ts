/** Copies of uploads and downloads on a function's disk. Lambda keeps that disk when it kills and restarts the process. */
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasEnded, THIS_PROCESS } from "../processes.ts";

const PREFIX = "edtwin-scratch";

export async function withScratchFile<Value>(work: (path: string) => Promise<Value>): Promise<Value> {
  const folder = await mkdtemp(join(tmpdir(), `${PREFIX}.${THIS_PROCESS}.`));
  try {
    return await work(join(folder, "file"));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function discardAbandonedScratch(): Promise<void> {
  for (const name of await readdir(tmpdir())) {
    const [prefix, owner = ""] = name.split(".");
    if (prefix === PREFIX && hasEnded(owner)) await rm(join(tmpdir(), name), { recursive: true, force: true });
  }
}
