// Work that is written once, and run either straight through or with pauses in which an abort can land.
import type { Control } from "../../control.js";

/** Yields wherever it may pause. */
export type Steps<T> = Generator<void, T, void>;

/** Angles between pauses: some tens of milliseconds of the slowest conversion. */
export const PIECE = 2 ** 19;

/** Calls `work` on consecutive ranges that cover 0 to `length - 1`. A short list gets no pause. */
export function* pieces(length: number, work: (first: number, end: number) => void): Steps<void> {
  for (let first = 0; first < length; first += PIECE) {
    if (first > 0) yield;
    work(first, Math.min(length, first + PIECE));
  }
}

export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export async function withPauses<T>(steps: Steps<T>, control: Control): Promise<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await control.checkpoint();
  }
}

/** Like `items.map`, one item after another. */
export function* mapSteps<Item, T>(items: readonly Item[], work: (item: Item, index: number) => Steps<T>): Steps<T[]> {
  const results: T[] = [];
  for (let index = 0; index < items.length; index++) results.push(yield* work(items[index], index));
  return results;
}
