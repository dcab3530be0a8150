/** Runs a built CLI in a temporary folder. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const REPORT_MEMORY = `data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))`;

export const folder = mkdtempSync(join(tmpdir(), "edtwin-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export const newHome = (): string => mkdtempSync(join(folder, "home"));

/** Start-up is counted. By default each command has a new home, and so an empty cache. */
export function runCommand(
  words: readonly string[],
  program = "dist/edtwin.js",
  home = newHome(),
): { seconds: number; megabytes: number; stdout: string } {
  const env = { ...process.env, EDTWIN_HOME: home, DATABASE_URL: "" };
  const args = ["--import", REPORT_MEMORY, resolve(program), ...words];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0 || stderr.includes("saturated")) throw new Error(stderr);
  const megabytes = Number(stderr.trim().split("\n").at(-1)) / 1024;
  return { seconds: (performance.now() - started) / 1000, megabytes, stdout };
}
