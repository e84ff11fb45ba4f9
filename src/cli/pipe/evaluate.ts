// A polynomial's values at many points: one set of transforms, and then a short stencil for each point.
import type { Control } from "../../control.js";
import { inPieces } from "../../engine/pieces.js";
import { ChebyshevGrid, CircleGrid } from "../../poly/grid.js";
import type { ComplexArray, Series } from "../../types.js";

/** Points between two pauses. */
const PIECE = 2 ** 14;

function forEachPoint(points: Float64Array, control: Control, visit: (k: number) => void): Promise<void> {
  const piece = (start: number, end: number): void => {
    for (let k = start; k < end; k++) visit(k);
  };
  return inPieces(points.length, control, piece, PIECE);
}

/** The Chebyshev series c at each x in [-1, 1]. */
export async function chebyshevValues(c: Float64Array, x: Float64Array, control: Control): Promise<Float64Array> {
  const values = new Float64Array(x.length);
  // A grid holds the terms that have the parity of its last one.
  for (const terms of [c, c.subarray(0, -1)]) {
    const parity = (terms.length - 1) % 2;
    if (!terms.some((term, k) => k % 2 === parity && term !== 0)) continue;
    const grid = await ChebyshevGrid.of(terms, control);
    await forEachPoint(x, control, (k) => {
      values[k] += (parity ? Math.sign(x[k]) : 1) * grid.at(Math.asin(Math.abs(x[k])));
    });
  }
  return values;
}

/** The Laurent polynomial at z = exp(i t), for each t in [-pi, pi]. */
export async function laurentValues(series: Series, t: Float64Array, control: Control): Promise<ComplexArray> {
  const grid = await CircleGrid.of(series.coefficients, control);
  const turns = grid.centre + series.lowestPower;
  const values = { re: new Float64Array(t.length), im: new Float64Array(t.length) };
  await forEachPoint(t, control, (k) => {
    const angle = t[k] < 0 ? t[k] + 2 * Math.PI : t[k];
    const [re, im] = [grid.at("re", angle), grid.at("im", angle)];
    const [cos, sin] = [Math.cos(turns * t[k]), Math.sin(turns * t[k])];
    values.re[k] = re * cos - im * sin;
    values.im[k] = re * sin + im * cos;
  });
  return values;
}
