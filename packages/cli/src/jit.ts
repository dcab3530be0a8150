import { setFlagsFromString } from "node:v8";

/** About ten times V8's own. */
const BYTECODE_BEFORE_OPTIMISING = 700_000;

/**
 * For a command that keeps every core busy for about a minute. Node 20 has no middle tier of compiler, so each thread spends
 * more on optimising code that is only warm, such as the model compiler, than that saves: a tenth of a calibration's CPU time.
 * Later versions have such a tier, and lack this flag.
 */
export function optimiseOnlyHotCode(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString(`--interrupt-budget=${BYTECODE_BEFORE_OPTIMISING}`);
}
