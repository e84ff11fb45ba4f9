import type { UserFunction } from "../../function.js";
import type { RealFunctionInput, ToolResult } from "../../types.js";

/** A number, or a formula or callback in z: the depth in metres from the front of the first layer. */
type Graded = number | string | ((z: number) => number);

interface LayerParameters {
  /** In metres. */
  length: number;
  /** Relative to that of vacuum. */
  permittivity: Graded;
  /** In siemens a metre. Default 0. */
  conductivity?: Graded;
  /** In ohms, for a cable. Default: a plane wave's, 376.73 / sqrt(permittivity). */
  impedance?: Graded;
  /** A cable's series resistance, in ohms a metre. Default 0. */
  resistance?: Graded;
}

export interface ReflectometryParameters {
  /** From front to back. */
  layers: readonly LayerParameters[];
  /** The incident wave at z = 0, from rest: a function of t in seconds, or `count` samples. */
  pulse: RealFunctionInput;
  /** The seconds between samples. */
  step: number;
  /** The number of samples, at t = 0, step, 2 step, .... */
  count: number;
  /** The impedance in front, in ohms. Default: that at the front face. */
  source?: number;
  /** The impedance behind, in ohms. Default: that at the back face. */
  load?: number;
  /** Where `field` is wanted, in metres. */
  depths?: ArrayLike<number>;
}

export interface ReflectometryResult extends ToolResult {
  /** The wave that comes back out of the front face. */
  reflected: Float64Array;
  /** The total field, or voltage, at the back face. */
  transmitted: Float64Array;
  /** The total field at `depths`, with time the slowest index. Empty without `depths`. */
  field: Float64Array;
  /** Of `field`: [count, depths]. */
  shape: [count: number, depths: number];
}

export interface Layer {
  readonly length: number;
  readonly permittivity: UserFunction;
  readonly conductivity?: UserFunction;
  readonly impedance?: UserFunction;
  readonly resistance?: UserFunction;
}

export interface Settings {
  readonly layers: readonly Layer[];
  readonly pulse: UserFunction;
  readonly step: number;
  readonly count: number;
  readonly source?: number;
  readonly load?: number;
  readonly depths?: Float64Array;
}
