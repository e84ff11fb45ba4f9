// Whole-list operations that an abort can interrupt. At the highest degrees one pass takes a good part of a second.
import type { Control } from "../control.js";
import { inPieces } from "../engine/pieces.js";
import { scaleInPlace } from "./chebyshev.js";

export async function copyOf(list: Float64Array, control: Control): Promise<Float64Array> {
  const copy = new Float64Array(list.length);
  await inPieces(list.length, control, (first, end) => copy.set(list.subarray(first, end), first));
  return copy;
}

/** Multiplies a list in place. */
export function multiply(list: Float64Array, factor: number, control: Control): Promise<void> {
  return inPieces(list.length, control, (first, end) => scaleInPlace(list.subarray(first, end), factor));
}
