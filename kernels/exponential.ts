// Shortcuts.damp, and the samples of Shortcuts.exponential.
import { DAMPED_LENGTH } from "../src/engine/cpu/layout";
import { add, both, high, loadPadded, low, mul, storeClipped, timesIm, timesRe } from "./simd";

/** Entry k of one plane, times `fine[k mod DAMPED_LENGTH] * coarse[k / DAMPED_LENGTH]`. A unit is one piece of one row. */
// biome-ignore format: a line for each group of arguments
export function damp(
  first: i32, end: i32,
  at: usize, stride: usize, length: i32, fine: usize, coarse: usize,
): void {
  const pieces = (length + DAMPED_LENGTH - 1) / DAMPED_LENGTH;
  for (let unit = first; unit < end; unit++) {
    const row = at + stride * (unit / pieces);
    const start = (unit % pieces) * DAMPED_LENGTH;
    const stop = min(length, start + DAMPED_LENGTH);
    const factor = v128.load64_splat(coarse + 8 * (unit % pieces));
    let k = start;
    do {
      storeClipped(row, k, length, mul(loadPadded(row, k, length), mul(factor, v128.load(fine + 8 * (k - start)))));
      k += 2;
    } while (k < stop);
  }
}

/** 1 / k! for k from 1 to TERMS, which are enough below a modulus of 1/8. */
const TERMS = 10;
const SERIES = memory.data<f64>([
  1, 0.5, 0.16666666666666666, 0.041666666666666664, 0.008333333333333333, 0.001388888888888889, 0.0001984126984126984,
  0.0000248015873015873, 0.0000027557319223985893, 2.755731922398589e-7,
]);
/** Samples that are halved alike. No transform is cut into shorter runs, so threads change nothing. */
const RUN_POINTS = 16;
const MOST_HALVINGS = 20;

/** Writes exp(x) - 1 of `count` samples at `at`, which are read `distance` bytes from there. */
export function exponentialsLessOne(at: usize, count: i32, distance: usize): void {
  for (let run = at; run < at + 16 * count; run += 16 * RUN_POINTS) {
    const end = run + 16 * RUN_POINTS;
    let largest = both(0);
    for (let p = run; p < end; p += 32) {
      const re = v128.load(p + distance);
      const im = v128.load(p + distance, 16);
      largest = f64x2.pmax(largest, add(mul(re, re), mul(im, im)));
    }
    let halvings = 0;
    let scale: f64 = 1;
    for (
      const square = max(low(largest), high(largest));
      64 * scale * scale * square > 1 && halvings < MOST_HALVINGS;
    ) {
      scale *= 0.5;
      halvings++;
    }
    // Each step goes through the whole run, whose samples do not wait for each other.
    for (let p = run; p < end; p += 32) {
      v128.store(p, v128.load64_splat(SERIES + 8 * (TERMS - 1)));
      v128.store(p, both(0), 16);
    }
    for (let term = TERMS - 2; term >= -1; term--) {
      const constant = term < 0 ? both(0) : v128.load64_splat(SERIES + 8 * term);
      let p = run;
      do {
        const xr = mul(v128.load(p + distance), both(scale));
        const xi = mul(v128.load(p + distance, 16), both(scale));
        const re = v128.load(p);
        const im = v128.load(p, 16);
        v128.store(p, add(timesRe(re, im, xr, xi), constant));
        v128.store(p, timesIm(re, im, xr, xi), 16);
        p += 32;
      } while (p < end);
    }
    for (; halvings > 0; halvings--) {
      for (let p = run; p < end; p += 32) {
        const re = v128.load(p);
        const im = v128.load(p, 16);
        v128.store(p, add(add(re, re), timesRe(re, im, re, im)));
        v128.store(p, add(add(im, im), timesIm(re, im, re, im)), 16);
      }
    }
  }
}
