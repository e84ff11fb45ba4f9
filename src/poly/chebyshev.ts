// Chebyshev series of definite parity, and their form on the unit circle.
import type { Control } from "../control.js";
import { passesFor } from "../engine/lists.js";
import { dirtyArray } from "../engine/spares.js";

/**
 * The coefficients of b(z) = exp(i n t) f(cos t) with z = exp(2 i t), for f = sum c_k T_k of degree n. Only the entries
 * of n's parity are read. With `upperOnly`, the lower half is left for `mirrorDown`.
 */
export function chebyshevToCircle(c: Float64Array, n: number = c.length - 1, upperOnly = false): Float64Array {
  const b = dirtyArray(n + 1);
  passesFor(n).spreadHalves(b, c, upperOnly);
  if (n % 2 === 0) b[n / 2] = c[0];
  return b;
}

/** Entries between two pauses. */
const PIECE = 2 ** 20;

/** Makes a list read the same backwards, from its upper half. */
export async function mirrorDown(list: Float64Array, control: Control): Promise<void> {
  const half = list.length >> 1;
  for (let start = 0; start < half; start += PIECE) {
    await control.checkpoint();
    const piece = list.subarray(start, Math.min(half, start + PIECE));
    piece.set(list.subarray(list.length - start - piece.length, list.length - start));
    piece.reverse();
  }
}

/** The inverse of `chebyshevToCircle`. Of a b that is not symmetric, it takes the symmetric part. */
export function circleToChebyshev(b: Float64Array): Float64Array {
  const n = b.length - 1;
  const c = new Float64Array(n + 1);
  for (let k = n; k > 0; k -= 2) c[k] = b[(n + k) / 2] + b[(n - k) / 2];
  if (n % 2 === 0) c[0] = b[n / 2];
  return c;
}

/** The series times x, by 2 x T_k = T_(k-1) + T_(k+1). */
export function timesX(c: Float64Array): Float64Array {
  const product = new Float64Array(c.length + 1);
  product[1] = c[0];
  for (let k = 1; k < c.length; k++) {
    product[k - 1] += c[k] / 2;
    product[k + 1] += c[k] / 2;
  }
  return product;
}

/** Multiplies a list in place. */
export function scaleInPlace(list: Float64Array, factor: number): void {
  for (let k = 0; k < list.length; k++) list[k] *= factor;
}
