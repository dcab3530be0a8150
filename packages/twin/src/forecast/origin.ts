/** The moments from which forecasts are made. */
import {
  DAY,
  HOUR,
  InputError,
  instantOf,
  localTime,
  parseDay,
  TIMESTAMPS,
  type VisitTable,
  type Zone,
} from "@edtwin/sim";

const MOMENT =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::[0-5]\d(?:\.\d+)?)? ?(Z|[-+](?:0\d|1[0-4]):?[0-5]\d)?)?$/;

/** A time in ISO 8601, to the minute. One without an offset is on the department's clock. */
export function readMoment(text: string, zone: Zone): number {
  const [, date = "", hours = "0", minutes = "0", offset] = MOMENT.exec(text.trim()) ?? [];
  const day = parseDay(date);
  if (day === undefined)
    throw new InputError(
      `"${text.slice(0, 60)}" is not a time. Write one such as 2026-03-01T18:00, or with its offset.`,
    );
  const local = day * DAY + Number(hours) * HOUR + Number(minutes);
  if (offset === undefined) return instantOf(zone, local);
  const east = offset === "Z" ? 0 : Number(offset.slice(1, 3)) * HOUR + Number(offset.slice(-2));
  return local - (offset.startsWith("-") ? -east : east);
}

/** As in `2026-03-01 18:00`, on the department's clock. */
export function momentText(instant: number, zone: Zone): string {
  return new Date(localTime(zone, instant) * 60_000).toISOString().slice(0, 16).replace("T", " ");
}

/** An export's own moment is seldom further from its last arrival. */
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
