// A smooth step from 0 to 1, whose spectrum dies as fast as a Gaussian's.

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** erf is 1 to rounding from here on. */
const FLAT = 6;

/** From the series of positive terms, so the error is a few roundings of 1. */
function erf(s: number): number {
  if (Math.abs(s) >= FLAT) return Math.sign(s);
  let [sum, term] = [s, s];
  for (let n = 1; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * s * s) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-s * s) * sum;
}

/** The ramp (1 + erf) / 2 that rises within the span, or its derivative of that order. */
export function rampAt({ from, to }: Span, points: Float64Array, order = 0): Float64Array {
  const [middle, width] = [(from + to) / 2, (to - from) / (2 * FLAT)];
  const factor = (-1) ** (order - 1) / (Math.sqrt(Math.PI) * width ** order);
  return points.map((x) => {
    const s = (x - middle) / width;
    if (order === 0) return (1 + erf(s)) / 2;
    if (Math.abs(s) > 2 * FLAT) return 0;
    let [before, hermite] = [0, 1];
    for (let n = 0; n < order - 1; n++) [before, hermite] = [hermite, 2 * s * hermite - 2 * n * before];
    return factor * hermite * Math.exp(-s * s);
  });
}

/** Beyond this wavenumber the ramp has nothing above 1e-11. */
export const rampBandwidth = ({ from, to }: Span): number => (20 * FLAT) / (to - from);
