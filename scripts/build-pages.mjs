import { cp } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { root } from "./bundle.mjs";

const FILES = [
  "packages/web/graphiql/index.html",
  "node_modules/react/umd/react.production.min.js",
  "node_modules/react-dom/umd/react-dom.production.min.js",
  "node_modules/graphiql/graphiql.min.js",
  "node_modules/graphiql/graphiql.min.css",
];

/** @returns {Promise<string[]>} The files that went in. */
export async function buildDashboard() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["main.tsx", "index.html", "icon.svg"].map((name) => `packages/web/dashboard/${name}`),
    loader: { ".html": "copy", ".svg": "copy", ".woff2": "dataurl" },
    outdir: join(root, "dist", "app"),
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/**
 * Puts GraphiQL into dist/, so that it works without a network.
 * @returns {Promise<string[]>} The files that went in.
 */
export async function buildGraphiql() {
  const outdir = join(root, "dist", "graphiql");
  const { metafile } = await build({
    metafile: true,
    absWorkingDir: root,
    entryPoints: ["packages/web/graphiql/start.ts"],
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
  });
  for (const file of FILES) await cp(join(root, file), join(outdir, basename(file)));
  return [...Object.keys(metafile.inputs), ...FILES];
}
