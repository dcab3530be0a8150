/** Finds who can meet a claim now. A claim takes all that it needs at once or nothing, so two cannot block each other. */
import { Duty, MAX_NEEDS, MAX_OPTIONS, NONE } from "../src/portable/instructions";
import { now } from "./clock";
import { take } from "./department";
import { NOBODY, Pool, pools } from "./pool";
import { Claim, claims, Option } from "./program";
import { unset } from "./reader";
import { drawMinutes } from "./sampler";
import { holdBackFrom } from "./strict-order";
import { Thread } from "./thread";
import { indexFor, resourceOf } from "./values";

/** Whom the latest match was for, and what it found for each need. */
export let matched: Thread | null = null;
let matchedResource = unset<StaticArray<i32>>();
let matchedMember = unset<StaticArray<i32>>();
/** The resource that each option of each need stands for now, or NONE if it is not allowed. */
let allowed = unset<StaticArray<i32>>();

export function clearMatcher(): void {
  matchedResource = new StaticArray<i32>(MAX_NEEDS);
  matchedMember = new StaticArray<i32>(MAX_NEEDS);
  allowed = new StaticArray<i32>(MAX_NEEDS * MAX_OPTIONS);
  for (let index = 0; index < claims.length; index++) claims[index].singleResource = singleResourceOf(claims[index]);
}

function singleResourceOf(claim: Claim): i32 {
  if (claim.needs.length !== 1 || claim.exclusive || claim.strict.length + claim.overflowing.length > 0) return NONE;
  const need = claim.needs[0];
  const isFixed = need.options.length === 1 && need.options[0].when === NONE && need.resources.length === 1;
  return isFixed && !need.same ? need.resources[0] : NONE;
}

export function matches(thread: Thread, claim: Claim): bool {
  const found = claim.singleResource === NONE ? matchesAll(thread, claim) : matchesOne(pools[claim.singleResource]);
  matched = found ? thread : null;
  return found;
}

/** The usual claim on staff with shifts, which needs no search. */
function matchesOne(pool: Pool): bool {
  matchedResource[0] = pool.index;
  matchedMember[0] = pool.pick();
  return matchedMember[0] !== NOBODY;
}

function matchesAll(thread: Thread, claim: Claim): bool {
  if (claim.exclusive && thread.patient.engaged) return false;
  // Conditions are read before anything is set aside, so that `free(nurse)` does not count the claim's own nurse.
  for (let need = 0; need < claim.needs.length; need++) {
    const options = claim.needs[need].options;
    let isHopeless = true;
    for (let option = 0; option < options.length; option++) {
      const resource = mayServe(options[option], claim.needs[need].same, thread)
        ? resourceOf(options[option], thread)
        : NONE;
      allowed[need * MAX_OPTIONS + option] = resource;
      if (resource !== NONE) isHopeless = false;
    }
    if (isHopeless) return false;
  }
  if (claim.strict.length > 0) holdBackFrom(thread, claim);
  // A free alternative is better than a place beyond the capacity.
  return (
    matchFrom(0, thread, claim, 0) || (thread.overflowBits !== 0 && matchFrom(0, thread, claim, thread.overflowBits))
  );
}

/** Spares the option's condition, which is the dearest part of a match, while all of its resource are busy. */
function mayServe(option: Option, same: bool, thread: Thread): bool {
  const pool = pools[indexFor(option.resource, thread)];
  if (pool.freePlaces() > 0 || (thread.overflowBits & pool.overflowBit) !== 0) return true;
  return same && usualMember(pool, thread) !== NONE;
}

function matchFrom(need: i32, thread: Thread, claim: Claim, overflowBits: i32): bool {
  if (need === claim.needs.length) return true;
  const first = need * MAX_OPTIONS;
  const end = first + claim.needs[need].options.length;
  let hasUsual = false;
  for (let option = first; claim.needs[need].same && option < end; option++) {
    if (allowed[option] !== NONE && usualMember(pools[allowed[option]], thread) !== NONE) hasUsual = true;
  }
  for (let option = first; option < end; option++) {
    if (allowed[option] === NONE) continue;
    const pool = pools[allowed[option]];
    const mayOverflow = (overflowBits & pool.overflowBit) !== 0;
    let member = hasUsual ? usualMember(pool, thread) : pool.pick();
    if (member === NOBODY && mayOverflow) member = pool.pickForOverflow();
    if (hasUsual ? member === NONE || !(mayOverflow || pool.isFree(member)) : member === NOBODY) continue;
    if (pool.heldBack > 0 && !mayOverflow && pool.freePlaces() <= pool.heldBack) continue;
    matchedResource[need] = pool.index;
    matchedMember[need] = member;
    if (need + 1 === claim.needs.length) return true;
    pool.count(member, 1);
    const complete = matchFrom(need + 1, thread, claim, overflowBits);
    pool.count(member, -1);
    if (complete) return true;
  }
  return false;
}

/** The member whom the patient has had, for as long as that member's shift lasts. */
export function usualMember(pool: Pool, thread: Thread): i32 {
  const member = thread.patient.labels[pool.usualColumn];
  return member !== NONE && pool.members[member].duty !== Duty.Off ? member : NONE;
}

/** For a claim that was met in the past: a free match, or else the first choices beyond their capacity. False if none exists. */
export function matchesRegardless(thread: Thread, claim: Claim): bool {
  thread.overflowBits = 0;
  if (matches(thread, claim)) return true;
  for (let need = 0; need < claim.needs.length; need++) {
    const options = claim.needs[need].options;
    let resource = NONE;
    for (let option = 0; resource === NONE && option < options.length; option++)
      resource = resourceOf(options[option], thread);
    const pool = pools[resource === NONE ? indexFor(options[0].resource, thread) : resource];
    const usual = claim.needs[need].same ? usualMember(pool, thread) : NONE;
    matchedResource[need] = pool.index;
    matchedMember[need] = usual === NONE ? pool.pickForOverflow() : usual;
    if (matchedMember[need] === NOBODY) return false;
  }
  return true;
}

/** Takes what the latest call of `matches` found. */
export function takeMatch(thread: Thread, claim: Claim): void {
  const patient = thread.patient;
  for (let need = 0; need < claim.needs.length; need++) {
    const pool = pools[matchedResource[need]];
    const member = matchedMember[need];
    if (pool.usualColumn !== NONE && usualMember(pool, thread) === NONE) patient.setLabel(pool.usualColumn, member);
    if (pool.callIn !== NONE) {
      const travel = drawMinutes(pool.callIn, thread);
      if (pool.isAway(member)) pool.members[member].arrivesAt = now + travel;
      pool.members[member].staysOn = drawMinutes(pool.staysOn, thread);
    }
    take(thread, pool, member);
  }
  if (claim.exclusive) patient.engaged = thread.hasPatient = true;
}
