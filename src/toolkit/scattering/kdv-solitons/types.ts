// The public types of kdvSolitons.
import type { Interval, RealFunctionInput, ToolResult } from "../../types.js";

/** Give `edges` with `heights`, or `potential` with `interval`. The profile u(x, 0) is zero outside them. */
export interface KdvSolitonsParameters {
  /** The n + 1 rising edges of n steps. */
  edges?: ArrayLike<number>;
  /** The height of each step, of either sign. Wells are negative. */
  heights?: ArrayLike<number>;
  /** A function of x, or equally spaced samples with both ends of `interval` included. */
  potential?: RealFunctionInput;
  interval?: Interval;
  /** Where to give `u`. */
  x?: number | ArrayLike<number>;
  /** When to give `u`. It needs `x`. Default 0. */
  t?: number | ArrayLike<number>;
}

export interface KdvSolitonsResult extends ToolResult {
  /** The bound states are at the energies -kappa^2. Largest first. */
  kappa: Float64Array;
  /** 1 over the integral of psi^2, where psi = exp(-kappa x) on the right. */
  c2: Float64Array;
  /** At large t, soliton j is -2 kappa^2 sech^2(kappa x - 4 kappa^3 t + phase). */
  phase: Float64Array;
  /** The solitons without the radiation, if `x` was given. x runs fastest. */
  u?: Float64Array;
  /** Of `u`: the number of times, and of places. */
  shape?: number[];
}
