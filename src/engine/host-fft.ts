// The FFT for code that works on plain arrays, outside any batch of engine operations.
import type { ComplexArray } from "../types.js";
import { dft } from "./reference/complex.js";

/**
 * The discrete Fourier transform in place, for a power-of-two length n. Forward is sum x_j exp(-2 pi i j k / n);
 * the inverse divides by n.
 */
export function hostFft({ re, im }: ComplexArray, inverse: boolean): void {
  const output = dft(re.length, (k) => [re[k], im[k]], inverse);
  for (let k = 0; k < re.length; k++) {
    re[k] = output[2 * k];
    im[k] = output[2 * k + 1];
  }
}
