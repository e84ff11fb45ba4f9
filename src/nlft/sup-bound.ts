// A quick upper bound on the sup norm of small residuals.
import { type Context, pause, upload, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { transformSize } from "../engine/rows.js";
import { longest, pack } from "../engine/values.js";

/** Lifts residuals near rounding level, so that their squares stay within the range of f32. */
const LIFT = 2 ** 30;
/** Up to this many points a finer grid is cheap, and makes the bound sharp to 2%. */
const CHEAP_GRID = 2 ** 16;
const VERY_LONG = 2 ** 23;

/**
 * Bounds each polynomial on the unit circle, to within a factor of 1.42, or 2 for the very longest. Within t of its
 * peak, the modulus of a polynomial of degree n is at least cos(n t / 2) of that peak, which accounts for what lies
 * between the samples.
 */
export function supBounds(context: Context, polynomials: readonly Values[]): Promise<number[]> {
  const { engine } = context;
  const length = longest(polynomials);
  const size = transformSize(Math.max((length > VERY_LONG ? 1.5 : 2) * (length - 1), Math.min(CHEAP_GRID, 8 * length)));
  const packed = pack(polynomials, length);
  return withSpace(context, packed, polynomials.length, async (space) => {
    const [rows, samples, peak] = [upload(space, packed), space.spectra(size), space.rows(1)];
    engine.combine(rows, { rows, scale: LIFT });
    await pause(context);
    engine.transform({ to: samples, from: rows });
    engine.peak(peak, samples);
    const [{ re }] = await engine.read(peak);
    return polynomials.map((polynomial, row) => {
      const bound = re[row] / LIFT / Math.cos((Math.PI * (polynomial.re.length - 1)) / (2 * size));
      return Number.isFinite(bound) ? bound : Infinity;
    });
  });
}
