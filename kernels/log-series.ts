// Engine.addLogSeries for one shift, by two complex transforms of m = size / 2 points.
//
// Let w = exp(2 pi i / size) and t = w^(shift / period). The even and odd samples of the real-valued g are the real and
// imaginary parts of the samples of one polynomial, whose coefficients are
//
//     u_k = t^k ((A + B) + i w^k (A - B)),    A = g_k,    B = conj(g_(m-k) t^m).
//
// If U holds the coefficients after the logarithm of each part is taken, the mean that is wanted is
//
//     t^-k ((U_k + V) - i w^-k (U_k - V)) / 4,    V = conj(U_(m-k)).
import { BLOCKS, FINISH, MERGE_BLOCKS, MERGE_COLUMNS, SPLIT_BLOCKS, SPLIT_COLUMNS } from "../src/engine/cpu/layout";
import { takeComplements, takeLogarithms } from "./logarithm";
import { scratch } from "./memory";
import { writePoints } from "./merge";
import { COMPLEX_ROOT, mergeColumns, plan, skip, splitColumns, visitSamples } from "./passes";
import {
  add,
  both,
  loadBackwards,
  loadPadded,
  mul,
  planeAt,
  storeClipped,
  sub,
  timesConjugateIm,
  timesConjugateRe,
  timesIm,
  timesRe,
} from "./simd";
import { readPoints } from "./split";
import { storeRoot } from "./twiddles";

/** Powers of w and t are products of an entry of a fine table and one of a coarse table. This is the first's length. */
// @inline
function fineLength(points: i32): i32 {
  return 1 << ((ctz(points) + 1) >> 1);
}

/** The byte of entry k of a table. Two entries share four vectors: Re w^k, Im w^k, Re t^k and Im t^k. */
// @inline
function entryOf(k: i32): usize {
  return 32 * (k & ~1) + 8 * (k & 1);
}

/** Fills both tables, the coarse one up to the power m. They take less than 128 (sqrt(m) + 1) bytes. */
export function fillPowers(table: usize, points: i32, shift: f64): void {
  const fine = fineLength(points);
  for (let k = 0; k <= fine + points / fine; k++) {
    const turns = f64(k < fine ? k : (k - fine) * fine) / f64(2 * points);
    storeRoot(table + entryOf(k), turns);
    storeRoot(table + entryOf(k) + 32, turns * shift);
  }
}

/** The row in hand. */
let base: usize = 0;
let half: i32 = 0;
let powers: usize = 0;
let seriesRe: usize = 0;
let seriesIm: usize = 0;
let seriesLength: i32 = 0;
let floor: f64 = 0;
let least: f64 = 0;
let complement = false;

/** The real or imaginary part of powers k and k + 1, of w at offset 0 and of t at offset 32. */
// @inline
function power(fine: usize, coarse: usize, offset: usize, imaginary: bool): v128 {
  const xr = v128.load(fine + offset);
  const xi = v128.load(fine + offset, 16);
  const yr = v128.load64_splat(coarse + offset);
  const yi = v128.load64_splat(coarse + offset, 16);
  return imaginary ? timesIm(xr, xi, yr, yi) : timesRe(xr, xi, yr, yi);
}

/** Entries k and k - 1 of a plane of g, for odd or even k. */
// @inline
function mirrored(plane: usize, k: i32, length: i32): v128 {
  if (k < length) return loadBackwards(plane, k);
  return k === length ? v128.load64_lane(plane + 8 * (k - 1), both(0), 1) : both(0);
}

/** Writes `count` of the u_k. */
function pack(at: usize, count: i32): void {
  const re = seriesRe;
  const im = seriesIm;
  const length = seriesLength;
  const m = half;
  const table = powers;
  const fine = fineLength(m);
  const fineBits = ctz(fine);
  const last = table + entryOf(fine + m / fine);
  const lastRe = v128.load64_splat(last, 32);
  const lastIm = v128.load64_splat(last, 48);
  let k = i32((at - base) >> 4);
  let p = at;
  do {
    const ar = loadPadded(re, k, length);
    let ai = im ? loadPadded(im, k, length) : both(0);
    if (k === 0) ai = f64x2.replace_lane(ai, 0, 0);
    const gr = mirrored(re, m - k, length);
    const gi = im ? mirrored(im, m - k, length) : both(0);
    const br = timesRe(gr, gi, lastRe, lastIm);
    const minusBi = timesIm(gr, gi, lastRe, lastIm);
    const near = table + 32 * (k & (fine - 1));
    const far = table + entryOf(fine + (k >> fineBits));
    const wr = power(near, far, 0, false);
    const wi = power(near, far, 0, true);
    const gapR = sub(ar, br);
    const gapI = add(ai, minusBi);
    const xr = sub(add(ar, br), timesIm(gapR, gapI, wr, wi));
    const xi = add(sub(ai, minusBi), timesRe(gapR, gapI, wr, wi));
    const tr = power(near, far, 32, false);
    const ti = power(near, far, 32, true);
    v128.store(p, timesRe(xr, xi, tr, ti));
    v128.store(p, timesIm(xr, xi, tr, ti), 16);
    k += 2;
    p += 32;
  } while (p < at + 16 * count);
}

function takeLogarithmsOfSamples(at: usize, count: i32): void {
  if (complement) takeComplements(at, 2 * count);
  least = min(least, takeLogarithms(at, 2 * count, floor));
}

/** Adds the weighted means `first` to `end - 1` to a row. */
function unpack(re: usize, im: usize, length: i32, first: i32, end: i32, weight: f64): void {
  if (first >= end) return;
  const at = base;
  const m = half;
  const table = powers;
  const fine = fineLength(m);
  const fineBits = ctz(fine);
  const scale = both(weight / 4);
  let k = first;
  do {
    const ur = v128.load(at + 16 * k);
    const ui = v128.load(at + 16 * k, 16);
    const even = at + 16 * ((m - k) & (m - 1));
    const odd = at + 16 * (m - k - 2) + 8;
    const vr = v128.load64_lane(odd, v128.load64_zero(even), 1);
    const minusVi = v128.load64_lane(odd, v128.load64_zero(even, 16), 1, 16);
    const near = table + 32 * (k & (fine - 1));
    const far = table + entryOf(fine + (k >> fineBits));
    const wr = power(near, far, 0, false);
    const wi = power(near, far, 0, true);
    const gapR = sub(ur, vr);
    const gapI = add(ui, minusVi);
    const xr = add(add(ur, vr), timesConjugateIm(gapR, gapI, wr, wi));
    const xi = sub(sub(ui, minusVi), timesConjugateRe(gapR, gapI, wr, wi));
    const tr = power(near, far, 32, false);
    const ti = power(near, far, 32, true);
    storeClipped(re, k, length, add(loadPadded(re, k, length), mul(scale, timesConjugateRe(xr, xi, tr, ti))));
    if (im) storeClipped(im, k, length, add(loadPadded(im, k, length), mul(scale, timesConjugateIm(xr, xi, tr, ti))));
    k += 2;
  } while (k < end);
}

/** The work area is followed by one number for each part, its least sample. */
// biome-ignore format: a line for each group of arguments
export function logSeries(
  first: i32, end: i32, stages: i32, parts: i32, work: usize, points: i32,
  toRe: usize, toIm: usize, toStride: usize, toLength: i32,
  fromRe: usize, fromIm: usize, fromStride: usize, fromLength: i32,
  lowest: usize, lowestStride: usize, table: usize, weight: f64, logFloor: f64, ofComplement: bool,
): void {
  base = work ? work : scratch;
  half = points;
  floor = logFloor;
  complement = ofComplement;
  powers = table;
  seriesLength = fromLength;
  const minima = base + 16 * points;
  const share = points / parts;
  plan(base, points, COMPLEX_ROOT, parts);
  readPoints(base, points);
  writePoints(base, points);
  for (let unit = first; unit < end; unit++) {
    const row = unit / parts;
    const part = unit % parts;
    seriesRe = fromRe + fromStride * row;
    seriesIm = planeAt(fromIm, fromStride * row);
    if (stages & SPLIT_COLUMNS) splitColumns(part, pack);
    if (stages & BLOCKS) {
      least = f64.POSITIVE_INFINITY;
      visitSamples(part, true, takeLogarithmsOfSamples, true);
      store<f64>(minima + 8 * part, least);
    }
    if (stages & SPLIT_BLOCKS) visitSamples(part, true, skip, false);
    if (stages & MERGE_BLOCKS) visitSamples(part, false, skip, true);
    if (stages & MERGE_COLUMNS) mergeColumns(part);
    if (!(stages & FINISH)) continue;
    const offset = toStride * row;
    unpack(toRe + offset, planeAt(toIm, offset), toLength, part * share, min(toLength, (part + 1) * share), weight);
    if (part > 0) continue;
    const to = lowest + lowestStride * row;
    for (let j = 0; j < parts; j++) store<f64>(to, min(load<f64>(to), load<f64>(minima + 8 * j)));
  }
}
