/** Who is present, and the moves of a thread between the calendar, the lines and the ready list. */
import { ClaimKind, Fault, MAX_THREADS, NONE } from "../src/portable/instructions";
import { schedule } from "./calendar";
import { now } from "./clock";
import { fail } from "./host";
import { Pool, pools } from "./pool";
import { Claim } from "./program";
import { unset } from "./reader";
import { Patient, State, Thread } from "./thread";

/** Every thread record, the unused ones too. */
export let threads = unset<Thread[]>();
/** Threads in a line. */
export let waiting = 0;
export let firstReady: Thread | null = null;
/** Resources that may have both a free place and a line, since this instant. */
export let pending = unset<StaticArray<Pool | null>>();
export let pendingCount = 0;

let lastReady: Thread | null = null;
let spareThread: Thread | null = null;
let sparePatient: Patient | null = null;
let tickets: i64 = 0;

export function clearDepartment(): void {
  threads = [];
  pending = new StaticArray<Pool | null>(pools.length);
  waiting = pendingCount = 0;
  firstReady = lastReady = spareThread = null;
  sparePatient = null;
  tickets = 0;
}

export function newPatient(): Patient {
  const patient = sparePatient;
  if (!patient) return new Patient();
  sparePatient = patient.nextSpare;
  return patient;
}

/** For a caller that runs the thread at once. */
export function newThread(patient: Patient, entry: i32): Thread {
  let thread = spareThread;
  if (!thread) {
    if (threads.length === MAX_THREADS) fail(Fault.TooManyThreads, 0, 0);
    thread = new Thread(patient);
    threads.push(thread);
  }
  spareThread = thread.sibling;
  thread.state = State.Ready;
  thread.patient = patient;
  thread.next = entry;
  thread.parent = null;
  thread.listening = 0;
  thread.resuming = false;
  thread.sibling = patient.threads;
  patient.threads = thread;
  return thread;
}

export function startThread(patient: Patient, entry: i32): Thread {
  const thread = newThread(patient, entry);
  makeReady(thread);
  return thread;
}

/** The patient's record is freed with their last thread. */
export function endThread(thread: Thread): void {
  const patient = thread.patient;
  if (patient.threads === thread) {
    patient.threads = thread.sibling;
  } else {
    let before = patient.threads as Thread;
    while (before.sibling !== thread) before = before.sibling as Thread;
    before.sibling = thread.sibling;
  }
  thread.state = State.Unused;
  thread.sibling = spareThread;
  spareThread = thread;
  if (patient.threads) return;
  patient.nextSpare = sparePatient;
  sparePatient = patient;
}

export function makeReady(thread: Thread): void {
  const last = lastReady;
  thread.state = State.Ready;
  thread.after = null;
  if (last) last.after = thread;
  else firstReady = thread;
  lastReady = thread;
}

export function takeReady(): Thread {
  const thread = firstReady as Thread;
  firstReady = thread.after;
  if (!firstReady) lastReady = null;
  return thread;
}

export function withdrawReady(thread: Thread): void {
  let rest = firstReady;
  firstReady = lastReady = null;
  while (rest) {
    const other: Thread = rest;
    rest = other.after;
    if (other !== thread) makeReady(other);
  }
}

export function sleepUntil(thread: Thread, time: f64): void {
  thread.state = State.OnCalendar;
  schedule(thread, time);
}

/** Among equal priorities, work without the patient goes first, and then the earlier request. */
export function giveTicket(thread: Thread, claim: Claim): void {
  thread.ticket = tickets++ - (i64(claim.kind === ClaimKind.WithoutPatient) << 62);
}

export function beginWait(thread: Thread): void {
  thread.state = State.Queued;
  thread.queuedAt = now;
  waiting++;
}

/** Takes a thread out of its line, whether it is served or leaves. */
export function endWait(thread: Thread): void {
  const needs = (thread.claim as Claim).needs.length;
  thread.line!.remove(thread);
  for (let need = 0; need < needs; need++)
    if (thread.wanted[need] !== NONE) pools[thread.wanted[need]].stopWaiting(thread);
  waiting--;
}

/** As `endWait`, for the line of a resource that is not dispatched. */
export function endWaitFor(pool: Pool, thread: Thread): void {
  pool.line.remove(thread);
  pool.stopWaiting(thread);
  waiting--;
}

/** Lets a thread go on that has got what it waited for. */
export function resumeServed(thread: Thread): void {
  if (thread.patient.scored) (thread.claim as Claim).waitMinutes += now - thread.queuedAt;
  makeReady(thread);
}

export function take(thread: Thread, pool: Pool, member: i32): void {
  const depth = thread.held++;
  pool.count(member, 1);
  pool.balance -= now;
  pool.takes++;
  const holdings = thread.holdings;
  holdings[2 * depth] = pool.index;
  holdings[2 * depth + 1] = member;
}

export function releaseLatest(thread: Thread): void {
  const depth = --thread.held;
  const pool = pools[thread.resourceAt(depth)];
  pool.balance += now;
  if (pool.dispatched) {
    releaseMember(pool, thread.memberAt(depth));
  } else {
    pool.busy--;
    if (pool.waiting > 0) markPending(pool);
  }
}

function releaseMember(pool: Pool, index: i32): void {
  pool.count(index, -1);
  markPending(pool);
  if (index === NONE) return;
  const member = pool.members[index];
  member.leavesAt = max(now, member.arrivesAt) + member.staysOn;
}

export function markPending(pool: Pool): void {
  if (pool.pending) return;
  pool.pending = true;
  pending[pendingCount++] = pool;
}

export function clearPending(): void {
  pendingCount = 0;
}
