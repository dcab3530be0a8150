import { expect, it } from "vitest";
import { DAY, HOUR, parseDay } from "./local-time.ts";
import { readMoment } from "./moment.ts";

it("reads a moment on the department's clock, unless it has an offset", () => {
  const zone = () => ({ changes: [], offsets: [120] });
  const noon = parseDay("2024-06-01") * DAY + 12 * HOUR;
  for (const text of [
    "2024-06-01 14:00",
    "2024-06-01T12:00:00Z",
    "2024-06-01T07:30-04:30",
    "2024-06-01T13:00:00.000+0100",
  ])
    expect(readMoment(text, zone), text).toBe(noon);
  expect(readMoment("2024-06-01T14:00:30", zone)).toBe(noon + 0.5);
  for (const text of ["2024-06-31 14:00", "01/06/2024", "2024-06-01 25:00", "tonight"])
    expect(() => readMoment(text, zone)).toThrow("is not a time");
});
