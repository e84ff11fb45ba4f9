// The maximum of a sampled polynomial over one cell of its grid: the half step to each side of a sample.
import { REACH } from "./grid.js";

/** Taylor terms kept. Bernstein's inequality bounds the first one dropped by (pi / 8)^14 / 14! < 3e-17. */
export const TAYLOR_TERMS = 14;

/** Entry (k, i) is the coefficient of s^k, with s in half steps, of the Lagrange polynomial of neighbour i + 1. */
let taylorWeights: Float64Array | undefined;

function lagrangeCoefficients(): Float64Array {
  const weights = new Float64Array(TAYLOR_TERMS * REACH);
  for (let node = 1; node <= REACH; node++) {
    const basis = new Float64Array(TAYLOR_TERMS);
    basis[0] = 1;
    for (let other = -REACH; other <= REACH; other++) {
      if (other === node) continue;
      for (let k = TAYLOR_TERMS - 1; k >= 0; k--) {
        basis[k] = ((k > 0 ? basis[k - 1] / 2 : 0) - other * basis[k]) / (node - other);
      }
    }
    for (let k = 0; k < TAYLOR_TERMS; k++) weights[k * REACH + node - 1] = basis[k];
  }
  return weights;
}

const sums = new Float64Array(REACH);
const differences = new Float64Array(REACH);

/** Writes the Taylor coefficients of `factor` times the polynomial around sample j, for s in [-1, 1]. */
export function expandCell(padded: Float64Array, j: number, factor: number, out: Float64Array): void {
  taylorWeights ??= lagrangeCoefficients();
  const weights = taylorWeights;
  const centre = padded[j + REACH];
  for (let i = 0; i < REACH; i++) {
    const right = padded[j + REACH + i + 1] - centre;
    const left = padded[j + REACH - i - 1] - centre;
    sums[i] = right + left;
    differences[i] = right - left;
  }
  for (let k = 0; k < TAYLOR_TERMS; k += 2) {
    let even = 0;
    let odd = 0;
    for (let i = 0; i < REACH; i++) {
      even += weights[k * REACH + i] * sums[i];
      odd += weights[(k + 1) * REACH + i] * differences[i];
    }
    out[k] = factor * even;
    out[k + 1] = factor * odd;
  }
  out[0] = factor * centre;
}

/** The running maximum of many short polynomials, by branch and bound. */
export class Maximum {
  /** The largest value met, and the position, in samples, where it was. */
  value = 0;
  position = 0;
  /** No polynomial shown so far exceeds this. */
  bound = 0;

  /** Takes in the polynomial q(s), s in [-1, 1], which stands for the positions centre + s radius. */
  include(q: Float64Array, centre: number, radius: number): void {
    let rest = 0;
    let restCurvature = 0;
    for (let k = 3; k < q.length; k++) {
      rest += Math.abs(q[k]);
      restCurvature += k * (k - 1) * Math.abs(q[k]);
    }
    let s = Math.abs(q[1]) < -2 * q[2] ? -q[1] / (2 * q[2]) : q[1] < 0 ? -1 : 1;
    let bound = q[0] + s * (q[1] + s * q[2]) + rest;
    if (bound <= this.bound) return;

    const concave = 2 * q[2] + restCurvature < 0;
    for (let step = 0; step < (concave ? 6 : 1) && bound > this.value + 4 * Number.EPSILON; step++) {
      let value = 0;
      let slope = 0;
      let halfCurvature = 0;
      for (let k = q.length - 1; k >= 0; k--) {
        halfCurvature = halfCurvature * s + slope;
        slope = slope * s + value;
        value = value * s + q[k];
      }
      if (value > this.value) {
        this.value = value;
        this.position = centre + s * radius;
      }
      if (!concave) break;
      // A concave function lies under its tangent, and under the parabola of its least curvature.
      const rise = Math.min(Math.abs(slope) - slope * s, (slope * slope) / (-2 * (2 * q[2] + restCurvature)));
      bound = Math.min(bound, value + rise);
      s = Math.max(-1, Math.min(1, s - slope / (2 * halfCurvature)));
    }
    if (bound > this.value + 4 * Number.EPSILON && radius > 2 ** -20) {
      for (const side of [-1, 1]) this.include(half(q, side), centre + (side * radius) / 2, radius / 2);
    } else {
      this.bound = Math.max(this.bound, bound, this.value);
    }
  }
}

/** The polynomial q((s + side) / 2), which is q on its left (-1) or right (1) half. */
function half(q: Float64Array, side: number): Float64Array {
  const shifted = q.slice();
  for (let k = 0; k < q.length; k++) {
    for (let i = q.length - 2; i >= k; i--) shifted[i] += (side / 2) * shifted[i + 1];
    shifted[k] /= 1 << k;
  }
  return shifted;
}
