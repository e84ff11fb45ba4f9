// The Riemann-Hilbert factorisation: the matrix of the first m layers from one linear system, with no sweep
// (Ni and Ying, arXiv:2410.06409, section 2.1).
//
// Let B be the m x m lower triangular Toeplitz matrix of the series b / a; with its rows reversed it is the paper's
// Hankel matrix. The first m layers multiply to (x, B x), up to a factor, where (I + B^H B) x = e_0.
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, slice, Workspace, withScratch, writeLeadingOnes } from "../engine/rows.js";
import { ConjugateGradients } from "./conjugate-gradients.js";
import type { Pair } from "./pair.js";
import { divideSeries } from "./series.js";

/** Numbers in one batch of systems. */
const BATCH_NUMBERS = 2 ** 18;
const FIRST_STEPS = 6;

/** Writes to `factor` the matrix of the first `ratio.length` layers of the series `ratio` = b / a. */
export function leftFactor(context: Context, factor: Pair, ratio: Rows): Promise<void> {
  const { engine } = context;
  return withScratch(engine, ratio, async (space) => {
    const solver = new ConjugateGradients(context, space, ratio.length);
    solver.setMatrix(ratio);
    for (const rows of [solver.y, solver.residual]) engine.fill(rows, 0);
    writeLeadingOnes(engine, solver.residual);
    await solver.finish(await solver.start(FIRST_STEPS), 0, engine.epsilon);
    engine.combine(factor.a, { rows: solver.x });
    // The solver's own y has the rounding of every step in it.
    solver.multiply(factor.b, solver.x);
    await pause(context);
  });
}

/**
 * Finds the layers numbered `indices`, each from a system of its own, and writes them to `gamma` in that order.
 * `pair` is a single row. Consecutive indices share a batch.
 */
export function riemannHilbert(context: Context, pair: Pair, gamma: Rows, indices?: ArrayLike<number>): Promise<void> {
  const { engine } = context;
  const indexAt = (k: number): number => (indices ? indices[k] : k);
  let length = 0;
  for (let k = 0; k < gamma.length; k++) length = Math.max(length, indexAt(k) + 1);
  const batch = Math.max(1, BATCH_NUMBERS / powerOfTwoAtLeast(length));

  return withScratch(engine, gamma, async (space) => {
    // Zeros before the ratio stand for layers that do nothing. They give all the systems of a batch one length.
    const delayed = space.rows(batch - 1 + length);
    await divideSeries(context, slice(delayed, batch - 1), pair.b, pair.a);
    for (let done = 0; done < gamma.length; ) {
      let count = 1;
      while (count < batch && done + count < gamma.length && indexAt(done + count) === indexAt(done) + count) count++;
      const m = indexAt(done) + count;
      const windows = { ...slice(delayed, batch - count, batch - count + m), stride: 1, count };
      const layers = { ...slice(gamma, done, done + 1), stride: 1, count };
      await new Workspace(engine, space.field, count).use(async (systems) => {
        const factor = { a: systems.rows(m), b: systems.rows(m) };
        await leftFactor(context, factor, windows);
        // The last layer of a product is the ratio of the top coefficient of b to the constant term of a.
        engine.combine(layers, { rows: slice(factor.b, m - 1), over: head(factor.a, 1) });
      });
      done += count;
      await pause(context, (done / gamma.length) ** 2);
    }
  });
}
