// The parameters of each family, as the library takes them. docs/targets.md gives the formulas and defaults.
import type { RealFunction } from "../parameters/formula/real.js";
import type { ControlOptions, Parity } from "../types.js";

export interface BuildOptions extends ControlOptions {
  /** Gets each of the target's `warnings` as soon as it is known, which for a costly kink is before the build. */
  onWarning?: (warning: string) => void;
}

export interface GoalOptions extends BuildOptions {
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

export type { RealFunction };

/** Any two of the three. `overlap` alone takes the default epsilon. */
export type FixedPointOptions = GoalOptions &
  ({ overlap: number } | { overlap?: undefined; degree: number; epsilon: number });

interface DomainOptions {
  /** Where the function is to be matched: `[low, high]` pairs, or text such as "0:0.4, 0.6:1". Default [-1, 1]. */
  intervals?: string | readonly (readonly [number, number])[];
  /** The error at x is multiplied by this positive function. */
  weight?: string | RealFunction;
}

type Given<Callback> = { expr: string; f?: undefined } | { f: Callback; expr?: undefined };

export type FunctionOptions = PartOptions &
  DomainOptions &
  Given<RealFunction> & {
    /** The polynomial's parity, where `intervals` leave it open. */
    parity?: Parity;
    gqsp?: false;
  };

export type GqspFunctionOptions = TargetOptions &
  DomainOptions &
  Given<(x: number) => number | readonly [re: number, im: number]> & {
    /** Gives a Laurent polynomial in exp(i t), with x = cos t. The function may be complex, and needs no parity. */
    gqsp: true;
  };
