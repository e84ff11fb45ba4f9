// From a function to a polynomial bounded by 1: the table of families, and the ways to build one.
import { Control } from "../control.js";
import { InputError } from "../errors.js";
import type { ChebyshevTarget, ControlOptions, LaurentTarget, Parity, Target } from "../types.js";
import { eigenstateFilter, fixedPoint, inverse } from "./families/closed-form.js";
import { custom } from "./families/function.js";
import { random } from "./families/random.js";
import { cos, exp, sin } from "./families/simulation.js";
import { gaussian, gibbs, negativePower, relu } from "./families/smooth.js";
import { amplify, heaviside, rect, sign } from "./families/steps.js";
import { type Common, checkGoal, type Definition, type Family, type Plan, type TrueFunction } from "./family.js";
import type { FunctionOptions, GoalOptions, PartOptions, SizeOptions, TargetOptions } from "./options.js";
import { checkParameters, quote } from "./parameters.js";
import { buildScaled } from "./scaling.js";

export type { Family, TrueFunction } from "./family.js";
export type { Parameter } from "./parameters.js";

const DEFINITIONS: readonly Definition[] = [
  cos,
  sin,
  exp,
  inverse,
  negativePower,
  sign,
  heaviside,
  rect,
  amplify,
  gaussian,
  gibbs,
  relu,
  eigenstateFilter,
  fixedPoint,
  custom,
  random,
];

/** Every family, as plain data from which the front ends make their flags, forms and signatures. */
export const FAMILIES: readonly Family[] = DEFINITIONS.map(({ plan: _, ...family }) => family);

function prepare(name: string, parameters: object): { plan: Plan; settings: Common; degree: number } {
  const definition = DEFINITIONS.find((family) => family.name === name);
  if (!definition) {
    const names = DEFINITIONS.map((family) => family.name).join(", ");
    throw new InputError(`There is no target ${quote(name)}. Choose from: ${names}.`, "target");
  }
  const settings = checkParameters(name, definition.parameters, parameters) as Common;
  const plan = definition.plan(settings as never);
  return { plan, settings, degree: checkGoal(plan, settings) };
}

/** Builds a member of a family. Parameters that are undefined or null count as left out; numbers may be text. */
export async function buildTarget(
  name: string,
  parameters: Record<string, unknown>,
  options?: ControlOptions,
): Promise<Target> {
  const { plan, settings } = prepare(name, parameters);
  const control = new Control(options);
  control.begin("approximating");
  return buildScaled(plan, settings, control);
}

/** Checks the parameters and gives the degree to expect, without building. For `function` it may be far too low. */
export function estimateDegree(name: string, parameters: Record<string, unknown>): number {
  return prepare(name, parameters).degree;
}

/** The unscaled function that a target approximates, with its domain. `random` has none. */
export function trueFunction(name: string, parameters: Record<string, unknown>): TrueFunction | undefined {
  return prepare(name, parameters).plan.truth;
}

function builder<Options extends ControlOptions, Built extends Target = ChebyshevTarget>({
  name,
}: Family): (options: Options) => Promise<Built> {
  return async (options) => {
    const { signal, onProgress, ...parameters } = options ?? {};
    return (await buildTarget(name, parameters, { signal, onProgress })) as Built;
  };
}

/** Polynomials for named functions, ready for `solve`. */
export const targets = {
  /** cos(tau x). */
  cos: builder<TargetOptions & { tau: number }>(cos),
  /** sin(tau x). */
  sin: builder<TargetOptions & { tau: number }>(sin),
  /** exp(-i tau x) with x = cos t, as a Laurent polynomial in exp(i t), for GQSP. */
  exp: builder<TargetOptions & { tau: number }, LaurentTarget>(exp),
  /** 1/x for |x| >= 1/kappa, at the lowest possible degree. */
  inverse: builder<TargetOptions & { kappa: number }>(inverse),
  /** |x|^(-power) for |x| >= 1/kappa, times sign(x) if the parity is odd. */
  negativePower: builder<TargetOptions & { power: number; kappa: number; parity?: Parity }>(negativePower),
  /** sign(x) for |x| >= delta. */
  sign: builder<TargetOptions & { delta: number }>(sign),
  /** 1 for |x| <= edge - delta/2, and 0 for |x| >= edge + delta/2. */
  heaviside: builder<TargetOptions & { edge?: number; delta: number }>(heaviside),
  /** 1 for low < |x| < high and 0 elsewhere, with a gap of width delta around each edge. */
  rect: builder<TargetOptions & { low?: number; high: number; delta: number }>(rect),
  /** gain x for |x| <= (1 - delta) / gain. */
  amplify: builder<TargetOptions & { gain: number; delta?: number }>(amplify),
  /** exp(-(|x| - mu)^2 / sigma^2), or a part of exp(-(x - mu)^2 / sigma^2). */
  gaussian: builder<PartOptions & { mu?: number; sigma: number }>(gaussian),
  /** exp(-beta |x|) for |x| >= delta, or a part of exp(-beta (x + 1)). */
  gibbs: builder<PartOptions & { beta: number; delta?: number }>(gibbs),
  /** max(0, |x| - edge), or a part of max(0, x - edge), with a gap of width delta around the edge. */
  relu: builder<PartOptions & { edge?: number; delta?: number }>(relu),
  /** 1 at x = 0, and 0 for |x| >= delta. */
  eigenstateFilter: builder<TargetOptions & { delta: number }>(eigenstateFilter),
  /** Fixed-point search, for marked states of amplitude `overlap` or more. It carries its phases. */
  fixedPoint: builder<GoalOptions & { overlap: number }>(fixedPoint),
  /** Any function of x, as an expression or a callback. */
  function: async (given: FunctionOptions): Promise<ChebyshevTarget> => {
    const { f, ...options } = given ?? {};
    if (f !== undefined && options.expr !== undefined) throw new InputError("Give expr or f, not both.", "f");
    return builder<ControlOptions & { expr: unknown }>(custom)({ ...options, expr: f ?? options.expr });
  },
  /** Seeded normal Chebyshev coefficients of the degree's parity, with max|f| equal to `scale`. */
  random: builder<ControlOptions & SizeOptions & { degree: number; seed?: number }>(random),
};
