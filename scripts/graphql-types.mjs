/**
 * Turns docs/schema.graphql into the types behind `graphql()` of packages/web, and validates every operation that is
 * written with it. The types alone would let a misspelt field through until its value is used.
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { minifyIntrospection, outputIntrospectionFile } from "@gql.tada/internal";
import { buildSchema, introspectionFromSchema, parse, validate } from "graphql";
import { root } from "./bundle.mjs";

const FOLDERS = ["packages/web/src", "packages/web/dashboard", "packages/cli/src"];

const schema = buildSchema(readFileSync(join(root, "docs", "schema.graphql"), "utf8"));
const generated = join(root, "packages", "web", "src", "generated");
const introspection = minifyIntrospection(introspectionFromSchema(schema));
mkdirSync(generated, { recursive: true });
writeFileSync(
  join(generated, "schema.d.ts"),
  outputIntrospectionFile(introspection, { fileType: ".d.ts", shouldPreprocess: true }),
);

const documents = FOLDERS.flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /(?<!\.test|\.d)\.tsx?$/.test(name))
    .flatMap((name) =>
      [...readFileSync(join(root, folder, name), "utf8").matchAll(/\bgraphql\(\s*([`"])(.*?)\1/gs)].map((match) => ({
        file: join(folder, name),
        text: match[2],
      })),
    ),
);
const fragments = new Map(
  documents.flatMap(({ text }) => (/^\s*fragment (\w+)/.exec(text) ?? []).slice(1).map((name) => [name, text])),
);

/**
 * Adds the fragments that it spreads and does not define. Those that stand alone need names that are unique in the project.
 * @param {string} text
 * @returns {string}
 */
function withFragments(text) {
  const spread = [...text.matchAll(/\.\.\.(\w+)/g)].map(([, name]) => name);
  const missing = spread.find((name) => fragments.has(name) && !text.includes(`fragment ${name} `));
  return missing ? withFragments(`${text}\n${fragments.get(missing)}`) : text;
}

const faults = documents
  .filter(({ text }) => !text.trimStart().startsWith("fragment"))
  .flatMap(({ file, text }) =>
    validate(schema, parse(withFragments(text))).map(({ message }) => `${file}: ${message}`),
  );
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
