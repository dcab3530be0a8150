/** Whether busier days have longer waits. If they do not, the data cannot show what staff or beds do. */
import { dayOf, INTERVALS, type Interval, LEFT, mean, type Sample, sum, weekdayOf } from "@edtwin/sim";

/** In standard errors. */
const LEAST_SCORE = 3;
/** Of the mean stay, for a day with a tenth more arrivals. */
const LEAST_RISE = 0.007;

/** The slope of each day's mean minutes on its arrivals, both taken from their weekday's mean. */
function risesWithArrivals({ table, zone, rows }: Sample, interval: Interval, leastMinutes: number): boolean {
  const [from, to] = INTERVALS[interval].map((stamp) => table[stamp]);
  const totals = new Map<number, { arrivals: number; timed: number; minutes: number }>();
  for (const row of rows) {
    const day = dayOf(zone, table.arrival[row]);
    const total = totals.get(day) ?? { arrivals: 0, timed: 0, minutes: 0 };
    totals.set(day, total);
    total.arrivals++;
    if (!(to[row] >= from[row]) || table.outcome[row] === LEFT) continue;
    total.timed++;
    total.minutes += to[row] - from[row];
  }
  const days = [...totals].flatMap(([day, { arrivals, timed, minutes }]) =>
    timed === 0 ? [] : [{ weekday: weekdayOf(day), x: arrivals, y: minutes / timed }],
  );
  const usual = Array.from({ length: 7 }, (_, weekday) => {
    const own = days.filter((day) => day.weekday === weekday);
    return { x: mean(own.map(({ x }) => x)), y: mean(own.map(({ y }) => y)) };
  });
  const pairs = days.map(({ weekday, x, y }) => ({ x: x - usual[weekday].x, y: y - usual[weekday].y }));
  const spread = sum(pairs.map(({ x }) => x * x));
  const slope = sum(pairs.map(({ x, y }) => x * y)) / spread;
  const error = Math.sqrt(sum(pairs.map(({ x, y }) => (y - slope * x) ** 2)) / (pairs.length - 8) / spread);
  return slope > LEAST_SCORE * error && slope * 0.1 * mean(days.map(({ x }) => x)) > leastMinutes;
}

export function respondsToLoad(sample: Sample): boolean {
  const leastMinutes = LEAST_RISE * mean(sample.minutes("stay"));
  return (["doorToDoctor", "stay"] as const).some((interval) => risesWithArrivals(sample, interval, leastMinutes));
}
