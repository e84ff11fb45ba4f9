// The two passes of the search for the peak of a sampled sum, less a trend. Both cut cells `from` to `to - 1` into
// units of UNIT_CELLS, and write four numbers for each unit of work to `results`.
import { REACH, ROOT_RUN, TAYLOR_TERMS, UNIT_CELLS } from "../src/engine/cpu/sum-layout";
import { ceiling, expandCell, highest, includeCell, includeValue, position, squareModulus, startMaximum } from "./cell";
import { storeFraction } from "./fold";
import { gather } from "./gather";
import { scratch } from "./memory";
import { add, both, high, low, mul, sub, timesIm } from "./simd";

/** Scratch memory holds a unit's real parts, its imaginary parts, and then Taylor series. */
const PART_BYTES = 8 * (UNIT_CELLS + 2 * ROOT_RUN);

/** Subtracts constant + slope x + pole / x, where x = sin(2 pi (start + 2 k) / period) at entry k. */
// biome-ignore format: a line for each group of arguments
function subtractTrend(
  at: usize, count: i32, start: f64, period: f64,
  constant: f64, slope: f64, pole: f64, roots: usize,
): void {
  const root = at + 2 * PART_BYTES;
  const level = both(constant);
  for (let k = 0; k < count; k += ROOT_RUN) {
    let p = at + 8 * k;
    const end = p + 8 * min(ROOT_RUN, count - k);
    if (slope === 0 && pole === 0) {
      do {
        v128.store(p, sub(v128.load(p), level));
        p += 16;
      } while (p < end);
      continue;
    }
    storeFraction(root, start + 2 * k, period);
    const cosine = v128.load64_splat(root);
    const sine = v128.load64_splat(root, 16);
    let entry = roots;
    do {
      const x = timesIm(cosine, sine, v128.load(entry), v128.load(entry, 16));
      v128.store(p, sub(v128.load(p), add(add(level, mul(both(slope), x)), f64x2.div(both(pole), x))));
      entry += 32;
      p += 16;
    } while (p < end);
  }
}

/** Puts the samples of a unit and of its stencils in scratch memory, and returns their number, which is even. */
// biome-ignore format: a line for each group of arguments
function loadUnit(
  start: i32, to: i32,
  re: usize, im: usize, mirror: f64,
  pitch: usize, copies: i32, stored: i32, length: i32, halfStep: i32, wrap: f64,
  constant: f64, slope: f64, pole: f64, roots: usize,
): i32 {
  const first = start - REACH;
  const count = (min(UNIT_CELLS, to - start) + 2 * REACH + 1) & ~1;
  gather(scratch, first, count, re, mirror, pitch, copies, stored, length, halfStep, wrap);
  if (im) gather(scratch + PART_BYTES, first, count, im, -mirror, pitch, copies, stored, length, halfStep, wrap);
  if (constant !== 0 || slope !== 0 || pole !== 0) {
    subtractTrend(scratch, count, 2 * first + halfStep, 4.0 * copies * length, constant, slope, pole, roots);
  }
  return count;
}

/** Writes the least and the greatest of `count` numbers. The greatest is NaN unless all are finite. */
function storeRange(to: usize, at: usize, count: i32): void {
  let least = v128.load(at);
  let greatest = least;
  let zero = both(0);
  const end = at + 8 * count;
  let p = at;
  do {
    const x = v128.load(p);
    least = f64x2.pmin(least, x);
    greatest = f64x2.pmax(greatest, x);
    zero = v128.or(zero, sub(x, x));
    p += 16;
  } while (p < end);
  store<f64>(to, min(low(least), high(least)));
  store<f64>(to, max(low(greatest), high(greatest)) + low(zero) + high(zero), 8);
}

/** The range of each unit's real parts and that of its imaginary parts, stencils included. */
// biome-ignore format: a line for each group of arguments
export function sampleRanges(
  first: i32, end: i32, results: usize, from: i32, to: i32,
  re: usize, im: usize, mirror: f64,
  pitch: usize, copies: i32, stored: i32, length: i32, halfStep: i32, wrap: f64,
  constant: f64, slope: f64, pole: f64, roots: usize,
): void {
  for (let unit = first; unit < end; unit++) {
    // biome-ignore format: a line for each group of arguments
    const count = loadUnit(
      from + unit * UNIT_CELLS, to, re, im, mirror,
      pitch, copies, stored, length, halfStep, wrap, constant, slope, pole, roots,
    );
    storeRange(results + 32 * unit, scratch, count);
    if (im) storeRange(results + 32 * unit + 16, scratch + PART_BYTES, count);
    else v128.store(results + 32 * unit, both(0), 16);
  }
}

/** Takes in each cell whose sample reaches `share` of the highest value so far. */
function searchReal(start: i32, cells: i32, factor: f64, share: f64, weights: usize): void {
  const taylor = scratch + 2 * PART_BYTES;
  let j = 0;
  do {
    const at = scratch + 8 * (j + REACH);
    const sample = load<f64>(at);
    const height = factor * abs(sample);
    if (height >= share * highest) {
      includeValue(height, start + j);
      expandCell(taylor, at, copysign(factor, sample), weights);
      includeCell(taylor, TAYLOR_TERMS, start + j, 0.5);
    }
  } while (++j < cells);
}

/** As `searchReal`, for the square of the modulus. */
function searchComplex(start: i32, cells: i32, factor: f64, share: f64, weights: usize): void {
  const taylor = scratch + 2 * PART_BYTES;
  const square = taylor + 16 * TAYLOR_TERMS;
  let j = 0;
  do {
    const at = scratch + 8 * (j + REACH);
    const x = factor * load<f64>(at);
    const y = factor * load<f64>(at + PART_BYTES);
    if (x * x + y * y >= share * share * highest) {
      includeValue(x * x + y * y, start + j);
      expandCell(taylor, at, factor, weights);
      expandCell(taylor + 8 * TAYLOR_TERMS, at + PART_BYTES, factor, weights);
      squareModulus(square, taylor);
      includeCell(square, 2 * TAYLOR_TERMS - 1, start + j, 0.5);
    }
  } while (++j < cells);
}

/**
 * The height is `factor` times the modulus, and is squared for a complex sum. Each entry of `results` starts with the
 * number of a unit, and gets the unit's greatest height, its position, and a bound. No height counts below `floor`.
 */
// biome-ignore format: a line for each group of arguments
export function cellPeaks(
  first: i32, end: i32, results: usize, from: i32, to: i32,
  re: usize, im: usize, mirror: f64,
  pitch: usize, copies: i32, stored: i32, length: i32, halfStep: i32, wrap: f64,
  constant: f64, slope: f64, pole: f64, roots: usize,
  factor: f64, floor: f64, share: f64, weights: usize,
): void {
  for (let entry = first; entry < end; entry++) {
    const result = results + 32 * entry;
    const start = from + i32(load<f64>(result)) * UNIT_CELLS;
    loadUnit(start, to, re, im, mirror, pitch, copies, stored, length, halfStep, wrap, constant, slope, pole, roots);
    startMaximum(floor);
    if (im) searchComplex(start, min(UNIT_CELLS, to - start), factor, share, weights);
    else searchReal(start, min(UNIT_CELLS, to - start), factor, share, weights);
    store<f64>(result, highest, 8);
    store<f64>(result, position, 16);
    store<f64>(result, ceiling, 24);
  }
}
