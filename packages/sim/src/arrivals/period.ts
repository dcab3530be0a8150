import type { Zone } from "../local-time.ts";

/** Instants, in minutes since 1970 UTC. The run begins at `start`; patients who arrive from `from` up to `to` are scored. */
export interface Period {
  readonly start: number;
  readonly from: number;
  readonly to: number;
  readonly zone: Zone;
}
