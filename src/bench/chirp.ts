// A signal whose discrete Fourier transform has a closed form. Both are flat, so no entry hides another's error.
import type { Values } from "../engine/engine.js";
import { root } from "../engine/gpu/constants.js";
import type { ComplexArray } from "../types.js";

/**
 * exp(-2 pi i (k^2 / 2n + offset)). A plain cosine and sine would not do: the rounding of pi gives them a mean
 * error, which the transform gathers into one entry.
 */
const wave = (k: number, n: number, offset = 0): [re: number, im: number] => root(((k * k) / (2 * n) + offset) % 1);

/** `count` rows of exp(i pi j^2 / n), for n a power of two from 2. */
export function chirp(n: number, count: number): ComplexArray {
  const [re, im] = [new Float64Array(n * count), new Float64Array(n * count)];
  for (let j = 0; j < re.length; j++) {
    const [x, y] = wave(j % n, n);
    re[j] = x;
    im[j] = -y;
  }
  return { re, im };
}

/** The largest relative distance of the rows from the chirp's transform, sqrt(n) exp(i pi / 4 - i pi k^2 / n). */
export function chirpError({ re, im }: Values, n: number): number {
  const size = Math.sqrt(n);
  return re.reduce((most, value, k) => {
    const [x, y] = wave(k % n, n, 7 / 8);
    return Math.max(most, Math.hypot(value / size - x, (im?.[k] ?? 0) / size - y));
  }, 0);
}
