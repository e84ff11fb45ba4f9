// Polynomials as trigonometric sums, sampled so finely that a short stencil gives their value anywhere, to rounding.
//
// With highest frequency m and spacing h, the grids keep m h <= pi / 4. By Bernstein's inequality the interpolant
// through 37 neighbours is then within 0.19 (pi / 8)^37 < 2e-16 of the polynomial, relative to its sup norm.
import type { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import {
  type Angles,
  LONGEST_TRANSFORM,
  REACH,
  type SampledSum,
  type Sum,
  type Terms,
  withSamples,
} from "../engine/host-sums.js";

/** Samples in one period of the highest frequency. */
export const OVERSAMPLING = 8;

/** An even number of shifted copies of one transform, with enough points for a frequency, and `fewest` or more. */
export function anglesFor(frequency: number, halfStep: 0 | 1, fewest: number = 4 * REACH): Angles {
  const points = Math.max(OVERSAMPLING * frequency, fewest);
  const length = Math.min(LONGEST_TRANSFORM, 2 ** Math.max(2, Math.floor(Math.log2(points / OVERSAMPLING))));
  return { copies: 2 * Math.ceil(points / (2 * length)), length, halfStep };
}

/**
 * Lends out the samples of the series c at x = sin u, for u = (j + 1/2) step: see transforms.ts. The angle of the sum
 * is 2u, so the first half of its points cover [0, 1], and they are `fewest` or more. Only the entries with the parity
 * of the degree are read.
 */
export function withChebyshevSamples<T>(
  c: Float64Array,
  control: Control,
  use: (samples: SampledSum) => Promise<T>,
  fewest: number = 2 * REACH,
): Promise<T> {
  const parity = (c.length - 1) % 2;
  const re: Terms = (to, first) => {
    for (let j = 0, k = first; j < to.length; j++, k++) to[j] = (1 - 2 * (k & 1)) * c[2 * k + parity];
  };
  const sum: Sum = { count: Math.ceil(c.length / 2), re, lowest: parity / 2, only: parity ? "sines" : "cosines" };
  return withSamples(sum, anglesFor((c.length - 1) / 2, 1, 2 * fewest), control, use);
}

/** Lends out the samples of z^(-centre) p(z) at `fewest` points or more. Centring halves the highest frequency. */
export function withCircleSamples<T>(
  p: Values,
  control: Control,
  use: (samples: SampledSum, centre: number) => Promise<T>,
  fewest: number = 2 * REACH,
): Promise<T> {
  const centre = Math.floor(p.re.length / 2);
  const termsOf =
    (list: Float64Array): Terms =>
    (to, first) =>
      to.set(list.subarray(first, first + to.length));
  const sum: Sum = { count: p.re.length, re: termsOf(p.re), im: p.im && termsOf(p.im), lowest: -centre };
  return withSamples(sum, anglesFor(centre, 0, fewest), control, (samples) => use(samples, centre));
}
