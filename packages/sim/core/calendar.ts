/**
 * The future events, earliest first, and in the order of scheduling among equals.
 *
 * It is a ring of buckets, each a sorted list, with a bit for each bucket in use. Unlike a heap's, its work per event
 * does not grow with the number of events, and has few branches that the processor cannot predict.
 */
import { Thread } from "./thread";
import { nearestInt } from "./whole";

/** In a large department an event seldom shares its bucket, and the next one is seldom over 64 buckets away. */
const BUCKETS_A_MINUTE: f64 = 16;
const BUCKETS = 8192;
const MASK = BUCKETS - 1;

/** The first event of each bucket in use. Its `before` is the bucket's last. */
const HEADS = memory.data(4 * BUCKETS, 4);
/** A bit for each bucket. */
const USED = memory.data(BUCKETS / 8, 8);
let size = 0;

export let earliest: Thread | null = null;
export let earliestTime: f64 = Infinity;

function headOf(slot: i32): Thread {
  return load<Thread>(4 * (slot & MASK), HEADS);
}

function setHead(slot: i32, event: Thread): void {
  store<Thread>(4 * (slot & MASK), event, HEADS);
}

/** The bits of the 64 buckets among which the slot's lies. */
function usedAround(slot: i32): u64 {
  return load<u64>((slot >> 3) & (BUCKETS / 8 - 8), USED);
}

function flipUsed(slot: i32): void {
  store<u64>((slot >> 3) & (BUCKETS / 8 - 8), usedAround(slot) ^ (u64(1) << u64(slot)), USED);
}

export function clearCalendar(): void {
  memory.fill(USED, 0, BUCKETS / 8);
  size = 0;
  earliest = null;
  earliestTime = Infinity;
}

export function schedule(event: Thread, time: f64): void {
  const slot = nearestInt(time * BUCKETS_A_MINUTE);
  event.wakeAt = time;
  event.slot = slot;
  event.after = null;
  if (usedAround(slot) & (u64(1) << u64(slot))) {
    joinBucket(event, slot);
  } else {
    flipUsed(slot);
    setHead(slot, event);
    event.before = event;
  }
  size++;
  if (time < earliestTime) {
    earliest = event;
    earliestTime = time;
  }
}

function joinBucket(event: Thread, slot: i32): void {
  const head = headOf(slot);
  let before = head.before as Thread;
  if (before.wakeAt <= event.wakeAt) {
    before.after = head.before = event;
  } else if (event.wakeAt < head.wakeAt) {
    event.after = head;
    event.before = before;
    setHead(slot, event);
  } else {
    before = head;
    while (before.after!.wakeAt <= event.wakeAt) before = before.after as Thread;
    event.after = before.after;
    before.after = event;
  }
}

function removeHead(head: Thread): void {
  const next = head.after;
  if (next) {
    next.before = head.before;
    setHead(head.slot, next);
  } else {
    flipUsed(head.slot);
  }
}

export function takeEarliest(): Thread {
  const event = earliest as Thread;
  removeHead(event);
  size--;
  findEarliest(event.slot);
  return event;
}

export function unschedule(event: Thread): void {
  const head = headOf(event.slot);
  if (event === head) {
    removeHead(event);
  } else {
    let before = head;
    while (before.after !== event) before = before.after as Thread;
    before.after = event.after;
    if (!event.after) head.before = before;
  }
  size--;
  if (event === earliest) findEarliest(event.slot);
}

/** The bits of the 64 buckets from this slot on. */
function usedFrom(slot: i32): u64 {
  const shift = u64(slot);
  return (usedAround(slot) >> shift) | ((usedAround(slot + 64) << 1) << ~shift);
}

/** The next bucket in use mostly lies close ahead and holds the earliest event. */
function findEarliest(from: i32): void {
  const bits = usedFrom(from);
  if (bits !== 0) {
    const slot = from + i32(ctz(bits));
    const head = headOf(slot);
    earliest = head;
    earliestTime = head.wakeAt;
    if (head.slot === slot) return;
  }
  searchEarliest(from);
}

/** Goes once round the ring. A bucket's head may belong to a later lap; if all do, the earliest of them wins. */
function searchEarliest(from: i32): void {
  earliest = null;
  earliestTime = Infinity;
  for (let ahead = 0; size > 0 && ahead < BUCKETS; ) {
    const bits = usedFrom(from + ahead);
    ahead += i32(ctz(bits));
    if (bits === 0) continue;
    const head = headOf(from + ahead);
    const isDue = head.slot === from + ahead;
    if (isDue || head.wakeAt < earliestTime) {
      earliest = head;
      earliestTime = head.wakeAt;
    }
    if (isDue) return;
    ahead++;
  }
}
