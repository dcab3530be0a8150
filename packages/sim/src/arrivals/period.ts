import { DAY, UTC, type Zone } from "../local-time.ts";

export const WARM_UP_DAYS = 2;
export const COOL_DOWN_DAYS = 1;
export const MAX_MARGIN_DAYS = 3660;

/**
 * The days before and after the scored ones, on which patients arrive but are not scored. The earlier ones fill the
 * department, and the later ones compete with the last scored patients.
 */
export interface Margins {
  readonly warmUpDays: number;
  readonly coolDownDays: number;
}

/** Enough for an ordinary emergency department. */
export const USUAL_MARGINS: Margins = { warmUpDays: WARM_UP_DAYS, coolDownDays: COOL_DOWN_DAYS };

/** Instants, in minutes since 1970 UTC. The run begins at `start`; patients who arrive from `from` up to `to` are scored. */
export interface Period {
  readonly start: number;
  readonly from: number;
  readonly to: number;
  readonly zone: Zone;
  /** For how long after `to` patients still arrive. The default is COOL_DOWN_DAYS. */
  readonly coolDownDays?: number;
  /** A generated patient's random numbers depend on the hours from this instant to their arrival. The default is `start`. */
  readonly hourZero?: number;
}

/** When the last patient may arrive. */
export function endOfArrivals({ to, coolDownDays = COOL_DOWN_DAYS }: Period): number {
  return to + coolDownDays * DAY;
}

/** Hours are counted from the start of the usual warm-up, so the scored patients are the same whatever the margins. */
export function generatedPeriod(firstDay: number, days: number, { warmUpDays, coolDownDays }: Margins): Period {
  const from = firstDay * DAY;
  return {
    start: from - warmUpDays * DAY,
    from,
    to: from + days * DAY,
    zone: UTC,
    coolDownDays,
    hourZero: from - WARM_UP_DAYS * DAY,
  };
}
