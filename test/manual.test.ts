/** Keeps the manual true: its worked examples give the output shown, its other commands exist, and its links lead somewhere. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { packagePath } from "../packages/api/src/package-root.ts";
import { freshDatabase } from "../packages/api/src/testing/fixtures.ts";
import { createProgram } from "../packages/cli/src/program.ts";
import { workplace } from "./cli.ts";

const PAGES = [
  "README.md",
  ...readdirSync(packagePath("docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
/** Each of these continues the first, from before its last step. */
const WORKED_EXAMPLES = ["walkthrough", "scenarios", "rosters", "forecasts", "departments", "indicators", "reports"];

const read = (page) => readFileSync(packagePath(page), "utf8").replaceAll("\r\n", "\n");
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
const wordsOf = (line) => line.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"(.*)"$/, "$1"));

describe("the worked examples", async () => {
  const place = workplace({}, { DATABASE_URL: await freshDatabase() });
  const [story, ...others] = WORKED_EXAMPLES.map((name) => blocksOf(`docs/${name}.md`, "console"));
  const examples = [...story.slice(0, -1), ...others.flat(), ...story.slice(-1)]
    .flatMap((block) => block.split(/^\$ edtwin /m).slice(1))
    .map((example) => example.split("\n"));

  test.each(examples)("edtwin %s", async (command, ...shown) => {
    const { status, stdout, stderr } = await place.run(...wordsOf(command));
    expect(status, stderr).toBe(0);
    // A line of three dots stands for lines that the manual leaves out.
    let rest = stdout;
    for (const passage of shown
      .join("\n")
      .split(/^\.\.\.$/m)
      .map((text) => text.trim())) {
      expect(rest).toContain(passage);
      rest = rest.slice(rest.indexOf(passage) + passage.length);
    }
  });
});

test("every command and option that the manual shows exists", () => {
  const program = createProgram();
  const lines = PAGES.flatMap((page) => [
    ...blocksOf(page, "sh"),
    ...blocksOf(page, "console").flatMap((block) => block.match(/^\$ .*/gm) ?? []),
  ]).flatMap((block) =>
    [...block.replaceAll("\\\n", " ").matchAll(/^(?:\$ )?edtwin ([^#|\n]+)/gm)].map(([, line]) => line),
  );
  expect(lines.length).toBeGreaterThan(40);
  for (const line of lines) {
    const words = wordsOf(line);
    let command = program;
    for (const word of words)
      if (command?.commands.length > 0) command = command.commands.find((own) => own.name() === word);
    expect(command, line).toBeDefined();
    const known = command.options.map(({ long }) => long);
    for (const option of words.filter((word) => /^--\S+$/.test(word))) expect(known, line).toContain(option);
  }
});

test.each(PAGES)("the links of %s lead to a file and a heading", (page) => {
  const prose = (path) => read(path).replace(/^```.*?^```/gms, "");
  const anchorsOf = (path) =>
    [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(packagePath(target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
