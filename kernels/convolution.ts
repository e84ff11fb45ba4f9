// Engine.transform and Engine.product. A unit of work is one part of one row.
import { BLOCKS, EXPONENTIAL, MERGE_COLUMNS, NEGATE, SHARP, SPLIT_COLUMNS } from "../src/engine/cpu/layout";
import { exponentialsLessOne } from "./exponential";
import { scratch } from "./memory";
import { writeRow } from "./merge";
import { COMPLEX_ROOT, mergeColumns, plan, REAL_ROOT, skip, splitColumns, UPPER_ROOT, visitSamples } from "./passes";
import { add, both, planeAt, timesIm, timesRe } from "./simd";
import { readRow } from "./split";

/** With `upperHalf`, the points are the second half of complex spectra that are twice as long. */
// biome-ignore format: a line for each group of arguments
export function transform(
  first: i32, end: i32, stages: i32, parts: i32, _work: usize, points: i32,
  spectra: usize,
  re: usize, im: usize, stride: usize, length: i32, upperHalf: bool,
): void {
  for (let unit = first; unit < end; unit++) {
    const row = unit / parts;
    if (upperHalf) plan(spectra + 16 * points * (2 * row + 1), points, UPPER_ROOT, parts);
    else plan(spectra + 16 * points * row, points, im ? COMPLEX_ROOT : REAL_ROOT, parts);
    readRow(re + stride * row, planeAt(im, stride * row), length, points);
    if (stages & SPLIT_COLUMNS) splitColumns(unit % parts, skip);
    if (stages & BLOCKS) visitSamples(unit % parts, true, skip, false);
  }
}

/** The terms of the product in hand. A factor is given as the distance from a sample of the sum to its own sample. */
let firstX: usize = 0;
let firstY: usize = 0;
let firstFlags: i32 = 0;
let secondX: usize = 0;
let secondY: usize = 0;
let secondFlags: i32 = 0;
/** The same distance to where the samples of the sum are kept. */
let kept: usize = 0;
let twoTerms = false;
let folded = false;
let halfway: usize = 0;

// A term's flags act on x alone, by swapping its parts and flipping their signs. In a folded transform z^(size/2) is i
// at every sample, and i conj(x) is x with its parts swapped. Otherwise it is 1 up to halfway and -1 from there on.

// @inline
function swapOffset(flags: i32): usize {
  return folded && flags & SHARP ? 16 : 0;
}

// @inline
function signMask(flags: i32, at: usize, imaginary: bool): v128 {
  const bySharp = !folded && (flags & SHARP) !== 0 && at >= halfway !== imaginary;
  return both(bySharp !== ((flags & NEGATE) !== 0) ? -0.0 : 0.0);
}

// @inline
function sumTerms(at: usize, count: i32, two: bool): void {
  const xr = firstX + swapOffset(firstFlags);
  const xi = firstX + 16 - swapOffset(firstFlags);
  const y = firstY;
  const xrSign = signMask(firstFlags, at, false);
  const xiSign = signMask(firstFlags, at, true);
  const ur = secondX + swapOffset(secondFlags);
  const ui = secondX + 16 - swapOffset(secondFlags);
  const v = secondY;
  const urSign = signMask(secondFlags, at, false);
  const uiSign = signMask(secondFlags, at, true);
  let p = at;
  do {
    const ar = v128.xor(v128.load(p + xr), xrSign);
    const ai = v128.xor(v128.load(p + xi), xiSign);
    const br = v128.load(p + y);
    const bi = v128.load(p + y, 16);
    let re = timesRe(ar, ai, br, bi);
    let im = timesIm(ar, ai, br, bi);
    if (two) {
      const cr = v128.xor(v128.load(p + ur), urSign);
      const ci = v128.xor(v128.load(p + ui), uiSign);
      const dr = v128.load(p + v);
      const di = v128.load(p + v, 16);
      re = add(re, timesRe(cr, ci, dr, di));
      im = add(im, timesIm(cr, ci, dr, di));
    }
    v128.store(p, re);
    v128.store(p, im, 16);
    p += 32;
  } while (p < at + 16 * count);
}

function multiplySamples(at: usize, count: i32): void {
  if (!folded && at < halfway && at + 16 * count > halfway) {
    multiplySamples(at, count / 2);
    multiplySamples(halfway, count / 2);
  } else if (twoTerms) sumTerms(at, count, true);
  else sumTerms(at, count, false);
}

function exponentiateSamples(at: usize, count: i32): void {
  exponentialsLessOne(at, count, firstX);
}

function multiplyAndKeep(at: usize, count: i32): void {
  multiplySamples(at, count);
  const distance = kept;
  let p = at;
  do {
    v128.store(p + distance, v128.load(p));
    v128.store(p + distance, v128.load(p, 16), 16);
    p += 32;
  } while (p < at + 16 * count);
}

/** The terms are x y and, unless u is 0, u v. Unless `keep` is 0, the samples go to the first half of those spectra. */
// biome-ignore format: a line for each group of arguments
export function product(
  first: i32, end: i32, stages: i32, parts: i32, work: usize, points: i32,
  re: usize, im: usize, stride: usize, length: i32, start: i32,
  x: usize, y: usize, xyFlags: i32,
  u: usize, v: usize, uvFlags: i32, keep: usize,
): void {
  const at = work ? work : scratch;
  firstFlags = xyFlags;
  secondFlags = uvFlags;
  twoTerms = u !== 0;
  folded = im === 0;
  halfway = at + 8 * points;
  plan(at, points, im ? COMPLEX_ROOT : REAL_ROOT, parts);
  for (let unit = first; unit < end; unit++) {
    const row = unit / parts;
    const offset: usize = 16 * points * row;
    firstX = x + offset - at;
    firstY = y + offset - at;
    secondX = u + offset - at;
    secondY = v + offset - at;
    kept = keep + 2 * offset - at;
    writeRow(re + stride * row, planeAt(im, stride * row), length, start, points);
    const visit = xyFlags & EXPONENTIAL ? exponentiateSamples : keep ? multiplyAndKeep : multiplySamples;
    if (stages & BLOCKS) visitSamples(unit % parts, false, visit, true);
    if (stages & MERGE_COLUMNS) mergeColumns(unit % parts);
  }
}
