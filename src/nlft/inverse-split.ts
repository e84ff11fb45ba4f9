// A breadth-first inverse transform, for wide hardware.
//
// In the inverse nonlinear FFT the right half of a node waits for the matrix of the left half, which makes the whole
// recursion one chain. Here that matrix comes from a Riemann-Hilbert system instead, for several times the arithmetic.
// The halves are then independent, so each level is one batch. Once there are subtrees enough to fill a device, the
// ordinary recursion runs on all of them together.
import { type Context, pause } from "../engine/context.js";
import { subtreeLength } from "../engine/cost-model.js";
import type { Rows } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, slice, withScratch } from "../engine/rows.js";
import { inverseNlfft } from "./inverse-nlfft.js";
import { blockPair, blocks, leavesInTree, nodesInLevel } from "./levels.js";
import { type Pair, pairOfSpectra, peel, slicePair, transformPair } from "./pair.js";
import { FIRST_SCHEDULE, refinedFactor, type Schedule } from "./refined-factor.js";
import { leftFactor } from "./riemann-hilbert.js";
import { divideSeries } from "./series.js";

/** The share of the work that is reported as done once the splits are. */
const SPLITTING_SHARE = 0.75;

/**
 * Finds the first `gamma.length` layers of `pair`. It should hold the whole polynomials: layers past the last one
 * wanted are worked on too, and the systems of a truncated pair can be ill-conditioned there.
 */
export function inverseSplit(context: Context, pair: Pair, gamma: Rows): Promise<void> {
  const { engine } = context;
  const { length, count } = gamma;
  const padded = powerOfTwoAtLeast(length);
  const subtree = subtreeLength(engine.leafSize, padded, count);
  if (subtree === padded) return inverseNlfft(context, pair, gamma);
  return withScratch(engine, gamma, async (space) => {
    // A split hands a_0 on to both children, so it is 1 in every node.
    const series = { a: space.dirtyRows(padded), b: space.dirtyRows(padded) };
    engine.combine(series.a, { rows: pair.a, over: head(pair.a, 1) });
    engine.combine(series.b, { rows: pair.b, over: head(pair.a, 1) });
    let schedule: Schedule | undefined = FIRST_SCHEDULE;
    for (let half = padded / 2; half >= subtree; half /= 2) {
      const nodes = blockPair(series, 2 * half, nodesInLevel(half, length, padded, count));
      schedule = await splitNodes(context, nodes, schedule);
      await pause(context, (SPLITTING_SHARE * Math.log2(padded / half)) / Math.log2(padded / subtree));
    }
    const layers = space.dirtyRows(padded);
    const subtrees = leavesInTree(subtree, length, padded, count);
    await inverseNlfft(context, blockPair(series, subtree, subtrees), blocks(layers, subtree, subtrees), {
      sign: 1,
      keepMatrix: false,
      progress: [SPLITTING_SHARE, 1],
    });
    engine.combine(gamma, { rows: head(layers, length) });
  });
}

/**
 * The first half of each row already is the left child's series; this makes the second half the right child's. With a
 * schedule it tries the rough precision, and gives the schedule for the next level if that served.
 */
function splitNodes(context: Context, nodes: Pair, schedule?: Schedule): Promise<Schedule | undefined> {
  const { engine } = context;
  const size = nodes.a.length;
  const half = size / 2;
  return withScratch(engine, nodes.a, async (space) => {
    const both = space.rows(size);
    const factor = { a: head(both, half), b: slice(both, half) };
    const next = schedule && engine.rough && (await refinedFactor(context, engine.rough, both, nodes, schedule));
    if (!next) {
      const ratio = space.dirtyRows(half);
      await divideSeries(context, ratio, nodes.b, nodes.a);
      await leftFactor(context, factor, ratio);
    }
    const [left, whole] = [pairOfSpectra(space, size), pairOfSpectra(space, size)];
    transformPair(engine, left, factor);
    transformPair(engine, whole, nodes);
    peel(engine, slicePair(nodes, half), left, whole, 1);
    await pause(context);
    return next;
  });
}
