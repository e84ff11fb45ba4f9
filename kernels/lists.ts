// The passes of src/engine/lists.ts, on one piece of a list. A piece is followed by four zeros.
import { SMALL_SQUARE } from "../src/engine/cpu/layout";
import { add, both, high, low, lows, middle, mul, sub } from "./simd";

/** Leaves the sums of the absolute values at even and at odd places in the first two. */
export function absoluteSums(at: usize, length: i32): void {
  let first = both(0);
  let second = both(0);
  let p = at;
  const end = at + 8 * length;
  do {
    first = add(first, f64x2.abs(v128.load(p)));
    second = add(second, f64x2.abs(v128.load(p, 16)));
    p += 32;
  } while (p < end);
  v128.store(at, add(first, second));
}

/** Halves every other number, `count` in all, and writes them in order and in reverse, each with one to spare. */
export function halveAlternate(from: usize, count: i32, forwards: usize, backwards: usize): void {
  let k = 0;
  do {
    const x = mul(lows(v128.load(from + 16 * k), v128.load(from + 16 * k, 16)), both(0.5));
    v128.store(forwards + 8 * k, x);
    v128.store(backwards + 8 * (count - 2 - k), middle(x, x));
    k += 2;
  } while (k < count);
}

/** Whether the second list is the first in reverse. */
export function areMirrored(first: usize, second: usize, length: i32): bool {
  let differ = both(0);
  let k = 0;
  for (; k < length - 1; k += 2) {
    const x = v128.load(second + 8 * (length - 2 - k));
    differ = v128.or(differ, f64x2.ne(v128.load(first + 8 * k), middle(x, x)));
  }
  return !v128.any_true(differ) && (k === length || load<f64>(first + 8 * k) === load<f64>(second));
}

// @inline
function arctangents(x: v128, s: v128): v128 {
  let sum = sub(both(1.0 / 9), mul(s, both(1.0 / 11)));
  sum = sub(both(1.0 / 7), mul(s, sum));
  sum = sub(both(1.0 / 5), mul(s, sum));
  sum = sub(both(1.0 / 3), mul(s, sum));
  return sub(x, mul(mul(x, s), sum));
}

// @inline
function tangents(x: v128, s: v128): v128 {
  let sum = add(both(62.0 / 2835), mul(s, both(1382.0 / 155925)));
  sum = add(both(17.0 / 315), mul(s, sum));
  sum = add(both(2.0 / 15), mul(s, sum));
  sum = add(both(1.0 / 3), mul(s, sum));
  return add(x, mul(mul(x, s), sum));
}

/** Gives the sum of the squares of the results, or NaN if some number is too large for the series. */
// @inline
function sumSeries(inverse: bool, at: usize, length: i32, backwards: usize): f64 {
  let small = f64x2.eq(both(0), both(0));
  let squares = both(0);
  let k = 0;
  do {
    const x = v128.load(at + 8 * k);
    const s = mul(x, x);
    const y = inverse ? arctangents(x, s) : tangents(x, s);
    small = v128.and(small, f64x2.lt(s, both(SMALL_SQUARE)));
    squares = add(squares, mul(y, y));
    v128.store(at + 8 * k, y);
    if (inverse) v128.store(backwards + 8 * (length - 2 - k), middle(y, y));
    k += 2;
  } while (k < length);
  return i64x2.all_true(small) ? low(squares) + high(squares) : NaN;
}

/** In place. */
export function smallTangents(at: usize, length: i32): f64 {
  return sumSeries(false, at, length, 0);
}

/** In place, and in reverse at `backwards`, with one to spare before it. */
export function smallArctangents(at: usize, length: i32, backwards: usize): f64 {
  return sumSeries(true, at, length, backwards);
}

/** The list is preceded by `far` numbers of its past. */
export function repeatedSize(at: usize, length: i32, far: i32): f64 {
  let sum = both(0);
  let p = at;
  const end = at + 8 * length;
  do {
    const x = v128.load(p);
    const near = v128.or(f64x2.eq(x, v128.load(p - 8)), f64x2.eq(x, v128.load(p - 16)));
    sum = add(sum, v128.and(f64x2.abs(x), v128.or(near, f64x2.eq(x, v128.load(p - 8 * far)))));
    p += 16;
  } while (p < end);
  return low(sum) + high(sum);
}
