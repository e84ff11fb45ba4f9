// A breadth-first inverse transform, for wide hardware.
//
// In the inverse nonlinear FFT the right half of a node waits for the matrix of the left half, which makes the whole
// recursion one chain. Here that matrix comes from a Riemann-Hilbert system instead. The halves are then independent,
// so each level is one batch and all the leaves are stripped at once, for several times the arithmetic.
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, withScratch } from "../engine/rows.js";
import { blockPair, blocks, leavesInTree, nodesInLevel } from "./levels.js";
import { type Pair, pairOfSpectra, peel, slicePair, transformPair } from "./pair.js";
import { leftFactor } from "./riemann-hilbert.js";
import { divideSeries } from "./series.js";

/**
 * Finds the first `gamma.length` layers of `pair`. It should hold the whole polynomials: layers past the last one
 * wanted are worked on too, and the systems of a truncated pair can be ill-conditioned there.
 */
export function inverseSplit(context: Context, pair: Pair, gamma: Rows): Promise<void> {
  const { engine } = context;
  const { length, count } = gamma;
  const padded = powerOfTwoAtLeast(length);
  const leaf = Math.min(engine.leafSize, padded);
  return withScratch(engine, gamma, async (space) => {
    const series = { a: space.rows(padded), b: space.rows(padded) };
    engine.combine(series.a, { rows: pair.a });
    engine.combine(series.b, { rows: pair.b });
    for (let half = padded / 2; half >= leaf; half /= 2) {
      await splitNodes(context, blockPair(series, 2 * half, nodesInLevel(half, length, padded, count)));
      await pause(context, Math.log2(padded / half) / Math.log2(padded / leaf));
    }
    const layers = space.rows(padded);
    const leaves = leavesInTree(leaf, length, padded, count);
    engine.strip({ ...blockPair(series, leaf, leaves), gamma: blocks(layers, leaf, leaves), sign: 1 });
    engine.combine(gamma, { rows: head(layers, length) });
  });
}

/** The first half of each row already is the left child's series; this makes the second half the right child's. */
function splitNodes(context: Context, nodes: Pair): Promise<void> {
  const { engine } = context;
  const size = nodes.a.length;
  const half = size / 2;
  return withScratch(engine, nodes.a, async (space) => {
    const ratio = space.rows(half);
    const factor = { a: space.rows(half), b: space.rows(half) };
    await divideSeries(context, ratio, nodes.b, nodes.a);
    await leftFactor(context, factor, ratio);
    const [left, whole] = [pairOfSpectra(space, size), pairOfSpectra(space, size)];
    transformPair(engine, left, factor);
    transformPair(engine, whole, nodes);
    peel(engine, slicePair(nodes, half), left, whole, 1);
  });
}
