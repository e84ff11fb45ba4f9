// Polynomials at any points of the unit circle, by an oversampled FFT and Gaussian gridding
// (Greengard and Lee, "Accelerating the nonuniform fast Fourier transform").
//
// The coefficients are divided by a Gaussian's transform and sampled on a fine grid. Smoothing those samples with the
// Gaussian then gives the polynomial anywhere, to about ten roundings of its largest modulus.
import { type Context, pause, upload, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { inPieces } from "../engine/pieces.js";
import { transformSize } from "../engine/rows.js";
import { toComplex } from "../engine/values.js";
import type { ComplexArray } from "../types.js";

/** The grid has at least this many points for each coefficient. */
const OVERSAMPLING = 3;
/** The Gaussian is exp(-DECAY x^2), x in grid steps, and is cut at REACH. Its aliases and its tail are both 3e-16. */
const [DECAY, REACH] = [0.1825, 14];
const GAUSSIAN = Float64Array.from({ length: REACH + 1 }, (_, j) => Math.exp(-DECAY * j * j));
const POINTS_A_PIECE = 2 ** 14;

/** The sums of c_k exp(i k angle) over k >= 0, one list for each polynomial, at any real angles. */
export type CircleValues = (angles: Float64Array) => Promise<ComplexArray[]>;

/** A power of two near the largest entry. A GPU has the exponent range of f32, so coefficients go in at a size near 1. */
function magnitude({ re, im }: Values): number {
  let most = 2 ** -1000;
  for (const part of im ? [re, im] : [re])
    for (let k = 0; k < part.length; k++) most = Math.max(most, Math.abs(part[k]));
  return 2 ** Math.floor(Math.log2(most));
}

/**
 * Prepares polynomials of one length, given by their ascending coefficients, with one batch of FFTs. Each angle then
 * costs the same whatever the degree.
 */
export async function onUnitCircle(context: Context, polynomials: readonly Values[]): Promise<CircleValues> {
  const { engine, control } = context;
  const { length } = polynomials[0].re;
  const [size, centre] = [transformSize(OVERSAMPLING * length), length >> 1];
  const units = polynomials.map(magnitude);
  const spread = toComplex({ re: new Float64Array(size * polynomials.length) });
  await inPieces(length, control, (first, end) => {
    for (let k = first; k < end; k++) {
      const frequency = (Math.PI * (k - centre)) / size;
      const weight = Math.sqrt(DECAY / Math.PI) * Math.exp((frequency * frequency) / DECAY);
      // The forward transform has the other sign, so power k goes to place -k.
      const place = (centre - k) & (size - 1);
      for (let row = 0; row < polynomials.length; row++) {
        const { re, im } = polynomials[row];
        spread.re[row * size + place] = (re[k] / units[row]) * weight;
        if (im) spread.im[row * size + place] = (im[k] / units[row]) * weight;
      }
    }
  });
  const grid = await withSpace(context, spread, polynomials.length, async (space) => {
    const rows = upload(space, spread);
    engine.fft(rows, false);
    await pause(context);
    return toComplex((await engine.read(rows))[0]);
  });

  return async (angles) => {
    const values = units.map(() => toComplex({ re: new Float64Array(angles.length) }));
    const smooth = (first: number, end: number): void => gather(values, grid, units, centre, angles, first, end);
    await inPieces(angles.length, control, smooth, POINTS_A_PIECE);
    return values;
  };
}

function gather(
  to: ComplexArray[],
  { re, im }: ComplexArray,
  units: number[],
  centre: number,
  angles: Float64Array,
  first: number,
  end: number,
): void {
  const size = re.length / to.length;
  const mask = size - 1;
  for (let k = first; k < end; k++) {
    const place = (angles[k] / (2 * Math.PI)) * size;
    const whole = Math.floor(place);
    const offset = place - whole;
    const near = whole & mask;
    const ratio = Math.exp(2 * DECAY * offset);
    const inverse = 1 / ratio;
    const nearest = Math.exp(-DECAY * offset * offset);
    // The centring is undone from the same rounded place, in whole numbers, or the phase would lose log10(length) digits.
    const turn = (2 * Math.PI * ((Math.imul(centre, near) & mask) + centre * offset)) / size;
    const cos = Math.cos(turn);
    const sin = Math.sin(turn);
    for (let row = 0; row < to.length; row++) {
      const base = row * size;
      let x = 0;
      let y = 0;
      // The Gaussian at each distance is a power of `ratio` times an entry of the table.
      let down = nearest;
      let up = nearest * ratio;
      for (let j = 0; j < REACH; j++, down *= inverse, up *= ratio) {
        const below = base + ((near - j) & mask);
        const above = base + ((near + j + 1) & mask);
        const lower = down * GAUSSIAN[j];
        const upper = up * GAUSSIAN[j + 1];
        x += lower * re[below] + upper * re[above];
        y += lower * im[below] + upper * im[above];
      }
      to[row].re[k] = (x * cos - y * sin) * units[row];
      to[row].im[k] = (x * sin + y * cos) * units[row];
    }
  }
}
