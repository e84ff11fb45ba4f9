// How far rounding can move a product of layers. Errors add like a random walk, except where layers repeat.
import { type Context, isOnHost, pause } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { slice } from "../engine/rows.js";
import { recycle } from "../engine/spares.js";
import { circlePeak } from "../poly/peak.js";
import type { Pair } from "./pair.js";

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
/** The roundings of 1 that a leaf and the nodes above it can err by. */
const ROUNDINGS_A_LEAF = 4;

/**
 * Whether the host's rounding at the size of 1 may add up beyond a random walk. Tiny layers need not be equal for that:
 * it is enough that their squares agree to the last place of 1 in many leaves, as they do where the modulus varies slowly.
 */
export function mayRoundAlike(context: Context, { re, im }: Values): boolean {
  if (!isOnHost(context)) return false;
  const { epsilon, leafSize } = context.engine;
  // The mean square of each leaf's layers, in roundings.
  const squares = new Float64Array(Math.floor(re.length / leafSize));
  for (let leaf = 0; leaf < squares.length; leaf++) {
    let sum = 0;
    for (let k = leaf * leafSize; k < leaf * leafSize + SAMPLED; k++) sum += re[k] ** 2 + (im ? im[k] ** 2 : 0);
    squares[leaf] = sum / SAMPLED / epsilon;
  }
  squares.sort();
  let total = 0;
  for (let start = 0, end = 0; start < squares.length; start = end) {
    let group = 0;
    // A leaf cannot lose more than the whole of its |a - 1|.
    do group += Math.min(1, squares[end++] * leafSize ** 2);
    while (end < squares.length && squares[end] - squares[start] <= 1);
    total += group * group;
  }
  return ROUNDINGS_A_LEAF * epsilon * Math.sqrt(total) > treeRounding(epsilon, re.length);
}

/** Leaves are short, so what they lose alike varies slowly round the circle, and this many points show it. */
const POINTS = 512;
const PIECE = 2 ** 20;

/**
 * What the leaves of one product have lost alike, measured. The loss is in a alone, so it shows twice over in
 * |a|^2 + |b|^2, which would be constant on the circle.
 */
export async function measureBias(context: Context, { a, b }: Pair): Promise<number> {
  // The cyclic autocorrelation, with lag 0 in the middle.
  const [re, im] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  for (const rows of [a, b]) {
    const [x, y] = await folded(context, rows);
    for (let lag = 0; lag < POINTS; lag++) {
      let [sumRe, sumIm] = [0, 0];
      for (let j = 0; j < POINTS; j++) {
        const k = (j + lag + POINTS / 2) % POINTS;
        sumRe += x[k] * x[j] + y[k] * y[j];
        sumIm += y[k] * x[j] - x[k] * y[j];
      }
      re[lag] += sumRe;
      im[lag] += sumIm;
    }
  }
  const mean = re[POINTS / 2];
  re[POINTS / 2] = 0;
  return (await circlePeak({ re, im }, context.control)).bound / mean;
}

/** The real and imaginary parts of a row modulo z^POINTS - 1. The sums run backwards, so that a's leading 1 comes last. */
async function folded(context: Context, rows: Rows): Promise<Float64Array[]> {
  const sums = [new Float64Array(POINTS), new Float64Array(POINTS)];
  for (let start = PIECE * Math.floor((rows.length - 1) / PIECE); start >= 0; start -= PIECE) {
    const [piece] = await context.engine.read(slice(rows, start, Math.min(start + PIECE, rows.length)));
    for (const [part, list] of [piece.re, piece.im ?? []].entries()) {
      for (let k = list.length - 1; k >= 0; k--) sums[part][k % POINTS] += list[k];
    }
    recycle(piece);
    await pause(context);
  }
  return sums;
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
