// Adaptive Chebyshev interpolation, cut at the lowest degree that the measured error allows. Near-linear time.
import type { Control } from "../../control.js";
import { powerOfTwoAtLeast } from "../../engine/rows.js";
import { InputError } from "../../errors.js";
import { MAX_QSP_DEGREE } from "../../limits.js";
import { copyOf } from "../../poly/long-lists.js";
import { interpolate, nodeAngle } from "../../poly/transforms.js";
import { checkDegree, unreachable } from "../family.js";
import type { RealFunction } from "../options.js";
import { measureError } from "./measure.js";
import { degreeOf, type Fit, type Problem, termsOf } from "./problem.js";
import { fewestTerms } from "./search.js";

/** Every function is sampled at least this finely, which sets the narrowest feature that is sure to be seen. */
export const FEWEST_SAMPLES = 2 ** 14;

/** From here on, a series that falls too slowly is judged by its trend. */
const TREND_SAMPLES = 2 ** 16;

/** Enough samples to leave the upper quarter of their series beyond this degree. */
const samplesFor = (degree: number): number =>
  Math.max(FEWEST_SAMPLES, powerOfTwoAtLeast(Math.ceil(termsOf(degree) / 0.75)));

/** The root of the sum of squares of the upper quarter of a series: a lower bound on the error of dropping it. */
function tailSize(c: Float64Array): number {
  let sum = 0;
  for (let k = Math.floor(0.75 * c.length); k < c.length; k++) sum += c[k] ** 2;
  return Math.sqrt(sum / 2);
}

/** Follows the steepest step between samples down to a width that no allowed degree resolves, and refuses a jump. */
function checkContinuous(g: RealFunction, count: number, epsilon: number): void {
  let [low, high, steepest] = [0, 0, -1];
  for (let j = 0, before = g(0); j < count; j++) {
    const value = g(nodeAngle(j, count));
    if (Math.abs(value - before) > steepest) {
      [low, high, steepest] = [Math.max(0, nodeAngle(j - 1, count)), nodeAngle(j, count), Math.abs(value - before)];
    }
    before = value;
  }
  const rise = (from: number, to: number): number => Math.abs(g(to) - g(from));
  while (high - low > 0.1 / MAX_QSP_DEGREE) {
    const middle = (low + high) / 2;
    if (rise(low, middle) > rise(middle, high)) high = middle;
    else low = middle;
  }
  if (rise(low, high) > Math.max(2 * epsilon, steepest / 8)) {
    throw new InputError(
      `The function jumps, or changes too fast for any degree allowed, near |x| = ${Number(Math.sin(low).toFixed(6))}. ` +
        "Leave a gap around that point with intervals.",
      "intervals",
    );
  }
}

/** Refuses a function whose tails, at three successive doublings, show that it will never reach epsilon. */
function checkTrend(g: RealFunction, tails: number[], count: number, top: number, epsilon: number): void {
  const [earlier, middle, latest] = tails.slice(-3);
  const ratio = Math.sqrt(latest / earlier);
  if (latest < 1e-8 * top && ratio > 0.8) throw unreachable(epsilon, 10 * latest);
  // A jump halves the tail in two doublings; so does a steep slope, until it is resolved.
  if (ratio > 0.55) checkContinuous(g, TREND_SAMPLES, epsilon);
  else if (ratio > 0.1 && latest / middle > (0.95 * middle) / earlier) {
    // A steady fall means a kink. The error is then the tail's sum, which is larger than its size and falls more slowly.
    const error = latest * Math.sqrt(count);
    checkDegree(count * (error / epsilon) ** (1 / -Math.log2(ratio * Math.SQRT2)), "epsilon");
  }
}

/** The shortest series of g, a function of the angle, that is within epsilon of the problem's function. */
export async function seriesWithin(
  g: RealFunction,
  problem: Problem,
  epsilon: number,
  expectedDegree: number,
  control: Control,
): Promise<Fit> {
  const { parity, top } = problem;
  const tails: number[] = [];
  const first = samplesFor(Math.min(expectedDegree, MAX_QSP_DEGREE));
  for (let count = first; ; count *= 2) {
    const series = await interpolate(g, count, parity, control);
    const trial = async (terms: number): Promise<Fit> => {
      const coefficients = series.subarray(0, degreeOf(terms, parity) + 1);
      return {
        coefficients,
        error: await measureError(coefficients, problem, control, count > first ? FEWEST_SAMPLES : undefined),
      };
    };
    const most = Math.min(0.75 * count, termsOf(MAX_QSP_DEGREE - parity));
    tails.push(tailSize(series));
    if (problem.weight || tails[tails.length - 1] <= epsilon) {
      const guess = problem.pieces ? termsOf(expectedDegree) : termsAbove(series, epsilon);
      const fit = await fewestTerms(trial, { epsilon, top, first: guess, most, precision: 2e-3 });
      // A short series is measured coarsely, and could have stepped over a narrow feature.
      const coarse = fit && fit.coefficients.length < FEWEST_SAMPLES;
      const error = coarse ? await measureError(fit.coefficients, problem, control, FEWEST_SAMPLES) : fit?.error;
      if (fit && error !== undefined && error <= epsilon)
        return { coefficients: await copyOf(fit.coefficients, control), error };
    }
    if (count >= TREND_SAMPLES && tails.length >= 3) checkTrend(g, tails, count, top, epsilon);
    if (count >= MAX_QSP_DEGREE) checkDegree(Infinity, "epsilon");
  }
}

/** The number of terms before the sum of the rest falls to epsilon. */
function termsAbove(series: Float64Array, epsilon: number): number {
  let k = series.length - 1;
  for (let rest = 0; k > 1; k -= 2) {
    rest += Math.abs(series[k]);
    if (rest > epsilon) break;
  }
  return termsOf(k);
}

/** The series of g at a given degree. */
export function seriesOfDegree(
  g: RealFunction,
  parity: number,
  degree: number,
  control: Control,
): Promise<Float64Array> {
  return interpolate(g, samplesFor(degree), parity, control, termsOf(degree));
}
