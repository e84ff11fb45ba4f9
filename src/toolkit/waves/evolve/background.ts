// The part of the solution that is not stepped: a fixed ramp between each member's two levels. What remains dies out
// on both sides, so it can be damped and taken as periodic. (The paper steps q_x instead, and integrates it back.)
import { type Complex, exp, times } from "../../../numeric/complex.js";
import type { ComplexArray } from "../../../types.js";
import type { Equation } from "./equations.js";
import type { Member } from "./survey.js";

export const turned = (z: Complex, angle: number): Complex => times(z, exp([0, angle]));

/** In NLS a level B turns as exp(i a |B|^2 t). */
export const turningRate = ({ name, a }: Equation, [re, im]: Complex): number =>
  name === "nls" ? a * (re * re + im * im) : 0;

/** The rate at which the frame of the stepped part turns: that of the levels, if they all have one. */
export function frameRate(equation: Equation, members: readonly Member[]): number {
  const rates = members.flatMap(({ levels }) => levels.map((level) => turningRate(equation, level)));
  return rates.reduce((sum, rate) => sum + rate, 0) / rates.length;
}

/** Turns `values` into `factor` times themselves, plus `weight` times the member's background at that time. */
export function mixBackground(
  { re, im }: ComplexArray,
  factor: Complex,
  weight: number,
  levels: readonly Complex[],
  ramp: Float64Array,
): void {
  const [left, right] = levels;
  for (let j = 0; j < re.length; j++) {
    const real = factor[0] * re[j] - factor[1] * im[j];
    const imaginary = factor[0] * im[j] + factor[1] * re[j];
    re[j] = real + weight * (left[0] + (right[0] - left[0]) * ramp[j]);
    im[j] = imaginary + weight * (left[1] + (right[1] - left[1]) * ramp[j]);
  }
}
