#!/usr/bin/env node
import { InputError } from "@edtwin/sim";
import { ApiError } from "@edtwin/web";
import { CommanderError } from "commander";
import { tuneRuntime } from "./jit.ts";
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

tuneRuntime();
// A reader such as `head` may close the pipe before all is written.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await createProgram()
  .parseAsync()
  .then(() => 0, exitCodeOf);
