// The order of a transform's passes, which keeps them in cache and lets threads share them.
//
// A long transform is seen as a matrix with `parts` rows. The first passes mix only points of one column, and the
// others only points of one row, which is by then a block. A short transform is a single part.
import { LEAF_POINTS } from "../src/engine/cpu/layout";
import { mergeBlocks, mergeFirst, mergeLast } from "./merge";
import { splitBlocks, splitFirst, splitLast } from "./split";

/** The block that a whole transform is: z^points - 1 for complex rows, z^points - i for folded real ones. */
export const COMPLEX_ROOT = 0;
export const REAL_ROOT = 2;
/** z^points + 1, the second half of a complex transform of twice the points. */
export const UPPER_ROOT = 1;

/** Columns are taken this many at a time, so that all their passes find them in cache. */
const STRIP_WIDTH = 1024;

/** Something to do to `count` consecutive points. */
export type Visitor = (at: usize, count: i32) => void;

export function skip(_at: usize, _count: i32): void {}

/** The transform in hand. Each thread has its own copy. */
let base: usize = 0;
let points: i32 = 0;
let root: i32 = 0;
let parts: i32 = 0;
let radix: i32 = 0;
let rows: i32 = 0;

/** `partCount` is 1, or leaves a power of four points in each part and at least two columns. */
export function plan(at: usize, pointCount: i32, rootBlock: i32, partCount: i32): void {
  base = at;
  points = pointCount;
  root = rootBlock;
  parts = partCount;
  radix = ctz(points) & 1 ? 2 : 4;
  rows = max(parts, radix);
}

/** The first passes on one part of the columns. `prepare` sees each run of points before it is read. */
export function splitColumns(part: i32, prepare: Visitor): void {
  const length = points / rows;
  const share = length / parts;
  const width = parts === 1 ? share : min(share, STRIP_WIDTH);
  for (let column = part * share; column < (part + 1) * share; column += width) {
    for (let k = column; k < points / radix; k += length) {
      for (let j = k; j < points; j += points / radix) prepare(base + 16 * j, width);
      splitFirst(base, points, root, radix, k, width);
    }
    for (let count = radix; count < rows; count *= 4) {
      const size = points / count;
      for (let k = column; k < size / 4; k += length) splitBlocks(base + 16 * k, size, root * count, count, width);
    }
  }
}

export function mergeColumns(part: i32): void {
  const length = points / rows;
  const share = length / parts;
  const width = parts === 1 ? share : min(share, STRIP_WIDTH);
  for (let column = part * share; column < (part + 1) * share; column += width) {
    for (let count = rows / 4; count >= radix; count /= 4) {
      const size = points / count;
      for (let k = column; k < size / 4; k += length) mergeBlocks(base + 16 * k, size, root * count, count, width);
    }
    for (let k = column; k < points / radix; k += length) mergeFirst(base, points, root, radix, k, width);
  }
}

/** Takes one part's blocks down to samples if `split`, lets `visit` at the samples, and comes back up if `merge`. */
export function visitSamples(part: i32, split: bool, visit: Visitor, merge: bool): void {
  const count = rows / parts;
  descend(base + 16 * part * (points / parts), points / rows, root * rows + part * count, count, split, visit, merge);
}

function descend(at: usize, size: i32, block: i32, count: i32, split: bool, visit: Visitor, merge: bool): void {
  if (size * count > LEAF_POINTS && count > 1) {
    for (let j = 0; j < count; j++) descend(at + 16 * size * j, size, block + j, 1, split, visit, merge);
  } else if (size > 4) {
    if (split) splitBlocks(at, size, block, count, size >> 2);
    descend(at, size >> 2, 4 * block, 4 * count, split, visit, merge);
    if (merge) mergeBlocks(at, size, block, count, size >> 2);
  } else {
    if (split) splitLast(at, block, count);
    visit(at, 4 * count);
    if (merge) mergeLast(at, block, count);
  }
}
