// The largest error of a polynomial against a function, taken at the error's true extrema.
import type { Control } from "../../control.js";
import { findPeak, type SampledSum } from "../../engine/host-sums.js";
import { timesX } from "../../poly/chebyshev.js";
import { ChebyshevWindow, CircleGrid } from "../../poly/grid.js";
import { withChebyshevSamples } from "../../poly/sampling.js";
import type { ComplexArray } from "../../types.js";
import type { Interval } from "../family.js";
import type { RealFunction } from "../options.js";
import { clampedSine, type Measured } from "./problem.js";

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

/** The same share for a bump that may be a kink. */
const ROUGH_SHARE = 0.3;

/**
 * The largest of g on [low, high], for a g >= 0 whose bumps are several steps wide, except near the ends. Away from
 * them the scan lands on the points (j + offset) step, which a grid holds ready.
 */
function* scanMaximum(
  g: RealFunction,
  low: number,
  high: number,
  step: number,
  smooth: boolean,
  offset = 0.5,
): Generator<undefined, number> {
  let middle: Sample = { u: low, value: g(low) };
  let left = middle;
  let largest = middle.value;
  for (let count = 1; middle.u < high; count++) {
    const nearestEnd = Math.min(middle.u - low, high - middle.u) / (CROWDED_STEPS * step);
    const onward =
      nearestEnd > 1
        ? (Math.round(middle.u / step + 0.75 - offset) + offset) * step
        : middle.u + (step * Math.sqrt(nearestEnd + 1e-4)) / 2;
    const u = Math.min(high, onward);
    const right = { u, value: g(u) };
    const isBump =
      middle.value > left.value &&
      middle.value >= right.value &&
      middle.value > (smooth ? SMOOTH_SHARE : ROUGH_SHARE) * largest;
    largest = Math.max(largest, right.value, isBump ? climb(g, left, middle, right, smooth).value : 0);
    left = middle;
    middle = right;
    if (count % 4096 === 0) yield;
  }
  return largest;
}

/** Nearer to 0 than this, squares underflow. */
const NEAREST = 1e-100;

/** The largest of g from x = `centre` to `centre + reach`, at distances that halve down to the next float. */
function ladderMaximum(g: RealFunction, centre: number, reach: number, known: number): number {
  let largest = Math.max(known, g(centre));
  let outer: Sample | undefined;
  let middle: Sample | undefined;
  for (let distance = reach; centre + distance !== centre && Math.abs(distance) > NEAREST; distance /= 2) {
    const inner = { u: centre + distance, value: g(centre + distance) };
    if (
      outer &&
      middle &&
      middle.value > Math.max(ROUGH_SHARE * largest, (1 + 1e-9) * Math.min(outer.value, inner.value))
    ) {
      const [left, right] = reach > 0 ? [inner, outer] : [outer, inner];
      if (middle.value >= Math.max(left.value, right.value)) {
        largest = Math.max(largest, climb(g, left, middle, right, false).value);
      }
    }
    largest = Math.max(largest, inner.value);
    [outer, middle] = [middle, inner];
  }
  return largest;
}

/** A ladder starts this many steps from its landmark. */
const LADDER_STEPS = 4;

/** A size at x = sin u. It gets both, since polynomials are read by the angle and functions by x. */
type Size = (u: number, x: number) => number;

/** The largest size on an interval: by a scan in the angle, and by ladders down to each landmark from both sides. */
function* intervalMaximum(
  size: Size,
  [low, high]: Interval,
  { intervals, smooth = false, landmarks = [] }: Omit<Measured, "f">,
  step: number,
  offset?: number,
): Generator<undefined, number> {
  const byAngle: RealFunction = (u) => size(u, clampedSine(u, intervals));
  const byX: RealFunction = (x) => {
    const held = Math.max(low, Math.min(high, x));
    return size(Math.asin(held), held);
  };
  let largest = yield* scanMaximum(byAngle, Math.asin(low), Math.asin(high), step, smooth, offset);
  for (const x of landmarks) {
    if (x < low || x > high) continue;
    const reach = LADDER_STEPS * step * (Math.sqrt(1 - x * x) + LADDER_STEPS * step);
    largest = ladderMaximum(byX, x, -Math.min(reach, x - low), largest);
    largest = ladderMaximum(byX, x, Math.min(reach, high - x), largest);
    yield;
  }
  return largest;
}

async function finished(search: Generator<undefined, number>, control: Control): Promise<number> {
  let state = search.next();
  for (; !state.done; state = search.next()) await control.checkpoint();
  return state.value;
}

/** A climb ends a little short of the top, and most so at a kink. This factor makes its height a bound. */
const shortfall = ({ smooth }: Measured): number => (smooth ? 1 : 1 + 1e-6);

/**
 * This many steps inside an interval the ripples no longer crowd, and a pole beyond its end is so far off that the
 * stencil follows it to rounding. From there on the kernels can search the error as they do a polynomial.
 */
const END_STEPS = 128;

/** The largest weight x |p - f| on the intervals, from the samples of `withChebyshevSamples`. */
export async function sampledError(samples: SampledSum, measured: Measured, control: Control): Promise<number> {
  const { f, weight, intervals, smooth = false, trends } = measured;
  const grid = new ChebyshevWindow(samples);
  const { step } = grid;
  const error: Size = (u, x) => Math.abs(grid.at(u) - f(x)) * (weight ? weight(x) : 1);
  const scan = (low: number, high: number): Promise<number> =>
    finished(
      scanMaximum((u) => error(u, clampedSine(u, intervals)), low, high, step, smooth),
      control,
    );
  let largest = 0;
  for (const [index, interval] of intervals.entries()) {
    const [low, high] = interval.map(Math.asin);
    const [from, to] = [Math.ceil(low / step) + END_STEPS, Math.floor(high / step) - END_STEPS];
    const trend = weight ? undefined : trends?.[index];
    if (trend && to - from > END_STEPS) {
      // The scans overlap the cells, so that no bump is cut in two.
      const known = Math.max(largest, await scan(low, (from + 2) * step), await scan((to - 2) * step, high));
      largest = (await findPeak(samples, { from, to, share: SMOOTH_SHARE, trend, known }, control)).bound;
    } else largest = Math.max(largest, await finished(intervalMaximum(error, interval, measured, step), control));
  }
  return largest * shortfall(measured);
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
  const compared = problem.timesX ? timesX(coefficients) : coefficients;
  const measure = (samples: SampledSum): Promise<number> => sampledError(samples, problem, control);
  return withChebyshevSamples(compared, control, measure, Math.max(fewest, problem.samples ?? 0));
}

const isPalindrome = (list: Float64Array): boolean => list.every((value, k) => value === list[list.length - 1 - k]);

/**
 * As `measureError`, for a Laurent polynomial in exp(i t) whose powers run from -n to n, against a function of
 * y = |cos(t / 2)|. With y = sin u, that is at the angles t = pi - 2u and pi + 2u.
 */
export async function circleError(
  laurent: ComplexArray,
  measured: Measured,
  control: Control,
  fewest: number = FEWEST_ERROR_SAMPLES,
): Promise<number> {
  const { f, im, weight, intervals, samples = 0 } = measured;
  const grid = await CircleGrid.of(laurent, control, 2 * Math.max(fewest, samples));
  const isEven = isPalindrome(laurent.re) && isPalindrome(laurent.im);
  const error: Size = (u, y) => {
    const [real, imaginary] = [f(y), im ? im(y) : 0];
    const at = (t: number): number => Math.hypot(grid.at("re", t) - real, grid.at("im", t) - imaginary);
    return Math.max(at(Math.PI + 2 * u), isEven ? 0 : at(Math.PI - 2 * u)) * (weight ? weight(y) : 1);
  };
  let largest = 0;
  for (const interval of intervals) {
    largest = Math.max(largest, await finished(intervalMaximum(error, interval, measured, grid.step / 2, 0), control));
  }
  return largest * shortfall(measured);
}

/** The largest |g(x)| on some intervals, for a g whose features narrower than about 1e-4 are at the landmarks. */
export function largestOn(g: RealFunction, intervals: readonly Interval[], landmarks?: readonly number[]): number {
  let largest = 0;
  for (const interval of intervals) {
    const search = intervalMaximum((_, x) => Math.abs(g(x)), interval, { intervals, landmarks }, 2 ** -12);
    let state = search.next();
    while (!state.done) state = search.next();
    largest = Math.max(largest, state.value);
  }
  return largest;
}
