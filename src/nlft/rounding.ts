// How far rounding can move a product of layers. Errors add like a random walk, except where layers repeat.
import { type Context, isOnHost } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";

/**
 * Each level of the tree rounds the whole product. If a is held as it is, near 1, each node also rounds at the size
 * of 1 however small its layers are, and that adds up like a random walk.
 */
export function treeRounding(epsilon: number, length: number, apart = false): number {
  return epsilon * (2 + Math.log2(length) / 2 + (apart ? 0 : Math.sqrt(length - 1) / 2));
}

/** Repeats are looked for 1, 2 and this many places back, which is a multiple of every period up to 8. */
const FAR_LAG = 840;
/** A longer period spreads its errors over so many peaks that the allowance for a random walk covers them. */
const LONGEST_PERIOD = 2048;

/** The total size of the entries that repeat an earlier one. Those round alike, so their errors simply add. */
export function repeatedSize(list: Float64Array): number {
  const passes = passesFor(list.length);
  const period = periodAt(list, list.length >> 1);
  return Math.max(passes.repeatedSize(list, FAR_LAG), period > 2 ? passes.repeatedSize(list, period) : 0);
}

/** How far on the eight entries from `start` come again, or 0 if they do not. */
function periodAt(list: Float64Array, start: number): number {
  const window = list.subarray(start, start + LONGEST_PERIOD + 1);
  for (let lag = window.indexOf(window[0], 1); lag > 0; lag = window.indexOf(window[0], lag + 1)) {
    if (window.subarray(0, 8).every((x, k) => x === list[start + lag + k])) return lag;
  }
  return 0;
}

/** The layers of a leaf that stand for all of it. */
const SAMPLED = 8;
/** Leaves whose a differ by fewer roundings than this count as alike. */
const NEAR = 16;
/** The roundings of 1 that a leaf and the nodes above it can err by. Two have been seen. */
const ROUNDINGS_A_LEAF = 4;

/**
 * What the rounding at the size of 1 comes to on the host beyond a random walk, or 0. Tiny layers need not be equal for
 * it to add up: it is enough that the a of many leaves agree to their last place, as they do wherever the layers
 * have one modulus.
 */
export function alikeRounding(context: Context, { re, im }: Values): number {
  if (!isOnHost(context)) return 0;
  const { epsilon, leafSize } = context.engine;
  // About the largest value of |a - 1| in each leaf, in roundings.
  const sizes = new Float64Array(Math.floor(re.length / leafSize));
  for (let leaf = 0; leaf < sizes.length; leaf++) {
    let squares = 0;
    for (let k = leaf * leafSize; k < leaf * leafSize + SAMPLED; k++) squares += re[k] ** 2 + (im ? im[k] ** 2 : 0);
    sizes[leaf] = (squares * leafSize ** 2) / SAMPLED / epsilon;
  }
  sizes.sort();
  let total = 0;
  for (let start = 0, end = 0; start < sizes.length; start = end) {
    let group = 0;
    // No more can be lost than there is.
    do group += Math.min(1, sizes[end++]);
    while (end < sizes.length && sizes[end] - sizes[start] <= NEAR);
    total += group * group;
  }
  const rounding = ROUNDINGS_A_LEAF * epsilon * Math.sqrt(total);
  return rounding > treeRounding(epsilon, re.length) ? rounding : 0;
}

/**
 * The most that the rounding of the layers can come to on a GPU, if all of it adds up at one point. That needs layers
 * which add up too, far beyond those of any outer pair, so it is for sequences that come from a caller.
 */
export function coherentRounding(
  context: Context,
  { gamma, diagonal }: { gamma: Values; diagonal?: Float64Array | undefined },
): number {
  if (isOnHost(context)) return 0;
  const sums = [gamma.re, gamma.im, diagonal].flatMap((list) =>
    list ? passesFor(list.length).absoluteSums(list) : [],
  );
  return 2 * context.engine.epsilon * sums.reduce((total, sum) => total + sum);
}
