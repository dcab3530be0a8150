/** Two simple forecasts, which a better one must beat. */
import { HOURS_A_WEEK } from "@edtwin/sim";
import { MAX_FORECAST_HOURS, type Quantity } from "./quantities.ts";
import type { Column, Series } from "./series.ts";

const WEEKS = 8;

/** The latest that is known of a quantity at an origin. The waits of the last hour's arrivals are not. */
const latestColumn = (quantity: Quantity): Column => (quantity === "doorToDoctor" ? "waitOfSeen" : quantity);

/** For each hour, the mean of the same local hour in the eight weeks before. `slots` are the hours of the week. */
function weeklyMeans(values: Float64Array, slots: Uint8Array): Float64Array {
  // A change of the clocks moves the same hour by one. An hour that was skipped takes its neighbour.
  const weekBefore = (hour: number): number => {
    const same = hour - HOURS_A_WEEK;
    return slots[same - 1] === slots[hour] ? same - 1 : slots[same + 1] === slots[hour] ? same + 1 : same;
  };
  const earlier = Int32Array.from(slots.keys(), weekBefore);
  return values.map((_, hour) => {
    let [total, count] = [0, 0];
    for (let week = 0, past = earlier[hour]; week < WEEKS && past >= 0; week++, past = earlier[past]) {
      if (Number.isNaN(values[past])) continue;
      total += values[past];
      count++;
    }
    return total / count;
  });
}

export class Baselines {
  private readonly latest: Float64Array;
  private readonly means: Float64Array;
  private readonly excess: Float64Array;
  private readonly shares: number[] = [];

  /** The shares are fitted by least squares, on the origins up to `lastOrigin`. */
  constructor(
    private readonly series: Series,
    private readonly quantity: Quantity,
    slots: Uint8Array,
    private readonly lastOrigin: number,
  ) {
    this.latest = series[latestColumn(quantity)];
    this.means = weeklyMeans(series[quantity], slots);
    const usual = this.latest === series[quantity] ? this.means : weeklyMeans(this.latest, slots);
    this.excess = this.latest.map((value, hour) => value - usual[hour] || 0);
  }

  lastValue(origin: number): number {
    for (let hour = origin; hour >= 0 && hour > origin - MAX_FORECAST_HOURS; hour--)
      if (!Number.isNaN(this.latest[hour])) return this.latest[hour];
    return Number.NaN;
  }

  /** The mean of the same hour in eight past weeks, plus a share of the excess at the origin. */
  weekly(origin: number, ahead: number): number {
    this.shares[ahead] ??= this.fitShare(ahead);
    return Math.max(0, this.means[origin + ahead] + this.shares[ahead] * this.excess[origin]);
  }

  private fitShare(ahead: number): number {
    const [values, { means, excess }] = [this.series[this.quantity], this];
    let [products, squares] = [0, 0];
    // Where the history allows, it skips the first weeks, whose means are of too few.
    const first = this.lastOrigin > 2 * WEEKS * HOURS_A_WEEK ? WEEKS * HOURS_A_WEEK : 0;
    for (let origin = first; origin <= this.lastOrigin; origin++) {
      const later = values[origin + ahead] - means[origin + ahead];
      if (Number.isNaN(later)) continue;
      products += later * excess[origin];
      squares += excess[origin] ** 2;
    }
    return products / squares || 0;
  }
}
