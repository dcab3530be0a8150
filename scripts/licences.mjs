/** A bundle is a copy of the packages in it, and their licences ask that their text go with each copy. */
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { root } from "./bundle.mjs";

/**
 * @param {string} folder A package's.
 * @returns {Promise<string>}
 */
async function noticeOf(folder) {
  const { name, version, license } = JSON.parse(await readFile(join(folder, "package.json"), "utf8"));
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), "utf8")));
  return [`== ${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join("\n\n");
}

/**
 * @param {string[]} inputs The paths of the bundled files.
 * @param {string} path
 * @returns {Promise<void>}
 */
export async function writeLicences(inputs, path) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = await Promise.all([...folders].sort().map((folder) => noticeOf(resolve(root, folder))));
  await writeFile(path, `${notices.join("\n\n")}\n`);
}
