// Long loops on the host, cut so that an abort can land between the pieces.
import type { Control } from "../control.js";

/** For loops that take nanoseconds an entry. */
const PIECE = 2 ** 16;

/** Calls `work` on consecutive ranges that cover 0 to `length - 1`. */
export async function inPieces(
  length: number,
  control: Control,
  work: (first: number, end: number) => void,
  piece: number = PIECE,
): Promise<void> {
  for (let first = 0; first < length; first += piece) {
    work(first, Math.min(length, first + piece));
    await control.checkpoint();
  }
}
