// Engine.combine, Engine.dot and Engine.peak.
import { PIECE_LENGTH } from "../src/engine/cpu/layout";
import { add, both, high, loadBackwards, loadPadded, low, mul, pair, storeClipped } from "./simd";

/** Entries k and k + 1 of an operand. */
// @inline
function operandAt(k: i32, at: usize, length: i32, factor: f64, reversed: bool, start: f64, power: i32): v128 {
  if (k >= length) return both(0);
  let factors = both(factor);
  if (power) {
    const ramp = pair(start + k, start + k + 1);
    factors = power > 0 ? mul(factors, ramp) : f64x2.div(factors, ramp);
  }
  const value = mul(reversed ? loadBackwards(at, length - 1 - k) : loadPadded(at, k, length), factors);
  return k === length - 1 ? f64x2.replace_lane(value, 1, 0) : value;
}

/** The commonest case: whole pairs from k up to `end`, with no ramp or reversal. Returns where it stopped. */
// @inline
function addMultiples(to: usize, x: usize, xFactor: f64, y: usize, yFactor: f64, k: i32, end: i32, withY: bool): i32 {
  if (k >= end - 1) return k;
  do {
    const right = withY ? mul(v128.load(y + 8 * k), both(yFactor)) : both(0);
    v128.store(to + 8 * k, add(mul(v128.load(x + 8 * k), both(xFactor)), right));
    k += 2;
  } while (k < end - 1);
  return k;
}

/** A row's entry in a column of factors, which is at address 0 where there is none. */
// @inline
function factorOf(column: usize, stride: usize, row: i32): f64 {
  return column ? load<f64>(column + stride * row) : 1;
}

/** One plane of to = x + y. A unit of work is one piece of one row. */
// biome-ignore format: a line for each group of arguments
export function combine(
  first: i32, end: i32,
  to: usize, stride: usize, length: i32,
  x: usize, xStride: usize, xLength: i32, xScale: f64, xReversed: bool, xStart: f64, xPower: i32,
  xTimes: usize, xTimesStride: usize, xOver: usize, xOverStride: usize,
  y: usize, yStride: usize, yLength: i32, yScale: f64, yReversed: bool, yStart: f64, yPower: i32,
  yTimes: usize, yTimesStride: usize, yOver: usize, yOverStride: usize,
): void {
  const pieces = (length + PIECE_LENGTH - 1) / PIECE_LENGTH;
  for (let unit = first; unit < end; unit++) {
    const row = unit / pieces;
    const xDivisor = factorOf(xOver, xOverStride, row);
    const yDivisor = factorOf(yOver, yOverStride, row);
    const xFactor = (xScale * factorOf(xTimes, xTimesStride, row)) / xDivisor;
    const yFactor = (yScale * factorOf(yTimes, yTimesStride, row)) / yDivisor;
    const xCount = xDivisor === 0 ? 0 : xLength;
    const yCount = yDivisor === 0 ? 0 : yLength;
    const xRow = x + xStride * row;
    const yRow = y + yStride * row;
    const toRow = to + stride * row;
    let k = (unit % pieces) * PIECE_LENGTH;
    const stop = min(length, k + PIECE_LENGTH);
    if (!(xReversed || yReversed || xPower || yPower)) {
      k = addMultiples(toRow, xRow, xFactor, yRow, yFactor, k, min(stop, min(xCount, yCount)), true);
      if (k >= yCount) k = addMultiples(toRow, xRow, xFactor, 0, 0, k, min(stop, xCount), false);
    }
    if (k >= stop) continue;
    do {
      const left = operandAt(k, xRow, xCount, xFactor, xReversed, xStart, xPower);
      storeClipped(toRow, k, length, add(left, operandAt(k, yRow, yCount, yFactor, yReversed, yStart, yPower)));
      k += 2;
    } while (k < stop);
  }
}

/** Pairwise summation, down to runs that are short enough to add up in order. */
export function sumOfProducts(x: usize, y: usize, length: i32): f64 {
  if (length > 64) {
    const half = (length >> 3) << 2;
    return sumOfProducts(x, y, half) + sumOfProducts(x + 8 * half, y + 8 * half, length - half);
  }
  let even = both(0);
  let odd = both(0);
  for (let k = 0; k < length; k += 4) {
    even = add(even, mul(loadPadded(x, k, length), loadPadded(y, k, length)));
    odd = add(odd, mul(loadPadded(x, k + 2, length), loadPadded(y, k + 2, length)));
  }
  return low(add(even, odd)) + high(add(even, odd));
}

// @inline
function storeReal(re: usize, im: usize, offset: usize, value: f64): void {
  store<f64>(re + offset, value);
  if (im) store<f64>(im + offset, 0);
}

// biome-ignore format: a line for each group of arguments
export function dot(
  first: i32, end: i32,
  toRe: usize, toIm: usize, toStride: usize, _toLength: i32,
  xRe: usize, xIm: usize, xStride: usize, xLength: i32,
  yRe: usize, yIm: usize, yStride: usize, yLength: i32,
): void {
  const length = min(xLength, yLength);
  for (let row = first; row < end; row++) {
    let sum = sumOfProducts(xRe + xStride * row, yRe + yStride * row, length);
    if (xIm) sum += sumOfProducts(xIm + xStride * row, yIm + yStride * row, length);
    storeReal(toRe, toIm, toStride * row, sum);
  }
}

/** The largest squared modulus of scale times a sample, or NaN if one is not finite. */
function largestSquare(at: usize, points: i32, scale: f64): f64 {
  // Short calls let the runtime switch to optimised code part of the way through.
  if (points > 4096)
    return max(largestSquare(at, points / 2, scale), largestSquare(at + 8 * points, points / 2, scale));
  let largest = both(0);
  let total = both(0);
  let p = at;
  do {
    const re = mul(v128.load(p), both(scale));
    const im = mul(v128.load(p, 16), both(scale));
    const square = add(mul(re, re), mul(im, im));
    largest = f64x2.pmax(largest, square);
    total = add(total, square);
    p += 32;
  } while (p < at + 16 * points);
  return max(low(largest), high(largest)) + 0 * (low(total) + high(total));
}

/** 2^600: squares that overflow or underflow are in range after this scaling, down or up. */
const RESCALE: f64 = 4.149515568880993e180;

// biome-ignore format: a line for each group of arguments
export function peak(
  first: i32, end: i32,
  toRe: usize, toIm: usize, toStride: usize, _toLength: i32,
  spectra: usize, points: i32,
): void {
  for (let row = first; row < end; row++) {
    const at = spectra + 16 * points * row;
    const square = largestSquare(at, points, 1);
    const scale = square < 1e-290 ? RESCALE : square < 1e290 ? 1 : 1 / RESCALE;
    storeReal(toRe, toIm, toStride * row, sqrt(scale === 1 ? square : largestSquare(at, points, scale)) / scale);
  }
}
