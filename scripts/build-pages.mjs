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

/** @returns {Promise<void>} */
export async function buildDashboard() {
  await build({
    absWorkingDir: root,
    entryPoints: ["main.tsx", "index.html", "icon.svg"].map((name) => `packages/web/dashboard/${name}`),
    loader: { ".html": "copy", ".svg": "copy", ".woff2": "dataurl" },
    outdir: join(root, "dist", "app"),
    bundle: true,
    minify: true,
    format: "esm",
  });
}

/** Puts GraphiQL into dist/, so that it works without a network. @returns {Promise<void>} */
export async function buildGraphiql() {
  const outdir = join(root, "dist", "graphiql");
  await build({
    absWorkingDir: root,
    entryPoints: ["packages/web/graphiql/start.ts"],
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
  });
  for (const file of FILES) await cp(join(root, file), join(outdir, basename(file)));
}
