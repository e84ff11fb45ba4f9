// What a family of targets provides, and the checks on its goal that all families share.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import { figure, roughly, roundDown } from "../parameters/wording.js";
import type { ComplexArray } from "../types.js";
import type { Measured } from "./fit/problem.js";
import type { Meter } from "./meter.js";
import { LEAST_EPSILON, type Parameter, type Settings } from "./parameters.js";

/** A family as the front ends see it: plain data. */
export interface Family {
  readonly name: string;
  readonly summary: string;
  readonly formula: string;
  readonly parameters: readonly Parameter[];
  /**
   * It always gives a Laurent polynomial, for GQSP, with powers from minus its degree to its degree. A family with the
   * parameter `gqsp` does so when that is true.
   */
  readonly laurent?: boolean;
}

export type Interval = readonly [low: number, high: number];

/** The unscaled function that a target approximates. */
export interface TrueFunction {
  /** Its value, or its real part. */
  f: (x: number) => number;
  im?: (x: number) => number;
  /** Where in [-1, 1] it is approximated, ascending. */
  intervals: readonly Interval[];
}

/** The lowest degree that reaches an error, or the least error at a degree. */
export type Goal = { epsilon: number; degree?: undefined } | { degree: number; epsilon?: undefined };

/** The checked values of the parameters that most families have. */
export type Common = Goal & { scale?: number; peak?: number };

/** An approximation of the unscaled function. */
export interface Draft<Coefficients = Float64Array | ComplexArray> {
  /** Chebyshev coefficients, or Laurent coefficients centred on z^0. */
  coefficients: Coefficients;
  error: number;
  /** A sound bound on its sup norm, where one is known without measuring. */
  bound?: number;
  /** Whether `bound` is the measured peak, so that measuring again would not lower it. */
  tight?: boolean;
  /** Its `wx-im` phases, where they have a closed form. */
  phases?: Float64Array;
}

/** How any polynomial's distance from a function is measured. */
export type Yardstick =
  /** Against the function's whole series, which is more accurate than its values in Float64. */
  | { series(control: Control): Promise<Draft["coefficients"]> }
  /** An even (0) or odd (1) function, by its half on [0, 1]. */
  | { half: Measured; parity: number }
  /** f(x) and f(-x), each on [0, 1]. */
  | { right: Measured; left: Measured }
  /** For Laurent polynomials in exp(i t): the function of y = cos(t / 2). */
  | { circle: Measured };

/** One member of a family. Making a plan is cheap. */
export interface Plan {
  /** Absent where the polynomial is itself the function. */
  truth?: TrueFunction;
  yardstick?: Yardstick;
  /** The largest |function| on its domain. */
  top: number;
  /** The largest weight x |function|, where errors are weighted. */
  weightedTop?: number;
  /** The error that rounding leaves, where it is above `LEAST_EPSILON` times the top. */
  leastEpsilon?: number;
  /** The highest degree, where it is below `MAX_QSP_DEGREE`. */
  maxDegree?: number;
  /** The parameter to name when the degree is out of reach. */
  driver: string;
  estimateDegree(goal: Goal): number;
  /** The peak of the unscaled polynomial, to 0.1% and not above, where it may be far above `top`. */
  estimatePeak?(goal: Goal): number;
  /** What makes this goal cost far more than it need. */
  cautions?(goal: Goal): string[];
  /** Why an error of this size, as measured, may not be a bound. */
  doubts?(error: number): string[];
  draft(goal: Goal, meter: Meter): Promise<Draft>;
}

export interface Definition extends Family {
  /** Takes the checked values of `parameters`; each family states their type. */
  plan(settings: never): Plan;
  /** Adds the parameters that follow from the others. */
  complete?(settings: never): Settings;
}

/** The highest degree of a parity (0 even, 1 odd) that is at most `degree`. */
export function degreeOfParity(degree: number, parity: number): number {
  if (degree < parity) throw new InputError("An odd polynomial needs a degree of at least 1.", "degree");
  return degree - ((degree - parity) % 2);
}

export const aboveLimit = (degree: number, limit: number): string =>
  `a degree ${Number.isFinite(degree) ? `of about ${roughly(degree)}, ` : ""}above the limit of ${limit}`;

/** A refusal that a milder value of its parameter would avoid. */
export class DegreeError extends InputError {}

export function checkDegree(degree: number, parameter: string, limit: number = MAX_QSP_DEGREE): void {
  if (!(degree <= limit)) throw new DegreeError(`This ${parameter} needs ${aboveLimit(degree, limit)}.`, parameter);
}

export function unreachable(epsilon: number, least: number): InputError {
  return new InputError(
    `epsilon ${epsilon} is below what Float64 can reach for this function, which is about ` +
      `${figure(Math.max(least, 2 * epsilon), 1)}. Use epsilon ${figure(Math.max(2 * least, 4 * epsilon), 1)}.`,
    "epsilon",
  );
}

/** Refuses at once a goal that is plainly out of reach, and otherwise returns the degree to expect. */
export function checkGoal(plan: Plan, goal: Goal): number {
  if (goal.degree !== undefined) return goal.degree;
  const top = plan.weightedTop ?? plan.top;
  if (goal.epsilon >= Math.max(1, top)) {
    throw new InputError(
      `epsilon must be below ${figure(top, 6)}, the function's largest value, or the zero polynomial would meet it. ` +
        `Use epsilon ${roundDown(Math.max(top, 1e-12) / 10, 1)}.`,
      "epsilon",
    );
  }
  const least = plan.leastEpsilon ?? LEAST_EPSILON * top;
  // The slack lets through the figure that the message names.
  if (goal.epsilon < least / 1.5) throw unreachable(goal.epsilon, least);
  const degree = Math.ceil(plan.estimateDegree(goal));
  checkDegree(degree, plan.driver, plan.maxDegree);
  return degree;
}

/** The even (0) or odd (1) function that is given by its part on [0, 1]. */
export function mirrored(f: TrueFunction["f"], parity: number, intervals: readonly Interval[]): TrueFunction {
  const left = intervals.map(([low, high]): Interval => [-high, -low]).reverse();
  const [[low, high], ...rest] = intervals;
  return {
    f: (x) => (x >= 0 ? f(x) : parity ? -f(-x) : f(-x)),
    intervals: low > 0 ? [...left, ...intervals] : [...left.slice(0, -1), [-high, high], ...rest],
  };
}
