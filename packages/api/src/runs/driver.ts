import type { RunRef } from "../evaluation/executor.ts";
import type { Coordinator } from "./coordinator.ts";
/** Whatever keeps runs going. */
export interface RunDriver {
  readonly coordinator: Coordinator;
  /** The run has been started, resumed or cancelled. */
  drive(run: RunRef): void | Promise<void>;
  /** These bundles have been deleted, so no copy of them may stay. */
  forget(bundles: readonly string[]): Promise<void>;
}
