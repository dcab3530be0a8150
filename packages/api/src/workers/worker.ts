/** The entry point of a worker thread. */

import { getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "@edtwin/sim";
import { TASKS, type TaskAnswer, type TaskName } from "./tasks.ts";

/** High enough for requests to be served first. If it were much higher, any other work on the machine would starve the evaluations. */
const NICENESS = 5;

// On Linux a priority belongs to the thread. Elsewhere it would slow the whole server.
if (workerData.givesWay && process.platform === "linux") setPriority(Math.max(NICENESS, getPriority()));

async function answer(name: TaskName, input: never): Promise<TaskAnswer> {
  try {
    return { output: await TASKS[name](input) };
  } catch (error) {
    return { message: (error as Error).message, isInput: error instanceof InputError };
  }
}

// The pool expects the answers in the order in which it sent the tasks.
let earlier: Promise<void> = Promise.resolve();
parentPort?.on("message", ({ name, input }) => {
  earlier = earlier.then(async () => parentPort?.postMessage(await answer(name, input as never)));
});
