import { InputError } from "./input-error.ts";
import { DAY, HOUR, instantOf, parseDay, type Zone } from "./local-time.ts";

const MOMENT =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(Z|[-+](?:0\d|1[0-4])(?::?[0-5]\d)?)?)?$/i;

/**
 * The instant of a time that a user wrote in ISO 8601. A bare date is its midnight. Without an offset, the time is on the
 * clock of the zone that `zoneAround` gives for it.
 */
export function readMoment(text: string, zoneAround: (local: number) => Zone): number {
  const [, date = "", hour = 0, minute = 0, second = 0, offset] = MOMENT.exec(text.trim()) ?? [];
  const day = parseDay(date);
  if (day === undefined)
    throw new InputError(
      `"${text.slice(0, 60)}" is not a time. Write one such as 2024-03-01T14:00 or 2024-03-01T14:00+01:00.`,
    );
  const local = day * DAY + Number(hour) * HOUR + Number(minute) + Number(second) / 60;
  if (offset === undefined) return instantOf(zoneAround(local), local);
  const [, sign, hours = 0, minutes = 0] = /^([-+])(\d\d):?(\d\d)?/.exec(offset) ?? [];
  return local - (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes));
}
