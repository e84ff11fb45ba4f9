// Engine.multiply.
import { PIECE_LENGTH } from "../src/engine/cpu/layout";
import { add, both, mul, timesIm, timesRe } from "./simd";

// @inline
function get(at: usize, isPair: bool): v128 {
  return isPair ? v128.load(at) : v128.load64_splat(at);
}

// @inline
function put(at: usize, x: v128, isPair: bool): void {
  if (isPair) v128.store(at, x);
  else v128.store64_lane(at, x, 0);
}

/** A pair of entries, or one. Each imaginary plane lies its `gap` after the real one. */
// biome-ignore format: a line for each group of arguments
// @inline
function multiplyAt(
  to: usize, toGap: usize, x: usize, xGap: usize, y: usize, yGap: usize, plus: usize, plusGap: usize,
  sign: v128, isComplex: bool, xIsPair: bool, withPlus: bool, isPair: bool,
): void {
  const xr = get(x, xIsPair);
  const yr = get(y, isPair);
  const pr = withPlus ? get(plus, isPair) : both(0);
  if (isComplex) {
    const xi = mul(sign, get(x + xGap, xIsPair));
    const yi = get(y + yGap, isPair);
    const pi = withPlus ? get(plus + plusGap, isPair) : both(0);
    put(to, add(timesRe(xr, xi, yr, yi), pr), isPair);
    put(to + toGap, add(timesIm(xr, xi, yr, yi), pi), isPair);
  } else put(to, add(mul(xr, yr), pr), isPair);
}

/** `sign` multiplies the imaginary part of x, and `plusRe` is 0 for none. A unit of work is one piece of one row. */
// biome-ignore format: a line for each group of arguments
export function multiply(
  first: i32, end: i32,
  toRe: usize, toIm: usize, toStride: usize, length: i32,
  xRe: usize, xIm: usize, xStride: usize, xLength: i32,
  yRe: usize, yIm: usize, yStride: usize, _yLength: i32,
  plusRe: usize, plusIm: usize, plusStride: usize, _plusLength: i32,
  sign: f64,
): void {
  const pieces = (length + PIECE_LENGTH - 1) / PIECE_LENGTH;
  const toGap = toIm - toRe;
  const xGap = xIm - xRe;
  const yGap = yIm - yRe;
  const plusGap = plusIm - plusRe;
  const signs = both(sign);
  const xVaries = xLength > 1;
  const xStep: usize = xVaries ? 16 : 0;
  for (let unit = first; unit < end; unit++) {
    const row = unit / pieces;
    const start = (unit % pieces) * PIECE_LENGTH;
    let left = min(length - start, PIECE_LENGTH);
    let to = toRe + toStride * row + 8 * start;
    let x = xRe + xStride * row + (xVaries ? 8 * start : 0);
    let y = yRe + yStride * row + 8 * start;
    let plus = plusRe + plusStride * row + 8 * start;
    if (left > 1) {
      do {
        multiplyAt(to, toGap, x, xGap, y, yGap, plus, plusGap, signs, toIm !== 0, xVaries, plusRe !== 0, true);
        to += 16;
        x += xStep;
        y += 16;
        plus += 16;
        left -= 2;
      } while (left > 1);
    }
    if (left) multiplyAt(to, toGap, x, xGap, y, yGap, plus, plusGap, signs, toIm !== 0, false, plusRe !== 0, false);
  }
}
