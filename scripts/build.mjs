/**
 * Generates the database client and the engine's core, and bundles the product into dist/. With `--all` it adds what
 * the package leaves out: the Lambda functions, and the core that the unit tests use.
 */
import { execFile } from "node:child_process";
import { chmod, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { buildCheckedCore, buildCore } from "./build-core.mjs";
import { buildFunctions } from "./build-functions.mjs";
import { buildDashboard, buildGraphiql } from "./build-pages.mjs";
import { bundle, root } from "./bundle.mjs";
import { writeLicences } from "./licences.mjs";

/**
 * @param {string} name The package.
 * @param {string} program Its script.
 * @param {string[]} args
 * @param {Record<string, string>} variables
 * @returns {Promise<unknown>}
 */
function runTool(name, program, args, variables = {}) {
  const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  const options = { cwd: root, env: { ...process.env, ...variables } };
  return promisify(execFile)(process.execPath, [join(folder, program), ...args], options);
}

/** @returns {Promise<unknown>} */
function generateClient() {
  // Generating needs no schema engine, but Prisma would download one unless it is pointed at some file.
  const variables = { CHECKPOINT_DISABLE: "1", PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
  return runTool("prisma", "build/index.js", ["generate"], variables);
}

const dist = join(root, "dist");
await rm(dist, { recursive: true, force: true });
const [dashboard, graphiql] = await Promise.all([buildDashboard(), buildGraphiql(), generateClient(), buildCore()]);
await runTool("typescript", "bin/tsc", ["-p", "tsconfig.types.json"]);
const programs = await bundle(
  {
    edtwin: "packages/cli/src/main.ts",
    worker: "packages/api/src/workers/worker.ts",
    watchdog: "packages/api/src/database/watchdog.ts",
    index: "packages/index.ts",
    sim: "packages/sim/src/public.ts",
    optimizer: "packages/optimizer/src/public.ts",
  },
  dist,
);
await writeLicences([...programs, ...dashboard, ...graphiql], join(dist, "licences.txt"));
await chmod(join(dist, "edtwin.js"), 0o755);
if (process.argv.includes("--all")) await buildCheckedCore().then(buildFunctions);
