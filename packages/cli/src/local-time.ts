/** Times as a user writes and reads them, on a department's clock. */
import { namedZone } from "@edtwin/records/settings";
import { instantWriter } from "@edtwin/records/writing";
import { DAY, InputError, instantOf, parseDay } from "@edtwin/sim";

const TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(Z|[-+](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/i;

/** As the API takes it. A time without an offset is in `timezone`, and a bare date is its midnight. */
export function instantFrom(text: string, timezone: string): string {
  const [, date = "", hour = 0, minute = 0, second = 0, offset] = TIME.exec(text.trim()) ?? [];
  const day = parseDay(date);
  if (day === undefined)
    throw new InputError(`"${text}" is not a time. Write one such as 2024-03-01T14:00 or 2024-03-01T14:00+01:00.`);
  const local = day * DAY + 60 * Number(hour) + Number(minute);
  const [, sign, hours = 0, minutes = 0] = /^([-+])(\d\d):?(\d\d)?/.exec(offset ?? "") ?? [];
  const east = (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  const instant = offset ? local - east : instantOf(namedZone(timezone, local, local), local);
  return new Date(60_000 * instant + 1000 * Number(second)).toISOString();
}

/** In ISO 8601, with the zone's offset. */
export function withOffset(instant: string, timezone: string): string {
  const minutes = Date.parse(instant) / 60_000;
  return instantWriter(namedZone(timezone, minutes, minutes))(minutes);
}

export function clockText(instant: string | null, timezone: string): string {
  return instant ? withOffset(instant, timezone).slice(0, 16).replace("T", " ") : "-";
}
