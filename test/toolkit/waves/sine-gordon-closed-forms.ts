// Exact solutions of the sine-Gordon equation, for the tests and the benchmark.
import type { SineGordonParameters, SineGordonResult } from "../../../src/toolkit/waves/index.js";

export type Exact = (x: number[], t: number) => number;

export interface Known {
  parameters: SineGordonParameters;
  exact: Exact;
}

export const cube = (dimension: number, half: number): number[][] =>
  Array.from({ length: dimension }, () => [-half, half]);

/** u = 4 atan exp(a.x - b t + shift), which solves the equation with current |a|^2 - b^2. */
export function kink(box: number[][], a: number[], b: number, t: number[], shift = 0): Known {
  const phase = `${a.map((slope, j) => `(${slope})*x${j + 1}`).join("+")}-(${b})*t+(${shift})`;
  return {
    parameters: {
      box,
      t,
      initial: `4*atan(exp(${phase}))`,
      velocity: `(${-2 * b})*sech(${phase})`,
      gradient: a.map((slope) => `(${2 * slope})*sech(${phase})`),
      current: a.reduce((sum, slope) => sum + slope ** 2, -(b ** 2)),
    },
    exact: (x, time) => 4 * Math.atan(Math.exp(a.reduce((sum, slope, j) => sum + slope * x[j], shift - b * time))),
  };
}

/** The data of any exact solution. Its derivatives are differences of sixth order, good to about 1e-12. */
export function dataOf(exact: Exact, box: number[][], t: number[]): Known {
  const h = 2e-3;
  const slope = (f: (by: number) => number): number =>
    (45 * (f(h) - f(-h)) - 9 * (f(2 * h) - f(-2 * h)) + (f(3 * h) - f(-3 * h))) / (60 * h);
  const moved = (x: number[], axis: number, by: number): number[] =>
    x.map((each, j) => (j === axis ? each + by : each));
  const gradient = box.map(
    (_, axis): Exact =>
      (x, time) =>
        slope((by) => exact(moved(x, axis, by), time)),
  );
  return { exact, parameters: { box, t, initial: exact, velocity: (x) => slope((by) => exact(x, by)), gradient } };
}

/** A breather of a frequency below 1, that moves at `speed` along the unit vector `direction`. */
export const breather =
  (frequency: number, speed: number, direction: number[]): Exact =>
  (x, t) => {
    const along = direction.reduce((sum, part, j) => sum + part * x[j], 0);
    const [width, boost] = [Math.sqrt(1 - frequency ** 2), 1 / Math.sqrt(1 - speed ** 2)];
    const swing = Math.sin(frequency * boost * (t - speed * along));
    return 4 * Math.atan(((width / frequency) * swing) / Math.cosh(width * boost * (along - speed * t)));
  };

export function errorsOf({ u, t, points, shape: [, count] }: SineGordonResult, exact: Exact) {
  const dimension = points.length / count;
  const gaps = u.map((value, k) => {
    const at = (k % count) * dimension;
    return Math.abs(value - exact([...points.subarray(at, at + dimension)], t[Math.floor(k / count)]));
  });
  const rmsAt = (row: number): number =>
    Math.hypot(...gaps.subarray(row * count, (row + 1) * count)) / Math.sqrt(count);
  return { largest: gaps.reduce((a, b) => Math.max(a, b)), rms: Math.max(...t.map((_, row) => rmsAt(row))) };
}

const SLANT = [Math.SQRT1_2, Math.SQRT1_2, Math.SQRT1_2, 0.5, 0.5];

/** The two problems of Xu, Luo and Rabitz, and two in small boxes. */
export const KINKS = {
  plane: kink(cube(2, 7), [1, 1], 1, [1, 3, 5, 7]),
  five: kink(cube(5, 6), SLANT, 1, [1, 3, 5, 7]),
  smallFive: kink(cube(5, 1), SLANT, 1, [1, 2]),
  smallSeven: kink(cube(7, 1), new Array(7).fill(0.5), Math.sqrt(0.75), [1, 2]),
};
