// The sup norm of a polynomial, with a sound upper bound, in near-linear time.
//
// Within half a step of its peak a polynomial keeps cos(pi / 8) of its height, so only cells whose sample is that
// high can hold the peak. Each of those is expanded in a Taylor series and bounded.
import { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import { findPeak, type SampledSum, type Sum, type Terms, withSamples } from "../engine/host-sums.js";
import { inPieces } from "../engine/pieces.js";
import { anglesFor, OVERSAMPLING, withChebyshevSamples, withCircleSamples } from "./sampling.js";

export interface Peak {
  /** The largest absolute value, which is attained at `at`. */
  value: number;
  /** The angle of z in [0, 2 pi) for a polynomial on the circle; x for a Chebyshev series. */
  at: number;
  /** Never below the sup norm, and about 1e-14 of it above. */
  bound: number;
}

const CANDIDATE_HEIGHT = 0.999 * Math.cos(Math.PI / OVERSAMPLING);

/** The peak over the first `cells` cells, with `at` as the angle of the sum, in [0, 2 pi). */
async function peakOver(samples: SampledSum, cells: number, control: Control): Promise<Peak> {
  const { value, position, bound } = await findPeak(samples, { from: 0, to: cells, share: CANDIDATE_HEIGHT }, control);
  // The allowance is for the rounding of the transforms, which grows with their depth, and of the expansion.
  const rounding = (16 + Math.log2(cells)) * Number.EPSILON;
  const turns = (position + samples.angles.halfStep / 2) / samples.points;
  return { value, at: 2 * Math.PI * (turns < 0 ? (turns + 1) % 1 : turns), bound: bound * (1 + rounding) };
}

async function isSymmetric(list: Float64Array, control: Control): Promise<boolean> {
  let symmetric = true;
  await inPieces(list.length >> 1, control, (first, end) => {
    for (let k = first; k < end && symmetric; k++) symmetric = list[k] === list[list.length - 1 - k];
  });
  return symmetric;
}

/** A real polynomial that reads the same backwards is, once centred, a sum of cosines. That halves the work. */
function symmetricPeak(b: Float64Array, control: Control): Promise<Peak> {
  const degree = b.length - 1;
  const middle = b.length >> 1;
  const re: Terms = (to, first) => {
    for (let j = 0, k = middle + first; j < to.length; j++, k++) to[j] = 2 * k === degree ? b[k] : 2 * b[k];
  };
  const sum: Sum = { count: b.length - middle, re, lowest: (degree % 2) / 2, only: "cosines" };
  const search = (samples: SampledSum): Promise<Peak> => peakOver(samples, samples.points / 2, control);
  return withSamples(sum, anglesFor(degree / 2, 1), control, search);
}

/** The peak of |p| on the unit circle, for ascending coefficients p. */
export async function circlePeak(p: Values, control: Control = new Control()): Promise<Peak> {
  if (!p.im && (await isSymmetric(p.re, control))) return symmetricPeak(p.re, control);
  // With real coefficients the lower half of the circle repeats the upper.
  const cellsOf = ({ points }: SampledSum): number => (p.im ? points : points / 2 + 1);
  return withCircleSamples(p, control, (samples) => peakOver(samples, cellsOf(samples), control));
}

/** The peak of a series of definite parity, from the samples of `withChebyshevSamples`. */
export async function sampledPeak(samples: SampledSum, control: Control): Promise<Peak> {
  const peak = await peakOver(samples, samples.points / 2, control);
  return { ...peak, at: Math.sin(peak.at / 2) };
}

/** The peak of |sum c_k T_k| on [-1, 1]. With the definite parity of its degree it is several times cheaper. */
export async function chebyshevPeak(c: Float64Array, control: Control = new Control()): Promise<Peak> {
  let mixed = false;
  await inPieces(c.length >> 1, control, (first, end) => {
    for (let k = first; k < end && !mixed; k++) mixed = c[2 * k + (c.length % 2)] !== 0;
  });
  if (!mixed) return withChebyshevSamples(c, control, (samples) => sampledPeak(samples, control));
  // With x = cos t the series is a sum of cosines in t.
  const re: Terms = (to, first) => to.set(c.subarray(first, first + to.length));
  const sum: Sum = { count: c.length, re, lowest: 0, only: "cosines" };
  const search = (samples: SampledSum): Promise<Peak> => peakOver(samples, samples.points / 2, control);
  const peak = await withSamples(sum, anglesFor(c.length - 1, 1), control, search);
  return { ...peak, at: Math.cos(peak.at) };
}
