// The product of layers, and a polynomial's value, at four points of the unit circle at once.
//
// A table row is the cosines and then the sines of one power of the four points. Each complex number of `state` is laid
// out alike.
import { add, both, mul, sub, timesConjugateIm, timesConjugateRe, timesIm, timesRe } from "./simd";

const ROW_BYTES = 64;
const SINES = 32;

/** Two of the points. */
// biome-ignore format: a line for each group of arguments
// @inline
function multiplyPair(
  general: bool, state: usize, table: usize,
  re: usize, im: usize, diagonal: usize, length: i32,
): void {
  let leftRe = v128.load(state);
  let leftIm = v128.load(state, SINES);
  let rightRe = v128.load(state, ROW_BYTES);
  let rightIm = v128.load(state, ROW_BYTES + SINES);
  let k = 0;
  do {
    const cosine = v128.load(table + ROW_BYTES * k);
    const sine = v128.load(table + ROW_BYTES * k, SINES);
    const x = v128.load64_splat(re + 8 * k);
    const y = general && im ? v128.load64_splat(im + 8 * k) : both(0);
    const d = general && diagonal ? v128.load64_splat(diagonal + 8 * k) : both(1);
    const cornerRe = general ? timesRe(x, y, cosine, sine) : mul(x, cosine);
    const cornerIm = general ? timesIm(x, y, cosine, sine) : mul(x, sine);
    const nextRe = sub(general ? mul(leftRe, d) : leftRe, timesConjugateRe(rightRe, rightIm, cornerRe, cornerIm));
    const nextIm = sub(general ? mul(leftIm, d) : leftIm, timesConjugateIm(rightRe, rightIm, cornerRe, cornerIm));
    rightRe = add(general ? mul(rightRe, d) : rightRe, timesRe(leftRe, leftIm, cornerRe, cornerIm));
    rightIm = add(general ? mul(rightIm, d) : rightIm, timesIm(leftRe, leftIm, cornerRe, cornerIm));
    leftRe = nextRe;
    leftIm = nextIm;
  } while (++k < length);
  v128.store(state, leftRe);
  v128.store(state, leftIm, SINES);
  v128.store(state, rightRe, ROW_BYTES);
  v128.store(state, rightIm, ROW_BYTES + SINES);
}

/** Multiplies the row (left, right) at `state` by `length >= 1` layers. `im` and `diagonal` are 0 where absent. */
export function multiplyAtPoints(state: usize, table: usize, re: usize, im: usize, diagonal: usize, length: i32): void {
  for (let half = 0; half < SINES; half += 16) {
    if (im || diagonal) multiplyPair(true, state + half, table + half, re, im, diagonal, length);
    else multiplyPair(false, state + half, table + half, re, 0, 0, length);
  }
}

/** Adds the values of a real polynomial of `length >= 1` coefficients to the number at `state`. */
export function sumAtPoints(state: usize, table: usize, coefficients: usize, length: i32): void {
  let firstRe = both(0);
  let secondRe = both(0);
  let firstIm = both(0);
  let secondIm = both(0);
  const end = coefficients + 8 * length;
  do {
    const x = v128.load64_splat(coefficients);
    firstRe = add(firstRe, mul(x, v128.load(table)));
    secondRe = add(secondRe, mul(x, v128.load(table, 16)));
    firstIm = add(firstIm, mul(x, v128.load(table, SINES)));
    secondIm = add(secondIm, mul(x, v128.load(table, SINES + 16)));
    table += ROW_BYTES;
    coefficients += 8;
  } while (coefficients < end);
  v128.store(state, add(v128.load(state), firstRe));
  v128.store(state, add(v128.load(state, 16), secondRe), 16);
  v128.store(state, add(v128.load(state, SINES), firstIm), SINES);
  v128.store(state, add(v128.load(state, SINES + 16), secondIm), SINES + 16);
}
