/** Whether busier days have longer waits. If they do not, the data cannot show what staff or beds do. */
import { dayOf, INTERVALS, type Interval, LEFT, mean, type Sample, sum, weekdayOf } from "@edtwin/sim";

/** In standard errors. */
const LEAST_SCORE = 3;
/** Of the mean stay, for a day with a tenth more arrivals. */
const LEAST_RISE = 0.007;
/** A rise of this share of the mean stay is ruled out only if it lies two standard errors above the one that is seen. */
const RULED_OUT_RISE = 0.02;

/** The minutes by which a tenth more arrivals raise a day's mean, with days taken from their weekday's mean. */
function riseWithArrivals({ table, zone, rows }: Sample, interval: Interval): { rise: number; error: number } {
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
  const tenth = 0.1 * mean(days.map(({ x }) => x));
  return { rise: slope * tenth, error: error * tenth };
}

/** False only if the data show that they do not. Too few days show neither, and most departments do respond. */
export function respondsToLoad(sample: Sample): boolean {
  const stay = mean(sample.minutes("stay"));
  const rises = (["doorToDoctor", "stay"] as const)
    .filter((name) => sample.records(name))
    .map((name) => riseWithArrivals(sample, name));
  const isSeen = rises.some(({ rise, error }) => rise > Math.max(LEAST_SCORE * error, LEAST_RISE * stay));
  return isSeen || !rises.some(({ rise, error }) => rise + 2 * error < RULED_OUT_RISE * stay);
}
