/** What the core asks of the JavaScript that runs it (src/engine/core.ts). */
import { Fault } from "../src/portable/instructions";

/** Throws, so it never returns. */
export declare function fail(fault: Fault, index: i32, detail: f64): void;

/** `count` visits lie at `address`, each as `VisitSlot` lays it out. */
export declare function visits(address: usize, count: i32): void;

/** See `Note` in src/engine/tracer.ts. The thread's holdings lie at `holdings`, as `held` pairs of resource and member. */
export declare function note(
  thread: usize,
  patient: i32,
  arrival: f64,
  time: f64,
  step: i32,
  event: i32,
  holdings: usize,
  held: i32,
): void;
