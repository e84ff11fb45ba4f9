// The parameters of each family, as the library takes them. docs/targets.md gives the formulas and defaults.
import type { ControlOptions, Parity } from "../types.js";

export interface GoalOptions extends ControlOptions {
  /** The largest error allowed between the polynomial divided by its scale and the function. */
  epsilon?: number;
  /** The degree, in place of `epsilon`. It is lowered by one if the parity demands it. */
  degree?: number;
}

export interface SizeOptions {
  /** The polynomial approximates this multiple of the function. */
  scale?: number;
  /** Alone: choose the scale that makes max|polynomial| this. Beside `scale`: the bound to keep in place of 1. */
  peak?: number;
}

export interface TargetOptions extends GoalOptions, SizeOptions {}

export interface PartOptions extends TargetOptions {
  /** Approximate this part of a function that has no parity. The two parts add up to the function. */
  part?: Parity;
}

export type RealFunction = (x: number) => number;

export type FunctionOptions = PartOptions &
  ({ expr: string; f?: undefined } | { f: RealFunction; expr?: undefined }) & {
    /** Where the function is to be matched: `[low, high]` pairs, or text such as "0:0.4, 0.6:1". Default [-1, 1]. */
    intervals?: string | readonly (readonly [number, number])[];
    /** The error at x is multiplied by this positive function. */
    weight?: string | RealFunction;
    /** The polynomial's parity, where `intervals` leave it open. */
    parity?: Parity;
  };
