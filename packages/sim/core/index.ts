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
import { readDayFactors, steadyDayFactors } from "./day-factors";
import { clearDepartment } from "./department";
import { clearDispatcher } from "./dispatcher";
import { pools, readPools } from "./pool";
import { readPresent } from "./present";
import { claims, durations, readProgram } from "./program";
import { seedReplication } from "./random";
import { readBool, readFloat, readInt, startReading } from "./reader";
import { Replication } from "./replication";
import { clearStrands } from "./strands";

/** Times the largest capacity, it still fits an i32. */
const UNLIMITED_TASKS = 20_000;

/** In a survey, whoever is on duty can do any number of tasks at once, and every day is an average one. */
function prepareSurvey(): void {
  for (let index = 0; index < pools.length; index++) pools[index].carries = UNLIMITED_TASKS;
  steadyDayFactors();
}

/** Forgets the previous replication, and returns where to write `length` numbers of input. */
export function prepare(length: i32): usize {
  heap.reset();
  const input = heap.alloc(8 * length);
  startReading(input);
  return input;
}

/**
 * Returns the address of the results: patients; events; the time of saturation or NaN; for each claim its starts and
 * minutes waited; for each resource its scored minutes busy and on duty, and the whole run's minutes busy and takes;
 * for each duration its scored minutes.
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
  const deadline = readFloat();
  const waitingLimit = readInt();
  if (readBool()) prepareSurvey();
  readPresent();
  const run = new Replication(from, to, deadline, waitingLimit, readArrivals());
  clearCalendar();
  clearCensus();
  clearDepartment();
  clearDispatcher();
  clearStrands();
  const coped = run.run();
  flushVisits();

  const results: f64[] = [arrived, f64(run.events), coped ? NaN : now];
  for (let index = 0; index < claims.length; index++) {
    results.push(claims[index].starts);
    results.push(claims[index].waitMinutes);
  }
  for (let index = 0; index < pools.length; index++) {
    results.push(pools[index].busyMinutes);
    results.push(pools[index].dutyMinutes);
    results.push(pools[index].busyMinutesAtTick);
    results.push(pools[index].takes);
  }
  for (let index = 0; index < durations.length; index++) results.push(durations[index].scoredMinutes);
  return StaticArray.fromArray(results);
}
