// The forward passes: each splits a polynomial modulo z^n - c into its remainders modulo the factors of z^n - c.
//
// Points are stored two at a time, as a vector of real parts and then one of imaginary parts: 16 bytes a point.
import { TWIDDLE_BYTES } from "../src/engine/cpu/layout";
import { ALL, add, both, coverage, highs, loadPadded, lows, NONE, SOME, sub, timesIm, timesRe } from "./simd";
import { nextEntry, twiddles } from "./twiddles";

/** Writes x0 + c x1 + c^2 x2 + c^3 x3 for c = w, -w, i w and -i w, `step` bytes apart. */
// biome-ignore format: a line for each group of arguments
// @inline
function butterfly(
  to: usize, step: usize,
  x0r: v128, x0i: v128, x1r: v128, x1i: v128, x2r: v128, x2i: v128, x3r: v128, x3i: v128,
  w1r: v128, w1i: v128, w2r: v128, w2i: v128, w3r: v128, w3i: v128,
): void {
  const t1r = timesRe(x1r, x1i, w1r, w1i);
  const t1i = timesIm(x1r, x1i, w1r, w1i);
  const t3r = timesRe(x3r, x3i, w3r, w3i);
  const t3i = timesIm(x3r, x3i, w3r, w3i);
  const oddSumR = add(t1r, t3r);
  const oddGapR = sub(t1r, t3r);
  const oddSumI = add(t1i, t3i);
  const oddGapI = sub(t1i, t3i);
  const t2r = timesRe(x2r, x2i, w2r, w2i);
  const t2i = timesIm(x2r, x2i, w2r, w2i);
  const evenSumR = add(x0r, t2r);
  const evenGapR = sub(x0r, t2r);
  const evenSumI = add(x0i, t2i);
  const evenGapI = sub(x0i, t2i);
  // V8 spills fewer registers with the real parts first.
  v128.store(to + 3 * step, add(evenGapR, oddGapI));
  v128.store(to + 2 * step, sub(evenGapR, oddGapI));
  v128.store(to, add(evenSumR, oddSumR));
  v128.store(to + step, sub(evenSumR, oddSumR));
  v128.store(to + 3 * step, sub(evenGapI, oddGapR), 16);
  v128.store(to + 2 * step, add(evenGapI, oddGapR), 16);
  v128.store(to, add(evenSumI, oddSumI), 16);
  v128.store(to + step, sub(evenSumI, oddSumI), 16);
}

/** Splits `count` blocks of `size` points in four, working on `width` points of each quarter from `at` on. */
export function splitBlocks(at: usize, size: i32, block: i32, count: i32, width: i32): void {
  const step: usize = 4 * size;
  let entry = twiddles(block, count);
  let start = at;
  do {
    const w1r = v128.load64_splat(entry);
    const w1i = v128.load64_splat(entry, 16);
    const w2r = v128.load64_splat(entry, 32);
    const w2i = v128.load64_splat(entry, 48);
    const w3r = v128.load64_splat(entry, 64);
    const w3i = v128.load64_splat(entry, 80);
    const end = start + 16 * width;
    let p = start;
    do {
      // biome-ignore format: a line for each group of arguments
      butterfly(
        p, step,
        v128.load(p), v128.load(p, 16), v128.load(p + step), v128.load(p + step, 16),
        v128.load(p + 2 * step), v128.load(p + 2 * step, 16), v128.load(p + 3 * step), v128.load(p + 3 * step, 16),
        w1r, w1i, w2r, w2i, w3r, w3i,
      );
      p += 32;
    } while (p < end);
    entry = nextEntry(entry);
    start += 4 * step;
  } while (start < at + 4 * step * count);
}

/** Splits blocks of four points, two blocks at a time. Each block's samples stay in its own lane. */
export function splitLast(at: usize, block: i32, count: i32): void {
  let entry = twiddles(block, count);
  let p = at;
  do {
    const ar = v128.load(p);
    const ai = v128.load(p, 16);
    const br = v128.load(p, 32);
    const bi = v128.load(p, 48);
    const cr = v128.load(p, 64);
    const ci = v128.load(p, 80);
    const dr = v128.load(p, 96);
    const di = v128.load(p, 112);
    // biome-ignore format: a line for each group of arguments
    butterfly(
      p, 32,
      lows(ar, cr), lows(ai, ci), highs(ar, cr), highs(ai, ci), lows(br, dr), lows(bi, di), highs(br, dr), highs(bi, di),
      v128.load(entry), v128.load(entry, 16), v128.load(entry, 32),
      v128.load(entry, 48), v128.load(entry, 64), v128.load(entry, 80),
    );
    entry += 2 * TWIDDLE_BYTES;
    p += 128;
  } while (p < at + 64 * count);
}

/** Where the first pass finds its coefficients. Entry k of a plane is at byte `k << shift`. */
let sourceRe: usize = 0;
let sourceIm: usize = 0;
let lengthRe: i32 = 0;
let lengthIm: i32 = 0;
let sourceShift: i32 = 3;

/** Makes the first pass read a row. A real row (im = 0) is folded: its second half is the imaginary part. */
export function readRow(re: usize, im: usize, length: i32, points: i32): void {
  sourceRe = re;
  sourceIm = im ? im : re + 8 * points;
  lengthRe = length;
  lengthIm = im ? length : length - points;
  sourceShift = 3;
}

/** Makes the first pass work in place. */
export function readPoints(at: usize, points: i32): void {
  readRow(at, at + 16, points, points);
  sourceShift = 4;
}

// @inline
function fetch(has: i32, plane: usize, k: i32, length: i32, offset: usize): v128 {
  if (has === SOME) return loadPadded(plane, k, length, sourceShift);
  return has === ALL ? v128.load(plane + offset) : both(0);
}

/** `splitFirst` for a source whose planes have the given coverage. */
// biome-ignore format: a line for each group of arguments
// @inline
function splitCovered(
  hasRe: i32, hasIm: i32,
  at: usize, size: i32, entry: usize, radix: i32, column: i32, width: i32,
): void {
  const re = sourceRe;
  const im = sourceIm;
  const step: usize = size << sourceShift;
  const advance: usize = 2 << sourceShift;
  let offset: usize = column << sourceShift;
  const w1r = v128.load64_splat(entry);
  const w1i = v128.load64_splat(entry, 16);
  const w2r = v128.load64_splat(entry, 32);
  const w2i = v128.load64_splat(entry, 48);
  const w3r = v128.load64_splat(entry, 64);
  const w3i = v128.load64_splat(entry, 80);
  if (radix === 4) {
    let k = column;
    do {
      // biome-ignore format: a line for each group of arguments
      butterfly(
        at + 16 * k, 16 * size,
        fetch(hasRe, re, k, lengthRe, offset),
        fetch(hasIm, im, k, lengthIm, offset),
        fetch(hasRe, re, k + size, lengthRe, offset + step),
        fetch(hasIm, im, k + size, lengthIm, offset + step),
        fetch(hasRe, re, k + 2 * size, lengthRe, offset + 2 * step),
        fetch(hasIm, im, k + 2 * size, lengthIm, offset + 2 * step),
        fetch(hasRe, re, k + 3 * size, lengthRe, offset + 3 * step),
        fetch(hasIm, im, k + 3 * size, lengthIm, offset + 3 * step),
        w1r, w1i, w2r, w2i, w3r, w3i,
      );
      k += 2;
      offset += advance;
    } while (k < column + width);
  } else {
    let k = column;
    do {
      const x0r = fetch(hasRe, re, k, lengthRe, offset);
      const x0i = fetch(hasIm, im, k, lengthIm, offset);
      const x1r = fetch(hasRe, re, k + size, lengthRe, offset + step);
      const x1i = fetch(hasIm, im, k + size, lengthIm, offset + step);
      const tr = timesRe(x1r, x1i, w2r, w2i);
      const ti = timesIm(x1r, x1i, w2r, w2i);
      const p = at + 16 * k;
      v128.store(p, add(x0r, tr));
      v128.store(p, add(x0i, ti), 16);
      v128.store(p + 16 * size, sub(x0r, tr));
      v128.store(p + 16 * size, sub(x0i, ti), 16);
      k += 2;
      offset += advance;
    } while (k < column + width);
  }
}

/** The first pass: reads the source, and writes `width` points from `column` on of each of `radix` blocks. */
export function splitFirst(at: usize, points: i32, root: i32, radix: i32, column: i32, width: i32): void {
  const size = points >> ctz(radix);
  const entry = twiddles(root, 1);
  const end = points - size + column + width;
  const hasRe = coverage(column, end, lengthRe);
  const hasIm = coverage(column, end, lengthIm);
  if (hasRe === ALL && hasIm === ALL) splitCovered(ALL, ALL, at, size, entry, radix, column, width);
  else if (hasRe === ALL && hasIm === NONE) splitCovered(ALL, NONE, at, size, entry, radix, column, width);
  else splitCovered(SOME, SOME, at, size, entry, radix, column, width);
}
