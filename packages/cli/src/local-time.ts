/** Times as a user writes and reads them, on a department's clock. */
import { namedZone } from "@edtwin/records/settings";
import { instantWriter } from "@edtwin/records/writing";
import { readMoment } from "@edtwin/sim";

/** As the API takes it. A time without an offset is in `timezone`, and a bare date is its midnight. */
export function instantFrom(text: string, timezone: string): string {
  const minutes = readMoment(text, (local) => namedZone(timezone, local, local));
  return new Date(Math.round(60_000 * minutes)).toISOString();
}

/** In ISO 8601, with the zone's offset. */
export function withOffset(instant: string, timezone: string): string {
  const minutes = Date.parse(instant) / 60_000;
  return instantWriter(namedZone(timezone, minutes, minutes))(minutes);
}

export function clockText(instant: string | null, timezone: string): string {
  return instant ? withOffset(instant, timezone).slice(0, 16).replace("T", " ") : "-";
}
