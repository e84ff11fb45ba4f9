// The Zakharov-Shabat system as a product of layers, one for each cell.
//
// With u = (v_1 e^{i xi t}, v_2 e^{-i xi t}), a cell of width h about t multiplies u by
//
//     c [[1, gamma e^{2 i xi t}], [-sign conj(gamma) e^{-2 i xi t}, 1]],    c = 1 / sqrt(1 + sign |gamma|^2),
//
// where gamma has the phase of q(t) and the modulus tan(h |q|), or tanh when defocusing. This is Strang's splitting, and
// the product is the nonlinear Fourier transform of the gammas at z = e^{2 i xi h}.

import { type Context, pause, withSpace } from "../../../engine/context.js";
import type { Sign, Values } from "../../../engine/engine.js";
import { inPieces } from "../../../engine/pieces.js";
import { transformSize } from "../../../engine/rows.js";
import { mapParts, scaled } from "../../../engine/values.js";
import { forward, layersOfSequence, multiplyLayers } from "../../../nlft/forward.js";
import type { Pair } from "../../../nlft/pair.js";
import { modulus } from "../../../numeric/complex.js";
import { sumError } from "../../../numeric/exact.js";
import type { Piece } from "./survey.js";

/** Layers of equal cells of width `step`. The first cell begins at `from`. */
export interface Stack {
  readonly from: number;
  readonly step: number;
  readonly gamma: Values;
}

/** A cell that turns by more than this has met a spike, and is of no use. The bound only keeps its layer finite. */
const LARGEST_TURN = 1.5;

export async function stackOf({ control }: Context, { from, to, q }: Piece, sign: Sign): Promise<Stack> {
  const { re, im } = q;
  const step = (to - from) / re.length;
  const gamma = mapParts(q, () => new Float64Array(re.length));
  await inPieces(re.length, control, (first, end) => {
    for (let k = first; k < end; k++) {
      const turn = step * (im ? modulus(re[k], im[k]) : Math.abs(re[k]));
      const bounded = Math.min(turn, LARGEST_TURN);
      const factor = turn < 1e-8 ? step : (step * (sign > 0 ? Math.tan(bounded) : Math.tanh(bounded))) / turn;
      gamma.re[k] = factor * re[k];
      if (im && gamma.im) gamma.im[k] = factor * im[k];
    }
  });
  return { from, step, gamma };
}

/** The logarithm of the product of the layers' factors c. */
export function logFactor({ re, im }: Values, sign: Sign): number {
  let [sum, lost] = [0, 0];
  for (let k = 0; k < re.length; k++) {
    const square = sign * (re[k] * re[k] + (im ? im[k] * im[k] : 0));
    const term = Math.abs(square) < 1e-8 ? square * (1 - square / 2) : Math.log1p(square);
    lost += sumError(sum, term);
    sum += term;
  }
  return -(sum + lost) / 2;
}

export interface Polynomials extends Pair<Values> {
  /** About the largest |a| on the circle. Rounding is in proportion to it. */
  readonly size: number;
}

/**
 * The layers' product, by the tree, as ascending polynomials in z. The scattering data are a(z) and
 * -sign conj(b(z)) e^{-2 i xi t}, where t is the first midpoint.
 */
export function multiplyOut(context: Context, gamma: Values, sign: Sign): Promise<Polynomials> {
  const { engine } = context;
  return withSpace(context, gamma, 1, async (space) => {
    if (sign > 0) {
      const product = await forward(context, space, [layersOfSequence(gamma)]);
      const [a, b, squaredNorm] = await engine.read(product.a, product.b, product.squaredNorm);
      const factor = 1 / Math.sqrt(squaredNorm.re[0]);
      return { a: scaled(a, factor), b: scaled(b, factor), size: 1 };
    }
    const product = await multiplyLayers(context, space, gamma, sign, true);
    const [samples, largest] = [space.spectra(transformSize(2 * gamma.re.length)), space.dirtyRows(1)];
    engine.transform({ to: samples, from: product.a });
    await pause(context);
    engine.peak(largest, samples);
    const [a, b, peak] = await engine.read(product.a, product.b, largest);
    const factor = Math.exp(logFactor(gamma, sign));
    return { a: scaled(a, factor), b: scaled(b, factor), size: factor * peak.re[0] };
  });
}
