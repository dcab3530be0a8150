import { setFlagsFromString } from "node:v8";

/** Node 20 spends a fifth of a command's CPU time on background work that does not pay. Later versions differ, and lack some flags. */
const FLAGS = [
  // Without a middle tier of compiler, it optimises code that is only warm, such as the model compiler in each thread.
  "--interrupt-budget=1000000",
  // The same for WebAssembly: Prisma's query compiler is large and hardly runs. The engine passes this budget at once.
  "--wasm-tiering-budget=30000000",
  // The workers keep every core busy already, and their young heaps are small.
  "--no-parallel-scavenge",
];

export function tuneRuntime(): void {
  if (process.versions.node.startsWith("20.")) for (const flag of FLAGS) setFlagsFromString(flag);
}
