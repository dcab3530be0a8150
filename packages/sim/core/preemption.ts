/** Keeps the tasks that may be interrupted, and finds which must give way to a claim. */
import { NONE } from "../src/portable/instructions";
import { now } from "./clock";
import { matches } from "./matcher";
import { pools } from "./pool";
import { Claim } from "./program";
import { unset } from "./reader";
import { Thread } from "./thread";
import { valueFor } from "./values";

/** Tasks under way that may be interrupted, the least urgent first. */
let exposed = unset<Thread[]>();
/** What the latest call of `makesRoom` found. */
export let victims = unset<Thread[]>();

export function clearPreemption(): void {
  exposed = [];
  victims = [];
}

/** Unlike `splice`, it allocates nothing. */
function removeAt(list: Thread[], index: i32): void {
  for (let later = index + 1; later < list.length; later++) list[later - 1] = list[later];
  list.pop();
}

export function expose(thread: Thread): void {
  thread.exposed = true;
  let index = exposed.push(thread) - 1;
  for (; index > 0 && exposed[index - 1].goesBefore(thread); index--) exposed[index] = exposed[index - 1];
  exposed[index] = thread;
}

export function endInterruptible(thread: Thread): void {
  if (thread.exposed) removeAt(exposed, exposed.indexOf(thread));
  thread.exposed = false;
}

export function preempts(thread: Thread): bool {
  const condition = (thread.claim as Claim).preempts;
  return condition !== NONE && valueFor(condition, thread) !== 0;
}

function countTask(thread: Thread, change: i32): void {
  for (let depth = thread.held - (thread.claim as Claim).needs.length; depth < thread.held; depth++) {
    pools[thread.resourceAt(depth)].count(thread.memberAt(depth), change);
  }
}

/** Sets tasks aside, the least urgent first, until the claim can be met; then spares those that made no difference. */
export function makesRoom(thread: Thread, claim: Claim): bool {
  victims.length = 0;
  let found = false;
  for (let index = 0; !found && index < exposed.length; index++) {
    const other = exposed[index];
    const holdsItsGround = preempts(other) && other.priority <= thread.priority;
    if (holdsItsGround || other.patient === thread.patient || other.wakeAt === now) continue;
    countTask(other, -1);
    victims.push(other);
    found = matches(thread, claim);
  }
  for (let index = victims.length - 2; found && index >= 0; index--) {
    countTask(victims[index], 1);
    if (matches(thread, claim)) removeAt(victims, index);
    else countTask(victims[index], -1);
  }
  if (found) matches(thread, claim);
  for (let index = 0; index < victims.length; index++) countTask(victims[index], 1);
  return found;
}
