// The public types of sineGordon.
import type { PointsInput, ToolResult } from "../../types.js";

/** A constant, a formula in x1, x2, ... and t, or a callback. */
type Field = number | string | ((x: number[], t: number) => number);
/** With `nodes`, also one value for each node. */
type NodalField = Field | { values: ArrayLike<number> };

/** The problem u_tt + damping u_t = Δu - current(x) sin u in a box, with the slope of u given on its walls. */
export interface SineGordonParameters {
  /** 1 to 7 pairs [from, to]. */
  box: PointsInput;
  /** u at t = 0. */
  initial: NodalField;
  /** u_t at t = 0. Default 0. */
  velocity?: NodalField;
  /** One function for each axis j: du/dx_j on both walls across it, with no outward sign. Default 0. */
  gradient?: Field | readonly Field[];
  /** At least 0, which is the default. */
  damping?: number;
  /** A function of x alone. Default 1. */
  current?: NodalField;
  /** Rising times, from 0 up. */
  t: number | ArrayLike<number>;
  /** Makes the run meshless: a count of Sobol nodes, or a list of points in the box. At most 8192. */
  nodes?: number | PointsInput;
  /** Where to give u: a count of Sobol points, or a list of points in the box. Default: `nodes`, or else 1024. */
  points?: number | PointsInput;
}

export interface SineGordonResult extends ToolResult {
  /** At each time and point. The points run fastest. */
  u: Float64Array;
  /** Of `u`: the number of times, and of points. */
  shape: number[];
  /** The coordinates, one point after another. */
  points: Float64Array;
  t: Float64Array;
  /** How many nodes the run that gave `u` had. */
  nodeCount: number;
}
