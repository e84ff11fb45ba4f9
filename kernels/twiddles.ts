// Roots of unity.
//
// Block b of a transform holds a polynomial modulo z^n - exp(2 pi i r), where r is b with its bits mirrored about the
// binary point. Its twiddles are w, w^2 and w^3 for w = exp(2 pi i r / 4), whatever n is. Blocks 2j and 2j + 1 share
// six vectors (Re w, Im w, Re w^2, ...), one in each lane.
import { TABLE_ADDRESS, TABLE_BLOCKS, TWIDDLE_BYTES } from "../src/engine/cpu/layout";
import { twiddleRun } from "./memory";
import { add, both, timesIm, timesRe } from "./simd";

/** 2 pi as a short head, whose product with a short fraction is exact, and the rest. */
const TURN_HEAD: f64 = 6.283185243606567;
const TURN_TAIL: f64 = 6.357301909411278e-8;

/** Writes exp(2 pi i turns) for turns >= 0, to within an ulp: its real part at `to`, its imaginary part 16 bytes on. */
export function storeRoot(to: usize, turns: f64): void {
  const quarters = nearest(4 * turns);
  const rest = turns - 0.25 * quarters;
  // The angle is x + tail, so that its rounding does not reach the result.
  const x = rest * TURN_HEAD + rest * TURN_TAIL;
  const tail = rest * TURN_HEAD - x + rest * TURN_TAIL;
  const z = x * x;
  let odd: f64 = 1;
  let even: f64 = 1;
  for (let n: f64 = 18; n > 4; n -= 2) {
    odd = 1 - odd * (z / ((n - 1) * (n - 2)));
    even = 1 - even * (z / (n * (n - 1)));
  }
  const sine = x + (tail * (1 - 0.5 * z) - (x * z * odd) / 6);
  const head = 1 - 0.5 * z;
  const cosine = head + (1 - head - 0.5 * z + ((z * z * even) / 24 - x * tail));
  const quadrant = i32(quarters);
  const re = quadrant & 1 ? -sine : cosine;
  const im = quadrant & 1 ? cosine : sine;
  store<f64>(to, quadrant & 2 ? -re : re);
  store<f64>(to, quadrant & 2 ? -im : im, 16);
}

/** The lowest `bits` bits of x in reverse order, for bits < 32. */
export function reverseBits(x: u32, bits: i32): u32 {
  let y = bswap<u32>(x);
  y = ((y & 0x0f0f0f0f) << 4) | ((y >> 4) & 0x0f0f0f0f);
  y = ((y & 0x33333333) << 2) | ((y >> 2) & 0x33333333);
  y = ((y & 0x55555555) << 1) | ((y >> 1) & 0x55555555);
  return (y >> 1) >> (31 - bits);
}

/** The argument of a block's w, in turns. */
function turnsOf(block: i32): f64 {
  return f64(reverseBits(block, 30)) / 4294967296.0;
}

// @inline
function tableEntry(block: i32): usize {
  return TABLE_ADDRESS + (block & ~1) * TWIDDLE_BYTES + 8 * (block & 1);
}

/** The twiddles of the block after the one whose twiddles are at `entry`. */
// @inline
export function nextEntry(entry: usize): usize {
  return entry + (entry & 8 ? 2 * TWIDDLE_BYTES - 8 : 8);
}

export function fillTwiddles(first: i32, end: i32): void {
  for (let block = first; block < end; block++) {
    for (let power = 1; power <= 3; power++) storeRoot(tableEntry(block) + 32 * (power - 1), power * turnsOf(block));
  }
}

// For angles below 3 pi / (2 TABLE_BLOCKS).

// @inline
function tinySine(x: f64): f64 {
  return x + x * x * x * (x * x * (1.0 / 120) - 1.0 / 6);
}

// @inline
function tinyCosineLessOne(x: f64): f64 {
  return x * x * (x * x * (1.0 / 24) - 0.5);
}

/** Copies a pair of twiddles w as w + w d. */
// @inline
function turn(to: usize, from: usize, offset: usize, dr: v128, di: v128): void {
  const wr = v128.load(from + offset);
  const wi = v128.load(from + offset, 16);
  v128.store(to + offset, add(wr, timesRe(wr, wi, dr, di)));
  v128.store(to + offset, add(wi, timesIm(wr, wi, dr, di)), 16);
}

/**
 * The twiddles of `count` blocks, a power of two that divides `first`, valid until the next call. Beyond the table, the
 * high bits of a block turn an entry by a tiny angle. That is applied as w + w (exp(i angle) - 1), which rounds once.
 */
export function twiddles(first: i32, count: i32): usize {
  if (first < TABLE_BLOCKS) return tableEntry(first);
  let from = tableEntry(first & (TABLE_BLOCKS - 2));
  const angle = 2 * Math.PI * turnsOf(first & -TABLE_BLOCKS);
  let to = twiddleRun;
  const d1r = both(tinyCosineLessOne(angle));
  const d1i = both(tinySine(angle));
  const d2r = both(tinyCosineLessOne(2 * angle));
  const d2i = both(tinySine(2 * angle));
  const d3r = both(tinyCosineLessOne(3 * angle));
  const d3i = both(tinySine(3 * angle));
  const end = twiddleRun + count * TWIDDLE_BYTES;
  do {
    turn(to, from, 0, d1r, d1i);
    turn(to, from, 32, d2r, d2i);
    turn(to, from, 64, d3r, d3i);
    from += 2 * TWIDDLE_BYTES;
    to += 2 * TWIDDLE_BYTES;
  } while (to < end);
  return twiddleRun + 8 * (first & 1);
}
