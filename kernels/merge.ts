// The inverse passes: each undoes its namesake in split.ts, but for a factor of the radix.
import { TWIDDLE_BYTES } from "../src/engine/cpu/layout";
import {
  ALL,
  add,
  both,
  coverage,
  highs,
  lows,
  mul,
  NONE,
  SOME,
  storeClipped,
  sub,
  timesConjugateIm,
  timesConjugateRe,
} from "./simd";
import { nextEntry, twiddles } from "./twiddles";

/** Where the last pass leaves its coefficients: number k goes to entry `k - start` of a plane, if there is one. */
let targetRe: usize = 0;
let targetIm: usize = 0;
let startRe: i32 = 0;
let startIm: i32 = 0;
let targetLength: i32 = 0;
let targetShift: i32 = 3;

/** Makes the last pass write a row, from coefficient `start` on. A real row (im = 0) is unfolded. */
export function writeRow(re: usize, im: usize, length: i32, start: i32, points: i32): void {
  targetRe = re;
  targetIm = im ? im : re;
  startRe = start;
  startIm = im ? start : start - points;
  targetLength = length;
  targetShift = 3;
}

/** Makes the last pass work in place. */
export function writePoints(at: usize, points: i32): void {
  writeRow(at, at + 16, points, 0, points);
  targetShift = 4;
}

/** Writes coefficients k and k + 1, which are `offset` bytes from `re` and `im` if those planes have all. */
// @inline
function emit(hasRe: i32, hasIm: i32, k: i32, re: usize, im: usize, offset: usize, xr: v128, xi: v128): void {
  if (hasRe === ALL) v128.store(re + offset, xr);
  if (hasIm === ALL) v128.store(im + offset, xi);
  if (hasRe === SOME) storeClipped(targetRe, k - startRe, targetLength, xr, targetShift);
  if (hasIm === SOME) storeClipped(targetIm, k - startIm, targetLength, xi, targetShift);
}

/** What a butterfly does with its results. */
const IN_PLACE = 0;
const ACROSS_LANES = 1;
const TO_TARGET = 2;

/** Merges four points `step` bytes apart. TO_TARGET emits them from `k` on, and scales the one without a twiddle. */
// biome-ignore format: a line for each group of arguments
// @inline
function butterfly(
  output: i32, p: usize, step: usize,
  w1r: v128, w1i: v128, w2r: v128, w2i: v128, w3r: v128, w3i: v128,
  hasRe: i32 = NONE, hasIm: i32 = NONE, k: i32 = 0, re: usize = 0, im: usize = 0, gap: usize = 0, scale: f64 = 1,
): void {
  const y0r = v128.load(p);
  const y1r = v128.load(p + step);
  const firstSumR = add(y0r, y1r);
  const firstGapR = sub(y0r, y1r);
  const y0i = v128.load(p, 16);
  const y1i = v128.load(p + step, 16);
  const firstSumI = add(y0i, y1i);
  const firstGapI = sub(y0i, y1i);
  const y2r = v128.load(p + 2 * step);
  const y3r = v128.load(p + 3 * step);
  const lastSumR = add(y2r, y3r);
  const lastGapR = sub(y2r, y3r);
  const y2i = v128.load(p + 2 * step, 16);
  const y3i = v128.load(p + 3 * step, 16);
  const lastSumI = add(y2i, y3i);
  const lastGapI = sub(y2i, y3i);
  const x0r = add(firstSumR, lastSumR);
  const x0i = add(firstSumI, lastSumI);
  const t2r = sub(firstSumR, lastSumR);
  const t2i = sub(firstSumI, lastSumI);
  const t1r = add(firstGapR, lastGapI);
  const t1i = sub(firstGapI, lastGapR);
  const t3r = sub(firstGapR, lastGapI);
  const t3i = add(firstGapI, lastGapR);
  const x1r = timesConjugateRe(t1r, t1i, w1r, w1i);
  const x1i = timesConjugateIm(t1r, t1i, w1r, w1i);
  const x2r = timesConjugateRe(t2r, t2i, w2r, w2i);
  const x2i = timesConjugateIm(t2r, t2i, w2r, w2i);
  const x3r = timesConjugateRe(t3r, t3i, w3r, w3i);
  const x3i = timesConjugateIm(t3r, t3i, w3r, w3i);
  if (output === TO_TARGET) {
    const size = i32(step >> 4);
    emit(hasRe, hasIm, k, re, im, 0, mul(x0r, both(scale)), mul(x0i, both(scale)));
    emit(hasRe, hasIm, k + size, re, im, gap, x1r, x1i);
    emit(hasRe, hasIm, k + 2 * size, re, im, 2 * gap, x2r, x2i);
    emit(hasRe, hasIm, k + 3 * size, re, im, 3 * gap, x3r, x3i);
  } else {
    const across = output === ACROSS_LANES;
    v128.store(p, across ? lows(x0r, x1r) : x0r);
    v128.store(p, across ? lows(x0i, x1i) : x0i, 16);
    v128.store(p + step, across ? lows(x2r, x3r) : x1r);
    v128.store(p + step, across ? lows(x2i, x3i) : x1i, 16);
    v128.store(p + 2 * step, across ? highs(x0r, x1r) : x2r);
    v128.store(p + 2 * step, across ? highs(x0i, x1i) : x2i, 16);
    v128.store(p + 3 * step, across ? highs(x2r, x3r) : x3r);
    v128.store(p + 3 * step, across ? highs(x2i, x3i) : x3i, 16);
  }
}

export function mergeBlocks(at: usize, size: i32, block: i32, count: i32, width: i32): void {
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
      butterfly(IN_PLACE, p, step, w1r, w1i, w2r, w2i, w3r, w3i);
      p += 32;
    } while (p < end);
    entry = nextEntry(entry);
    start += 4 * step;
  } while (start < at + 4 * step * count);
}

/** Undoes `splitLast`, and so comes first. */
export function mergeLast(at: usize, block: i32, count: i32): void {
  let entry = twiddles(block, count);
  let p = at;
  do {
    // biome-ignore format: a line for each group of arguments
    butterfly(
      ACROSS_LANES, p, 32,
      v128.load(entry), v128.load(entry, 16), v128.load(entry, 32),
      v128.load(entry, 48), v128.load(entry, 64), v128.load(entry, 80),
    );
    entry += 2 * TWIDDLE_BYTES;
    p += 128;
  } while (p < at + 64 * count);
}

/** `mergeFirst` for a target whose planes have the given coverage. */
// biome-ignore format: a line for each group of arguments
// @inline
function mergeCovered(
  hasRe: i32, hasIm: i32,
  at: usize, size: i32, entry: usize, radix: i32, column: i32, width: i32,
): void {
  const scale = 1 / f64(size * radix);
  const w1r = both(scale * load<f64>(entry));
  const w1i = both(scale * load<f64>(entry, 16));
  const w2r = both(scale * load<f64>(entry, 32));
  const w2i = both(scale * load<f64>(entry, 48));
  const w3r = both(scale * load<f64>(entry, 64));
  const w3i = both(scale * load<f64>(entry, 80));
  const gap: usize = size << targetShift;
  const advance: usize = 2 << targetShift;
  let re = targetRe + ((column - startRe) << targetShift);
  let im = targetIm + ((column - startIm) << targetShift);
  if (radix === 4) {
    let k = column;
    do {
      butterfly(TO_TARGET, at + 16 * k, 16 * size, w1r, w1i, w2r, w2i, w3r, w3i, hasRe, hasIm, k, re, im, gap, scale);
      k += 2;
      re += advance;
      im += advance;
    } while (k < column + width);
  } else {
    let k = column;
    do {
      const p = at + 16 * k;
      const y0r = v128.load(p);
      const y0i = v128.load(p, 16);
      const y1r = v128.load(p + 16 * size);
      const y1i = v128.load(p + 16 * size, 16);
      const tr = sub(y0r, y1r);
      const ti = sub(y0i, y1i);
      emit(hasRe, hasIm, k, re, im, 0, mul(add(y0r, y1r), both(scale)), mul(add(y0i, y1i), both(scale)));
      emit(hasRe, hasIm, k + size, re, im, gap, timesConjugateRe(tr, ti, w2r, w2i), timesConjugateIm(tr, ti, w2r, w2i));
      k += 2;
      re += advance;
      im += advance;
    } while (k < column + width);
  }
}

/** Undoes `splitFirst`, and so comes last. It also divides by the number of points, and writes the target. */
export function mergeFirst(at: usize, points: i32, root: i32, radix: i32, column: i32, width: i32): void {
  const size = points >> ctz(radix);
  const entry = twiddles(root, 1);
  const end = points - size + column + width;
  const hasRe = coverage(column - startRe, end - startRe, targetLength);
  const hasIm = coverage(column - startIm, end - startIm, targetLength);
  if (hasRe === ALL && hasIm === ALL) mergeCovered(ALL, ALL, at, size, entry, radix, column, width);
  else if (hasRe === ALL && hasIm === NONE) mergeCovered(ALL, NONE, at, size, entry, radix, column, width);
  else if (hasRe === NONE && hasIm === ALL) mergeCovered(NONE, ALL, at, size, entry, radix, column, width);
  else mergeCovered(SOME, SOME, at, size, entry, radix, column, width);
}
