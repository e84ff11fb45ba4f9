// Cutting rows into pieces that fit a page.
import type { Rows } from "../engine.js";
import { slice } from "../rows.js";

/** Entries `start` to `end - 1` of every row, as far as they exist. */
export function clip(rows: Rows, start: number, end: number): Rows {
  const within = (k: number): number => Math.max(0, Math.min(rows.length, k));
  return slice(rows, within(start), within(end));
}

/** The ranges of at most `step` indices that make up 0 to `length - 1`. */
export function ranges(length: number, step: number): [start: number, end: number][] {
  return Array.from({ length: Math.ceil(length / step) }, (_, i) => [i * step, Math.min(length, (i + 1) * step)]);
}

export const log2 = (powerOfTwo: number): number => 31 - Math.clz32(powerOfTwo);
