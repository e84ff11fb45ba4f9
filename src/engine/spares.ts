// Host arrays that are kept for reuse. A new array costs a page fault for every 512 numbers, which is several times
// what a pass over it costs, and brings the next full garbage collection nearer.
import { platform } from "#platform";
import type { Values } from "./engine.js";

/** Shorter arrays are cheap to make. */
const SHORTEST = 256;
const MOST_BYTES = 2 ** 28;
const IDLE_MILLISECONDS = 1500;

/** By length. */
const spares = new Map<number, Float64Array[]>();
let spareBytes = 0;
let dropping = false;
let lastUse = 0;

/** An array that holds anything. It is the caller's for good, unless the caller recycles it. */
export function dirtyArray(length: number): Float64Array {
  const spare = spares.get(length)?.pop();
  if (!spare) return new Float64Array(length);
  spareBytes -= spare.byteLength;
  return spare;
}

/** Gives up whole arrays, to which nothing else may refer any more. */
export function recycle({ re, im }: Values): void {
  keep(re);
  if (im) keep(im);
}

function keep(array: Float64Array): void {
  if (array.length < SHORTEST || spareBytes + array.byteLength > MOST_BYTES) return;
  const list = spares.get(array.length);
  if (list) list.push(array);
  else spares.set(array.length, [array]);
  spareBytes += array.byteLength;
  lastUse++;
  if (!dropping) dropWhenIdle();
}

function dropWhenIdle(): void {
  const seen = lastUse;
  dropping = true;
  platform.later(() => {
    dropping = false;
    // Arrays of a length that is no longer asked for would otherwise fill the store for good.
    if (lastUse !== seen && spareBytes < MOST_BYTES / 2) return dropWhenIdle();
    spares.clear();
    spareBytes = 0;
  }, IDLE_MILLISECONDS);
}
