/**
 * Turns docs/schema.graphql into the types behind `graphql()` of packages/web, and validates every operation that is
 * written with it. The types alone would let a misspelt field through until its value is used.
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { minifyIntrospection, outputIntrospectionFile } from "@gql.tada/internal";
import { buildSchema, introspectionFromSchema, NoUnusedFragmentsRule, parse, specifiedRules, validate } from "graphql";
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
const isFragment = (/** @type {{ text: string }} */ { text }) => text.trimStart().startsWith("fragment");
const fragments = documents.filter(isFragment).map(({ text }) => text);
const rules = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);
const faults = new Set(
  documents
    .filter((document) => !isFragment(document))
    .flatMap(({ file, text }) =>
      validate(schema, parse([text, ...fragments].join("\n")), rules).map(({ message, positions }) =>
        (positions?.[0] ?? 0) < text.length ? `${file}: ${message}` : `In a fragment: ${message}`,
      ),
    ),
);
for (const fault of faults) console.error(fault);
if (faults.size > 0) process.exit(1);
