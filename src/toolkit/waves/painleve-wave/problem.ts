// What painleveWave solves, and the measure of its errors.
import type { Callable } from "../../function.js";

export interface Problem {
  readonly speed: number;
  readonly walls: "dirichlet" | "sommerfeld";
  readonly initial?: Callable;
  readonly velocity?: Callable;
  readonly forcing?: Callable;
  readonly threshold: number;
  readonly until: number;
  readonly x?: Float64Array;
  readonly y?: Float64Array;
  readonly t?: Float64Array;
}

/** Errors in u count against (1 + |u|)^1.5. Near a double pole u_t is 2 u^1.5, so they then count as shifts in time. */
export function scaleOf(u: number): number {
  const size = 1 + Math.abs(u);
  return size * Math.sqrt(size);
}

/** The largest scaled difference. It is NaN if any value is. */
export function gapOf(values: Float64Array, others: Float64Array): number {
  let gap = 0;
  for (let k = 0; k < values.length; k++) gap = Math.max(gap, Math.abs(values[k] - others[k]) / scaleOf(values[k]));
  return gap;
}

/** The entry of the largest modulus, with its sign. */
export function extremeOf(values: Float64Array): number {
  let extreme = 0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > Math.abs(extreme)) extreme = values[k];
  return extreme;
}

/** The x and the y of every point of a product grid, with y fastest. */
export function meshOf(x: Float64Array, y: Float64Array): [Float64Array, Float64Array] {
  const [across, up] = [new Float64Array(x.length * y.length), new Float64Array(x.length * y.length)];
  for (let i = 0; i < x.length; i++) {
    across.fill(x[i], i * y.length, (i + 1) * y.length);
    up.set(y, i * y.length);
  }
  return [across, up];
}
