/**
 * Puts the patients who are present at the start into the department. For each, pasts are drawn until one agrees with
 * their record. So what they hold, what is hidden about them and their remaining time all follow from how long they
 * have been there.
 */
import { Column, NONE, Op } from "../src/portable/instructions";
import { books } from "./appointments";
import { applyPresets } from "./arrivals";
import { countIn } from "./census";
import { goBackTo } from "./clock";
import { makeReady, newPatient, newThread, sleepUntil, startThread } from "./department";
import { beginInterruptible, request } from "./dispatcher";
import { History, KnownVisit, Verdict } from "./history";
import { queue } from "./interpreter";
import { pools } from "./pool";
import { claims, code, milestoneColumns, useCode } from "./program";
import { keyOf } from "./random";
import { readFloats, readInts, readList, unset } from "./reader";
import { cancelAll } from "./strands";
import { Patient, State, Thread } from "./thread";
import { indexFor } from "./values";

/** After so many pasts on other paths, and none on the right one, the hints are dropped; after twice as many, any path will do. */
const OTHER_PATHS = 30;
/** A patient may have stayed longer than the model allows. After so many pasts that were too quick, each is a little slower. */
const TOO_QUICK = 100;
const STRETCH: f64 = 1.05;
/** After so many pasts that end in a place which is taken, the patient gets it beyond the capacity. */
const NO_ROOM = 30;
/** A patient with no past after this many starts the process afresh. */
const MAX_PASTS = 500;

let visits = unset<StaticArray<KnownVisit>>();
let pauses = unset<StaticArray<i32>>();
let usualWaits = unset<StaticArray<f64>>();

export function readPresent(): void {
  visits = readList<KnownVisit>();
  pauses = readInts();
  usualWaits = readFloats();
}

/** Call it at the first tick, before free resources are given to the lines. */
export function placePresent(): void {
  if (visits.length === 0) return;
  const patients = new StaticArray<Patient>(visits.length);
  for (let index = 0; index < visits.length; index++) {
    patients[index] = newPatient();
    patients[index].scored = true;
    countIn(patients[index]);
  }

  const words = code;
  const history = new History(words, pauses, usualWaits);
  useCode(words.slice<StaticArray<i32>>());
  for (let index = 0; index < pauses.length; index++) code[pauses[index]] = Op.Pause;
  for (let index = 0; index < visits.length; index++) findPast(patients[index], index, history);
  useCode(words);
  goBackTo(0);

  const queuing: Thread[] = [];
  for (let index = 0; index < visits.length; index++) resume(patients[index], visits[index], queuing);
  queuing.sort((a: Thread, b: Thread): i32 => i32(a.queuedAt > b.queuedAt) - i32(a.queuedAt < b.queuedAt));
  for (let index = 0; index < queuing.length; index++) joinLine(queuing[index]);
  goBackTo(0);
  for (let index = 0; index < pools.length; index++) pools[index].forgetThePast();
}

/** Leaves the patient without threads if there is none. */
function findPast(patient: Patient, index: i32, history: History): void {
  const known = visits[index];
  let otherPaths = 0;
  let tooQuick = 0;
  let noRoom = 0;
  history.stretch = 1;
  patient.scored = false;
  for (let past = 0; past <= MAX_PASTS; past++) {
    // Arrivals never have a `major` just below 0.
    patient.reset(keyOf(NONE - index, past), known.arrival);
    applyPresets(known.presets, patient);
    if (otherPaths < OTHER_PATHS) applyPresets(known.hints, patient);
    if (past === MAX_PASTS) break;
    history.anyPath = otherPaths >= 2 * OTHER_PATHS;
    const verdict = history.draw(patient, known);
    if (verdict === Verdict.Agrees && (hasRoom(patient, history.guessedResources) || ++noRoom > NO_ROOM)) break;
    if (verdict === Verdict.OtherPath && tooQuick + noRoom === 0) otherPaths++;
    if (verdict === Verdict.TooQuick && ++tooQuick > TOO_QUICK) history.stretch *= STRETCH;
    cancelAll(patient);
    // That freed the record, so this takes it back.
    newPatient();
  }
  patient.scored = true;
}

function hasRoom(patient: Patient, guessedResources: u64): bool {
  for (let thread = patient.threads; thread; thread = thread!.sibling) {
    for (let depth = 0; depth < thread.held; depth++) {
      const pool = pools[thread.resourceAt(depth)];
      if ((guessedResources >> u64(pool.index)) & 1 && pool.busy > pool.places) return false;
    }
  }
  return true;
}

/** Moves the patient's threads from the past to the calendar, or to `queuing`. */
function resume(patient: Patient, known: KnownVisit, queuing: Thread[]): void {
  if (!patient.threads) {
    for (let index = 0; index < milestoneColumns.length; index++)
      patient.values[milestoneColumns[index]] = known.times[index];
    startThread(patient, 0);
  }
  let isTimed = false;
  for (let thread = patient.threads; thread; thread = thread!.sibling) {
    if (thread.state !== State.InThePast) continue;
    const at = thread.next;
    const op = code[at];
    if (op === Op.Acquire || op === Op.Claim) {
      queuing.push(thread);
      continue;
    }
    const wakeAt = op === Op.Book ? books[code[at + 1]].book(thread.wakeAt, code[at + 3] === 1) : thread.wakeAt;
    if (op === Op.Work) beginInterruptible(thread);
    thread.next = at + (op === Op.Book ? 4 : 2);
    isTimed = isTimed || thread !== patient.patience;
    sleepUntil(thread, thread === patient.patience ? wakeAt : min(wakeAt, known.leavesBy));
  }
  if (known.leavesBy < Infinity && !isTimed) sendAway(patient, known.leavesBy);
}

/** For one who is in no step that could be cut short, such as a boarder who queues for a ward's bed. */
function sendAway(patient: Patient, time: f64): void {
  const entry = code.length;
  const outcome = patient.labels[Column.Outcome];
  useCode(code.concat<StaticArray<i32>>(StaticArray.fromArray<i32>([Op.Leave, outcome])));
  sleepUntil(newThread(patient, entry), time);
}

/** Every resource is pending at a tick, so the thread takes nothing yet, and the lines are served in their order. */
function joinLine(thread: Thread): void {
  const at = thread.next;
  const claim = claims[code[at + 1]];
  goBackTo(thread.queuedAt);
  thread.next = at + 3;
  if (code[at] === Op.Claim) {
    if (request(thread, claim)) makeReady(thread);
  } else {
    claim.starts++;
    queue(thread, claim, pools[indexFor(code[at + 2], thread)]);
  }
}
