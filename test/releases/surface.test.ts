import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../packages/api/src/package-root.ts";
import { workplace } from "../cli.ts";
import { releaseFile } from "./restore.ts";
import { surfaceOf } from "./surface.mjs";

const offered = new Set(surfaceOf(packagePath()));

/** An option that the help no longer lists still asks for its value. */
async function isHidden(line) {
  const words = line.split(" ").slice(1);
  return words.pop() === "VALUE" && (await workplace().run(...words)).stderr.includes("argument missing");
}

test.each(["0.1", "0.2", "0.3"])("every command, argument, option and export of %s is still there", async (release) => {
  const released = readFileSync(releaseFile(release, "surface.txt"), "utf8").trim().split(/\r?\n/);
  expect(released).toEqual(
    expect.arrayContaining(["edtwin calibrate --executor sqs", "edtwin/sim exports type Visit"]),
  );
  const gone = [];
  for (const line of [...released, "edtwin calibrate --colour VALUE"])
    if (!offered.has(line) && !(await isHidden(line))) gone.push(line);
  expect(gone).toEqual(["edtwin calibrate --colour VALUE"]);
});
