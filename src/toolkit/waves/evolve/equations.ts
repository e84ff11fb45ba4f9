// The four equations: their coefficients, and the scales of length and time that a first plan is made from.
import { InputError } from "../../../errors.js";
import type { EvolveEquation } from "./types.js";

export interface Equation {
  readonly name: EvolveEquation;
  readonly isReal: boolean;
  /** `nonlinearity`, `dispersion` and `fifth`. */
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

const COEFFICIENTS = ["nonlinearity", "dispersion", "fifth"] as const;
export type Coefficients = Partial<Record<(typeof COEFFICIENTS)[number], number>>;

/** An equation takes just the coefficients that it has defaults for. */
const DEFAULTS: Record<EvolveEquation, Coefficients> = {
  kdv: { nonlinearity: 6, dispersion: 1 },
  kawahara: { nonlinearity: 1, dispersion: 1, fifth: 1 },
  nls: { nonlinearity: 2, dispersion: 1 },
  eckhaus: {},
};

export const EQUATIONS = Object.keys(DEFAULTS) as EvolveEquation[];

export function equationOf(name: EvolveEquation, given: Coefficients): Equation {
  const [a = 1, b = 1, c = 0] = COEFFICIENTS.map((key) => {
    if (given[key] === undefined || key in DEFAULTS[name]) return given[key] ?? DEFAULTS[name][key];
    throw new InputError(`${key} does not apply to ${name}.`, key);
  });
  const [highest, value] = name === "kawahara" ? ["fifth", c] : ["dispersion", b];
  if (value === 0) throw new InputError(`${highest} must not be 0: ${name} needs its highest derivative.`, highest);
  return { name, isReal: name === "kdv" || name === "kawahara", a, b, c };
}

/** A small wave exp(i k x) on the level 0 is multiplied by exp(i t) to this power. */
export const phaseRate = ({ isReal, b, c }: Equation, k: number): number =>
  isReal ? k * k * k * (b - c * k * k) : -b * k * k;

/** A bound on the group speed of small waves up to this wavenumber. */
export const groupSpeed = ({ isReal, b, c }: Equation, k: number): number =>
  isReal ? k * k * (3 * Math.abs(b) + 5 * Math.abs(c) * k * k) : 2 * Math.abs(b) * k;

/** Of the nonlinear term, as a polynomial in q. */
export const degreeOf = ({ name, isReal }: Equation): number => (isReal ? 2 : name === "nls" ? 3 : 5);

/** Short waves run to the right. It is only asked of the real equations. */
export const radiatesRight = ({ b, c }: Equation): boolean => (c === 0 ? b < 0 : c > 0);

/**
 * The room that the sponge needs for each digit of accuracy: a few times as far as the longest waves spread. The higher
 * the derivative, the longer are the waves that reach the sponge, and the more easily it scatters them.
 */
export function spreadLength({ isReal, b, c }: Equation, time: number): number {
  if (!isReal) return 1.5 * Math.sqrt(Math.abs(b) * time);
  return Math.max(2 * Math.cbrt(Math.abs(b) * time), 3.5 * (Math.abs(c) * time) ** 0.2);
}

export const isFocusing = ({ name, a, b }: Equation): boolean => name === "nls" && a * b > 0;

/**
 * A bound on the speed of the shocks, fans, sound and instabilities that levels up to this size, so far apart, carry.
 */
export function frontSpeed(equation: Equation, level: number, jump: number): number {
  const { isReal, a, b } = equation;
  return (level + jump) * (isReal ? Math.abs(a) : Math.sqrt((isFocusing(equation) ? 16 : 2) * Math.abs(a * b)));
}

/** On a level of this size, waves below this wavenumber grow exponentially. */
export const unstableBandwidth = (equation: Equation, level: number): number =>
  isFocusing(equation) ? level * Math.sqrt((2 * equation.a) / equation.b) : 0;

/** The fastest of them grows by this factor in that time. */
export const unstableGain = (equation: Equation, level: number, time: number): number =>
  isFocusing(equation) ? Math.exp(Math.abs(equation.a) * level ** 2 * time) : 1;

/** How fast the nonlinear term changes waves up to this wavenumber, in a field of this size. */
export function nonlinearRate({ name, isReal, a }: Equation, size: number, k: number): number {
  if (isReal) return Math.abs(a) * size * k;
  return name === "nls" ? 6 * Math.abs(a) * size ** 2 : size ** 2 * (2 * k + 5 * size ** 2);
}
