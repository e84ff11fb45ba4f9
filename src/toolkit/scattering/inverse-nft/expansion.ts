// Functions that are analytic above the real axis, as the bound states see them.
//
// With B_j the Blaschke factor of state j, a function f is held as the coefficients e_j of Takenaka and Malmquist's series
//
//     f = e_1 (1 - B_1) + B_1 (e_2 (1 - B_2) + B_2 (e_3 (1 - B_3) + ...))
//
// They say the same as the values f(zeta_j), but are divided differences: rounding in them is a small change in f, while
// rounding in the values is a huge one. A constant has itself as every coefficient. Multiplying f by zeta multiplies them by the
// lower triangular matrix A with zeta_j on the diagonal, and 2 i eta_j below it in column j.
import type { BoundState } from "./bound-states.js";

/** On steps this short, against 1 / |A|, three terms of Taylor's series are exact. */
const SHORT = 2 ** -18;

/** Complex and lower triangular, row by row, with real and imaginary parts interleaved. */
type Triangle = Float64Array;

/** Writes `base + factor matrix x` to `to`, which may be `base` or `x`. They are interleaved too. */
function addProduct(to: Float64Array, base: Float64Array, factor: number, matrix: Triangle, x: Float64Array): void {
  for (let row = x.length / 2 - 1; row >= 0; row--) {
    let re = 0;
    let im = 0;
    for (let k = 0, at = row * (row + 1); k <= 2 * row; k += 2, at += 2) {
      re += matrix[at] * x[k] - matrix[at + 1] * x[k + 1];
      im += matrix[at] * x[k + 1] + matrix[at + 1] * x[k];
    }
    to[2 * row] = base[2 * row] + factor * re;
    to[2 * row + 1] = base[2 * row + 1] + factor * im;
  }
}

function mapColumns(matrix: Triangle, count: number, map: (column: Float64Array) => Float64Array): Triangle {
  const mapped = new Float64Array(matrix.length);
  for (let j = 0; j < count; j++) {
    const placeOf = (k: number): number => (k >> 1) * ((k >> 1) + 1) + 2 * j + (k & 1);
    const column = map(new Float64Array(2 * count).map((_, k) => (k < 2 * j ? 0 : matrix[placeOf(k)])));
    for (let k = 2 * j; k < 2 * count; k++) mapped[placeOf(k)] = column[k];
  }
  return mapped;
}

/** Multiplication by exp(2 i (zeta - carrier) time), by scaling and squaring. */
export class Delay {
  private readonly shortest: number;
  /** 2 i (A - carrier) shortest. */
  private readonly generator: Triangle;
  /** Entry p is the matrix for the time 2^p shortest, less the identity, beside which the first would lose their digits. */
  private readonly ladder: Triangle[] = [];
  private readonly work: Float64Array;
  /** After this time nothing is left of any function. */
  private readonly longest: number;

  constructor(
    private readonly states: readonly BoundState[],
    carrier: number,
    private readonly step: number,
  ) {
    const norm = 4 * states.reduce((sum, { xi, eta }) => sum + Math.abs(xi - carrier) + eta, 0);
    const shortest = step * 2 ** Math.min(0, Math.floor(Math.log2(SHORT / (norm * step))));
    const entries = states.flatMap(({ xi, eta }, row) => [
      ...states.slice(0, row).flatMap((above) => [-4 * above.eta, 0]),
      -2 * eta,
      2 * (xi - carrier),
    ]);
    this.shortest = shortest;
    this.generator = Float64Array.from(entries, (entry) => entry * shortest);
    this.work = new Float64Array(2 * states.length);
    const memory = states.reduce((sum, { eta }) => sum + 40 / eta, 0);
    this.longest = Math.min(memory, 2 ** 1000 * shortest);
  }

  /** In place, for any time from 0 on. */
  apply(coefficients: Float64Array, time: number): void {
    if (!(time < this.longest)) {
      coefficients.fill(0);
      return;
    }
    let left = time / this.shortest;
    while (left >= 1) {
      let power = Math.floor(Math.log2(left));
      if (2 ** power > left) power--;
      addProduct(coefficients, coefficients, 1, this.rung(power), coefficients);
      left -= 2 ** power;
    }
    if (left > 0) addProduct(coefficients, coefficients, left, this.generator, this.taylor(coefficients, left));
  }

  /** `apply` for the time `step`, in one product. */
  byStep(): (coefficients: Float64Array) => void {
    const matrix = this.rung(Math.round(Math.log2(this.step / this.shortest)));
    return (coefficients) => addProduct(coefficients, coefficients, 1, matrix, coefficients);
  }

  /** (1 + G / 2 + G^2 / 6) x, for G = share generator. */
  private taylor(x: Float64Array, share: number): Float64Array {
    addProduct(this.work, x, share / 3, this.generator, x);
    addProduct(this.work, x, share / 2, this.generator, this.work);
    return this.work;
  }

  private rung(power: number): Triangle {
    const { ladder, generator, states } = this;
    while (ladder.length <= power) {
      const below = ladder.at(-1);
      // (1 + X)^2 - 1 = 2 X + X^2.
      const doubled = (column: Float64Array, matrix: Triangle): Float64Array => {
        const sum = column.map((part) => 2 * part);
        addProduct(sum, sum, 1, matrix, column);
        return sum;
      };
      ladder.push(
        mapColumns(below ?? generator, states.length, (column) =>
          below ? doubled(column, below) : this.taylor(column, 1),
        ),
      );
    }
    return ladder[power];
  }
}

/**
 * Multiplies in place by (1 + i z) / (1 - i z), for z = (zeta - carrier) step, in place of exp(2 i z). That is the trapezoidal
 * rule. It needs no short step for a far state, and its work is only proportional to the number of states.
 */
export function cayleyStep(states: readonly BoundState[], carrier: number, step: number): (f: Float64Array) => void {
  // For each state: 1 / (1 - i z_j), and 2 eta_j step.
  const entries = Float64Array.from(
    states.flatMap(({ xi, eta }) => {
      const [re, im] = [1 + eta * step, (xi - carrier) * step];
      const size = Math.hypot(re, im);
      return [re / size / size, im / size / size, 2 * eta * step];
    }),
  );
  return (f) => {
    // Forward substitution gives g = f / (1 - i z), and the product is 2 g - f.
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0, at = 0; j < f.length; j += 2, at += 3) {
      const re = entries[at] * (f[j] - sumRe) - entries[at + 1] * (f[j + 1] - sumIm);
      const im = entries[at] * (f[j + 1] - sumIm) + entries[at + 1] * (f[j] - sumRe);
      sumRe += entries[at + 2] * re;
      sumIm += entries[at + 2] * im;
      f[j] = 2 * re - f[j];
      f[j + 1] = 2 * im - f[j + 1];
    }
  };
}
