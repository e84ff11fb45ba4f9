// From the values of a polynomial at equally spaced angles to its Chebyshev coefficients.
//
// Polynomials of definite parity are sampled in the angle u = asin x, which keeps points near x = 0 exact to
// their last digit. There T_k(sin u) is (-1)^floor(k/2) times cos(k u) for even k, and times sin(k u) for odd k.
import type { Control } from "../control.js";
import { type Angles, LONGEST_TRANSFORM, type Sum, type Terms, WINDOW, withSamples } from "../engine/host-sums.js";
import { inPieces } from "../engine/pieces.js";

/** A function may be the caller's own, and slow. */
const NODES_PER_CHECKPOINT = 256;

/** From this many nodes on, several short transforms beat one long one: they stay in cache, and use the symmetry. */
const MANY_NODES = 2 ** 14;

/** The angle u of node j of `count`: the nodes sin u are the positive zeros of T_(2 count). */
export function nodeAngle(j: number, count: number): number {
  return ((j + 0.5) * Math.PI) / (2 * count);
}

/**
 * The Chebyshev coefficients, of degree 2 count - 2 + parity, of the even (0) or odd (1) polynomial that takes the
 * value f(u) at x = sin u for each of `count` node angles. `count` is a power of two. f also gets pi / 2 - u,
 * which keeps its digits near x = 1. With fewer `terms` than nodes, the series is cut to that many.
 * `onNodes` is told the share of the nodes that are done.
 */
export function interpolate(
  f: (u: number, complement: number) => number,
  count: number,
  parity: number,
  control: Control,
  terms: number = count,
  onNodes?: (share: number) => void,
): Promise<Float64Array> {
  const re: Terms = (to, first) => {
    for (let i = 0, j = first; i < to.length; i++, j++) to[i] = f(nodeAngle(j, count), nodeAngle(count - 1 - j, count));
    onNodes?.((first + to.length) / count);
  };
  // Coefficient 2k + parity is the sum of f(u_j) times the cosine or sine of (2k + parity) u_j. That is a sum with
  // the frequencies j + 1/2, at the angle 2 pi (k + parity / 2) / (2 count).
  const sum: Sum = { count, re, lowest: 0.5, only: parity ? "sines" : "cosines", piece: NODES_PER_CHECKPOINT };
  const length = Math.max(2, Math.min(LONGEST_TRANSFORM, count < MANY_NODES ? count : count / 4));
  const angles: Angles = { copies: (2 * count) / length, length, halfStep: parity ? 1 : 0 };
  return withSamples(sum, angles, control, async (samples) => {
    const c = new Float64Array(2 * terms - 1 + parity);
    const weight = 2 / count;
    const copy = (first: number, end: number): void => {
      const sums = samples.read(first, end - first);
      for (let k = first; k < end; k++) c[2 * k + parity] = (1 - 2 * (k & 1)) * weight * sums[k - first];
    };
    await inPieces(terms, control, copy, WINDOW);
    c[0] /= 2;
    return c;
  });
}
