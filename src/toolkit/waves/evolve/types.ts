// The public types of evolve.
import type { ComplexArray, ComplexInput } from "../../../types.js";
import type { Interval, ToolResult } from "../../types.js";

export type EvolveEquation = "kdv" | "kawahara" | "nls" | "eckhaus";

/**
 * A formula in x, a callback, or equally spaced samples. On the line these run from `from` to `to`, ends included, and
 * are level beyond. With `period` they have no `from` or `to`, and leave the right end out.
 */
type Profile =
  | string
  | number
  | ((x: number) => number | readonly [re: number, im: number])
  | { values: ComplexInput; from?: number; to?: number };

export interface EvolveParameters<Equation extends EvolveEquation = EvolveEquation> {
  /**
   * With a = `nonlinearity`, b = `dispersion` and c = `fifth`:
   * - `kdv`: q_t + a q q_x + b q_xxx = 0
   * - `kawahara`: q_t + a q q_x + b q_xxx + c q_xxxxx = 0
   * - `nls`: i q_t + b q_xx + a |q|^2 q = 0
   * - `eckhaus`: i q_t + q_xx + 2 (|q|^2)_x q + |q|^4 q = 0
   */
  equation: Equation;
  /** q at t = 0, or a list of up to 1024 such. It is smooth, and on the line it settles to a level on each side. */
  initial: Profile | readonly Profile[];
  /** The points wanted. */
  x: number | ArrayLike<number>;
  /** The times wanted, ascending from 0 or later. */
  t: number | ArrayLike<number>;
  /** Makes the problem periodic. Default: the whole line. */
  period?: Interval;
  /** Default: 6 for `kdv`, 1 for `kawahara` and 2 for `nls`. */
  nonlinearity?: number;
  /** Default 1. */
  dispersion?: number;
  /** For `kawahara`. Default 1. */
  fifth?: number;
}

export interface EvolveResult<Equation extends EvolveEquation = EvolveEquation> extends ToolResult {
  /** Real for `kdv` and `kawahara`, and complex for the others. */
  q: Equation extends "kdv" | "kawahara" ? Float64Array : ComplexArray;
  /** [t, x], or [t, member, x] if `initial` is a list. */
  shape: number[];
  x: Float64Array;
  t: Float64Array;
  /** The two ends of the interval that was computed on, its damped edges included. */
  domain: Float64Array;
  /** The most Fourier modes in use at any time. */
  modes: number;
  /** The time steps of the run that is returned. */
  steps: number;
  /**
   * The largest gap in `q` to a run with a narrower domain, a coarser grid and longer steps. With `period` it is taken
   * over the whole period too.
   */
  error: number;
}
