// One level of a binary tree over a sequence, seen as a batch.
import type { Rows, Spectra } from "../engine/engine.js";
import type { Pair } from "./pair.js";

/**
 * How many nodes of two halves of length `half` a level has. The `count` sequences lie back to back, each padded
 * to `padded`, a power of two. Nodes whose right half is all padding are left out at the end of the last sequence.
 */
export function nodesInLevel(half: number, length: number, padded: number, count: number): number {
  return ((count - 1) * padded) / (2 * half) + Math.floor(Math.ceil(length / half) / 2);
}

/** How many leaves of length `leaf` those sequences have, again leaving out the padding at the very end. */
export function leavesInTree(leaf: number, length: number, padded: number, count: number): number {
  return ((count - 1) * padded) / leaf + Math.ceil(length / leaf);
}

/** The first `count` blocks of `length` numbers of back-to-back rows. */
export function blocks({ storage, offset }: Rows, length: number, count: number): Rows {
  return { storage, offset, stride: length, length, count };
}

export function blockPair({ a, b }: Pair, length: number, count: number): Pair {
  return { a: blocks(a, length, count), b: blocks(b, length, count) };
}

/** The same memory as spectra of another shape. */
export function reshapePair({ a, b }: Pair<Spectra>, size: number, count: number): Pair<Spectra> {
  return { a: { storage: a.storage, size, count }, b: { storage: b.storage, size, count } };
}
