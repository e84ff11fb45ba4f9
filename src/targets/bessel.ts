// Bessel functions J_k(tau) for all orders at once, by Miller's backward recurrence.
import type { Control } from "../control.js";
import { scaleInPlace } from "../poly/chebyshev.js";
import { productError, sumError } from "../poly/exact.js";

/** The order past which J_k(tau) has fallen by exp(-decay). Beyond k = tau each step costs about acosh(k / tau). */
export function orderOfDecay(tau: number, decay: number): number {
  let order = Math.ceil(tau);
  for (let fallen = 0; fallen < decay; fallen += Math.acosh(order / tau)) order++;
  return order;
}

const STEPS_PER_CHECKPOINT = 2 ** 16;

/**
 * J_k(tau) for tau >= 0, from k = 0 to where they are far below rounding. The recurrence
 * J_(k-1) = (2k / tau) J_k - J_(k+1) runs in double-double, so that millions of steps leave each correct to its last bit.
 */
export async function besselSequence(tau: number, control: Control): Promise<Float64Array> {
  if (tau < 1e-20) return Float64Array.of(1, tau / 2);
  const last = orderOfDecay(tau, 60);
  const bessel = new Float64Array(last + 1);
  const ratio = 2 / tau;
  const ratioLow = (2 - ratio * tau - productError(ratio, tau)) / tau;
  const state = Float64Array.of(1, 0, 0, 0, 0, 0);
  const descend = (from: number, to: number): void => {
    let [high, low, aboveHigh, aboveLow, squares, squaresLow] = state;
    for (let k = from; k > to; k--) {
      bessel[k] = high;
      squaresLow += sumError(squares, high * high);
      squares += high * high;
      const factor = k * ratio;
      const factorLow = productError(k, ratio) + k * ratioLow;
      const product = factor * high;
      const sum = product - aboveHigh;
      const error =
        sumError(product, -aboveHigh) + productError(factor, high) + factor * low + factorLow * high - aboveLow;
      aboveHigh = high;
      aboveLow = low;
      high = sum + error;
      low = sumError(sum, error);
    }
    state.set([high, low, aboveHigh, aboveLow, squares, squaresLow]);
  };
  for (let k = last; k > 0; k -= STEPS_PER_CHECKPOINT) {
    descend(k, Math.max(0, k - STEPS_PER_CHECKPOINT));
    await control.checkpoint(1 - k / last);
  }
  // The sequence is normalised by J_0^2 + 2 sum J_k^2 = 1.
  const [first, , , , squares, squaresLow] = state;
  bessel[0] = first;
  scaleInPlace(bessel, 1 / Math.sqrt(first * first + 2 * (squares + squaresLow)));
  return bessel;
}
