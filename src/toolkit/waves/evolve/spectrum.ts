// Periodic functions on the host, as their discrete Fourier transforms.
import { type Context, onHost } from "../../../engine/context.js";
import type { Values } from "../../../engine/engine.js";
import { modulus } from "../../../numeric/complex.js";
import { onUnitCircle } from "../../../numeric/nonuniform-fft.js";
import type { ComplexArray } from "../../../types.js";
import type { Span } from "./ramp.js";

/** `count` equally spaced points, with the right end left out. */
export function gridOn({ from, to }: Span, count: number): Float64Array {
  return new Float64Array(count).map((_, j) => from + ((to - from) * j) / count);
}

/** The place of x in the period. A remainder is exact, where a quotient would round a distant x. */
export function wrapped({ from, to }: Span, x: number): number {
  if (x >= from && x < to) return x;
  const length = to - from;
  const offset = ((x % length) - (from % length)) % length;
  return from + (offset < 0 ? offset + length : offset);
}

/**
 * The wavenumbers of the transform's entries. The highest mode has no sign, so it is given 0, which keeps real data
 * real.
 */
export function wavenumbers({ from, to }: Span, count: number): Float64Array {
  const unit = (2 * Math.PI) / (to - from);
  return new Float64Array(count).map((_, j) => (2 * j === count ? 0 : unit * (2 * j < count ? j : j - count)));
}

export const modulusAt = ({ re, im }: Values, j: number): number => (im ? modulus(re[j], im[j]) : Math.abs(re[j]));

export type Interpolant = (points: Float64Array) => Promise<ComplexArray[]>;

/** The trigonometric interpolants that have these transforms, all of one length, which need not be a power of two. */
export async function interpolant(
  context: Context,
  span: Span,
  spectra: readonly ComplexArray[],
): Promise<Interpolant> {
  const { length } = spectra[0].re;
  const half = length >> 1;
  const centred = (part: Float64Array): Float64Array => {
    const ascending = new Float64Array(2 * half + 1);
    for (let k = -half; k <= half; k++) {
      ascending[k + half] = part[k < 0 ? k + length : k] / (2 * Math.abs(k) === length ? 2 * length : length);
    }
    return ascending;
  };
  const polynomials = spectra.map(({ re, im }) => ({ re: centred(re), im: centred(im) }));
  const onCircle = await onUnitCircle(onHost(context), polynomials);
  return async (points) => {
    const angles = points.map((x) => {
      const turns = (wrapped(span, x) - span.from) / (span.to - span.from);
      return 2 * Math.PI * (turns - Math.round(turns));
    });
    const values = await onCircle(angles);
    for (let j = 0; j < angles.length; j++) {
      const [cos, sin] = [Math.cos(half * angles[j]), Math.sin(half * angles[j])];
      for (const { re, im } of values) {
        const real = re[j] * cos + im[j] * sin;
        im[j] = im[j] * cos - re[j] * sin;
        re[j] = real;
      }
    }
    return values;
  };
}

/** Entry k bounds what the modes from k up, of both signs, add to any value. */
export function tailsOf(spectrum: ComplexArray): Float64Array {
  const { length } = spectrum.re;
  const tails = new Float64Array((length >> 1) + 2);
  for (let k = length >> 1; k >= 0; k--) {
    const other = k > 0 && 2 * k < length ? modulusAt(spectrum, length - k) : 0;
    tails[k] = tails[k + 1] + (modulusAt(spectrum, k) + other) / length;
  }
  return tails;
}
