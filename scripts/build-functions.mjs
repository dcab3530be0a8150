/** Bundles each Lambda function, with all that it needs, into a folder of its own under dist/functions. */
import { cp, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { commonOptions, root } from "./bundle.mjs";

const ENTRIES = {
  api: "packages/cli/src/api-function.ts",
  signOnRelay: "packages/api/src/lambda/sign-on-relay.ts",
  webhookRecorder: "packages/api/src/lambda/webhook-recorder.ts",
  webhookSender: "packages/api/src/lambda/webhook-sender.ts",
  ...Object.fromEntries(
    ["admin", "coordinator", "evaluator", "importer", "sweeper", "upkeep"].map((name) => [
      name,
      `packages/api/src/lambda/${name}.ts`,
    ]),
  ),
};
/** `packagePath` finds a function's files by the migrations, so the API has them too. */
const FILES = { api: ["prisma/migrations", "dist/app", "dist/graphiql"], admin: ["prisma/migrations"] };

/** @returns {Promise<void>} */
export async function buildFunctions() {
  const folder = join(root, "dist", "functions");
  await build({
    ...commonOptions,
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).map(([name, entry]) => [`${name}/index`, entry])),
    outdir: folder,
    minifyWhitespace: true,
    // Dependencies in CommonJS ask for Node's own modules with `require`.
    banner: {
      js: 'import{createRequire as __requireFrom}from"node:module";const require=__requireFrom(import.meta.url);',
    },
  });
  for (const name of Object.keys(ENTRIES))
    await writeFile(join(folder, name, "package.json"), '{ "type": "module" }\n');
  for (const [name, paths] of Object.entries(FILES)) {
    for (const path of paths) await cp(join(root, path), join(folder, name, path), { recursive: true });
  }
}
