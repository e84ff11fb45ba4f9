// The largest error of a polynomial against a function, taken at the error's true extrema.
import type { Control } from "../../control.js";
import { ChebyshevGrid } from "../../poly/grid.js";
import type { RealFunction } from "../options.js";
import { clampedSine, type Problem, segmentsOf } from "./problem.js";

export interface Sample {
  u: number;
  value: number;
}

/** Climbs from three samples, the middle one highest, to the maximum of g between them, by successive parabolas. */
export function climb(g: RealFunction, left: Sample, middle: Sample, right: Sample, steps: number): Sample {
  for (let step = 0; step < steps; step++) {
    const [before, after] = [middle.u - left.u, right.u - middle.u];
    const [fallLeft, fallRight] = [(middle.value - left.value) * after, (middle.value - right.value) * before];
    const move = (fallLeft * after - fallRight * before) / (2 * (fallLeft + fallRight));
    if (!(Math.abs(move) > 1e-7 * (before + after))) break;
    const next = { u: middle.u + move, value: g(middle.u + move) };
    if (next.value > middle.value) {
      if (move > 0) left = middle;
      else right = middle;
      middle = next;
    } else if (move > 0) right = next;
    else left = next;
  }
  return middle;
}

/** Ripples crowd towards the ends of an interval, so this many steps from each end are sampled more finely. */
const CROWDED_STEPS = 16;

/** The largest of g on [low, high], for a g >= 0 whose bumps are several steps wide, except near the ends. */
export function* scanMaximum(g: RealFunction, low: number, high: number, step: number): Generator<undefined, number> {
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
    const isBump = middle.value > left.value && middle.value >= right.value && middle.value > 0.9 * largest;
    largest = Math.max(largest, right.value, isBump ? climb(g, left, middle, right, 3).value : 0);
    left = middle;
    middle = right;
    if (count % 4096 === 0) yield;
  }
  return largest;
}

/** The largest weight x |p - f| on the intervals, from at least `fewest` samples of [0, 1]. */
export async function measureError(
  coefficients: Float64Array,
  { f, weight, intervals }: Pick<Problem, "f" | "weight" | "intervals">,
  control: Control,
  fewest = 1024,
): Promise<number> {
  const grid = await ChebyshevGrid.of(coefficients, control, fewest);
  const error = (u: number): number => {
    const x = clampedSine(u, intervals);
    return Math.abs(grid.at(u) - f(x)) * (weight ? weight(x) : 1);
  };
  let largest = 0;
  for (const { low, high, gap } of segmentsOf(intervals)) {
    if (gap) continue;
    const scan = scanMaximum(error, low, high, grid.step);
    let state = scan.next();
    for (; !state.done; state = scan.next()) await control.checkpoint();
    largest = Math.max(largest, state.value);
  }
  return largest;
}

/** The largest |g(x)| on some intervals, for a g without features narrower than about 1e-4. */
export function largestOn(g: RealFunction, intervals: Problem["intervals"]): number {
  let largest = 0;
  for (const interval of intervals) {
    const [low, high] = interval.map(Math.asin);
    const scan = scanMaximum((u) => Math.abs(g(clampedSine(u, intervals))), low, high, 2 ** -12);
    let state = scan.next();
    while (!state.done) state = scan.next();
    largest = Math.max(largest, state.value);
  }
  return largest;
}
