// Bessel functions J_k(tau) for all orders at once, by Miller's backward recurrence.
import type { Control } from "../control.js";
import { productError, sumError } from "../numeric/exact.js";
import { multiply } from "../poly/long-lists.js";

/** The order past which J_k(tau) has fallen by exp(-decay). Beyond k = tau each step costs about acosh(k / tau). */
export function orderOfDecay(tau: number, decay: number): number {
  let order = Math.ceil(tau);
  for (let fallen = 0; fallen < decay; fallen += Math.acosh(order / tau)) order++;
  return order;
}

const STEPS_PER_RUN = 2 ** 12;

/**
 * Writes the orders `from` down to `to + 1`. `ratio + ratioLow` is 2 / tau. `state` holds the high and low parts of
 * the current value, of the one above it, and of the sum of squares.
 *
 * The high parts follow the plain recurrence and the low parts follow its rounding errors. They are joined only after
 * the run, since a step that waited for the low part of the step before would take several times as long.
 */
function descend(
  bessel: Float64Array,
  from: number,
  to: number,
  ratio: number,
  ratioLow: number,
  state: Float64Array,
): void {
  // Destructuring would make V8 keep these on the heap.
  let high = state[0];
  let low = state[1];
  let aboveHigh = state[2];
  let aboveLow = state[3];
  let squares = state[4];
  let squaresLow = state[5];
  for (let k = from; k > to; k--) {
    const value = high + low;
    bessel[k] = value;
    squaresLow += sumError(squares, value * value);
    squares += value * value;
    const factor = k * ratio;
    const factorLow = productError(k, ratio) + k * ratioLow;
    const product = factor * high;
    const error = sumError(product, -aboveHigh) + productError(factor, high) + factorLow * high;
    const nextHigh = product - aboveHigh;
    const nextLow = factor * low + (error - aboveLow);
    aboveHigh = high;
    aboveLow = low;
    high = nextHigh;
    low = nextLow;
  }
  state.set([
    high + low,
    sumError(high, low),
    aboveHigh + aboveLow,
    sumError(aboveHigh, aboveLow),
    squares,
    squaresLow,
  ]);
}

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
  for (let k = last; k > 0; k -= STEPS_PER_RUN) {
    descend(bessel, k, Math.max(0, k - STEPS_PER_RUN), ratio, ratioLow, state);
    await control.checkpoint(1 - k / last);
  }
  // The sequence is normalised by J_0^2 + 2 sum J_k^2 = 1.
  const [first, , , , squares, squaresLow] = state;
  bessel[0] = first;
  await multiply(bessel, 1 / Math.sqrt(first * first + 2 * (squares + squaresLow)), control);
  return bessel;
}
