// The largest error of a polynomial against a function, taken at the error's true extrema.
import type { Control } from "../../control.js";
import { findPeak, type SampledSum } from "../../engine/host-sums.js";
import { ChebyshevWindow } from "../../poly/grid.js";
import { withChebyshevSamples } from "../../poly/sampling.js";
import type { RealFunction } from "../options.js";
import { clampedSine, type Problem } from "./problem.js";

export interface Sample {
  u: number;
  value: number;
}

const PARABOLA_STEPS = 4;
const GOLDEN_STEPS = 32;

/**
 * Climbs from three samples, the middle one highest, to the maximum of g between them, by successive parabolas.
 * Those stall at a cusp, which a kink in the function makes, so unless g is `smooth` golden sections may follow.
 */
export function climb(g: RealFunction, left: Sample, middle: Sample, right: Sample, smooth: boolean): Sample {
  const width = right.u - left.u;
  const fall = 2 * middle.value - left.value - right.value;
  const tryMove = (move: number): void => {
    const next = { u: middle.u + move, value: g(middle.u + move) };
    if (next.value > middle.value) {
      if (move > 0) left = middle;
      else right = middle;
      middle = next;
    } else if (move > 0) right = next;
    else left = next;
  };
  const towardsWiderSide = (): number => (right.u - middle.u > middle.u - left.u ? right.u : left.u) - middle.u;
  for (let step = 0; step < PARABOLA_STEPS; step++) {
    const [before, after] = [middle.u - left.u, right.u - middle.u];
    const [fallLeft, fallRight] = [(middle.value - left.value) * after, (middle.value - right.value) * before];
    const move = (fallLeft * after - fallRight * before) / (2 * (fallLeft + fallRight));
    if (!(Math.abs(move) > 1e-7 * width)) break;
    tryMove(move);
  }
  if (smooth) return middle;
  // Beside a round top the value changes with the square of the distance; beside a cusp, in proportion to it.
  const nudge = Math.sign(towardsWiderSide()) * Math.min(Math.abs(towardsWiderSide()), width / 1000);
  if (Math.abs(g(middle.u + nudge) - middle.value) > (Math.abs(nudge / width) * fall) / 10) {
    for (let step = 0; step < GOLDEN_STEPS; step++) tryMove(0.382 * towardsWiderSide());
  }
  return middle;
}

/** Ripples crowd towards the ends of an interval, so this many steps from each end are sampled more finely. */
const CROWDED_STEPS = 16;

/** The sample nearest to the top of a smooth bump has at least this share of its height. */
const SMOOTH_SHARE = 0.9;

/** The largest of g on [low, high], for a g >= 0 whose bumps are several steps wide, except near the ends. */
function* scanMaximum(
  g: RealFunction,
  low: number,
  high: number,
  step: number,
  smooth: boolean,
): Generator<undefined, number> {
  let middle: Sample = { u: low, value: g(low) };
  let left = middle;
  let largest = middle.value;
  for (let count = 1; middle.u < high; count++) {
    const nearestEnd = Math.min(middle.u - low, high - middle.u) / (CROWDED_STEPS * step);
    // Away from the ends the scan lands on the points (j + 1/2) step, which a grid holds ready.
    const onward =
      nearestEnd > 1
        ? (Math.round(middle.u / step + 0.25) + 0.5) * step
        : middle.u + (step * Math.sqrt(nearestEnd + 1e-4)) / 2;
    const u = Math.min(high, onward);
    const right = { u, value: g(u) };
    const isBump =
      middle.value > left.value &&
      middle.value >= right.value &&
      middle.value > (smooth ? SMOOTH_SHARE : 0.3) * largest;
    largest = Math.max(largest, right.value, isBump ? climb(g, left, middle, right, smooth).value : 0);
    left = middle;
    middle = right;
    if (count % 4096 === 0) yield;
  }
  return largest;
}

/**
 * This many steps inside an interval the ripples no longer crowd, and a pole beyond its end is so far off that the
 * stencil follows it to rounding. From there on the kernels can search the error as they do a polynomial.
 */
const END_STEPS = 128;

type Measured = Omit<Problem, "top" | "ceiling">;

/** The largest weight x |p - f| on the intervals, from the samples of `withChebyshevSamples`. */
export async function sampledError(
  samples: SampledSum,
  { f, weight, intervals, smooth = false, landmark, trends }: Measured,
  control: Control,
): Promise<number> {
  const grid = new ChebyshevWindow(samples);
  const { step } = grid;
  const error = (u: number): number => {
    const x = clampedSine(u, intervals);
    return Math.abs(grid.at(u) - f(x)) * (weight ? weight(x) : 1);
  };
  let largest = landmark === undefined ? 0 : error(Math.asin(landmark));
  const include = async (low: number, high: number): Promise<void> => {
    const scan = scanMaximum(error, low, high, step, smooth);
    let state = scan.next();
    for (; !state.done; state = scan.next()) await control.checkpoint();
    largest = Math.max(largest, state.value);
  };
  for (const [index, interval] of intervals.entries()) {
    const [low, high] = interval.map(Math.asin);
    const [from, to] = [Math.ceil(low / step) + END_STEPS, Math.floor(high / step) - END_STEPS];
    const trend = weight ? undefined : trends?.[index];
    if (trend && to - from > END_STEPS) {
      // The scans overlap the cells, so that no bump is cut in two.
      await include(low, (from + 2) * step);
      await include((to - 2) * step, high);
      largest = (await findPeak(samples, { from, to, share: SMOOTH_SHARE, trend, known: largest }, control)).bound;
    } else await include(low, high);
  }
  return largest;
}

/** No error is measured from fewer samples of [0, 1] than this. */
export const FEWEST_ERROR_SAMPLES = 1024;

/** The largest weight x |p - f| on the intervals, from at least `fewest` samples of [0, 1]. */
export function measureError(
  coefficients: Float64Array,
  problem: Measured,
  control: Control,
  fewest: number = FEWEST_ERROR_SAMPLES,
): Promise<number> {
  return withChebyshevSamples(coefficients, control, (samples) => sampledError(samples, problem, control), fewest);
}

/** The largest |g(x)| on some intervals, for a g without features narrower than about 1e-4. */
export function largestOn(g: RealFunction, intervals: Problem["intervals"]): number {
  let largest = 0;
  for (const interval of intervals) {
    const [low, high] = interval.map(Math.asin);
    const scan = scanMaximum((u) => Math.abs(g(clampedSine(u, intervals))), low, high, 2 ** -12, false);
    let state = scan.next();
    while (!state.done) state = scan.next();
    largest = Math.max(largest, state.value);
  }
  return largest;
}
