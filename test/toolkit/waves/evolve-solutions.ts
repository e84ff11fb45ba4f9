// Solutions that owe nothing to evolve, for its tests and its benchmark: closed forms, and published values.
import { type Complex, exp, log, over, times } from "../../../src/numeric/complex.js";
import type { EvolveParameters, EvolveResult } from "../../../src/toolkit/waves/index.js";

export type Solution = (x: number, t: number) => number | Complex;

export const sech = (x: number): number => 1 / Math.cosh(x);
export const initialOf = (solution: Solution) => (x: number) => solution(x, 0);
export const range = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, j) => from + ((to - from) * j) / Math.max(1, count - 1));

export const entryOf = ({ q }: Pick<EvolveResult, "q">, k: number): Complex =>
  q instanceof Float64Array ? [q[k], 0] : [q.re[k], q.im[k]];

export function gap(one: number | Complex, other: number | Complex): number {
  const [x, y] = [one, other].map((value) => (typeof value === "number" ? [value, 0] : value));
  return Math.hypot(x[0] - y[0], x[1] - y[1]);
}

/** The largest true error, with one solution for each member. */
export function errorAgainst(result: EvolveResult, ...solutions: Solution[]): number {
  let [error, k] = [0, 0];
  for (const t of result.t) {
    for (const solution of solutions) {
      for (const x of result.x) error = Math.max(error, gap(entryOf(result, k++), solution(x, t)));
    }
  }
  return error;
}

/** Hirota's 2 (log f)_xx for q_t + 6 q q_x + q_xxx = 0, which is twice a variance over the terms of f. */
export function kdvSolitons(kappas: number[], places: number[]): (x: number, t: number) => number {
  return (x, t) => {
    const terms = Array.from({ length: 2 ** kappas.length }, (_, set) => {
      let [slope, exponent] = [0, 0];
      for (const [i, kappa] of kappas.entries()) {
        if (!((set >> i) & 1)) continue;
        slope += 2 * kappa;
        exponent += 2 * kappa * (x - places[i] - 4 * kappa * kappa * t);
        for (let j = 0; j < i; j++) {
          if ((set >> j) & 1) exponent += 2 * Math.log(Math.abs((kappa - kappas[j]) / (kappa + kappas[j])));
        }
      }
      return { slope, exponent };
    });
    const top = Math.max(...terms.map(({ exponent }) => exponent));
    const sumOf = (f: (slope: number) => number): number =>
      terms.reduce((sum, { slope, exponent }) => sum + f(slope) * Math.exp(exponent - top), 0);
    const total = sumOf(() => 1);
    const mean = sumOf((slope) => slope) / total;
    return (2 * sumOf((slope) => (slope - mean) ** 2)) / total;
  };
}

/** For b c < 0. */
export const kawaharaSoliton =
  (a: number, b: number, c: number): Solution =>
  (x, t) =>
    ((-105 * b * b) / (169 * a * c)) * sech(Math.sqrt(-b / (52 * c)) * (x + (36 * b * b * t) / (169 * c))) ** 4;

/** The next three solve i q_t + q_xx ± 2 |q|^2 q = 0. */
export const brightSoliton =
  (height: number) =>
  (x: number, t: number): Complex =>
    times([height * sech(height * x), 0], exp([0, height * height * t]));

/** From 2 sech x (Satsuma and Yajima). */
export function breather(x: number, t: number): Complex {
  if (Math.abs(x) > 100) return [0, 0];
  const below = Math.cosh(4 * x) + 4 * Math.cosh(2 * x) + 3 * Math.cos(8 * t);
  const [re, im] = times([3 * Math.cosh(x), 0], exp([0, 8 * t]));
  return times([(4 * (re + Math.cosh(3 * x))) / below, (4 * im) / below], exp([0, t]));
}

/** On the level 1. `grey` is its least modulus, with the sign of its speed. */
export const darkSoliton =
  (grey: number) =>
  (x: number, t: number): Complex => {
    const depth = Math.sqrt(1 - grey * grey);
    return times([depth * Math.tanh(depth * (x - 2 * grey * t)), grey], exp([0, -2 * t]));
  };

/** The same NLS or Eckhaus solution, starting at `place` with the carrier exp(i k x). */
export const boosted =
  (solution: (x: number, t: number) => Complex, k: number, place = 0) =>
  (x: number, t: number): Complex =>
    times(solution(x - place - 2 * k * t, t), exp([0, k * (x - k * t)]));

/** The integral of exp(-s^2) up to `end`, by its Taylor series about the nearest of a few steps from 0. */
function gaussianIntegral(end: number): number {
  const step = Math.max(-7, Math.min(7, end)) / 14;
  let sum = Math.sqrt(Math.PI) / 2;
  for (let j = 0; j < 14; j++) {
    const s = j * step;
    let [before, term] = [0, Math.exp(-s * s) * step];
    for (let n = 1; n < 30; n++) {
      sum += term / n;
      [before, term] = [term, (-2 * step * (s * term + step * before)) / n];
    }
  }
  return sum;
}

/** q = p / sqrt(1 + 2 int |p|^2), where p solves the linear equation from `height` exp(-x^2). */
export const eckhausPulse =
  (height: number) =>
  (x: number, t: number): Complex => {
    const [exponent, [logRe, logIm]] = [over([-x * x, 0], [1, 4 * t]), log([1, 4 * t])];
    const mass = (height * height * gaussianIntegral(x * Math.sqrt(2 / (1 + 16 * t * t)))) / Math.SQRT2;
    return times([height / Math.sqrt(1 + 2 * mass), 0], exp([exponent[0] - logRe / 2, exponent[1] - logIm / 2]));
  };

export interface Reference {
  parameters: EvolveParameters;
  tolerance: number;
  /** The true error of a result. */
  errorOf(result: EvolveResult): number;
}

/** `values` are at some of the points, at the one time. */
function tabled(parameters: EvolveParameters, tolerance: number, values: [number, number | Complex][]): Reference {
  const errorOf = (result: EvolveResult): number => {
    const placeOf = (x: number): number => result.x.findIndex((each) => Math.abs(each - x) < 1e-9);
    return Math.max(...values.map(([x, value]) => gap(entryOf(result, placeOf(x)), value)));
  };
  return { parameters, tolerance, errorOf };
}

function exact(parameters: Omit<EvolveParameters, "initial">, tolerance: number, solution: Solution): Reference {
  return {
    parameters: { ...parameters, initial: initialOf(solution) },
    tolerance,
    errorOf: (result) => errorAgainst(result, solution),
  };
}

const WIDE = range(-99.95, 100.05, 2001);

/** The first two have Liu and Trogdon's values, from numerical inverse scattering. */
export const REFERENCES = {
  kdv: tabled({ equation: "kdv", initial: "1.3*exp(-x^2)", x: WIDE, t: 150 }, 1e-8, [
    [-99.95, 0.019387451],
    [-49.95, 0.000021983],
    [0.05, -0.005612283],
  ]),
  nls: tabled({ equation: "nls", initial: "(1 + x)*exp(i*x - 0.7*x^2)", x: WIDE, t: 150 }, 1e-8, [
    [-99.95, [0.007062495, -0.009518673]],
    [0.05, [-0.001909148, 0.016418669]],
  ]),
  kawahara: tabled({ equation: "kawahara", initial: "1/(1 + exp(10*x)) - 1", x: range(-20, 20, 401), t: 24 }, 1e-6, [
    [-20, -0.07269569],
    [-10, -0.96944125],
    [0, -1.25861083],
    [10, -1.24366581],
    [20, -1.07575788],
  ]),
  shock: tabled(
    { equation: "kdv", nonlinearity: 1, dispersion: 0.001, initial: "1/(1 + exp(10*x))", x: range(-25, 15, 9), t: 25 },
    1e-3,
    [
      [-25, 1.0136],
      [-10, 0.9262],
      [0, 0.526],
      [10, 1.8686],
      [15, 0.7388],
    ],
  ),
  eckhaus: exact({ equation: "eckhaus", x: range(-20, 20, 401), t: range(0, 10, 11) }, 1e-9, eckhausPulse(1)),
  dark: exact(
    { equation: "nls", nonlinearity: -2, x: range(-20, 20, 401), t: range(0, 5, 11) },
    1e-8,
    darkSoliton(0.6),
  ),
  periodic: tabled(
    {
      equation: "kdv",
      nonlinearity: 1,
      dispersion: 0.022 ** 2,
      initial: "cos(pi*x)",
      period: [0, 2],
      x: range(0, 2, 129).slice(0, -1),
      t: 3.6 / Math.PI,
    },
    1e-8,
    [
      [0, -0.60816058],
      [0.5, -0.58374032],
      [1, -0.5000839],
    ],
  ),
};
