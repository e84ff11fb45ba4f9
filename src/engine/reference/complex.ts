// Complex numbers as plain values: slow, and easy to compare with a formula.
import FFT from "fft.js";

export type Complex = readonly [re: number, im: number];

export const ZERO: Complex = [0, 0];

export const add = (x: Complex, y: Complex): Complex => [x[0] + y[0], x[1] + y[1]];
export const multiply = (x: Complex, y: Complex): Complex => [x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0]];
export const scale = (x: Complex, factor: number): Complex => [x[0] * factor, x[1] * factor];
export const conjugate = (x: Complex): Complex => [x[0], -x[1]];

/** exp(2 pi i turns). */
export const unit = (turns: number): Complex => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];

/** Plans of short transforms are kept, since a recursion asks for them thousands of times. */
const LONGEST_KEPT_PLAN = 2 ** 16;
const plans = new Map<number, FFT>();

/** The discrete Fourier transform of `size` numbers with interleaved real and imaginary parts. */
export function dft(size: number, entry: (k: number) => Complex, inverse: boolean): Float64Array {
  const input = new Float64Array(2 * size);
  for (let k = 0; k < size; k++) [input[2 * k], input[2 * k + 1]] = entry(k);
  if (size === 1) return input;
  const plan = plans.get(size) ?? new FFT(size);
  if (size <= LONGEST_KEPT_PLAN) plans.set(size, plan);
  const output = new Float64Array(2 * size);
  if (inverse) plan.inverseTransform(output, input);
  else plan.transform(output, input);
  return output;
}

/** Entry k of an interleaved array. */
export const at = (interleaved: Float64Array, k: number): Complex => [interleaved[2 * k], interleaved[2 * k + 1]];
