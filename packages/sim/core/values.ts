/** Works out a model's values for a thread. */
import { COLUMN_BITS, COLUMN_MASK, Column, FormulaOp, NONE, Source } from "../src/portable/instructions";
import { operate } from "../src/portable/operators";
import { census } from "./census";
import { hourOfWeek, now } from "./clock";
import { dayFactors } from "./day-factors";
import { Pool, pools } from "./pool";
import { Claim, claims, formulas, numbers, Option } from "./program";
import { State, Thread } from "./thread";
import { WaitLine } from "./wait-line";
import { nearestInt } from "./whole";

/** A formula has at most 1,000 characters, and the compiler adds at most a few hundred operands to one. */
const STACK = memory.data(8 * 2048, 8);

/** For a value that is known to be no formula. */
export function lookUp(ref: i32, thread: Thread): f64 {
  return numbers[(ref >> COLUMN_BITS) + thread.patient.labels[ref & COLUMN_MASK]];
}

export function valueFor(ref: i32, thread: Thread): f64 {
  return ref >= 0 ? lookUp(ref, thread) : runFormula(NONE - 1 - ref, thread);
}

export function indexFor(ref: i32, thread: Thread): i32 {
  return nearestInt(valueFor(ref, thread));
}

/** The resource that the option stands for now, or NONE if it is not allowed. */
export function resourceOf(option: Option, thread: Thread): i32 {
  return option.when === NONE || valueFor(option.when, thread) !== 0 ? indexFor(option.resource, thread) : NONE;
}

/** Whether the thread may take a place beyond the resource's capacity. */
export function overflows(pool: Pool, thread: Thread): bool {
  return pool.overflow !== NONE && valueFor(pool.overflow, thread) !== 0;
}

/** The top of the stack is kept in `top`, and the rest below `free`. */
function runFormula(start: i32, thread: Thread): f64 {
  // A bare attribute or timestamp, such as `arrival`, is the commonest formula.
  if (
    formulas[start] === FormulaOp.Read &&
    formulas[start + 1] === Source.Patient &&
    formulas[start + 3] === FormulaOp.Return
  )
    return thread.patient.values[formulas[start + 2]];
  let top: f64 = 0;
  let free = STACK;
  for (let at = start; formulas[at] !== FormulaOp.Return; ) {
    const op = formulas[at];
    const operand = formulas[at + 1];
    if (op === FormulaOp.Lookup || op === FormulaOp.Read) {
      store<f64>(free, top);
      free += 8;
      if (op === FormulaOp.Lookup) top = lookUp(operand, thread);
      else if (operand === Source.Patient) top = thread.patient.values[formulas[at + 2]];
      else if (operand === Source.Waiting) top = pools[formulas[at + 2]].waiting;
      else top = read(operand, formulas[at + 2], thread);
      at += op === FormulaOp.Lookup ? 2 : 3;
    } else if (op === FormulaOp.OperateWith) {
      top = operate(operand, top, lookUp(formulas[at + 2], thread));
      at += 3;
    } else if (op === FormulaOp.Pick) {
      top = numbers[formulas[at + 2] + entryOf(top, operand)];
      at += 3;
    } else if (op === FormulaOp.Grid) {
      store<f64>(free, top);
      free += 8;
      const end = at + 3 + 3 * formulas[at + 2];
      let cell = 0;
      for (at += 3; at < end; at += 3) cell = cell * formulas[at + 2] + labelOf(formulas[at], formulas[at + 1], thread);
      top = numbers[operand + cell];
    } else if (op === FormulaOp.Operate) {
      free -= 8;
      top = operate(operand, load<f64>(free), top);
      at += 2;
    } else if (op === FormulaOp.Switch) {
      at = formulas[at + 2 + entryOf(top, operand)];
      free -= 8;
      top = load<f64>(free);
    } else {
      at = operand;
    }
  }
  return top;
}

/** An axis beyond a table's entries wraps around. */
function entryOf(axis: f64, count: u32): i32 {
  const index = u32(nearestInt(axis));
  return i32(index < count ? index : index % count);
}

function labelOf(source: Source, index: i32, thread: Thread): i32 {
  if (source === Source.Patient) return thread.patient.labels[index];
  if (source === Source.Waiting) return pools[index].waiting;
  return source === Source.Hour ? hourOfWeek % 24 : hourOfWeek / 24;
}

function read(source: Source, index: i32, thread: Thread): f64 {
  switch (source) {
    case Source.Hour:
    case Source.Weekday:
      return labelOf(source, index, thread);
    case Source.Census:
      return census;
    case Source.SinceArrival:
      return now - thread.patient.values[Column.Arrival];
    case Source.Waited:
      return thread.state === State.Queued ? now - thread.queuedAt : 0;
    case Source.DayFactor:
      return dayFactors[index].today;
    case Source.LongestWait:
      return longestWait(pools[index]);
    case Source.Busy:
      return pools[index].busy;
    case Source.Free:
      return pools[index].freePlaces();
    case Source.OnDuty:
      return pools[index].onDuty;
    case Source.Using:
      return memberHeld(thread, index) < NONE ? 0 : 1;
    default:
      return max(0, memberHeld(thread, index));
  }
}

/** Looks through what the step holds, and then what the steps around it hold. Below NONE if none has the resource. */
function memberHeld(thread: Thread, resource: i32): i32 {
  for (let holder: Thread | null = thread; holder; holder = holder!.parent) {
    for (let depth = holder.held - 1; depth >= 0; depth--) {
      if (holder.resourceAt(depth) === resource) return holder.memberAt(depth);
    }
  }
  return NONE - 1;
}

function longestWait(pool: Pool): f64 {
  if (pool.waiting === 0) return 0;
  if (!pool.longestWaiting) {
    findLongestWaiting(pool, pool.line);
    for (let index = 0; index < pool.claims.length; index++) findLongestWaiting(pool, claims[pool.claims[index]].line);
  }
  return now - pool.longestWaiting!.queuedAt;
}

function findLongestWaiting(pool: Pool, line: WaitLine): void {
  for (let thread = line.first; thread; thread = thread!.after) {
    const longest = pool.longestWaiting;
    if (longest && longest.queuedAt <= thread.queuedAt) continue;
    for (let need = 0; need < (thread.claim as Claim).needs.length; need++) {
      if (thread.wanted[need] === pool.index) pool.longestWaiting = thread;
    }
  }
}
