// Short names for arithmetic on pairs of numbers, and access to sequences that may end in the middle of a pair.

// @inline
export function add(x: v128, y: v128): v128 {
  return f64x2.add(x, y);
}

// @inline
export function sub(x: v128, y: v128): v128 {
  return f64x2.sub(x, y);
}

// @inline
export function mul(x: v128, y: v128): v128 {
  return f64x2.mul(x, y);
}

// @inline
export function both(x: f64): v128 {
  return f64x2.splat(x);
}

// @inline
export function pair(x: f64, y: f64): v128 {
  return f64x2.replace_lane(both(x), 1, y);
}

// @inline
export function low(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

// @inline
export function high(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}

// @inline
export function lows(x: v128, y: v128): v128 {
  return v128.shuffle<f64>(x, y, 0, 2);
}

// @inline
export function highs(x: v128, y: v128): v128 {
  return v128.shuffle<f64>(x, y, 1, 3);
}

/** The middle two of the four numbers x, y. */
// @inline
export function middle(x: v128, y: v128): v128 {
  return v128.shuffle<f64>(x, y, 1, 2);
}

/** The real part of x y. */
// @inline
export function timesRe(xr: v128, xi: v128, yr: v128, yi: v128): v128 {
  return sub(mul(xr, yr), mul(xi, yi));
}

// @inline
export function timesIm(xr: v128, xi: v128, yr: v128, yi: v128): v128 {
  return add(mul(xr, yi), mul(xi, yr));
}

/** The real part of x conj(y). */
// @inline
export function timesConjugateRe(xr: v128, xi: v128, yr: v128, yi: v128): v128 {
  return add(mul(xr, yr), mul(xi, yi));
}

// @inline
export function timesConjugateIm(xr: v128, xi: v128, yr: v128, yi: v128): v128 {
  return sub(mul(xi, yr), mul(xr, yi));
}

/** Entries k >= 0 and k + 1 of a sequence that is followed by zeros. Entry k is at byte `k << shift`. */
// @inline
export function loadPadded(at: usize, k: i32, length: i32, shift: i32 = 3): v128 {
  if (k < length - 1) return v128.load(at + (k << shift));
  return k < length ? v128.load64_zero(at + (k << shift)) : both(0);
}

/** Entries k < length and k - 1, in that order, of a sequence that is preceded by zeros. */
// @inline
export function loadBackwards(at: usize, k: i32): v128 {
  if (k <= 0) return k === 0 ? v128.load64_zero(at) : both(0);
  const x = v128.load(at + 8 * (k - 1));
  return middle(x, x);
}

/** Writes those of entries k and k + 1 that a sequence of length >= 1 has. */
// @inline
export function storeClipped(at: usize, k: i32, length: i32, x: v128, shift: i32 = 3): void {
  if (u32(k) < u32(length - 1)) v128.store(at + (k << shift), x);
  else if (k === length - 1) store<f64>(at + (k << shift), low(x));
  else if (k === -1) store<f64>(at, high(x));
}

/** The imaginary plane of a row, or 0 in the real field, which has none. */
// @inline
export function planeAt(im: usize, offset: usize): usize {
  return im ? im + offset : 0;
}

/** How many of the entries that a pass wants a sequence has. Loops are compiled for each case that is common. */
export const ALL = 0;
export const SOME = 1;
export const NONE = 2;

/** Of entries `first` to `end - 1`. */
// @inline
export function coverage(first: i32, end: i32, length: i32): i32 {
  if (first >= 0 && end <= length) return ALL;
  return first >= length || end <= 0 ? NONE : SOME;
}
