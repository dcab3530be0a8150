/** Public holidays, from the package date-holidays. It is large, so it is loaded only when a region is named. */
import { InputError, parseDay, suggest } from "@edtwin/sim";
import type Holidays from "date-holidays";

const DAY_MILLISECONDS = 86_400_000;

/** A code is a country, and perhaps a state and a region within that, as in GB-WLS or DE-BY-A. */
async function calendarOf(code: string): Promise<Holidays> {
  const { default: Calendar } = await import("date-holidays");
  const all = new Calendar();
  const [country, state, region, ...more] = code.toUpperCase().split("-");
  const levels = [
    [country, () => all.getCountries()],
    [state, () => all.getStates(country)],
    [region, () => all.getRegions(country, state)],
    [more[0], () => ({})],
  ] as const;
  for (const [depth, [name, list]] of levels.entries()) {
    const known = name === undefined ? undefined : Object.keys(list() ?? {});
    if (!known || known.includes(name)) continue;
    const within = [country, state, region].slice(0, depth).join("-");
    const advice =
      depth === 0
        ? ` Write a code such as SE, US-IA or GB-WLS.${suggest(name, known)}`
        : ` Write ${within} alone${known.length > 0 ? `, or follow it with one of ${known.join(", ")}` : ""}.`;
    throw new InputError(`No holidays are known for "${code.slice(0, 40)}".${advice}`);
  }
  return new Calendar({ country, state, region }, { types: ["public", "bank"], timezone: "UTC" });
}

export async function checkHolidayCode(code: string): Promise<void> {
  await calendarOf(code);
}

/** The name of each holiday by its day, for the years around the two instants, which are minutes since 1970. */
export async function holidaysOf(code: string | undefined, first: number, last: number): Promise<Map<number, string>> {
  const days = new Map<number, string>();
  if (code === undefined) return days;
  const calendar = await calendarOf(code);
  const [firstYear, lastYear] = [first, last].map((instant) => new Date(instant * 60_000).getUTCFullYear());
  for (let year = firstYear - 1; year <= lastYear + 1; year++) {
    for (const { date, start, end, name } of calendar.getHolidays(year, "en")) {
      const length = Math.max(1, Math.floor((end.getTime() - start.getTime()) / DAY_MILLISECONDS));
      for (let day = 0; day < length; day++) days.set((parseDay(date.slice(0, 10)) as number) + day, name);
    }
  }
  return days;
}
