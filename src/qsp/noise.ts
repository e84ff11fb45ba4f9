// The one rule for flaws that no angles can reproduce: excess over 1, terms of the wrong parity, and imaginary parts
// in real QSP. Each may take half of the tolerance, and together nine tenths. They count towards the error.
import { defaultTolerance } from "./options.js";

/** Sup norms of what must be left out of a polynomial. */
export interface Noise {
  readonly excess?: number;
  readonly stray?: number;
}

const SHARE_OF_EACH = 0.5;
const SHARE_OF_ALL = 0.9;

/** A larger flaw is taken to be meant, so no message advises a tolerance for it. */
export const LARGEST_ADVISED = 1e-3;

/** The tolerance that noise is held to. One below the default does not make rounding a fault of the input. */
export function noiseTolerance(degree: number, tolerance = 0): number {
  return Math.max(tolerance, defaultTolerance(degree));
}

function leastTolerance({ excess = 0, stray = 0 }: Noise): number {
  return Math.max(excess / SHARE_OF_EACH, stray / SHARE_OF_EACH, (excess + stray) / SHARE_OF_ALL);
}

export function isRounding(noise: Noise, tolerance: number): boolean {
  return leastTolerance(noise) <= tolerance;
}

/** The least number of so many digits that is above `value`. */
export function roundUp(value: number, digits: 1 | 2 = 2): number {
  const digit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((Math.ceil(value / digit + 1e-9) * digit).toPrecision(2));
}

/** The flag with which this noise counts as rounding. */
export function toleranceFor(noise: Noise): string {
  return `--tolerance ${roundUp(leastTolerance(noise)).toExponential()}`;
}
