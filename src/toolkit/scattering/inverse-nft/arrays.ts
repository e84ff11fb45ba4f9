// Sizes of complex lists.
import { modulus } from "../../../numeric/complex.js";
import type { ComplexArray } from "../../../types.js";

export const complexZeros = (length: number): ComplexArray => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

/** The place of the largest modulus. */
export function placeOfPeak({ re, im }: ComplexArray): number {
  let top = 0;
  for (let k = 0, most = 0; k < re.length; k++) {
    const size = modulus(re[k], im[k]);
    if (size > most) [top, most] = [k, size];
  }
  return top;
}

export function peakOf(list: ComplexArray): number {
  const top = placeOfPeak(list);
  return modulus(list.re[top], list.im[top]);
}

/** The largest distance between entries in the same place. NaN if one of them is. */
export function distance(x: ComplexArray, y: ComplexArray): number {
  let most = 0;
  for (let k = 0; k < x.re.length; k++) most = Math.max(most, modulus(x.re[k] - y.re[k], x.im[k] - y.im[k]));
  return most;
}
