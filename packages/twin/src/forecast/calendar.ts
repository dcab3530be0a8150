/** The arrivals that the calendar alone leads one to expect, from the whole history and in local time. */
import { DAY, HOUR, localTime, modulo, sum, type VisitTable, weekdayOf, type Zone } from "@edtwin/sim";
import { fitDayEffects, type Holidays } from "./day-effects.ts";
import type { Grid } from "./series.ts";

/** Arrivals in each local hour, from the midnight that ends the first day, which is seldom whole. */
export interface HourlyArrivals {
  readonly firstDay: number;
  readonly counts: Uint16Array;
}

/** By hour of a grid. */
export interface Expected {
  readonly arrivals: Float64Array;
  /** The factor in them that is due to holidays. */
  readonly holidayFactors: Float64Array;
}

/** The shape of the day changes slowly, so older days count for less. */
const SHAPE_HALF_LIFE_DAYS = 365;
const SUNDAY = 6;
const HOURS = [...new Array(24).keys()];
const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6];

export function countByLocalHour({ arrival, length }: VisitTable, zone: Zone): HourlyArrivals {
  const hourOf = (row: number): number => Math.floor(localTime(zone, arrival[row]) / HOUR);
  const firstDay = Math.floor(hourOf(0) / 24) + 1;
  const counts = new Uint16Array(Math.max(0, hourOf(length - 1) + 2 - 24 * firstDay));
  for (let row = 0; row < length; row++) counts[hourOf(row) - 24 * firstDay]++;
  return { firstDay, counts };
}

/** A rate is `count / exposure`. `squares` is the exposure with squared weights, which gives the rate's variance. */
interface Cell {
  count: number;
  exposure: number;
  squares: number;
}

const pooled = (cells: readonly Cell[]): Cell => ({
  count: sum(cells.map(({ count }) => count)),
  exposure: sum(cells.map(({ exposure }) => exposure)),
  squares: sum(cells.map(({ squares }) => squares)),
});
const rateOf = ({ count, exposure }: Cell): number => count / exposure || 0;

/** Empirical Bayes: each rate moves towards its prior by as much as counting noise could explain their differences. */
function shrunk(cells: readonly Cell[], priors: readonly number[]): number[] {
  const noise = cells.map(({ exposure, squares }, index) => (priors[index] * squares) / exposure ** 2 || 0);
  const excess = sum(
    cells.map((cell, index) => (cell.exposure > 0 ? (rateOf(cell) - priors[index]) ** 2 - noise[index] : 0)),
  );
  const spread = Math.max(0, excess) / sum(priors.map((prior) => prior ** 2));
  return cells.map((cell, index) => {
    const signal = cell.exposure > 0 ? spread * priors[index] ** 2 : 0;
    return priors[index] + (rateOf(cell) - priors[index]) * (signal / (signal + noise[index]) || 0);
  });
}

/** Rates by weekday and hour. A day borrows the shape of the other weekdays, or of the weekend, and those that of all days. */
function weeklyRates(cells: readonly (readonly Cell[])[]): number[][] {
  const byHour = (days: readonly number[]): Cell[] => HOURS.map((hour) => pooled(days.map((day) => cells[day][hour])));
  const scaled = (shape: readonly number[], total: number): number[] =>
    shape.map((rate) => (rate * total) / sum(shape) || 0);
  const overall = byHour(WEEKDAYS).map(rateOf);
  const [workdays, weekend] = [WEEKDAYS.slice(0, 5), WEEKDAYS.slice(5)].map((days) => {
    const own = byHour(days);
    return shrunk(own, scaled(overall, sum(own.map(rateOf))));
  });
  const shapeOf = (day: number): number[] => (day < 5 ? workdays : weekend);
  const days = cells.map((hours) => ({ ...hours[0], count: pooled(hours).count }));
  const totals = shrunk(
    days,
    WEEKDAYS.map((day) => sum(shapeOf(day))),
  );
  const rates = shrunk(
    cells.flat(),
    WEEKDAYS.flatMap((day) => scaled(shapeOf(day), totals[day])),
  );
  return WEEKDAYS.map((day) => rates.slice(24 * day, 24 * day + 24));
}

/** It learns from the days before `today`. */
export function expectedArrivals(
  { firstDay, counts }: HourlyArrivals,
  today: number,
  holidays: Holidays,
  zone: Zone,
  grid: Grid,
): Expected {
  const days = Array.from({ length: today - firstDay }, (_, index) => counts.subarray(24 * index, 24 * index + 24));
  const effects = fitDayEffects(firstDay, days.map(sum), holidays);
  const cells = WEEKDAYS.map(() => HOURS.map((): Cell => ({ count: 0, exposure: 0, squares: 0 })));
  for (const [index, hours] of days.entries()) {
    if (!effects.isOrdinary[index]) continue;
    const [weight, factor] = [0.5 ** ((days.length - index) / SHAPE_HALF_LIFE_DAYS), effects.factor(firstDay + index)];
    for (const [hour, cell] of cells[weekdayOf(firstDay + index)].entries()) {
      cell.count += weight * (hours[hour] ?? 0);
      cell.exposure += weight * factor;
      cell.squares += weight * weight * factor;
    }
  }
  const rates = weeklyRates(cells);

  let latest = { day: Number.NaN, hours: rates[0], holidayFactor: 1 };
  const dayAt = (local: number): typeof latest => {
    const day = Math.floor(local / DAY);
    if (day === latest.day) return latest;
    const own = rates[weekdayOf(day)];
    const shape = holidays.has(day) && sum(rates[SUNDAY]) > 0 ? rates[SUNDAY] : own;
    const scale = (effects.factor(day) * sum(own)) / sum(shape) || 0;
    latest = { day, hours: shape.map((rate) => rate * scale), holidayFactor: effects.holidayFactor(day) };
    return latest;
  };
  const rateAt = (local: number): number => dayAt(local).hours[Math.floor(modulo(local, DAY) / HOUR)];
  const [arrivals, holidayFactors] = [new Float64Array(grid.length), new Float64Array(grid.length)];
  for (let hour = 0; hour < grid.length; hour++) {
    const from = localTime(zone, grid.first + (hour - 1) * HOUR);
    const inNextHour = modulo(from, HOUR) / HOUR;
    holidayFactors[hour] = dayAt(from).holidayFactor;
    arrivals[hour] = (1 - inNextHour) * rateAt(from) + (inNextHour > 0 ? inNextHour * rateAt(from + HOUR) : 0);
  }
  return { arrivals, holidayFactors };
}
