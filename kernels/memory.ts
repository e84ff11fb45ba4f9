// The memory that belongs to one thread.
import { RUN_BYTES } from "../src/engine/cpu/layout";

/** This thread's room for twiddles that are not in the table. */
export let twiddleRun: usize = 0;
/** This thread's working memory. Nothing in it outlives a kernel call. */
export let scratch: usize = 0;

export function useScratch(address: usize): void {
  twiddleRun = address;
  scratch = address + RUN_BYTES;
}

/** Zeroes numbers `first` to `end - 1`. */
export function clear(first: i32, end: i32, at: usize): void {
  memory.fill(at + 8 * first, 0, 8 * (end - first));
}
