/** The curves that need everyone's times together: a wait by the queue before it, and the census by hour. */
import type { Replay } from "../arrivals/replay.ts";
import { HOUR } from "../local-time.ts";
import { INTERVALS, type Interval } from "../model/objective-schema.ts";
import { LEFT, TIMESTAMPS, UNKNOWN, type Visit, writeTimestamps } from "../visits.ts";
import type { CurveTarget } from "./curve-targets.ts";
import { IntervalSlots, SLOT_MINUTES } from "./queues.ts";
import { type HourClasses, outcomeIndex, type Tally } from "./tally.ts";

const SLOTS_AN_HOUR = HOUR / SLOT_MINUTES;

export class QueueTallier {
  private readonly intervals: readonly Interval[];
  /** For each interval: its two timestamps, and the outcome of those who count. */
  private readonly ends: Int32Array;
  private readonly stamps = new Float64Array(TIMESTAMPS.length);
  private slots: IntervalSlots[] = [];
  private latestArrival = 0;

  constructor(private readonly targets: readonly CurveTarget[]) {
    const own = targets.filter(({ by }) => by === "queue" || by === "census");
    this.intervals = [...new Set(own.flatMap(({ interval, queue }) => [interval, queue?.interval ?? interval]))];
    this.ends = Int32Array.from(
      this.intervals.flatMap((name) => [
        ...INTERVALS[name].map((stamp) => TIMESTAMPS.indexOf(stamp)),
        outcomeIndex(own.find(({ interval }) => interval === name)?.outcome),
      ]),
    );
  }

  /** Begins a period. */
  enter({ from, to }: Replay): void {
    this.slots = this.intervals.map(() => new IntervalSlots(from, Math.ceil((to - from) / SLOT_MINUTES)));
    this.latestArrival = from;
  }

  visit(visit: Visit): void {
    const { slots, stamps, ends } = this;
    if (slots.length === 0 || visit.outcome === LEFT) return;
    if (visit.arrival > this.latestArrival) this.latestArrival = visit.arrival;
    writeTimestamps(visit, stamps);
    for (let index = 0; index < slots.length; index++) {
      const outcome = ends[3 * index + 2];
      if (outcome === UNKNOWN || outcome === visit.outcome)
        slots[index].add(stamps[ends[3 * index]], stamps[ends[3 * index + 1]]);
    }
  }

  /** Adds the period to the tallies of the blocks that begin at `starts`. */
  addTo(tallies: readonly Tally[], starts: readonly number[], { start }: Replay, { hour }: HourClasses): void {
    if (this.slots.length === 0) return;
    const present = this.slots.map((slots) => slots.present());
    const { origin } = this.slots[0];
    // A shortened period has no patients after its last arrival, and those slots are not counted.
    const last = this.slots[0].slotOf(this.latestArrival);
    const edges = [
      ...starts.map((at, block) => (block === 0 ? 0 : Math.max(0, Math.ceil((at - origin) / SLOT_MINUTES)))),
      last,
    ];
    const firstHour = (origin - start) / HOUR;
    for (const [index, { interval, by, queue }] of this.targets.entries()) {
      if (by !== "queue" && by !== "census") continue;
      const own = this.slots[this.intervals.indexOf(interval)];
      const counted = present[this.intervals.indexOf(queue?.interval ?? interval)];
      for (const [block, { curves }] of tallies.entries()) {
        const span = [edges[block], Math.min(last, edges[block + 1])] as const;
        if (queue) addByQueue(curves[index], own, counted, queue.thresholds, ...span);
        else addByHour(curves[index], counted, hour.subarray(firstHour), ...span);
      }
    }
  }
}

type Curve = Tally["curves"][number];

/** Each loop has a function of its own, since the runtime took longer to optimise them as one than to run them. */
function addByHour(
  { counts, minutes }: Curve,
  present: Float64Array,
  hours: Uint8Array,
  from: number,
  to: number,
): void {
  for (let slot = from; slot < to; slot++) {
    const group = hours[(slot / SLOTS_AN_HOUR) | 0];
    counts[group]++;
    minutes[group] += present[slot];
  }
}

function addByQueue(
  { counts, minutes }: Curve,
  waits: IntervalSlots,
  queued: Float64Array,
  thresholds: readonly number[],
  from: number,
  to: number,
): void {
  for (let slot = from; slot < to; slot++) {
    if (waits.starts[slot] === 0) continue;
    let group = 0;
    while (group < thresholds.length && queued[slot] > thresholds[group]) group++;
    counts[group] += waits.starts[slot];
    minutes[group] += waits.minutes[slot];
  }
}
