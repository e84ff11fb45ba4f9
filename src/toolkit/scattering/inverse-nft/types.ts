import type { ComplexArray, ComplexInput } from "../../../types.js";
import type { FunctionInput, Interval, ToolResult } from "../../types.js";

export interface InverseNftParameters {
  /** The sign of the NLS equation. Default "focusing". */
  equation?: "focusing" | "defocusing";
  /** The times at which q is wanted: any list, in any order. */
  t: ArrayLike<number> | number;
  /** The range of xi on which `b` or `reflection` is given. It is zero outside. */
  band?: Interval;
  /** The scattering coefficient b(xi). Samples are equally spaced on `band`, with both ends included. */
  b?: FunctionInput;
  /** b(xi) / a(xi), in place of `b`. */
  reflection?: FunctionInput;
  /** The zeros of a above the real axis: up to 64, all distinct, in any order. Focusing only. */
  boundStates?: ComplexInput;
  /** For each bound state, the b_j of phi = b_j psi. */
  normingConstants?: ComplexInput;
}

export interface InverseNftResult extends ToolResult {
  /** The signal at each of `t`. */
  q: ComplexArray;
}
