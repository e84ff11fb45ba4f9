import type { ComplexInput } from "../../../types.js";
import type { UserFunction } from "../../function.js";
import type { ShapedValues } from "../../parameter.js";
import type { RealFunctionInput, ToolResult } from "../../types.js";

/** Give `touchstone`; or `frequencies` and `s11`; or `reflected` and `step`, with `pulse` if there was one. */
export interface ImpedanceProfileParameters {
  /** The text of a Touchstone file, of version 1 or 2. Its S11 is used. */
  touchstone?: string;
  /** In Hz, rising, from 1% of the last or lower. */
  frequencies?: ArrayLike<number>;
  /** The reflection at each frequency, with the instruments' exp(+i omega t). */
  s11?: ComplexInput;
  /** The echo at t = 0, step, 2 step, .... Without `pulse` it is the impulse response. */
  reflected?: ArrayLike<number>;
  /** In seconds. */
  step?: number;
  /** The incident wave: a function of t, or samples at the echo's times. */
  pulse?: RealFunctionInput;
  /** The impedance that the reflection refers to, in ohms. Default: the file's, or 50. */
  source?: number;
  /** The 10-90% round-trip rise of the smoothing, in seconds. Default: 1.5 over the top frequency; 0 for an impulse response. */
  riseTime?: number;
  /** The relative permittivity in front of a slab. It adds `permittivity` and `depth` to the result. */
  permittivity?: number;
}

export interface ImpedanceProfileResult extends ToolResult {
  /** One-way, in seconds, at the middle of each layer. */
  delay: Float64Array;
  /** In ohms. */
  impedance: Float64Array;
  /** Relative to that of vacuum. */
  permittivity?: Float64Array;
  /** In metres. */
  depth?: Float64Array;
}

export interface Settings {
  readonly touchstone?: string;
  readonly frequencies?: Float64Array;
  readonly s11?: ShapedValues;
  readonly reflected?: Float64Array;
  readonly step?: number;
  readonly pulse?: UserFunction;
  readonly source?: number;
  readonly riseTime?: number;
  readonly permittivity?: number;
}

/** An impulse response, as every kind of data is turned into. */
export interface Response {
  /** Entry n is at the round-trip time (n - lead) step. */
  readonly values: Float64Array;
  /** Another that fits the data as well. Where its profile differs, the data do not fix the impedance. */
  readonly rival: Float64Array;
  readonly lead: number;
  readonly step: number;
  /** The top of the band, in Hz. Absent for an exact impulse response. */
  readonly top?: number;
  /** How much of the data's step response `values` leaves out. */
  readonly unexplained: number;
}
