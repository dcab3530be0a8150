/**
 * Counts who is between two timestamps, at the start of each quarter of an hour. It needs only visits, in any order, so
 * observed and simulated queues are measured alike. Patients who left without being seen are not counted.
 */
import { INTERVALS, type Interval } from "../model/objective-schema.ts";
import type { Sample } from "../sample.ts";
import { LEFT } from "../visits.ts";

export const SLOT_MINUTES = 15;

/** For one interval, by slot of time. */
export class IntervalSlots {
  /** How many begin the interval in the slot, and the sum of their minutes in it. */
  readonly starts: Float64Array;
  readonly minutes: Float64Array;
  private readonly ends: Float64Array;

  /** Whatever lies beyond `length` slots from the instant `origin` goes into one more. */
  constructor(
    readonly origin: number,
    readonly length: number,
  ) {
    [this.starts, this.minutes, this.ends] = [0, 1, 2].map(() => new Float64Array(length + 1));
  }

  slotOf(instant: number): number {
    return Math.min(this.length, (instant - this.origin) / SLOT_MINUTES) | 0;
  }

  add(from: number, to: number): void {
    if (!(to >= from && from >= this.origin)) return;
    const slot = this.slotOf(from);
    this.starts[slot]++;
    this.minutes[slot] += to - from;
    this.ends[this.slotOf(to)]++;
  }

  /** How many are in the interval when each slot starts. */
  present(): Float64Array {
    const present = new Float64Array(this.length + 1);
    for (let slot = 0; slot < this.length; slot++)
      present[slot + 1] = present[slot] + this.starts[slot] - this.ends[slot];
    return present;
  }
}

/** Returns how many of the sample's patients are in the interval at an instant, as of the start of its slot. */
export function queueIn({ table, rows }: Sample, interval: Interval): (instant: number) => number {
  const [from, to] = INTERVALS[interval].map((stamp) => table[stamp]);
  const origin = table.arrival[rows[0]] || 0;
  const length = Math.ceil(((table.arrival[rows[rows.length - 1]] || 0) - origin) / SLOT_MINUTES) + 1;
  const slots = new IntervalSlots(origin, length);
  for (const row of rows) if (table.outcome[row] !== LEFT) slots.add(from[row], to[row]);
  const present = slots.present();
  return (instant) => present[slots.slotOf(instant)];
}

/** The length of `queue` that each patient finds on beginning `wait`. */
export function queueLengths(sample: Sample, wait: Interval, queue: Interval): number[] {
  const [lengthAt, starts] = [queueIn(sample, queue), sample.table[INTERVALS[wait][0]]];
  return sample.rows.filter((row) => !Number.isNaN(starts[row])).map((row) => lengthAt(starts[row]));
}
