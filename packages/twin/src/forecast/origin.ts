/** The moments from which forecasts are made. */
import { DAY, HOUR, localTime, TIMESTAMPS, type VisitTable, type Zone } from "@edtwin/sim";

/** As in `2026-03-01 18:00`, on the department's clock. */
export function momentText(instant: number, zone: Zone): string {
  return new Date(localTime(zone, instant) * 60_000).toISOString().slice(0, 16).replace("T", " ");
}

/** An export is seldom made longer than this after its last arrival. */
const LONGEST_LULL_MINUTES = 2 * HOUR;

/**
 * The moment up to which the visits are complete, on a whole minute. It is the last timestamp of an export that holds the
 * patients present. Others follow each visit to its end, long after their last arrival.
 */
export function endOfRecord(visits: VisitTable): number {
  const lastArrival = visits.arrival[visits.length - 1];
  let latest = lastArrival;
  for (let row = visits.length - 1; visits.arrival[row] > lastArrival - 2 * DAY; row--)
    for (const name of TIMESTAMPS) if (visits[name][row] > latest) latest = visits[name][row];
  return Math.ceil(latest - lastArrival <= LONGEST_LULL_MINUTES ? latest : lastArrival);
}
