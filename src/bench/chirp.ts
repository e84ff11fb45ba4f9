// A signal whose discrete Fourier transform has a closed form. Both are flat, so no entry hides another's error.
import type { Values } from "../engine/engine.js";
import type { ComplexArray } from "../types.js";

/** pi j^2 / n, reduced exactly. */
const angle = (j: number, n: number): number => (Math.PI * ((j * j) % (2 * n))) / n;

/** `count` rows of exp(i pi j^2 / n), for even n. */
export function chirp(n: number, count: number): ComplexArray {
  const part = (fn: (x: number) => number): Float64Array =>
    new Float64Array(n * count).map((_, j) => fn(angle(j % n, n)));
  return { re: part(Math.cos), im: part(Math.sin) };
}

/** The largest relative distance of the rows from the chirp's transform, sqrt(n) exp(i pi / 4 - i pi k^2 / n). */
export function chirpError({ re, im }: Values, n: number): number {
  const root = Math.sqrt(n);
  return re.reduce((most, x, k) => {
    const turn = Math.PI / 4 - angle(k % n, n);
    return Math.max(most, Math.hypot(x / root - Math.cos(turn), (im?.[k] ?? 0) / root - Math.sin(turn)));
  }, 0);
}
