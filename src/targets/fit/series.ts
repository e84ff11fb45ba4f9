// Adaptive Chebyshev interpolation, cut at the lowest degree that the measured error allows. Near-linear time.
import type { Control } from "../../control.js";
import { powerOfTwoAtLeast } from "../../engine/rows.js";
import { InputError } from "../../errors.js";
import { MAX_QSP_DEGREE } from "../../limits.js";
import { roundUp } from "../../parameters/wording.js";
import { chebyshevToCircle } from "../../poly/chebyshev.js";
import { copyOf } from "../../poly/long-lists.js";
import { interpolate, nodeAngle } from "../../poly/transforms.js";
import type { ComplexArray } from "../../types.js";
import { aboveLimit, unreachable } from "../family.js";
import type { Meter } from "../meter.js";
import type { RealFunction } from "../options.js";
import type { Extension } from "./extension.js";
import { circleError, measureError } from "./measure.js";
import { degreeOf, type Fit, type Problem, termsOf } from "./problem.js";
import { fewestTerms } from "./search.js";

/** Every function is sampled at least this finely, which sets the narrowest feature that is sure to be seen. */
export const FEWEST_SAMPLES = 2 ** 14;

/** From here on, a series that falls too slowly is judged by its trend. */
const TREND_SAMPLES = 2 ** 16;

/** Enough samples to leave the upper quarter of their series beyond this degree. */
const samplesFor = (degree: number): number =>
  Math.max(FEWEST_SAMPLES, powerOfTwoAtLeast(Math.ceil(termsOf(degree) / 0.75)));

export type Series = Omit<Fit, "error">;

/** An even series in y = cos(t / 2) as a Laurent polynomial in exp(i t), with powers from -n to n. */
export const laurentOf = ({ coefficients, im }: Series): ComplexArray => ({
  re: chebyshevToCircle(coefficients),
  im: im ? chebyshevToCircle(im) : new Float64Array(coefficients.length),
});

export const errorOf = (series: Series, problem: Problem, control: Control, fewest?: number): Promise<number> =>
  series.im
    ? circleError(laurentOf(series), problem, control, fewest)
    : measureError(series.coefficients, problem, control, fewest);

/** The first `terms` terms of the series through `count` nodes. */
async function seriesOf(
  { g, im }: Extension,
  count: number,
  parity: number,
  meter: Meter,
  terms = count,
): Promise<Series> {
  const part = (f: RealFunction): Promise<Float64Array> => interpolate(f, count, parity, meter, terms, meter.step(0.1));
  const series = { coefficients: await part(g), im: im && (await part(im)) };
  meter.advance(0.1);
  return series;
}

/** The root of the sum of squares of the upper quarter of a series: a lower bound on the error of dropping it. */
function tailSize(c: Float64Array): number {
  let sum = 0;
  for (let k = Math.floor(0.75 * c.length); k < c.length; k++) sum += c[k] ** 2;
  return Math.sqrt(sum / 2);
}

/** Follows the steepest step between samples down to a width that no allowed degree resolves, and refuses a jump. */
function checkContinuous(g: RealFunction, count: number, { place, avoid, top }: Problem, epsilon: number): void {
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
      `The function jumps, or changes too fast for any degree allowed, near ${place(Number(Math.sin(low).toFixed(6)))}. ` +
        avoid([Math.sin(low)], top),
      "intervals",
    );
  }
}

/** Refuses a function whose tails, at three successive doublings, show that it will never reach epsilon. */
function checkTrend({ g, im }: Extension, tails: number[], count: number, problem: Problem, epsilon: number): void {
  const [earlier, middle, latest] = tails.slice(-3);
  const ratio = Math.sqrt(latest / earlier);
  if (latest < 1e-8 * problem.top && ratio > 0.8) throw unreachable(epsilon, 10 * latest);
  // A jump halves the tail in two doublings; so does a steep slope, until it is resolved.
  if (ratio > 0.55) {
    for (const part of im ? [g, im] : [g]) checkContinuous(part, TREND_SAMPLES, problem, epsilon);
  } else if (ratio > 0.1 && latest / middle > (0.95 * middle) / earlier) {
    // A steady fall means a kink. The error is then the tail's sum, which is larger than its size and falls more slowly.
    const error = latest * Math.sqrt(count);
    const degree = problem.degreeShare * count * (error / epsilon) ** (1 / -Math.log2(ratio * Math.SQRT2));
    if (degree > problem.maxDegree) throw tooLong(degree, problem, `Use epsilon ${roundUp(8 * error, 1)}.`);
  }
}

const tooLong = (degree: number, { maxDegree }: Problem, advice: string): InputError =>
  new InputError(`This epsilon needs ${aboveLimit(degree, maxDegree)}. ${advice}`, "epsilon");

/** The shortest series of the extended function that is within epsilon of the problem's function. */
export async function seriesWithin(
  extension: Extension,
  problem: Problem,
  epsilon: number,
  expectedDegree: number,
  meter: Meter,
): Promise<Fit> {
  const { parity, top } = problem;
  const highest = problem.maxDegree / problem.degreeShare;
  const tails: number[] = [];
  const first = samplesFor(Math.min(expectedDegree, highest));
  for (let count = first; ; count *= 2) {
    const whole = await seriesOf(extension, count, parity, meter);
    const parts = whole.im ? [whole.coefficients, whole.im] : [whole.coefficients];
    const trial = async (terms: number): Promise<Fit> => {
      const [coefficients, im] = parts.map((part) => part.subarray(0, degreeOf(terms, parity) + 1));
      const error = await errorOf({ coefficients, im }, problem, meter, count > first ? FEWEST_SAMPLES : undefined);
      meter.advance(0.25);
      return { coefficients, im, error };
    };
    const most = Math.min(0.75 * count, termsOf(highest - parity));
    tails.push(Math.hypot(...parts.map(tailSize)));
    if (problem.weight || tails[tails.length - 1] <= epsilon) {
      const guess = problem.pieces
        ? termsOf(expectedDegree)
        : Math.max(...parts.map((part) => termsAbove(part, epsilon)));
      const fit = await fewestTerms(trial, { epsilon, top, first: guess, most, precision: 2e-3 });
      // A short series is measured coarsely, and could have stepped over a narrow feature.
      const coarse = fit && fit.coefficients.length < FEWEST_SAMPLES;
      const error = coarse ? await errorOf(fit, problem, meter, FEWEST_SAMPLES) : fit?.error;
      if (fit && error !== undefined && error <= epsilon) {
        return {
          coefficients: await copyOf(fit.coefficients, meter),
          im: fit.im && (await copyOf(fit.im, meter)),
          error,
        };
      }
    }
    if (count >= TREND_SAMPLES && tails.length >= 3) checkTrend(extension, tails, count, problem, epsilon);
    if (count >= highest) throw tooLong(Infinity, problem, "Give a degree in place of epsilon.");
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

/** The series of the extended function at a given degree. */
export function seriesOfDegree(extension: Extension, parity: number, degree: number, meter: Meter): Promise<Series> {
  return seriesOf(extension, samplesFor(degree), parity, meter, termsOf(degree));
}
