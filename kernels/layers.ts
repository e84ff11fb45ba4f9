// Engine.strip and Engine.stack: sweeps of one layer at a time over a pair (a, b) that is copied to scratch memory.
import { MAX_LAYERS, TILE_LENGTH } from "../src/engine/cpu/layout";
import { scratch } from "./memory";
import { add, both, loadPadded, middle, mul, planeAt, storeClipped, timesIm, timesRe } from "./simd";

/** The planes of the pair, as offsets into scratch memory. Each has room for a sweep to run past its end. */
const PLANE = 8 * (TILE_LENGTH + MAX_LAYERS + 8);
const A_RE = 0;
const B_RE = PLANE;
const A_IM = 2 * PLANE;
const B_IM = 3 * PLANE;

/**
 * a <- d a + p c and b <- q a + d c on `length` entries, where c is z b when stacking, and otherwise b / z with d = 1.
 * The shift is made in registers: a load that straddles two recent stores would stall.
 */
// @inline
function sweep(stacking: bool, complex: bool, length: i32, d: f64, pRe: f64, pIm: f64, qRe: f64, qIm: f64): void {
  const diagonal = both(d);
  const pr = both(pRe);
  const pi = both(pIm);
  const qr = both(qRe);
  const qi = both(qIm);
  let at = scratch;
  const end = at + 8 * length;
  let earlierRe = stacking ? both(0) : v128.load(at, B_RE);
  let earlierIm = stacking ? both(0) : v128.load(at, B_IM);
  do {
    const ar = v128.load(at, A_RE);
    const laterRe = stacking ? v128.load(at, B_RE) : v128.load(at, B_RE + 16);
    const cr = middle(earlierRe, laterRe);
    earlierRe = laterRe;
    if (complex) {
      const ai = v128.load(at, A_IM);
      const laterIm = stacking ? v128.load(at, B_IM) : v128.load(at, B_IM + 16);
      const ci = middle(earlierIm, laterIm);
      earlierIm = laterIm;
      v128.store(at, add(stacking ? mul(diagonal, ar) : ar, timesRe(pr, pi, cr, ci)), A_RE);
      v128.store(at, add(stacking ? mul(diagonal, ai) : ai, timesIm(pr, pi, cr, ci)), A_IM);
      v128.store(at, add(stacking ? mul(diagonal, cr) : cr, timesRe(qr, qi, ar, ai)), B_RE);
      v128.store(at, add(stacking ? mul(diagonal, ci) : ci, timesIm(qr, qi, ar, ai)), B_IM);
    } else {
      v128.store(at, add(stacking ? mul(diagonal, ar) : ar, mul(pr, cr)), A_RE);
      v128.store(at, add(stacking ? mul(diagonal, cr) : cr, mul(qr, ar)), B_RE);
    }
    at += 16;
  } while (at < end);
}

/** Copies `length` numbers to scratch memory, and some zeros after them. */
function copyIn(plane: usize, from: usize, length: i32): void {
  for (let k = 0; k < length + 4; k += 2) v128.store(scratch + plane + 8 * k, loadPadded(from, k, length));
}

function copyOut(to: usize, plane: usize, length: i32): void {
  for (let k = 0; k < length; k += 2) storeClipped(to, k, length, v128.load(scratch + plane + 8 * k));
}

/** Loads a pair to be stripped. Every sweep starts by dividing b by z, so b goes in one place up. */
function loadPair(aRe: usize, aIm: usize, bRe: usize, bIm: usize, length: i32): void {
  copyIn(A_RE, aRe, length);
  copyIn(B_RE + 8, bRe, length);
  if (!aIm) return;
  copyIn(A_IM, aIm, length);
  copyIn(B_IM + 8, bIm, length);
}

/** Strips `steps` layers off the loaded pair. It first works each gamma out and writes it, if `find`. */
function stripLoaded(length: i32, gammaRe: usize, gammaIm: usize, steps: i32, sign: f64, find: bool): void {
  for (let k = 0; k < steps; k++) {
    const re = find ? load<f64>(scratch, B_RE + 8) / load<f64>(scratch, A_RE) : load<f64>(gammaRe + 8 * k);
    if (find) store<f64>(gammaRe + 8 * k, re);
    if (gammaIm) {
      const im = find ? load<f64>(scratch, B_IM + 8) / load<f64>(scratch, A_RE) : load<f64>(gammaIm + 8 * k);
      if (find) store<f64>(gammaIm + 8 * k, im);
      sweep(false, true, length - k, 1, sign * re, -sign * im, -re, -im);
    } else sweep(false, false, length - k, 1, sign * re, 0, -re, 0);
  }
}

/** Writes the first `steps` <= MAX_LAYERS gammas of each row, and leaves a and b as they are. */
// biome-ignore format: a line for each group of arguments
export function findLayers(
  first: i32, end: i32,
  aRe: usize, aIm: usize, aStride: usize, _aLength: i32,
  bRe: usize, bIm: usize, bStride: usize, _bLength: i32,
  gammaRe: usize, gammaIm: usize, gammaStride: usize, steps: i32, sign: f64,
): void {
  for (let row = first; row < end; row++) {
    loadPair(aRe + aStride * row, planeAt(aIm, aStride * row), bRe + bStride * row, bIm + bStride * row, steps);
    stripLoaded(steps, gammaRe + gammaStride * row, planeAt(gammaIm, gammaStride * row), steps, sign, true);
  }
}

/**
 * Writes to (c, d) what remains of (a, b) once the known layers are stripped. Entry j of it depends on entries j to
 * j + steps alone, so a unit of work is one tile of one row.
 */
// biome-ignore format: a line for each group of arguments
export function applyLayers(
  first: i32, end: i32,
  aRe: usize, aIm: usize, aStride: usize, _aLength: i32,
  bRe: usize, bIm: usize, bStride: usize, _bLength: i32,
  gammaRe: usize, gammaIm: usize, gammaStride: usize, steps: i32, sign: f64,
  cRe: usize, cIm: usize, cStride: usize, remaining: i32,
  dRe: usize, dIm: usize, dStride: usize, _dLength: i32,
): void {
  const tiles = (remaining + TILE_LENGTH - 1) / TILE_LENGTH;
  for (let unit = first; unit < end; unit++) {
    const row = unit / tiles;
    const start = (unit % tiles) * TILE_LENGTH;
    const length = min(TILE_LENGTH, remaining - start);
    const a = aStride * row + 8 * start;
    const b = bStride * row + 8 * start;
    const c = cStride * row + 8 * start;
    const d = dStride * row + 8 * start;
    loadPair(aRe + a, planeAt(aIm, a), bRe + b, bIm + b, length + steps);
    stripLoaded(length + steps, gammaRe + gammaStride * row, planeAt(gammaIm, gammaStride * row), steps, sign, false);
    copyOut(cRe + c, A_RE, length);
    copyOut(dRe + d, B_RE + 8, length);
    if (!aIm) continue;
    copyOut(cIm + c, A_IM, length);
    copyOut(dIm + d, B_IM + 8, length);
  }
}

/** Layers go on from the left, last first. `diagonal` is 0 where there is none. */
// biome-ignore format: a line for each group of arguments
export function stack(
  first: i32, end: i32,
  aRe: usize, aIm: usize, aStride: usize, _aLength: i32,
  bRe: usize, bIm: usize, bStride: usize, _bLength: i32,
  gammaRe: usize, gammaIm: usize, gammaStride: usize, steps: i32, sign: f64,
  diagonal: usize, diagonalStride: usize,
): void {
  const planes = aIm ? 4 : 2;
  for (let row = first; row < end; row++) {
    for (let plane = 0; plane < planes; plane++) memory.fill(scratch + PLANE * plane, 0, 8 * (steps + 1));
    store<f64>(scratch, 1, A_RE);
    for (let k = steps - 1; k >= 0; k--) {
      const d = diagonal ? load<f64>(diagonal + diagonalStride * row + 8 * k) : 1;
      const re = load<f64>(gammaRe + gammaStride * row + 8 * k);
      if (aIm) {
        const im = load<f64>(gammaIm + gammaStride * row + 8 * k);
        sweep(true, true, steps - k, d, -sign * re, sign * im, re, im);
      } else sweep(true, false, steps - k, d, -sign * re, 0, re, 0);
    }
    copyOut(aRe + aStride * row, A_RE, steps);
    copyOut(bRe + bStride * row, B_RE, steps);
    if (!aIm) continue;
    copyOut(aIm + aStride * row, A_IM, steps);
    copyOut(bIm + bStride * row, B_IM, steps);
  }
}
