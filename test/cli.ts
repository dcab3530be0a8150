import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../packages/api/src/package-root.ts";
import { scratchFolder } from "../packages/api/src/testing/fixtures.ts";

/** A folder to work in, with its own EDTWIN_HOME, and the built CLI run there. */
export function workplace(files = {}, environment = {}) {
  const folder = scratchFolder();
  const home = join(folder, "home");
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const launch = (args, extra = {}) => {
    const { PATH, SystemRoot, EDTWIN_POSTGRES_BIN } = process.env;
    const env = { PATH, SystemRoot, EDTWIN_POSTGRES_BIN, EDTWIN_HOME: home, ...environment, ...extra };
    const child = spawn(process.execPath, args, { cwd: folder, env });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].on("data", (text) => {
        output[name] += text;
      });
    }
    return { child, output, ended: once(child, "close").then(([status]) => ({ status, ...output })) };
  };
  const start = (...args) => launch([packagePath("dist", "edtwin.js"), ...args]);
  const node = (args, extra) => launch(args, extra).ended;
  const run = (...args) => start(...args).ended;
  const json = async (...args) => {
    const { status, stdout, stderr } = await run(...args, "--json");
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  return { folder, home, start, node, run, json, path: (...parts) => join(folder, ...parts) };
}
