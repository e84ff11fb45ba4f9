// What turns a trigonometric sum into the input of a short FFT that samples it on a shifted grid.
//
// A table of roots holds two at a time, as a vector of real parts and then one of imaginary parts.
import { scratch } from "./memory";
import { add, mul, timesIm, timesRe } from "./simd";
import { storeRoot } from "./twiddles";

/** Writes exp(2 pi i steps / period) as `storeRoot` does. Both are whole, so that whole turns drop out exactly. */
export function storeFraction(to: usize, steps: f64, period: f64): void {
  storeRoot(to, (steps - period * floor(steps / period)) / period);
}

// @inline
function rootAt(table: usize, k: i32): usize {
  return table + 16 * (k & ~1) + 8 * (k & 1);
}

/** Tabulates exp(2 pi i k step / period) for k < count. */
export function fillRoots(table: usize, count: i32, step: f64, period: f64): void {
  for (let k = 0; k < count; k++) storeFraction(rootAt(table, k), k * step, period);
}

/** Adds `width` terms, times a root, to the sums at `from`, and writes them to `to`. */
// @inline
function addRow(to: usize, from: usize, re: usize, im: usize, width: i32, root: usize, complex: bool): void {
  const wr = v128.load64_splat(root);
  const wi = v128.load64_splat(root, 16);
  const end: usize = 8 * width;
  let k: usize = 0;
  do {
    const xr = v128.load(re + k);
    const xi = complex ? v128.load(im + k) : xr;
    v128.store(to + 2 * k, add(v128.load(from + 2 * k), complex ? timesRe(xr, xi, wr, wi) : mul(xr, wr)));
    v128.store(to + 2 * k, add(v128.load(from + 2 * k, 16), complex ? timesIm(xr, xi, wr, wi) : mul(xr, wi)), 16);
    k += 16;
  } while (k < end);
}

/**
 * Sets to_j, for j < length, to the sum of from_k exp(2 pi i (start + k step) / period) over k = j modulo length.
 * A unit is `width` entries of `to`, and `width` divides `terms`. `near` tabulates the roots of k < width without
 * `start`, and `far` those of the multiples of `length`. `to` may be `from`.
 */
// biome-ignore format: a line for each group of arguments
export function fold(
  first: i32, end: i32, width: i32,
  toRe: usize, toIm: usize, length: i32,
  fromRe: usize, fromIm: usize, terms: i32,
  near: usize, far: usize, start: f64, step: f64, period: f64,
): void {
  const zeros = scratch + 64;
  const added = zeros + 16 * width + 64;
  memory.fill(zeros, 0, 16 * width);
  for (let j = first * width; j < end * width; j += width) {
    let sums = zeros;
    for (let row = 0, k = j; k < terms; row++, k += length) {
      if (fromIm) addRow(added, sums, fromRe + 8 * k, fromIm + 8 * k, width, rootAt(far, row), true);
      else addRow(added, sums, fromRe + 8 * k, 0, width, rootAt(far, row), false);
      sums = added;
    }
    storeFraction(scratch, start + j * step, period);
    const cr = v128.load64_splat(scratch);
    const ci = v128.load64_splat(scratch, 16);
    const re = toRe + 8 * j;
    const im = toIm + 8 * j;
    const bytes: usize = 8 * width;
    let k: usize = 0;
    do {
      const nr = v128.load(near + 2 * k);
      const ni = v128.load(near + 2 * k, 16);
      const wr = timesRe(cr, ci, nr, ni);
      const wi = timesIm(cr, ci, nr, ni);
      const xr = v128.load(sums + 2 * k);
      const xi = v128.load(sums + 2 * k, 16);
      v128.store(re + k, timesRe(xr, xi, wr, wi));
      v128.store(im + k, timesIm(xr, xi, wr, wi));
      k += 16;
    } while (k < bytes);
  }
}

/**
 * Lets one transform do for two. Entry j of x and of y has the frequency j + odd / 2 modulo `length`, and x becomes
 * the spectrum of Re x + i Re y. Unit j, for 2 j <= length - odd, is entry j with that of the opposite frequency.
 */
// biome-ignore format: a line for each group of arguments
export function joinRealParts(
  first: i32, end: i32,
  xRe: usize, xIm: usize, yRe: usize, yIm: usize, length: i32, odd: i32,
): void {
  let j = first;
  do {
    const p: usize = 8 * j;
    const q: usize = 8 * ((length - odd - j) & (length - 1));
    const xr = 0.5 * load<f64>(xRe + p) + 0.5 * load<f64>(xRe + q);
    const xi = 0.5 * load<f64>(xIm + p) - 0.5 * load<f64>(xIm + q);
    const yr = 0.5 * load<f64>(yRe + p) + 0.5 * load<f64>(yRe + q);
    const yi = 0.5 * load<f64>(yIm + p) - 0.5 * load<f64>(yIm + q);
    store<f64>(xRe + p, xr - yi);
    store<f64>(xIm + p, yr + xi);
    store<f64>(xRe + q, xr + yi);
    store<f64>(xIm + q, yr - xi);
  } while (++j < end);
}
