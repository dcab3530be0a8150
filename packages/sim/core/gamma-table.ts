/**
 * Quantiles of the gamma distributions with the shapes 2, 3 and 4, as cubic pieces that are right to 1e-7 of the value.
 * Each tail is cut into octaves (from 1/2 to 1/4 of the draws, and so on), and each octave into equal pieces.
 */
import { gammaQuantile } from "../src/portable/quantiles";
import { logGamma } from "../src/portable/special";
import { fraction } from "./random";
import { nearestInt } from "./whole";

const UNIT: f64 = 1.0 / 4_294_967_296.0;
const FIRST_SHAPE = 2;
const SHAPES = 3;
/** One draw in a thousand lies further out, and is worked out in full. */
const OCTAVES = 10;
const PIECE_BITS = 5;
const PIECES = 1 << PIECE_BITS;
/** A piece is four coefficients. It is filled when it is first needed, and outlasts the replication. */
const PIECE_BYTES = 32;
const TABLE = memory.data(SHAPES * 2 * OCTAVES * PIECES * PIECE_BYTES, 16);

/** For unit scale. `fraction(bits)` is the share of values that are greater. */
export function unitGamma(bits: u32, shape: f64): f64 {
  const whole = nearestInt(shape);
  const isLower = bits >> 31;
  const tail = bits ^ (0 - isLower);
  const octave = i32(clz(tail)) - 1;
  if (f64(whole) !== shape || u32(whole - FIRST_SHAPE) >= u32(SHAPES) || octave >= OCTAVES) {
    return gammaQuantile(1 - fraction(bits), shape);
  }
  const widthBits = u32(30 - PIECE_BITS - octave);
  const width = u32(1) << widthBits;
  const row = ((whole - FIRST_SHAPE) * 2 + i32(isLower)) * OCTAVES + octave;
  const piece = TABLE + usize(row * PIECES + i32(tail >> widthBits) - PIECES) * PIECE_BYTES;
  if (load<f64>(piece) === 0) fill(piece, shape, isLower === 1, tail & (0 - width), width);
  // The middle of the draw's own step within the piece, by shifts, since a division measured slower.
  const along = f64(((tail << 1) | 1) << (31 - widthBits)) * UNIT;
  return (
    load<f64>(piece) + along * (load<f64>(piece, 8) + along * (load<f64>(piece, 16) + along * load<f64>(piece, 24)))
  );
}

/** Hermite's cubic, which has the quantile's value and slope at both ends. `start` and `width` are in 2^32ths. */
function fill(piece: usize, shape: f64, isLower: bool, start: u32, width: u32): void {
  const share = isLower ? f64(start) * UNIT : 1 - f64(start) * UNIT;
  const step = (isLower ? UNIT : -UNIT) * f64(width);
  const from = gammaQuantile(share, shape);
  const to = gammaQuantile(share + step, shape);
  const slopeFrom = step / density(from, shape);
  const slopeTo = step / density(to, shape);
  store<f64>(piece, from);
  store<f64>(piece, slopeFrom, 8);
  store<f64>(piece, 3 * (to - from) - 2 * slopeFrom - slopeTo, 16);
  store<f64>(piece, 2 * (from - to) + slopeFrom + slopeTo, 24);
}

function density(x: f64, shape: f64): f64 {
  return Math.exp((shape - 1) * Math.log(x) - x - logGamma(shape));
}
