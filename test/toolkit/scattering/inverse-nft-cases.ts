// Spectra whose signals are known, for the tests and the benchmark of inverseNft.

import { type Complex, over } from "../../../src/numeric/complex.js";
import type { InverseNftParameters, InverseNftResult } from "../../../src/toolkit/scattering/index.js";
import { entry, gap, sechData } from "./nls-closed-forms.js";

export type Exact = (t: number, k: number) => Complex;

export const sech =
  (amplitude: number) =>
  (t: number): Complex => [amplitude / Math.cosh(t), 0];

/** The bound states of A sech t. */
export function sechStates(amplitude: number): { boundStates: Complex[]; normingConstants: number[] } {
  const boundStates = Array.from({ length: Math.ceil(amplitude - 0.5) }, (_, j): Complex => [0, amplitude - 0.5 - j]);
  return { boundStates, normingConstants: boundStates.map((_, j) => -((-1) ** j)) };
}

/** All the spectrum of A sech t. */
export function sechSpectrum(amplitude: number, name: "b" | "reflection", sign = 1): Omit<InverseNftParameters, "t"> {
  const reflection = (xi: number): Complex => {
    const { a, b } = sechData(amplitude, xi, sign);
    return over(b, a);
  };
  const b = `${sign > 0 ? "-sin" : "sinh"}(${amplitude}*pi)*sech(pi*xi)`;
  return {
    band: [-12, 12],
    ...(name === "b" ? { b } : { reflection }),
    ...(sign > 0 ? sechStates(amplitude) : { equation: "defocusing" }),
  };
}

/** The largest error, over the largest exact modulus unless `height` is given. */
export function signalError({ q }: InverseNftResult, t: ArrayLike<number>, exact: Exact, height = 0): number {
  let [most, peak] = [0, 0];
  for (let k = 0; k < t.length; k++) {
    const value = exact(t[k], k);
    most = Math.max(most, gap(entry(q, k), value));
    peak = Math.max(peak, Math.hypot(...value));
  }
  return most / (height || peak);
}
