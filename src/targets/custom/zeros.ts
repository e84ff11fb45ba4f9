// The zeros of the parts of a formula, down to neighbouring floats. Its singular points and narrow features are there.

import type { Argument } from "../../parameters/formula/compile.js";
import type { Interval } from "../family.js";
import type { RealFunction } from "../options.js";

export interface Zero {
  x: number;
  /** Whether the part is 0 at this very float. */
  isExact: boolean;
  /** The formula with the part taken as 0, where the part changes sign. */
  atZero?: Argument["atZero"];
  /** It is one of many, and counts only if the formula is rough there. Of `countless` ones, only a few are listed. */
  among?: "many" | "countless";
}

/** Steps in a quarter turn of the angle. */
const STEPS = 2 ** 12;

/** Up to this many zeros of a smooth part all count. Beyond the second number, the grid misses some. */
const [FEW_ZEROS, MOST_ZEROS] = [64, 2048];

/** Points of an interval, both ends among them, equally spaced in the angle at `steps` or more to a quarter turn. */
export function gridOn([low, high]: Interval, steps: number): Float64Array {
  const [from, to] = [Math.asin(low), Math.asin(high)];
  const count = Math.max(64, Math.ceil(((to - from) * 2 * steps) / Math.PI));
  const grid = new Float64Array(count + 1);
  for (let j = 1; j < count; j++) grid[j] = Math.max(low, Math.min(high, Math.sin(from + ((to - from) * j) / count)));
  [grid[0], grid[count]] = [low, high];
  return grid;
}

/** The float nearest to a change of sign between two points. */
function bisect(g: RealFunction, from: number, to: number): number {
  const sign = Math.sign(g(from));
  for (let middle = (from + to) / 2; middle !== from && middle !== to; middle = (from + to) / 2) {
    if (Math.sign(g(middle)) === sign) from = middle;
    else to = middle;
  }
  return Math.abs(g(from)) < Math.abs(g(to)) ? from : to;
}

/** Where g is least between two points, by thirds. */
function lowest(g: RealFunction, from: number, to: number): number {
  for (let step = 0; step < 100; step++) {
    const [left, right] = [from + (to - from) / 3, to - (to - from) / 3];
    if (g(left) < g(right)) to = right;
    else from = left;
  }
  return (from + to) / 2;
}

function zerosOn(grid: Float64Array, { g, isRough, atZero }: Argument): Zero[] {
  const values = grid.map((x) => g(x));
  const crossing = (from: number, to: number): Zero => {
    const found = g(to) === 0 ? to : bisect(g, from, to);
    // A search that ends at a pole at 0 would stop where 1/x overflows.
    const x = Math.abs(found) < 1e-100 ? 0 : found;
    return { x, isExact: g(x) === 0, atZero };
  };
  const searches: (() => Zero[])[] = [];
  for (let j = 0; j < grid.length; j++) {
    const [before, after] = [Math.max(0, j - 1), Math.min(grid.length - 1, j + 1)];
    const sign = Math.sign(values[j]);
    const [left, middle, right] = [sign * values[before], sign * values[j], sign * values[after]];
    if (sign !== 0 && left <= 0) searches.push(() => [crossing(grid[j], grid[before])]);
    if (sign !== 0 && right === 0) searches.push(() => [crossing(grid[j], grid[after])]);
    // A dip towards 0 may touch it, or cross it twice.
    if (middle <= Math.min(left, right) && 2 * middle < Math.max(left, right)) {
      searches.push(() => {
        const x = lowest((at) => sign * g(at), grid[before], grid[after]);
        if (sign * g(x) >= 0) return [{ x, isExact: g(x) === 0 }];
        return [crossing(grid[before], x), crossing(grid[after], x)];
      });
    }
  }
  for (const [end, inward] of [
    [grid[0], 1],
    [grid[grid.length - 1], -1],
  ]) {
    // An end may miss a zero by rounding alone, as cos(pi x / 2) does at 1. Floats near 0 are too dense to be the cause.
    const isNear = Math.abs(g(end)) < Math.abs(g(end + inward * 16 * Number.EPSILON) - g(end)) / 4;
    if (isNear && g(end) !== 0 && g(end + inward * 1e-18) === g(end))
      searches.push(() => [{ x: end, isExact: false, atZero }]);
  }
  const { length } = searches;
  const among = length > MOST_ZEROS ? "countless" : length > FEW_ZEROS && !isRough ? "many" : undefined;
  return searches
    .filter((_, k) => length <= MOST_ZEROS || k % FEW_ZEROS === 0)
    .flatMap((find) => find().map((zero) => ({ ...zero, among })));
}

export function zerosOf(parts: readonly Argument[], intervals: readonly Interval[]): Zero[] {
  return intervals.flatMap((interval) => {
    const grid = gridOn(interval, STEPS);
    return parts.flatMap((part) => zerosOn(grid, part));
  });
}
