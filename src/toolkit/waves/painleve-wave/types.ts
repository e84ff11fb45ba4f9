// The public types of painleveWave.
import type { ToolResult } from "../../types.js";

/** The problem u_tt - c^2 (u_xx + u_yy) = 6 u^2 + t on the unit square. */
export interface PainleveWaveParameters {
  /** c, above 0. */
  speed: number;
  /** `dirichlet`, the default, is u = 0 on all four walls. `sommerfeld` has u_t + c u_x = 0 on x = 1 instead. */
  walls?: "dirichlet" | "sommerfeld";
  /** u at t = 0. It must vanish on the walls where u = 0. Default 0. */
  initial?: number | string | ((x: number, y: number) => number);
  /** u_t at t = 0. Default 0. */
  velocity?: number | string | ((x: number, y: number) => number);
  /** The right side, in place of 6 u^2 + t. */
  forcing?: number | string | ((u: number, x: number, y: number, t: number) => number);
  /** The run ends when max |u| reaches this. Default 1e4. */
  threshold?: number;
  /** Or else at this time. Default 100. */
  until?: number;
  /** Where to give `u`, from 0 to 1. Default: 51 equally spaced points. */
  x?: number | ArrayLike<number>;
  /** As `x`. */
  y?: number | ArrayLike<number>;
  /** When to give `u`: rising, from 0 up. Default: 50 times from 0 to 0.99 of the end. */
  t?: number | ArrayLike<number>;
}

export interface PainleveWaveResult extends ToolResult {
  /** When max |u| reaches `threshold`, or null if it has not by `until`. */
  blowUpTime: number | null;
  /** The [x, y] at which it does, or null. */
  blowUpPoint: Float64Array | null;
  /** At each t, x and y. y runs fastest. */
  u: Float64Array;
  /** Of `u`: the lengths of `t`, `x` and `y`. */
  shape: number[];
  x: Float64Array;
  y: Float64Array;
  /** Without the times that lie after the end. */
  t: Float64Array;
}
