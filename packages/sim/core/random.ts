/**
 * Random numbers by hashing, not from a sequence: a draw is a function of what it is for, so it stays the same when
 * parameters change the order of events.
 */

const GOLDEN: i32 = i32(0x9e3779b9);
const FIRST_FACTOR: i32 = 0x21f0aaad;
const SECOND_FACTOR: i32 = 0x735a2d97;

/** A bijection on 32 bits in which every input bit affects every output bit. */
function mix(value: i32): i32 {
  let x = (value ^ (value >>> 16)) * FIRST_FACTOR;
  x = (x ^ (x >>> 15)) * SECOND_FACTOR;
  return x ^ (x >>> 15);
}

/** SplitMix64's finaliser, the same on 64 bits. */
function mix64(value: u64): u64 {
  let x = (value ^ (value >> 30)) * ((u64(0xbf58476d) << 32) | 0x1ce4e5b9);
  x = (x ^ (x >> 27)) * ((u64(0x94d049bb) << 32) | 0x133111eb);
  return x ^ (x >> 31);
}

function pair(major: i32, minor: i32): u64 {
  return (u64(u32(major)) << 32) | u64(u32(minor));
}

/** The key of the replication's own draws. It is a bijection of the pair, so no two seeds share a replication. */
export let replicationKey: u64 = 0;

export function seedReplication(seed: i32, replication: i32): void {
  replicationKey = mix64(pair(seed, replication) + 1);
}

/** The key of the thing that `(major, minor)` names within the replication. */
export function keyOf(major: i32, minor: i32): u64 {
  return mix64(mix64(pair(major, minor)) + replicationKey);
}

/** The `occurrence`th draw for the purpose `salt`. */
export function randomBits(key: u64, salt: i32, occurrence: i32): u32 {
  return mix(mix(i32(key >> 32) + salt + occurrence * GOLDEN) ^ i32(key));
}

/** `mix` on four numbers at once. */
function mixFour(values: v128): v128 {
  let x = i32x4.mul(v128.xor(values, i32x4.shr_u(values, 16)), i32x4.splat(FIRST_FACTOR));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), i32x4.splat(SECOND_FACTOR));
  return v128.xor(x, i32x4.shr_u(x, 15));
}

/** The first `randomBits` for each of four salts. */
export function firstRandomBits(key: u64, salts: v128): v128 {
  return mixFour(v128.xor(mixFour(i32x4.add(i32x4.splat(i32(key >> 32)), salts)), i32x4.splat(i32(key))));
}

/** Strictly between 0 and 1. */
export function fraction(bits: u32): f64 {
  return (f64(bits) + 0.5) * 2.3283064365386963e-10;
}

export function uniform(key: u64, salt: i32, occurrence: i32): f64 {
  return fraction(randomBits(key, salt, occurrence));
}

/** For the middle of each 256th of the range from 1 to 2: its reciprocal, and the reciprocal's logarithm. */
const LOG_TABLE = memory.data(256 * 16, 16);
for (let entry = 0; entry < 256; entry++) {
  const reciprocal = 1.0 / (1.0 + (f64(entry) + 0.5) / 256.0);
  store<f64>(LOG_TABLE + 16 * entry, reciprocal);
  store<f64>(LOG_TABLE + 16 * entry, Math.log(reciprocal), 8);
}

/** Minus the logarithm of the fraction `bits | 1` over 2^32, to 4e-12. It has no branch and no division. */
export function unitExponential(bits: u32): f64 {
  const zeros = clz(bits | 1);
  const mantissa = (bits | 1) << zeros;
  const entry = LOG_TABLE + ((mantissa >> 19) & 0xff0);
  const rest = f64(mantissa) * 4.656612873077393e-10 * load<f64>(entry) - 1;
  return f64(zeros + 1) * Math.LN2 + load<f64>(entry, 8) - rest * (1.0 - rest * (0.5 - rest * 0.3333333333333333));
}
