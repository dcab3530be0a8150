/** How a day's arrivals depend on the season, a trend, and holidays with the days around them. */
import { factorise, solveWith } from "@edtwin/optimizer";
import { DAY, quantile, weekdayOf } from "@edtwin/sim";

/** The name of each public holiday, by its day. */
export type Holidays = ReadonlyMap<number, string>;

export interface DayEffects {
  /** A factor on the usual arrivals of the day's weekday. */
  factor(day: number): number;
  /** The part of that factor which is due to holidays. */
  holidayFactor(day: number): number;
  /** By day from the first: whether it was recorded and ordinary, and so shows the usual hours. */
  readonly isOrdinary: readonly boolean[];
}

const YEAR = 365.25;
/** These dates are unusual in most countries, whether or not holidays are stated. */
const YEAR_END = new Set(["12-24", "12-25", "12-26", "12-31", "1-1"]);
/** A season cannot be told from a trend until some weeks have been seen twice. */
const SEASON_DAYS = 420;
const HARMONICS = 6;
/** How large each kind of effect is expected to be, as a logarithm. The fit shrinks it towards 0 accordingly. */
const PRIOR_SD = { level: 10, trend: 0.05, season: 0.04, holiday: 0.1, named: 0.08, near: 0.03 };
/** The day-to-day noise that the shrinking assumes, beside that of counting. */
const DAY_SD = 0.06;
/** A day with less than this share of its weekday's median is a hole in the record. */
const HOLE_SHARE = 0.25;

interface Term {
  readonly name: string;
  readonly value: number;
  readonly priorSd: number;
}

/** It runs for every day of every fit, and `formatDay` is several times as slow. */
function monthAndDay(day: number): string {
  const date = new Date(day * DAY * 60_000);
  return `${date.getUTCMonth() + 1}-${date.getUTCDate()}`;
}

function holidayTerms(day: number, holidays: Holidays): Term[] {
  const terms: Term[] = [];
  const add = (name: string, priorSd: number): number => terms.push({ name, value: 1, priorSd });
  const date = monthAndDay(day);
  if (YEAR_END.has(date)) add(date, PRIOR_SD.holiday);
  if (holidays.has(day)) {
    add(weekdayOf(day) < 5 ? "holiday on a weekday" : "holiday at a weekend", PRIOR_SD.holiday);
    add(`holiday ${holidays.get(day)}`, PRIOR_SD.named);
    return terms;
  }
  for (const since of [-1, 1, 2]) {
    if (!holidays.has(day - since)) continue;
    add(`${since} from a holiday`, PRIOR_SD.near);
    add(`${since} from ${holidays.get(day - since)}`, PRIOR_SD.near);
  }
  return terms;
}

/** A ridge regression of the logarithm of `counts`, which are by day from `firstDay`, with Huber's weights. */
export function fitDayEffects(firstDay: number, counts: readonly number[], holidays: Holidays): DayEffects {
  const lastDay = firstDay + counts.length - 1;
  const smoothTerms = (day: number): Term[] => [
    { name: "level", value: 1, priorSd: PRIOR_SD.level },
    { name: "trend", value: (day - lastDay) / YEAR, priorSd: PRIOR_SD.trend },
    ...Array.from({ length: counts.length >= SEASON_DAYS ? 2 * HARMONICS : 0 }, (_, index) => {
      const harmonic = 1 + (index >> 1);
      const value = (index % 2 ? Math.sin : Math.cos)((2 * Math.PI * harmonic * day) / YEAR);
      return { name: `season ${index}`, value, priorSd: PRIOR_SD.season / harmonic };
    }),
  ];

  const medians = Array.from({ length: 7 }, (_, weekday) =>
    quantile(
      counts.filter((count, index) => count > 0 && weekdayOf(firstDay + index) === weekday),
      0.5,
    ),
  );
  const columns = new Map<string, { index: number; priorSd: number }>();
  const isOrdinary = counts.map(() => true);
  const rows = counts.flatMap((count, index) => {
    const [day, median] = [firstDay + index, medians[weekdayOf(firstDay + index)]];
    const special = holidayTerms(day, holidays);
    const isHole = median >= 10 && count < HOLE_SHARE * median;
    isOrdinary[index] = !isHole && !holidays.has(day) && !YEAR_END.has(monthAndDay(day));
    if (isHole || Number.isNaN(median)) return [];
    const terms = [...smoothTerms(day), ...special].map(({ name, value, priorSd }) => {
      const column = columns.get(name) ?? { index: columns.size, priorSd };
      columns.set(name, column);
      return { column: column.index, value };
    });
    return [{ terms, target: Math.log((count + 0.5) / (median + 0.5)), variance: DAY_SD ** 2 + 1 / median }];
  });

  let effects = new Array<number>(columns.size).fill(0);
  for (let round = 0; round < 3 && rows.length > 0; round++) {
    const gram = [...columns.values()].map(({ index, priorSd }) =>
      effects.map((_, other) => (other === index ? priorSd ** -2 : 0)),
    );
    const right = effects.map(() => 0);
    for (const { terms, target, variance } of rows) {
      const residual = terms.reduce((rest, { column, value }) => rest - effects[column] * value, target);
      const weight = (round === 0 ? 1 : Math.min(1, (2 * Math.sqrt(variance)) / Math.abs(residual))) / variance;
      for (const one of terms) {
        right[one.column] += weight * one.value * target;
        for (const other of terms) gram[one.column][other.column] += weight * (one.value * other.value);
      }
    }
    effects = solveWith(factorise(gram, 0), right);
  }

  const product = (terms: Term[]): number =>
    Math.exp(
      terms.reduce((total, { name, value }) => total + value * (effects[columns.get(name)?.index ?? -1] ?? 0), 0),
    );
  const holidayFactor = (day: number): number => product(holidayTerms(day, holidays));
  return { factor: (day) => product(smoothTerms(day)) * holidayFactor(day), holidayFactor, isOrdinary };
}
