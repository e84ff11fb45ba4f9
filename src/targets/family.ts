// What a family of targets provides, and the checks on its goal that all families share.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import type { ComplexArray } from "../types.js";
import { LEAST_EPSILON, type Parameter } from "./parameters.js";

/** A family as the front ends see it: plain data. */
export interface Family {
  readonly name: string;
  readonly summary: string;
  readonly formula: string;
  readonly parameters: readonly Parameter[];
  /** It gives a Laurent polynomial, for GQSP, with powers from minus its degree to its degree. */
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

/** One member of a family. Making a plan is cheap. */
export interface Plan {
  /** Absent where the polynomial is itself the function. */
  truth?: TrueFunction;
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
  draft(goal: Goal, control: Control): Promise<Draft>;
}

export interface Definition extends Family {
  /** Takes the checked values of `parameters`; each family states their type. */
  plan(settings: never): Plan;
}

/** The highest degree of a parity (0 even, 1 odd) that is at most `degree`. */
export function degreeOfParity(degree: number, parity: number): number {
  if (degree < parity) throw new InputError("An odd polynomial needs a degree of at least 1.", "degree");
  return degree - ((degree - parity) % 2);
}

export function checkDegree(degree: number, parameter: string, limit: number = MAX_QSP_DEGREE): void {
  if (degree <= limit) return;
  const needed = Number.isFinite(degree) ? `a degree of about ${degree.toPrecision(3)}, ` : "a degree ";
  throw new InputError(`This ${parameter} needs ${needed}above the limit of ${limit}.`, parameter);
}

export function unreachable(epsilon: number, least: number): InputError {
  const reachable = Math.max(least, 2 * epsilon).toPrecision(1);
  return new InputError(
    `epsilon ${epsilon} is below what Float64 can reach for this function, which is about ${reachable}.`,
    "epsilon",
  );
}

/** Refuses at once a goal that is plainly out of reach, and otherwise returns the degree to expect. */
export function checkGoal(plan: Plan, goal: Goal): number {
  if (goal.degree !== undefined) return goal.degree;
  const least = plan.leastEpsilon ?? LEAST_EPSILON * (plan.weightedTop ?? plan.top);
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
