// The half Cholesky method: Algorithms 1 and 2 of Ni and Ying (arXiv:2410.06409).
//
// With B the lower triangular Toeplitz matrix of p = b / a, the layers are L^-1 p, where I + B B^H = L D L^H.
// Schur's algorithm finds L a column at a time by rotating the displacement generators (e_0, p), and the ratios of
// those rotations are already the entries of L^-1 p (arXiv:2505.12615, section 5.3). So L is never stored, and the
// sweep is the one that strips layers, run on the generators.
import type { Context } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { withScratch, writeLeadingOnes } from "../engine/rows.js";
import { stripLayers } from "./layer-stripping.js";
import type { Pair } from "./pair.js";
import { divideSeries } from "./series.js";

/** Finds the first `gamma.length` layers of the series `pair`. */
export function halfCholesky(context: Context, pair: Pair, gamma: Rows): Promise<void> {
  return withScratch(context.engine, gamma, async (space) => {
    const generators = { a: space.rows(gamma.length), b: space.rows(gamma.length) };
    writeLeadingOnes(context.engine, generators.a);
    await divideSeries(context, generators.b, pair.b, pair.a);
    await stripLayers(context, generators, gamma);
  });
}
