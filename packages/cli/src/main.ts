#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { InputError } from "@edtwin/sim";
import { ApiError } from "@edtwin/web";
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";
import { Interrupted } from "./session.ts";
import { say } from "./terminal.ts";

const BAD_INPUT = 2;
const USER_FAULTS = [
  "BAD_USER_INPUT",
  "NOT_FOUND",
  "UNAUTHENTICATED",
  "FORBIDDEN",
  "QUOTA_EXCEEDED",
  "LIMIT_EXCEEDED",
  "UNREACHABLE",
];

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interrupted) {
    say(error.message);
    return error.exitCode;
  }
  if (!(error instanceof InputError || error instanceof ApiError)) throw error;
  say(`edtwin: ${error.message}`);
  return error instanceof InputError || USER_FAULTS.includes(error.code) ? BAD_INPUT : 1;
}

// Node 20 optimises a function after so few calls that this took a sixth of a calibration's CPU, mostly for code that then hardly ran.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");
// A reader such as `head` may close the pipe before all is written.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await createProgram()
  .parseAsync()
  .then(() => 0, exitCodeOf);
