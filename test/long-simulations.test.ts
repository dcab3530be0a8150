/** The heap is far smaller than the output, as 512 MB is for ten years of a large department. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { packagePath } from "../packages/api/src/package-root.ts";
import { CLINIC } from "../packages/api/src/testing/fixtures.ts";
import { workplace } from "./cli.ts";

const SIMULATE = ["--max-old-space-size=48", packagePath("dist", "edtwin.js"), "simulate", "clinic.yaml"];
const place = workplace({ "clinic.yaml": CLINIC });

test("--trace streams the same lines to a file and to a slow pipe", async () => {
  const args = [...SIMULATE, "--days", "730", "--trace"];
  const toFile = await place.node([...args, "trace.csv"]);
  expect(toFile).toMatchObject({ status: 0, stderr: "" });
  const child = spawn(process.execPath, [...args, "/dev/stdout"], { cwd: place.folder });
  const [ended, chunks] = [once(child, "close"), []];
  for await (const chunk of child.stdout) if (chunks.push(chunk) <= 5) await sleep(100);
  expect(await ended).toEqual([0, null]);
  const expected = Buffer.concat([readFileSync(place.path("trace.csv")), Buffer.from(toFile.stdout)]);
  expect(Buffer.concat(chunks).equals(expected)).toBe(true);
});

test("--out streams ten years, in order of arrival", async () => {
  const { status, stdout } = await place.node([...SIMULATE, "--days", "3650", "--out", "visits.csv", "--json"]);
  expect(status).toBe(0);
  const arrivals = readFileSync(place.path("visits.csv"), "utf8").match(/^\d[^,]+/gm);
  expect(arrivals.length).toBe(JSON.parse(stdout).patients);
  expect(arrivals.every((arrival, row) => row === 0 || arrivals[row - 1] <= arrival)).toBe(true);
});
