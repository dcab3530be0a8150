/** Tells a feed that has stopped from a quiet night, by how much the same hours of the day usually bring. */
import { DAY, HOUR, localTime, modulo, TIMESTAMPS, type VisitTable, WEEK, type Zone } from "@edtwin/sim";

const USUAL_MINUTES = 4 * WEEK;
/**
 * A feed has stopped once so many arrivals, or so many timestamps of any kind, are overdue. Chance alone leaves out 16
 * arrivals once in nine million times. A visit's timestamps come in bursts, so they need a wider margin.
 */
const OVERDUE = { arrivals: 16, timestamps: 60 };
const WAIT_MINUTES = { least: HOUR, most: DAY };
const STEP_MINUTES = 5;

/** The moment by which `count` more of `times` would usually have followed the last. Undefined if it lies over a day on. */
function dueAfter(times: readonly number[], last: number, count: number, zone: Zone): number | undefined {
  const hourOf = (time: number): number => modulo(Math.floor(localTime(zone, time) / HOUR), 24);
  const [byHour, days] = [new Float64Array(24), new Set<number>()];
  for (const time of times) {
    if (time <= last - USUAL_MINUTES) continue;
    byHour[hourOf(time)]++;
    days.add(Math.floor((last - time) / DAY));
  }
  let expected = 0;
  for (let minutes = STEP_MINUTES; minutes <= WAIT_MINUTES.most; minutes += STEP_MINUTES) {
    expected += (byHour[hourOf(last + minutes - STEP_MINUTES)] / days.size) * (STEP_MINUTES / HOUR);
    if (expected >= count && minutes >= WAIT_MINUTES.least) return last + minutes;
  }
  return undefined;
}

export interface FeedTiming {
  readonly lastArrival: number;
  /** Of any kind. */
  readonly lastTimestamp: number;
  /** From this moment on, the lack of news is no longer chance. */
  readonly overdueAt: number;
}

/** `known` holds at least one visit, and no timestamp from the future. */
export function feedTiming(known: VisitTable, zone: Zone): FeedTiming {
  const times = TIMESTAMPS.flatMap((name) => [...known[name]].filter(Number.isFinite));
  const lastArrival = known.arrival[known.length - 1];
  const lastTimestamp = times.reduce((a, b) => Math.max(a, b));
  const latest = lastTimestamp + WAIT_MINUTES.most;
  // Arrivals count on their own, since a feed of closed visits goes on giving departures after its last arrival.
  const overdueAt = Math.min(
    dueAfter([...known.arrival], lastArrival, OVERDUE.arrivals, zone) ?? latest,
    dueAfter(times, lastTimestamp, OVERDUE.timestamps, zone) ?? latest,
  );
  return { lastArrival, lastTimestamp, overdueAt };
}
