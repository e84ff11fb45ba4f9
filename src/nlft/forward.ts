// The fast forward transform: layers multiplied up a product tree, a whole level in each batch
// (Ni and Ying, arXiv:2410.06409, section 3.1).
import { type Context, isOnHost, pause, upload, writeAll } from "../engine/context.js";
import type { Engine, Rows, Sign, Values } from "../engine/engine.js";
import {
  head,
  powerOfTwoAtLeast,
  rowOf,
  slice,
  type Workspace,
  withScratch,
  writeLeadingOnes,
} from "../engine/rows.js";
import { longest, subarray } from "../engine/values.js";
import { blockPair, blocks, leavesInTree, nodesInLevel, reshapePair } from "./levels.js";
import { join, type Pair, pairJobs, pairOfSpectra, slicePair } from "./pair.js";
import { mayRoundAlike, measureBias, repeatedSize, treeRounding } from "./rounding.js";
import { excessOf, joinShort } from "./uneven.js";

/** The layers [[d_k, gamma_k z^k], [-conj(gamma_k) z^-k, d_k]], each up to a positive factor; d is 1 where absent. */
export interface Layers {
  readonly gamma: Values;
  readonly diagonal?: Float64Array | undefined;
  /** The total size of the layers that repeat an earlier one. Those round alike, so their errors simply add. */
  readonly repeated: number;
}

export function layersOf(gamma: Values, diagonal?: Float64Array): Layers {
  return { gamma, diagonal, repeated: repeatedSize(gamma.re) + (gamma.im ? repeatedSize(gamma.im) : 0) };
}

/** Layers with a unit diagonal make a product that grows; its square must stay within the range of f32. */
export const LARGEST_LOG_GROWTH = 40;

/** Whether `gamma` can be multiplied out with a unit diagonal, which is both faster and more accurate. */
function isTame({ re, im }: Values): boolean {
  let sum = 0;
  for (const part of im ? [re, im] : [re]) for (let k = 0; k < part.length; k++) sum += part[k] * part[k];
  return sum <= LARGEST_LOG_GROWTH;
}

/** The layers of a sequence of any size. */
export function layersOfSequence(gamma: Values): Layers {
  if (isTame(gamma)) return layersOf(gamma);
  const { re, im } = gamma;
  // Halved, so that the largest numbers do not overflow.
  const diagonal = re.map((x, k) => 0.5 / Math.hypot(0.5, x / 2, im ? im[k] / 2 : 0));
  return layersOf({ re: re.map((x, k) => x * diagonal[k]), im: im?.map((y, k) => y * diagonal[k]) }, diagonal);
}

export interface Product extends Pair {
  /**
   * |a|^2 + |b|^2, one number a row, by Parseval. Dividing by its root once, at the end, avoids the bias that a
   * rounded normalisation of every layer would build up.
   */
  readonly squaredNorm: Rows;
  /** How far rounding may have moved the normalised product on the circle. */
  readonly rounding: number;
}

/**
 * Multiplies out each list of layers into a row taken from `space`. `direct` uses no tree, at quadratic cost, and
 * needs a host engine.
 */
export async function forward(
  context: Context,
  space: Workspace,
  lists: readonly Layers[],
  direct = false,
): Promise<Product> {
  const { engine } = context;
  const length = longest(lists.map((list) => list.gamma));
  // In Float64 a random walk stays far below the tolerance, and is not worth the extra passes.
  const alike = !direct && lists.some(({ gamma }) => mayRoundAlike(context, gamma));
  const host = isOnHost(context);
  const apart = (!host || alike) && lists.every((list) => !list.diagonal);
  const few = lists.length === 1 && !direct && (host || !apart) ? excessOf(length) : 0;
  const padded = direct ? length : powerOfTwoAtLeast(length - few);
  const pair = { a: space.rows(few + padded), b: space.rows(few + padded) };
  const rest = slicePair(pair, few);
  await multiplyTree(context, rest, few ? [partOf(lists[0], few, length)] : lists, direct, apart);
  if (few > 0) {
    await withScratch(engine, pair.a, async (scratch) => {
      const left = await forward(context, scratch, [partOf(lists[0], 0, few)]);
      await joinShort(context, pair, left, rest, 1);
    });
  }

  await pause(context);
  const { a, b } = slicePair(pair, 0, length);
  const squaredNorm = squaredNormOf(space, { a, b });
  let rounding = productRounding(engine, lists, apart && !host);
  for (let row = 0; alike && !apart && row < a.count; row++) {
    rounding = Math.max(rounding, await measureBias(context, { a: rowOf(a, row), b: rowOf(b, row) }));
  }
  return { a, b, squaredNorm, rounding };
}

/**
 * The plain product of one list of layers of either sign, with a_0 = 1, in a row taken from `space`. `apart` multiplies
 * differences from the identity, which costs a few passes and keeps many tiny layers from rounding alike.
 */
export async function multiplyLayers(
  context: Context,
  space: Workspace,
  gamma: Values,
  sign: Sign,
  apart = false,
): Promise<Pair> {
  const padded = powerOfTwoAtLeast(gamma.re.length);
  const pair = { a: space.rows(padded), b: space.rows(padded) };
  await multiplyTree(context, pair, [{ gamma, repeated: 0 }], false, apart, sign);
  return slicePair(pair, 0, gamma.re.length);
}

/** |a|^2 + |b|^2, by Parseval, in new rows. */
export function squaredNormOf(space: Workspace, { a, b }: Pair): Rows {
  const { engine } = space;
  const [sum, part] = [space.dirtyRows(1), space.dirtyRows(1)];
  engine.dot(sum, a, a);
  engine.dot(part, b, b);
  engine.combine(sum, { rows: sum }, { rows: part });
  return sum;
}

/** Roundings for each unit of repeated layers. Sweeps over constant lists, against double-double, find up to 2.8. */
const ROUNDINGS_A_REPEAT = 5;

/** How far rounding may move the normalised products of these layers on the circle. */
export function productRounding({ epsilon }: Engine, lists: readonly Layers[], apart = false): number {
  const repeated = lists.reduce((most, list) => Math.max(most, list.repeated), 0);
  return (
    treeRounding(epsilon, longest(lists.map((list) => list.gamma)), apart) + ROUNDINGS_A_REPEAT * epsilon * repeated
  );
}

function partOf({ gamma, diagonal, repeated }: Layers, start: number, end: number): Layers {
  return { gamma: subarray(gamma, start, end), diagonal: diagonal?.subarray(start, end), repeated };
}

/** Writes the products to the zeros of `pair`, whose length is a power of two unless `direct`. */
async function multiplyTree(
  context: Context,
  pair: Pair,
  lists: readonly Layers[],
  direct: boolean,
  apart: boolean,
  sign: Sign = 1,
): Promise<void> {
  const { engine } = context;
  const { length: padded, count } = pair.a;
  const gammas = lists.map((list) => list.gamma);
  const length = longest(gammas);
  const leaf = direct ? length : Math.min(engine.leafSize, padded);
  const leaves = leavesInTree(leaf, length, padded, count);
  await withScratch(engine, pair.a, async (scratch) => {
    const rowLength = count === 1 ? leaves * leaf : padded;
    const all = scratch.dirtyRows(rowLength);
    await pause(context);
    writeAll(engine, all, gammas);
    const gamma = blocks(all, leaf, leaves);
    const diagonals = packDiagonals(lists, rowLength);
    const diagonal = diagonals && blocks(upload(scratch, diagonals), leaf, leaves);
    await pause(context);
    engine.stack({ ...blockPair(pair, leaf, leaves), gamma, diagonal, sign });
    await pause(context);
  });
  if (leaf >= length) return;
  if (apart) engine.fill(head(blocks(pair.a, leaf, leaves), 1), 0);
  await joinLevels(context, pair, leaf, length, apart, sign);
  if (apart) writeLeadingOnes(engine, pair.a);
}

function packDiagonals(lists: readonly Layers[], rowLength: number): Values | undefined {
  if (!lists.some((list) => list.diagonal)) return undefined;
  const re = new Float64Array(lists.length * rowLength).fill(1);
  lists.forEach(({ diagonal }, row) => {
    if (diagonal) re.set(diagonal, row * rowLength);
  });
  return { re };
}

/**
 * Joins neighbours in place. A block with no right neighbour is already its own parent, since zeros follow it.
 * With `apart`, blocks hold their difference from the identity: (1 + L)(1 + R) - 1 = L + R + L R.
 */
function joinLevels(
  context: Context,
  pair: Pair,
  leaf: number,
  length: number,
  apart: boolean,
  sign: Sign,
): Promise<void> {
  const { engine } = context;
  const { length: padded, count } = pair.a;
  return withScratch(engine, pair.a, async (scratch) => {
    const [leftMemory, rightMemory] = [pairOfSpectra(scratch, padded), pairOfSpectra(scratch, padded)];
    const products = apart && { a: scratch.dirtyRows(padded), b: scratch.dirtyRows(padded) };
    for (let half = leaf; half < length; half *= 2) {
      const nodes = nodesInLevel(half, length, padded, count);
      const parents = blockPair(pair, 2 * half, nodes);
      const left = reshapePair(leftMemory, 2 * half, nodes);
      const right = reshapePair(rightMemory, 2 * half, nodes);
      engine.transform(...pairJobs(left, slicePair(parents, 0, half)), ...pairJobs(right, slicePair(parents, half)));
      await pause(context, Math.log2(half / leaf) / Math.log2(padded / leaf));
      const joined = products ? blockPair(products, 2 * half, nodes) : parents;
      join(engine, joined, left, right, sign);
      await pause(context);
      if (!products) continue;
      // The two b already lie where the sum has them. Both a start at z^0.
      const first = head(parents.a, half);
      engine.combine(first, { rows: first }, { rows: slice(parents.a, half) });
      engine.combine(first, { rows: first }, { rows: joined.a });
      engine.combine(slice(parents.a, half), { rows: slice(joined.a, half) });
      engine.combine(parents.b, { rows: parents.b }, { rows: joined.b });
    }
  });
}
