/** Holds free places back for requests that need several things at once, which single requests would keep passing. */
import { MAX_NEEDS, NONE } from "../src/portable/instructions";
import { Pool, pools } from "./pool";
import { Claim, claims, Need } from "./program";
import { Patient, Thread } from "./thread";
import { resourceOf, valueFor } from "./values";

/** The resource that `placesAwaited` found for each need. */
const CHOSEN = memory.data(4 * MAX_NEEDS, 4);

/** Sets `heldBack` on each of the claim's resources that has a strict order: the places that this thread must leave. */
export function holdBackFrom(thread: Thread, claim: Claim): void {
  for (let index = 0; index < claim.strict.length; index++) {
    const pool = pools[claim.strict[index]];
    pool.heldBack = 0;
    for (let other = 0; other < pool.claims.length; other++) holdBackFor(claims[pool.claims[other]], pool, thread);
  }
}

function holdBackFor(claim: Claim, pool: Pool, passer: Thread): void {
  if (claim.needs.length < 2) return;
  for (let waiter = claim.line.first; waiter && pool.heldBack < pool.freePlaces(); waiter = waiter!.after) {
    if (claim.ageing) waiter.priority = valueFor(claim.priority, waiter);
    if (waiter.goesBefore(passer)) pool.heldBack += placesAwaited(waiter, claim, pool, passer.patient);
    else if (!claim.ageing) return;
  }
}

/**
 * How many places of `pool` the waiter needs, or 0 if holding them would not help: something without a strict order is
 * missing, too few are on duty, or the patient who wants to pass has what is missing and must go on to release it.
 */
function placesAwaited(waiter: Thread, claim: Claim, pool: Pool, passer: Patient): i32 {
  if (claim.exclusive && waiter.patient.engaged) return 0;
  let places = 0;
  for (let need = 0; need < claim.needs.length; need++) {
    const resource = likeliest(claim.needs[need], waiter);
    if (resource === NONE) return 0;
    store<i32>(CHOSEN + 4 * need, resource);
    let count = 0;
    for (let earlier = 0; earlier <= need; earlier++) count += i32(load<i32>(CHOSEN + 4 * earlier) === resource);
    const needed = pools[resource];
    const isMissing = count > needed.freePlaces() && (waiter.overflowBits & needed.overflowBit) === 0;
    if (isMissing && (!needed.strictOrder || count > needed.places || holds(passer, resource))) return 0;
    if (needed === pool) places = count;
  }
  return places;
}

/** The first allowed resource that has a free place, or else the first allowed one, or NONE. */
function likeliest(need: Need, thread: Thread): i32 {
  let first = NONE;
  for (let option = 0; option < need.options.length; option++) {
    const resource = resourceOf(need.options[option], thread);
    if (resource !== NONE && pools[resource].freePlaces() > 0) return resource;
    if (first === NONE) first = resource;
  }
  return first;
}

function holds(patient: Patient, resource: i32): bool {
  for (let thread = patient.threads; thread; thread = thread!.sibling) {
    for (let depth = 0; depth < thread.held; depth++) if (thread.resourceAt(depth) === resource) return true;
  }
  return false;
}
