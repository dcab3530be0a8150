/**
 * Draws one past for a patient who is present at the start, and says whether it agrees with their record.
 *
 * The patient goes through the process alone, from their arrival up to time 0. The interpreter runs on a copy of the code
 * in which each instruction that involves time or other patients is a Pause, and those instructions are carried out here.
 * Steps are cut short or drawn out so that each recorded timestamp falls on its time. After the last one, steps take
 * their usual draws, and each wait is drawn around the usual wait for its claim.
 */
import { NONE, Op } from "../src/portable/instructions";
import { books } from "./appointments";
import { goBackTo, now } from "./clock";
import { firstReady, giveTicket, makeReady, newThread, take, takeReady } from "./department";
import { run, stamp } from "./interpreter";
import { matchesRegardless, takeMatch } from "./matcher";
import { pools } from "./pool";
import { Claim, claims, milestoneColumns } from "./program";
import { fraction, randomBits, unitExponential } from "./random";
import { readFloat, readFloats, readInts } from "./reader";
import { drawMinutes } from "./sampler";
import { send } from "./strands";
import { Patient, State, Thread } from "./thread";
import { indexFor, overflows, valueFor } from "./values";

/** What is known of a patient who is present. Times are minutes from the start, so they are at most 0. */
export class KnownVisit {
  arrival: f64 = readFloat();
  /** Pairs of column and label: those that always hold, and those that are dropped if the model cannot follow them. */
  presets: StaticArray<i32> = readInts();
  hints: StaticArray<i32> = readInts();
  /** By milestone: its time or NaN, and the chance that it would have been recorded if it had happened. */
  times: StaticArray<f64> = readFloats();
  chancesRecorded: StaticArray<f64> = readFloats();
  /** When they are to leave at the latest, or Infinity. */
  leavesBy: f64 = readFloat();
}

export enum Verdict {
  Agrees,
  /** The path misses a recorded timestamp, or passes one that should have been recorded. */
  OtherPath,
  /** By the start the patient would have left, or have a further timestamp. */
  TooQuick,
}

const SALT: i32 = 0x5be0cd19;
/** Fewer than MAX_ROUNDS, so that a loop which only other patients can end is no fault here. */
const MAX_STEPS = 4000;
const PATIENCE_DRAWS = 50;

export class History {
  /** Whether a path may miss recorded timestamps, and pass unrecorded ones before the last recorded. */
  anyPath: bool = false;
  /** A factor on the steps and waits after the last timestamp. */
  stretch: f64 = 1;
  /** A bit for each resource, modulo 64, that was taken after the last timestamp. */
  guessedResources: u64 = 0;
  private draws: i32 = 0;
  /** The addresses of the instructions that stamp a time. */
  private records: i32[] = [];

  /** `words` is the real code, `pauses` are the addresses of the Pauses in its copy, and `usualWaits` are by claim. */
  constructor(
    private words: StaticArray<i32>,
    pauses: StaticArray<i32>,
    private usualWaits: StaticArray<f64>,
  ) {
    for (let index = 0; index < pauses.length; index++)
      if (words[pauses[index]] === Op.Record) this.records.push(pauses[index]);
  }

  /** If it agrees, each thread is left waiting for another, or InThePast. */
  draw(patient: Patient, known: KnownVisit): Verdict {
    this.draws = 0;
    this.guessedResources = 0;
    goBackTo(known.arrival);
    run(newThread(patient, 0));
    for (let step = 0; step < MAX_STEPS; step++) {
      while (firstReady) run(takeReady());
      const due = nextDue(patient, known);
      const dueAt = due === NONE ? 0.0 : known.times[due];
      let thread = this.nextThread(patient);
      if (thread && thread.state === State.Paused) {
        if (this.begin(thread, known, due !== NONE)) continue;
        return due === NONE ? Verdict.TooQuick : Verdict.OtherPath;
      }
      if (!thread || thread.wakeAt > dueAt) {
        if (due === NONE) return Verdict.Agrees;
        thread = this.nearestTo(patient, milestoneColumns[due]);
        if (!thread && !this.anyPath) return Verdict.OtherPath;
      }
      const time = thread ? min(thread.wakeAt, dueAt) : dueAt;
      if (time > now) goBackTo(time);
      if (!thread) stamp(patient.threads as Thread, milestoneColumns[due], dueAt);
      else if (!this.end(thread, known, due !== NONE)) return Verdict.OtherPath;
    }
    return Verdict.OtherPath;
  }

  /** One that is paused, or else the first to wake. One that needs the patient cannot wake while another has them. */
  private nextThread(patient: Patient): Thread | null {
    let first: Thread | null = null;
    for (let thread = patient.threads; thread; thread = thread!.sibling) {
      if (thread.state === State.Paused) return thread;
      if (this.canWake(thread) && (!first || thread.wakeAt <= first.wakeAt)) first = thread;
    }
    return first;
  }

  private canWake(thread: Thread): bool {
    if (thread.state !== State.InThePast) return false;
    return !(this.words[thread.next] === Op.Claim && (thread.claim as Claim).exclusive && thread.patient.engaged);
  }

  /** The thread whose step to cut short for a timestamp that is due: the one that stands closest before it in the code. */
  private nearestTo(patient: Patient, column: i32): Thread | null {
    let nearest: Thread | null = null;
    let least = i32.MAX_VALUE;
    for (let index = 0; index < this.records.length; index++) {
      const at = this.records[index];
      if (this.words[at + 1] !== column) continue;
      for (let thread = patient.threads; thread; thread = thread!.sibling) {
        const distance = at - thread.next;
        if (distance < 0 || distance >= least || thread === patient.patience || !this.canWake(thread)) continue;
        nearest = thread;
        least = distance;
      }
    }
    return nearest;
  }

  /** Starts the instruction at which the thread has paused. False if the record rules it out. */
  private begin(thread: Thread, known: KnownVisit, isPinned: bool): bool {
    const words = this.words;
    const at = thread.next;
    const first = words[at + 1];
    const stretch = isPinned ? 1.0 : this.stretch;
    thread.state = State.InThePast;
    thread.wakeAt = now;
    switch (words[at]) {
      case Op.Acquire:
      case Op.Claim:
        thread.claim = claims[first];
        thread.queuedAt = now;
        // The product of two exponentials is mostly short, and now and then very long, as waits are.
        if (!mayOverflow(thread, claims[first]))
          thread.wakeAt += stretch * this.usualWaits[first] * this.exponential(thread) * this.exponential(thread);
        return true;
      case Op.Wait:
      case Op.Work:
        thread.remaining =
          thread === thread.patient.patience ? drawPatience(thread, first) : stretch * drawMinutes(first, thread);
        thread.wakeAt += thread.remaining;
        return true;
      case Op.Book:
        thread.wakeAt +=
          stretch * (drawMinutes(words[at + 2], thread) + books[first].slotMinutes * this.exponential(thread));
        return true;
      case Op.Record: {
        if (!isNaN(thread.patient.values[first])) return true;
        const milestone = milestoneColumns.indexOf(first);
        if (isNaN(known.times[milestone]))
          return (isPinned && this.anyPath) || fraction(this.bits(thread)) >= known.chancesRecorded[milestone];
        thread.wakeAt = known.times[milestone];
        return true;
      }
      default:
        return words[at] === Op.CallIn || words[at] === Op.Send;
    }
  }

  /** Completes the thread's instruction. False if nobody could ever meet its claim. */
  private end(thread: Thread, known: KnownVisit, isPinned: bool): bool {
    const words = this.words;
    const at = thread.next;
    const first = words[at + 1];
    const op = words[at];
    thread.next = at + (op === Op.Book ? 4 : op === Op.Acquire || op === Op.Claim || op === Op.Send ? 3 : 2);
    if (op === Op.Acquire || op === Op.Claim) {
      const claim = claims[first];
      const held = thread.held;
      if (op === Op.Acquire) take(thread, pools[indexFor(words[at + 2], thread)], NONE);
      else if (!matchesRegardless(thread, claim)) return false;
      else takeMatch(thread, claim);
      // Pre-emption compares tasks that are under way.
      if (op === Op.Claim) thread.priority = valueFor(claim.priority, thread);
      giveTicket(thread, claim);
      if (!isPinned && !mayOverflow(thread, claim))
        for (let depth = held; depth < thread.held; depth++)
          this.guessedResources |= u64(1) << u64(thread.resourceAt(depth));
    } else if (op === Op.Record && isNaN(thread.patient.values[first])) {
      const time = known.times[milestoneColumns.indexOf(first)];
      stamp(thread, first, isNaN(time) ? now : time);
    } else if (op === Op.Send) {
      send(first, thread.patient);
    }
    makeReady(thread);
    return true;
  }

  private bits(thread: Thread): u32 {
    return randomBits(thread.patient.key, SALT, this.draws++);
  }

  private exponential(thread: Thread): f64 {
    return unitExponential(this.bits(thread));
  }
}

/** The milestone of the earliest recorded timestamp that the patient has yet to reach, or NONE. */
function nextDue(patient: Patient, known: KnownVisit): i32 {
  let due = NONE;
  for (let index = 0; index < milestoneColumns.length; index++) {
    const time = known.times[index];
    if (isNaN(time) || !isNaN(patient.values[milestoneColumns[index]])) continue;
    if (due === NONE || time < known.times[due]) due = index;
  }
  return due;
}

function mayOverflow(thread: Thread, claim: Claim): bool {
  for (let index = 0; index < claim.overflowing.length; index++)
    if (overflows(pools[claim.overflowing[index]], thread)) return true;
  return false;
}

/** The patient is still here, so their patience outlasts the start. If no draw does, it is counted from the start. */
function drawPatience(thread: Thread, duration: i32): f64 {
  for (let draws = 0; draws < PATIENCE_DRAWS; draws++) {
    const minutes = drawMinutes(duration, thread);
    if (now + minutes > 0) return minutes;
  }
  return max(1.0, drawMinutes(duration, thread)) - now;
}
