// From a function to a polynomial bounded by 1: the ways to build a member of a family.
import { memoryError } from "../engine/address-limit.js";
import { InputError } from "../errors.js";
import { figure, roundDown } from "../parameters/wording.js";
import type { ChebyshevTarget, LaurentTarget, Origin, Parity, Target } from "../types.js";
import { eigenstateFilter, fixedPoint, inverse } from "./families/closed-form.js";
import { custom } from "./families/function.js";
import { random } from "./families/random.js";
import { cos, exp, sin } from "./families/simulation.js";
import { gaussian, gibbs, negativePower, relu } from "./families/smooth.js";
import { amplify, heaviside, rect, sign } from "./families/steps.js";
import type { Family, TrueFunction } from "./family.js";
import { Meter } from "./meter.js";
import type {
  BuildOptions,
  FixedPointOptions,
  FunctionOptions,
  GqspFunctionOptions,
  PartOptions,
  SizeOptions,
  TargetOptions,
} from "./options.js";
import { LEAST_EPSILON, type Settings } from "./parameters.js";
import { DEFINITIONS, type Prepared, prepare } from "./prepare.js";
import { buildScaled } from "./scaling.js";

export type { Family, TrueFunction } from "./family.js";
export type { Parameter } from "./parameters.js";

/** Every family, as plain data from which the front ends make their flags, forms and signatures. */
export const FAMILIES: readonly Family[] = DEFINITIONS.map(({ plan: _, complete: __, ...family }) => family);

/** Whether these parameters give a Laurent polynomial, for GQSP. They need not have been checked. */
export function isLaurent(name: string, { gqsp }: { gqsp?: unknown }): boolean {
  const family = FAMILIES.find((each) => each.name === name);
  return Boolean(family?.laurent || (String(gqsp) === "true" && family?.parameters.some((p) => p.name === "gqsp")));
}

/** The settings as JSON can hold them. The only lists among them are intervals, which have been checked. */
function originOf(family: string, settings: Settings): Origin {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  if (given.some(([, value]) => typeof value === "function")) return {};
  const asText = (ends: unknown[]): string =>
    ends.flat().reduce<string>((text, end, k) => `${text}${k % 2 ? ":" : k ? "," : ""}${end}`, "");
  const plain = given.map(([name, value]) => [name, Array.isArray(value) ? asText(value) : value]);
  return { family, parameters: Object.fromEntries(plain) };
}

/** At a given degree, a fit is of no use once its error is this share of the function's largest value. */
const USELESS_SHARE = 1 / 3;

/** An error that was asked for is useless only if the zero polynomial would do as well. */
function uselessness({ plan, settings }: Prepared, error: number): string[] {
  const top = plan.weightedTop ?? plan.top;
  if (error <= LEAST_EPSILON || error < (settings.epsilon === undefined ? USELESS_SHARE : 0.99) * top) return [];
  const advice =
    settings.epsilon === undefined
      ? "Raise --degree, or give --epsilon in its place to have the degree chosen."
      : `Use --epsilon ${roundDown(top / 10, 1)} or less.`;
  return [
    `The fit is useless: its error is ${figure(error)}, and the function's largest value is ${figure(top)}. ${advice}`,
  ];
}

/**
 * Builds a member of a family. Parameters that are undefined or null count as left out; numbers may be text.
 * `onDegree` is told the degree to expect, before the work starts.
 */
export async function buildTarget(
  name: string,
  parameters: Record<string, unknown>,
  options: BuildOptions & { onDegree?: (degree: number) => void } = {},
): Promise<Target> {
  const prepared = prepare(name, parameters);
  const { plan, settings, degree } = prepared;
  const warnings: string[] = [];
  const warn = (warning: string): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  options.onDegree?.(degree);
  plan.cautions?.(settings).forEach(warn);
  const meter = new Meter(options);
  meter.begin("approximating");
  const target = await buildScaled(plan, settings, meter).catch((error) => {
    throw memoryError(error);
  });
  uselessness(prepared, target.approximationError).forEach(warn);
  plan.doubts?.(target.approximationError).forEach(warn);
  return { ...target, ...originOf(name, settings), ...(warnings.length > 0 && { warnings }) };
}

/** Checks the parameters and gives the degree to expect, without building. For `function` it may be far too low. */
export function estimateDegree(name: string, parameters: Record<string, unknown>): number {
  return prepare(name, parameters).degree;
}

/** The unscaled function that a target approximates, with its domain. `random` has none. */
export function trueFunction(name: string, parameters: Record<string, unknown>): TrueFunction | undefined {
  return prepare(name, parameters).plan.truth;
}

function builder<Options extends BuildOptions, Built extends Target = ChebyshevTarget>({
  name,
}: Family): (options: Options) => Promise<Built> {
  return async (options) => {
    const { signal, onProgress, onWarning, ...parameters } = options ?? {};
    return (await buildTarget(name, parameters, { signal, onProgress, onWarning })) as Built;
  };
}

function ownFunction(options: GqspFunctionOptions): Promise<LaurentTarget>;
function ownFunction(options: FunctionOptions): Promise<ChebyshevTarget>;
function ownFunction(options: FunctionOptions | GqspFunctionOptions): Promise<Target>;
// Inference, as in `map` and `ReturnType`, reads the last signature.
function ownFunction(options: FunctionOptions): Promise<ChebyshevTarget>;
async function ownFunction(given: FunctionOptions | GqspFunctionOptions): Promise<Target> {
  const { f, ...options } = given ?? {};
  if (f !== undefined && options.expr !== undefined) throw new InputError("Give expr or f, not both.", "f");
  return builder<BuildOptions & { expr: unknown }, Target>(custom)({ ...options, expr: f ?? options.expr });
}

/** Polynomials for named functions, ready for `solve`. */
export const targets = {
  /** cos(tau x). */
  cos: builder<TargetOptions & { tau: number }>(cos),
  /** sin(tau x). */
  sin: builder<TargetOptions & { tau: number }>(sin),
  /** exp(-i tau x) with x = cos t, as a Laurent polynomial in exp(i t), for GQSP. */
  exp: builder<TargetOptions & { tau: number }, LaurentTarget>(exp),
  /** 1/x for |x| >= 1/kappa, at the lowest possible degree. With `relative`, epsilon bounds the relative error. */
  inverse: builder<TargetOptions & { kappa: number; relative?: boolean }>(inverse),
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
  fixedPoint: builder<FixedPointOptions>(fixedPoint),
  /** Any function of x, as an expression or a callback. With `gqsp` it may be complex, and needs no parity. */
  function: ownFunction,
  /** Seeded normal Chebyshev coefficients of the degree's parity, with max|f| equal to `scale`. */
  random: builder<BuildOptions & SizeOptions & { degree: number; seed?: number }>(random),
};
