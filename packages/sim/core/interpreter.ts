/** Runs threads through the program's code. See `Op` for each instruction's operands. */
import { Column, Fault, MAX_ROUNDS, NONE, Op, OUTCOME_LEFT } from "../src/portable/instructions";
import { books } from "./appointments";
import { now } from "./clock";
import { beginWait, giveTicket, releaseLatest, sleepUntil, startThread, take } from "./department";
import { beginInterruptible, finish, patientChanged, request } from "./dispatcher";
import { fail } from "./host";
import { Pool, pools } from "./pool";
import { Claim, claims, code } from "./program";
import { fraction } from "./random";
import { drawMinutes, drawWork } from "./sampler";
import {
  depart,
  endBackground,
  endBranch,
  fork,
  giveUp,
  leave,
  report,
  send,
  startPatience,
  stopPatience,
} from "./strands";
import { Patient, State, Thread } from "./thread";
import { indexFor, lookUp, overflows, valueFor } from "./values";

/** What an instruction returns in place of the next address when its thread stops running. */
const STOP = -1;

/** Runs until the thread waits or ends. The instructions of every model are here; the rarer ones are in `runRare`. */
export function run(thread: Thread): void {
  const patient = thread.patient;
  const words = code;
  for (let at = thread.next; ; ) {
    const first = words[at + 1];
    switch (words[at]) {
      case Op.Jump:
        at = first;
        break;
      case Op.JumpUnless:
        at = valueFor(first, thread) !== 0 ? at + 3 : words[at + 2];
        break;
      case Op.Chance:
        at = fraction(patient.draw(words[at + 2])) < valueFor(first, thread) ? at + 4 : words[at + 3];
        break;
      case Op.Set:
        assign(thread, first, valueFor(words[at + 2], thread));
        at += 3;
        break;
      // biome-ignore lint/suspicious/noFallthroughSwitchClause: the draw mostly follows at once, and this saves a jump
      case Op.JumpIfKnown:
        if (patient.labels[first] !== NONE) {
          at = words[at + 2];
          break;
        }
        at += 3;
        if (words[at] !== Op.DrawLabel) break;
      case Op.DrawLabel:
        patient.setLabel(first, drawLabel(thread, at));
        tellSiblings(patient);
        at += 4 + words[at + 3];
        break;
      // biome-ignore lint/suspicious/noFallthroughSwitchClause: the work mostly follows at once, and this saves a jump
      case Op.Acquire: {
        const pool = pools[indexFor(words[at + 2], thread)];
        claims[first].starts += i32(patient.scored);
        at += 3;
        if ((pool.busy >= pool.places || pool.waiting > 0) && !overflows(pool, thread)) {
          thread.next = at;
          queue(thread, claims[first], pool);
          return;
        }
        take(thread, pool, NONE);
        if (words[at] !== Op.Wait) break;
      }
      case Op.Wait:
        thread.next = at + 2;
        sleepUntil(thread, now + drawWork(words[at + 1], thread));
        return;
      case Op.Finish:
        finish(thread, first);
        if (patient.leaving && words[at + 2] === 1) {
          leave(patient, OUTCOME_LEFT);
          return;
        }
        at += 3;
        break;
      case Op.Release:
        for (let count = 0; count < first; count++) releaseLatest(thread);
        at += 2;
        break;
      case Op.Record:
        if (isNaN(patient.values[first]) && !patient.departed) stamp(thread, first, now);
        at += 2;
        break;
      case Op.Loop:
        patient.latestLoop = first;
        if (++patient.rounds > MAX_ROUNDS) fail(Fault.EndlessLoop, first, MAX_ROUNDS);
        at = words[at + 2];
        break;
      case Op.Depart:
        depart(thread);
        return;
      default:
        at = runRare(thread, at);
        if (at === STOP) return;
    }
  }
}

function runRare(thread: Thread, at: i32): i32 {
  const patient = thread.patient;
  const locals = thread.locals;
  const first = code[at + 1];
  switch (code[at]) {
    case Op.Pass:
      return at + 3;
    case Op.Claim:
      thread.next = at + 3;
      return request(thread, claims[first]) ? at + 3 : STOP;
    case Op.CallIn:
      return awaitExternalStaff(thread, claims[first], at + 2);
    case Op.Work:
      if (!thread.resuming) thread.remaining = drawWork(first, thread);
      beginInterruptible(thread);
      return sleep(thread, now + thread.remaining, at + 2);
    case Op.Interrupted:
      if (!patient.leaving) return at + 1;
      leave(patient, OUTCOME_LEFT);
      return STOP;
    case Op.Book:
      return sleep(thread, books[first].book(now + drawMinutes(code[at + 2], thread), code[at + 3] === 1), at + 4);
    case Op.Choose:
      return choose(thread, at);
    case Op.SetLocal:
      locals[first] = i32(valueFor(code[at + 2], thread));
      return at + 3;
    case Op.CountDown:
      if (locals[first] < 1) return code[at + 2];
      locals[first] -= 1;
      return at + 3;
    case Op.JumpIfLocal:
      return locals[first] === code[at + 2] ? code[at + 3] : at + 4;
    case Op.Fork:
      fork(thread, first, code[at + 2]);
      return at + 3;
    case Op.Join:
      thread.joiningLocal = first;
      return locals[first] === 0 ? at + 2 : suspend(thread, State.Joining, at + 2);
    case Op.JumpIfBranchFailed:
      thread.exception = locals[first + 1];
      return thread.exception === 0 ? at + 3 : code[at + 2];
    case Op.EndBranch:
      endBranch(thread, first === 1);
      return STOP;
    case Op.StartBackground:
      patient.openBackground++;
      startThread(patient, first);
      return at + 2;
    case Op.AwaitBackground:
      return patient.openBackground === 0 ? at + 1 : suspend(thread, State.AwaitingBackground, at + 1);
    case Op.EndBackground:
      endBackground(thread);
      return STOP;
    case Op.StartPatience:
      startPatience(patient, first, code[at + 2]);
      return at + 3;
    case Op.GiveUp:
      giveUp(thread);
      return STOP;
    case Op.Throw:
      thread.exception = first;
      return code[at + 2];
    case Op.Catch:
      return thread.exception === first ? code[at + 2] : at + 3;
    case Op.Listen:
      thread.listening = (thread.listening & ~(1 << first)) | (code[at + 2] << first);
      return at + 3;
    case Op.Send:
      send(first, code[at + 2] === 1 ? null : patient);
      return at + 3;
    case Op.Note:
      report(thread, first, code[at + 2]);
      return at + 3;
    case Op.Leave:
      leave(patient, first);
      return STOP;
    case Op.Pause:
      return suspend(thread, State.Paused, at);
    default:
      return unreachable();
  }
}

export function stamp(thread: Thread, column: i32, time: f64): void {
  assign(thread, column, time);
  if (column === Column.Doctor || column === thread.patient.patientUntil) stopPatience(thread.patient);
}

function assign(thread: Thread, column: i32, value: f64): void {
  thread.patient.set(column, value);
  tellSiblings(thread.patient);
}

/** Another of the patient's threads may be waiting on a condition that reads a changed column. */
function tellSiblings(patient: Patient): void {
  if (patient.threads!.sibling) patientChanged(patient);
}

export function queue(thread: Thread, claim: Claim, pool: Pool): void {
  thread.claim = claim;
  thread.priority = valueFor(claim.priority, thread);
  thread.wanted[0] = pool.index;
  pool.waiting++;
  giveTicket(thread, claim);
  beginWait(thread);
  pool.line.add(thread);
}

function suspend(thread: Thread, state: State, next: i32): i32 {
  thread.state = state;
  thread.next = next;
  return STOP;
}

function sleep(thread: Thread, until: f64, next: i32): i32 {
  thread.next = next;
  sleepUntil(thread, until);
  return STOP;
}

function awaitExternalStaff(thread: Thread, claim: Claim, next: i32): i32 {
  let allHere = now;
  for (let depth = thread.held - claim.needs.length; depth < thread.held; depth++) {
    const pool = pools[thread.resourceAt(depth)];
    if (pool.callIn !== NONE) allHere = max(allHere, pool.members[thread.memberAt(depth)].arrivesAt);
  }
  if (thread.patient.scored) claim.waitMinutes += allHere - now;
  return allHere > now ? sleep(thread, allHere, next) : next;
}

/** Counts the running totals that the draw reaches, which takes no branch that the processor could get wrong. */
function drawLabel(thread: Thread, at: i32): i32 {
  const words = code;
  const last = at + 3 + words[at + 3];
  const drawn = fraction(thread.patient.draw(words[at + 2])) * valueFor(words[last], thread);
  let label = 0;
  let next = at + 4;
  for (; next < last && words[next] >= 0; next++) label += i32(drawn >= lookUp(words[next], thread));
  // Counting beats a branch that cannot be predicted, unless the branch spares a formula.
  for (; next < last && label === next - at - 4; next++) label += i32(drawn >= valueFor(words[next], thread));
  return label;
}

/** The local has a bit for each branch that was tried already. */
function weightOf(thread: Thread, at: i32, branch: i32): f64 {
  const weight = thread.locals[code[at + 1]] & (1 << branch) ? 0.0 : valueFor(code[at + 6 + 2 * branch], thread);
  if (!(weight >= 0)) fail(Fault.Share, code[at + 3], weight);
  return weight;
}

/** Picks a branch in proportion to its weight, or without a draw the first that has any. */
function choose(thread: Thread, at: i32): i32 {
  const count = code[at + 5];
  let rest: f64 = 0;
  if (code[at + 2] !== NONE) {
    for (let branch = 0; branch < count; branch++) rest += weightOf(thread, at, branch);
    rest *= fraction(thread.patient.draw(code[at + 2]));
  }
  for (let branch = 0; branch < count; branch++) {
    rest -= weightOf(thread, at, branch);
    if (rest >= 0) continue;
    thread.locals[code[at + 1]] |= 1 << branch;
    return code[at + 7 + 2 * branch];
  }
  return code[at + 4];
}
