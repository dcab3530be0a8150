import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One folder for all the files that the tests write. */
export default async function setup({ provide }) {
  const scratch = await mkdtemp(join(tmpdir(), "edtwin-records-"));
  provide("scratch", scratch);
  return () => rm(scratch, { recursive: true, force: true });
}
