/**
 * The engine's core, in AssemblyScript: TypeScript with machine types, which the build compiles to WebAssembly. The
 * same interpreter measured half as fast in JavaScript. It has no garbage collector: each replication starts on an
 * empty heap, and records are reused within it.
 */
import { readBooks } from "./appointments";
import { readArrivals } from "./arrivals";
import { clearCalendar } from "./calendar";
import { arrived, clearCensus, flushVisits } from "./census";
import { now, readClock, readMarks } from "./clock";
import { readDayFactors } from "./day-factors";
import { clearDepartment } from "./department";
import { clearDispatcher } from "./dispatcher";
import { pools, readPools } from "./pool";
import { claims, readProgram } from "./program";
import { seedReplication } from "./random";
import { readFloat, readInt, startReading } from "./reader";
import { Replication } from "./replication";
import { clearStrands } from "./strands";

/** Forgets the previous replication, and returns where to write `length` numbers of input. */
export function prepare(length: i32): usize {
  heap.reset();
  const input = heap.alloc(8 * length);
  startReading(input);
  return input;
}

/**
 * Returns the address of the results: patients; events; the time of saturation or NaN; for each claim its starts and
 * minutes waited; for each resource its minutes busy and on duty.
 */
export function replicate(seed: i32, replication: i32): StaticArray<f64> {
  seedReplication(seed, replication);
  readProgram();
  readDayFactors();
  readMarks();
  readPools();
  readBooks();
  readClock();
  const from = readFloat();
  const to = readFloat();
  const waitingLimit = readInt();
  const run = new Replication(from, to, waitingLimit, readArrivals());
  clearCalendar();
  clearCensus();
  clearDepartment();
  clearDispatcher();
  clearStrands();
  const coped = run.run();
  flushVisits();

  const results: f64[] = [arrived, run.events, coped ? NaN : now];
  for (let index = 0; index < claims.length; index++) {
    results.push(claims[index].starts);
    results.push(claims[index].waitMinutes);
  }
  for (let index = 0; index < pools.length; index++) {
    results.push(pools[index].busyMinutes);
    results.push(pools[index].dutyMinutes);
  }
  return StaticArray.fromArray(results);
}
