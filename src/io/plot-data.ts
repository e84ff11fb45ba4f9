// What a plot of angles shows: their response, the target, the errors between them, and the angles themselves.
import { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import { InputError } from "../errors.js";
import { response, verify } from "../library/index.js";
import { circleToChebyshev } from "../poly/chebyshev.js";
import { ChebyshevGrid, CircleGrid } from "../poly/grid.js";
import { readProblem } from "../qsp/problem.js";
import type { TrueFunction } from "../targets/index.js";
import type { Angles, BackendOptions, ComplexArray, ControlOptions, Polynomial } from "../types.js";
import { circleTrace, listTrace, realTrace, type Trace } from "./plot-traces.js";

export type { Envelope, Trace } from "./plot-traces.js";

export interface PlotOptions extends BackendOptions, ControlOptions {
  /** The function that the polynomial approximates. With it, the error against the function is drawn too. */
  truth?: TrueFunction | undefined;
}

export interface PlotData {
  degree: number;
  /** `x` in [-1, 1] for QSP; the angle `t` of z in [-pi, pi] for GQSP. */
  axis: "x" | "t";
  domain: readonly [number, number];
  /** One trace for QSP; the real and imaginary parts for GQSP. */
  response: Trace[];
  /** Likewise, and empty without a polynomial. */
  target: Trace[];
  /** Absolute errors: against the polynomial, then against the function, as far as those are given. */
  errors: Trace[];
  /** Each list of angles against its index, from 0 to `lastIndex`. */
  phases: Trace[];
  lastIndex: number;
}

type Curves = Pick<PlotData, "axis" | "domain" | "response" | "target" | "errors">;

/** Samples for the narrowest features of a function against a polynomial of low degree. */
const FEWEST_POINTS = 4096;

const SOLVE_ERROR = "|response - target|";
const FUNCTION_ERROR = "|response / scale - function|";

function difference(a: Float64Array, b: Float64Array | undefined, length: number): Float64Array {
  const result = new Float64Array(length);
  result.set(a);
  if (b) for (let k = 0; k < b.length; k++) result[k] -= b[k];
  return result;
}

async function realCurves(
  produced: Float64Array,
  b: Values | undefined,
  scale: number,
  truth: TrueFunction | undefined,
  control: Control,
): Promise<Curves> {
  const parity = (produced.length - 1) % 2;
  const sample = (c: Float64Array): Promise<ChebyshevGrid> => ChebyshevGrid.of(c, control, FEWEST_POINTS);
  const grid = await sample(produced);
  const curves: Curves = {
    axis: "x",
    domain: [-1, 1],
    response: [realTrace("response", grid, parity)],
    target: [],
    errors: [],
  };
  if (b) {
    const target = circleToChebyshev(b.re);
    if ((target.length - 1) % 2 !== parity) throw new InputError("The angles and the polynomial differ in parity.");
    const residual = difference(produced, target, Math.max(produced.length, target.length));
    curves.target.push(realTrace("target", await sample(target), parity));
    curves.errors.push(realTrace(SOLVE_ERROR, await sample(residual), parity, Math.abs));
  }
  if (truth) {
    const error = (value: number, x: number): number =>
      truth.intervals.some((interval) => x >= interval[0] && x <= interval[1])
        ? Math.abs(value / scale - truth.f(x))
        : Number.NaN;
    curves.errors.push(realTrace(FUNCTION_ERROR, grid, parity, error));
  }
  return curves;
}

async function complexCurves(
  produced: ComplexArray,
  b: Values | undefined,
  { scale, lowestPower }: { scale: number; lowestPower: number },
  truth: TrueFunction | undefined,
  control: Control,
): Promise<Curves> {
  const sample = (p: Values): Promise<CircleGrid> => CircleGrid.of(p, control, FEWEST_POINTS);
  const parts = (name: string, grid: CircleGrid): Trace[] => [
    circleTrace(`Re ${name}`, grid, lowestPower, (re) => re),
    circleTrace(`Im ${name}`, grid, lowestPower, (_, im) => im),
  ];
  const grid = await sample(produced);
  const curves: Curves = {
    axis: "t",
    domain: [-Math.PI, Math.PI],
    response: parts("response", grid),
    target: [],
    errors: [],
  };
  if (b) {
    const length = Math.max(produced.re.length, b.re.length);
    const residual = await sample({
      re: difference(produced.re, b.re, length),
      im: difference(produced.im, b.im, length),
    });
    curves.target = parts("target", await sample(b));
    curves.errors.push(circleTrace(SOLVE_ERROR, residual, -residual.centre, (re, im) => Math.hypot(re, im)));
  }
  if (truth) {
    const error = (re: number, im: number, t: number): number =>
      Math.hypot(re / scale - truth.f(Math.cos(t)), im / scale - (truth.im?.(Math.cos(t)) ?? 0));
    curves.errors.push(circleTrace(FUNCTION_ERROR, grid, lowestPower, error));
  }
  return curves;
}

/** Samples everything by FFT once. The traces can then be asked for any range, in time linear in what it holds. */
export async function plotData(
  angles: Angles & { lowestPower?: number },
  polynomial?: Polynomial,
  { truth, ...options }: PlotOptions = {},
): Promise<PlotData> {
  const control = new Control(options);
  // Verification knows which multiple of the polynomial the angles are meant for, and a reduced list's degree.
  const check = polynomial && (await verify(angles, polynomial, options));
  const produced = await response({ ...angles, degree: check?.degree ?? angles.degree }, options);
  const problem = polynomial && (await readProblem(polynomial, check?.factor ?? 1, control));
  const scale = angles.scale ?? problem?.scale ?? 1;
  const lowestPower = problem?.lowestPower ?? angles.lowestPower ?? 0;
  control.begin("sampling");
  const curves =
    "chebyshev" in produced
      ? await realCurves(produced.chebyshev, problem?.b, scale, truth, control)
      : await complexCurves(produced.gqsp, problem?.b, { scale, lowestPower }, truth, control);
  const named: [string, ArrayLike<number> | number][] =
    "phi" in angles.phases ? Object.entries(angles.phases) : [["phases", angles.phases]];
  const lists = named.filter((entry): entry is [string, ArrayLike<number>] => typeof entry[1] !== "number");
  return {
    ...curves,
    degree: ("chebyshev" in produced ? produced.chebyshev : produced.gqsp.re).length - 1,
    phases: lists.map(([name, list]) => listTrace(name, list)),
    lastIndex: lists[0][1].length - 1,
  };
}
