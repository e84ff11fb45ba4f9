// The polynomial that angles produce, in the form of Problem.b, by the fast forward transform.
import { type Context, pause, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { transformSize } from "../engine/rows.js";
import { scaled, subarray } from "../engine/values.js";
import { forward } from "../nlft/forward.js";
import { pairOfSpectra, transformPair } from "../nlft/pair.js";
import { multiply } from "../nlft/series.js";
import { degreeOf, layersOfAngles } from "./angles.js";
import type { Canonical } from "./conventions/index.js";

function isSymmetric(angles: Canonical): angles is Float64Array {
  if (!(angles instanceof Float64Array)) return false;
  for (let j = 0, k = angles.length - 1; j < k; j++, k--) if (angles[j] !== angles[k]) return false;
  return true;
}

/** The first half of a symmetric list. A middle phase is shared between the halves. */
function firstHalf(phases: Float64Array): Float64Array {
  const half = phases.slice(0, Math.ceil(phases.length / 2));
  if (phases.length % 2) half[half.length - 1] /= 2;
  return half;
}

/** Turns q into `factor (q + q reversed)`. */
function addReversed({ re: q }: Values, factor: number): Values {
  for (let j = 0, k = q.length - 1; j <= k; j++, k--) q[j] = q[k] = factor * (q[j] + q[k]);
  return { re: q };
}

export interface Responses {
  readonly polynomials: Values[];
  /** How far rounding may have moved each of them. */
  readonly rounding: number;
}

/**
 * The responses of lists that are all QSP or all GQSP, in one batch. `direct` is as for `forward`.
 *
 * A QSP response is the symmetric part of b. If the phases are symmetric and (a, b) is the matrix of their first half,
 * it is a b plus its reverse, which halves the work.
 */
export async function responses(context: Context, lists: readonly Canonical[], direct = false): Promise<Responses> {
  const { engine } = context;
  await pause(context);
  const halves = lists.every(isSymmetric) ? lists.map(firstHalf) : undefined;
  const layers = (halves ?? lists).map(layersOfAngles);
  return withSpace(context, layers[0].gamma, lists.length, async (space) => {
    await pause(context);
    const product = await forward(context, space, layers, direct);
    let rows = product.b;
    if (halves) {
      rows = space.rows(2 * product.b.length);
      const spectra = pairOfSpectra(space, transformSize(rows.length));
      transformPair(engine, spectra, product);
      await pause(context);
      multiply(engine, rows, 0, spectra.a, spectra.b);
    }
    const [all, { re: squaredNorms }] = await engine.read(rows, product.squaredNorm);
    await pause(context);
    const polynomials = lists.map((angles, row) => {
      const b = subarray(all, row * rows.length, row * rows.length + degreeOf(angles) + 1);
      if (halves) return addReversed(b, 1 / squaredNorms[row]);
      const factor = 1 / Math.sqrt(squaredNorms[row]);
      return angles instanceof Float64Array ? addReversed(b, factor / 2) : scaled(b, factor);
    });
    // A half stands twice in its response.
    return { polynomials, rounding: (halves ? Math.SQRT2 : 1) * product.rounding };
  });
}
