// The public types of nft.
import type { ComplexArray } from "../../../types.js";
import type { FunctionInput, Interval, ToolResult } from "../../types.js";

export interface NftParameters {
  /** Default "focusing". "kdv" needs a real `q`, and no `xi` of 0. */
  equation?: "focusing" | "defocusing" | "kdv";
  /** The signal: a function of t, or equally spaced samples with both ends included. It is zero outside `interval`. */
  q: FunctionInput;
  interval: Interval;
  /** Where to give the continuous spectrum: any real numbers, in any order. */
  xi?: number | ArrayLike<number>;
  /** Whether to find the bound states. Default true. */
  discrete?: boolean;
}

export interface NftResult extends ToolResult {
  /** At each `xi`. This and the next two are empty without it. */
  a: ComplexArray;
  b: ComplexArray;
  /** b / a. */
  reflection: ComplexArray;
  /** The zeros of a above the real axis, highest first. This and the next two are left out with `discrete: false`. */
  boundStates?: ComplexArray;
  /** b_j, where phi = b_j psi at bound state j. */
  normingConstants?: ComplexArray;
  /** b_j / a'(zeta_j). */
  residues?: ComplexArray;
}
