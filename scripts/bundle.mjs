import { readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const root = join(dirname(fileURLToPath(import.meta.url)), "..");

/** @type {import("esbuild").Plugin} Reads `file?raw` as text, as the test runner does. */
const rawText = {
  name: "raw-text",
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -"?raw".length)),
      suffix: "?raw",
    }));
    bundler.onLoad({ filter: /\.(yaml|css)$/ }, async ({ path }) => ({
      contents: await readFile(path),
      loader: "text",
    }));
  },
};

/** @type {import("esbuild").BuildOptions} */
export const commonOptions = {
  absWorkingDir: root,
  bundle: true,
  // Inlines constants, which the bundler otherwise turns into variables that the engine must load each time.
  minifySyntax: true,
  format: "esm",
  platform: "node",
  target: "node20",
  plugins: [rawText],
  logLevel: "warning",
};

/**
 * Installing gql.tada would bring the TypeScript compiler with it. Every command and every worker loads zod and
 * ml-matrix, and starts sooner with them bundled.
 */
const BUNDLED = ["gql.tada", "@0no-co/graphql.web", "zod", "ml-matrix"];

/**
 * Bundles the workspaces into `outdir`. Dependencies stay outside, to be loaded from node_modules.
 * @param {Record<string, string>} entryPoints
 * @param {string} outdir
 * @returns {Promise<string[]>} The files that went in.
 */
export async function bundle(entryPoints, outdir) {
  const { dependencies, devDependencies } = JSON.parse(await readFile(join(root, "package.json"), "utf8"));
  const external = Object.keys({ ...dependencies, ...devDependencies }).filter((name) => !BUNDLED.includes(name));
  const { metafile } = await build({
    ...commonOptions,
    entryPoints,
    outdir,
    splitting: true,
    external,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}
