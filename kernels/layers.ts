// Engine.strip and Engine.stack: sweeps of one layer at a time over a pair (a, b) that is copied to scratch memory.
import { TILE_LENGTH } from "../src/engine/cpu/layout";
import { scratch } from "./memory";
import { add, both, loadPadded, middle, mul, planeAt, storeClipped, timesIm, timesRe } from "./simd";

/** Entries 2j and 2j + 1 of the pair are four vectors, or two in the real field. These are their offsets. */
const A_RE = 0;
const B_RE = 16;
const A_IM = 32;
const B_IM = 48;

// @inline
function pitchOf(complex: bool): usize {
  return complex ? 64 : 32;
}

/**
 * a <- d a + p c and b <- q a + d c on `length` entries, where c is z b when stacking, and otherwise b / z. Unless `scaled`, d = 1.
 * The shift is made in registers: a load that straddles two recent stores would stall.
 */
// biome-ignore format: a line for each group of arguments
// @inline
function sweep(
  stacking: bool, scaled: bool, complex: bool, at: usize, length: i32,
  d: f64, pRe: f64, pIm: f64, qRe: f64, qIm: f64,
): void {
  const diagonal = both(d);
  const pr = both(pRe);
  const pi = both(pIm);
  const qr = both(qRe);
  const qi = both(qIm);
  const end = at + (pitchOf(complex) >> 1) * length;
  let earlierRe = stacking ? both(0) : v128.load(at, B_RE);
  let earlierIm = stacking ? both(0) : v128.load(at, B_IM);
  do {
    const ar = v128.load(at, A_RE);
    const laterRe = stacking ? v128.load(at, B_RE) : complex ? v128.load(at, B_RE + 64) : v128.load(at, B_RE + 32);
    const cr = middle(earlierRe, laterRe);
    earlierRe = laterRe;
    if (complex) {
      const ai = v128.load(at, A_IM);
      const laterIm = stacking ? v128.load(at, B_IM) : v128.load(at, B_IM + 64);
      const ci = middle(earlierIm, laterIm);
      earlierIm = laterIm;
      v128.store(at, add(scaled ? mul(diagonal, ar) : ar, timesRe(pr, pi, cr, ci)), A_RE);
      v128.store(at, add(scaled ? mul(diagonal, ai) : ai, timesIm(pr, pi, cr, ci)), A_IM);
      v128.store(at, add(scaled ? mul(diagonal, cr) : cr, timesRe(qr, qi, ar, ai)), B_RE);
      v128.store(at, add(scaled ? mul(diagonal, ci) : ci, timesIm(qr, qi, ar, ai)), B_IM);
    } else {
      v128.store(at, add(scaled ? mul(diagonal, ar) : ar, mul(pr, cr)), A_RE);
      v128.store(at, add(scaled ? mul(diagonal, cr) : cr, mul(qr, ar)), B_RE);
    }
    at += pitchOf(complex);
  } while (at < end);
}

/** Two real sweeps with d = 1, for the loads and stores of one. Stripping runs its first sweep one pair ahead. */
// @inline
function sweepTwice(stacking: bool, at: usize, length: i32, sign: f64, firstQ: f64, secondQ: f64): void {
  const p1 = both(-sign * firstQ);
  const q1 = both(firstQ);
  const p2 = both(-sign * secondQ);
  const q2 = both(secondQ);
  const end = at + 16 * length;
  let earlier = both(0);
  let heldA = both(0);
  let heldB = both(0);
  if (!stacking) {
    earlier = v128.load(at, B_RE + 32);
    const c = middle(v128.load(at, B_RE), earlier);
    heldA = add(v128.load(at, A_RE), mul(p1, c));
    heldB = add(c, mul(q1, v128.load(at, A_RE)));
  }
  do {
    const a = stacking ? v128.load(at, A_RE) : v128.load(at, A_RE + 32);
    const later = stacking ? v128.load(at, B_RE) : v128.load(at, B_RE + 64);
    const c = middle(earlier, later);
    const onceA = add(a, mul(p1, c));
    const onceB = add(c, mul(q1, a));
    const nextA = stacking ? onceA : heldA;
    const nextC = middle(heldB, onceB);
    v128.store(at, add(nextA, mul(p2, nextC)), A_RE);
    v128.store(at, add(nextC, mul(q2, nextA)), B_RE);
    earlier = later;
    heldA = onceA;
    heldB = onceB;
    at += 32;
  } while (at < end);
}

/** Copies in a plane of `length` numbers, `shift` (0 or 1) places up, with zeros on both sides. */
function copyIn(to: usize, pitch: usize, from: usize, length: i32, shift: i32): void {
  let earlier = both(0);
  for (let k = 0; k < length + 6; k += 2, to += pitch) {
    const later = loadPadded(from, k, length);
    v128.store(to, shift ? middle(earlier, later) : later);
    earlier = later;
  }
}

function copyOut(to: usize, length: i32, from: usize, pitch: usize, shift: i32): void {
  for (let k = -shift; k < length; k += 2, from += pitch) storeClipped(to, k, length, v128.load(from));
}

/** Loads a pair to be stripped. Every sweep starts by dividing b by z, so b goes in one place up. */
function loadPair(aRe: usize, aIm: usize, bRe: usize, bIm: usize, length: i32): void {
  const pitch = pitchOf(aIm !== 0);
  copyIn(scratch + A_RE, pitch, aRe, length, 0);
  copyIn(scratch + B_RE, pitch, bRe, length, 1);
  if (!aIm) return;
  copyIn(scratch + A_IM, pitch, aIm, length, 0);
  copyIn(scratch + B_IM, pitch, bIm, length, 1);
}

function storePair(aRe: usize, aIm: usize, bRe: usize, bIm: usize, length: i32, from: usize, bShift: i32): void {
  const pitch = pitchOf(aIm !== 0);
  copyOut(aRe, length, from + A_RE, pitch, 0);
  copyOut(bRe, length, from + B_RE, pitch, bShift);
  if (!aIm) return;
  copyOut(aIm, length, from + A_IM, pitch, 0);
  copyOut(bIm, length, from + B_IM, pitch, bShift);
}

/** Strips `steps` layers off the loaded pair. It first works each gamma out and writes it, if `find`. */
function stripLoaded(length: i32, gammaRe: usize, gammaIm: usize, steps: i32, sign: f64, find: bool): void {
  for (let k = 0; k < steps; k++) {
    const re = find ? load<f64>(scratch, B_RE + 8) / load<f64>(scratch, A_RE) : load<f64>(gammaRe + 8 * k);
    if (find) store<f64>(gammaRe + 8 * k, re);
    if (gammaIm) {
      const im = find ? load<f64>(scratch, B_IM + 8) / load<f64>(scratch, A_RE) : load<f64>(gammaIm + 8 * k);
      if (find) store<f64>(gammaIm + 8 * k, im);
      sweep(false, false, true, scratch, length - k, 1, sign * re, -sign * im, -re, -im);
    } else if (k + 1 < steps) {
      if (find) {
        // The constant terms of a and b / z after the first of the two sweeps.
        const a = load<f64>(scratch, A_RE) + sign * re * load<f64>(scratch, B_RE + 8);
        const b = load<f64>(scratch, B_RE + 32) - re * load<f64>(scratch, A_RE + 8);
        store<f64>(gammaRe + 8 * k, b / a, 8);
      }
      k++;
      sweepTwice(false, scratch, length - k, sign, -re, -load<f64>(gammaRe + 8 * k));
    } else sweep(false, false, false, scratch, length - k, 1, sign * re, 0, -re, 0);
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
    storePair(cRe + c, planeAt(cIm, c), dRe + d, dIm + d, length, scratch, 1);
  }
}

/** Layers go on from the left, last first. `diagonal` is 0 where there is none; `work` is 0 if scratch is enough. */
// biome-ignore format: a line for each group of arguments
export function stack(
  first: i32, end: i32,
  aRe: usize, aIm: usize, aStride: usize, _aLength: i32,
  bRe: usize, bIm: usize, bStride: usize, _bLength: i32,
  gammaRe: usize, gammaIm: usize, gammaStride: usize, steps: i32, sign: f64,
  diagonal: usize, diagonalStride: usize, work: usize,
): void {
  const at = work ? work : scratch;
  for (let row = first; row < end; row++) {
    memory.fill(at, 0, pitchOf(aIm !== 0) * ((steps + 1) >> 1));
    store<f64>(at, 1, A_RE);
    for (let k = steps - 1; k >= 0; k--) {
      const d = diagonal ? load<f64>(diagonal + diagonalStride * row + 8 * k) : 1;
      const re = load<f64>(gammaRe + gammaStride * row + 8 * k);
      if (aIm) {
        const im = load<f64>(gammaIm + gammaStride * row + 8 * k);
        if (diagonal) sweep(true, true, true, at, steps - k, d, -sign * re, sign * im, re, im);
        else sweep(true, false, true, at, steps - k, 1, -sign * re, sign * im, re, im);
      } else if (!diagonal && k > 0) {
        k--;
        sweepTwice(true, at, steps - k, sign, re, load<f64>(gammaRe + gammaStride * row + 8 * k));
      } else sweep(true, true, false, at, steps - k, d, -sign * re, 0, re, 0);
    }
    storePair(aRe + aStride * row, planeAt(aIm, aStride * row), bRe + bStride * row, bIm + bStride * row, steps, at, 0);
  }
}
