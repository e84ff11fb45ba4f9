// What a plot shows: a polynomial or the response of angles, its target, the errors between them, and the angles.
import { Control } from "../../control.js";
import type { Values } from "../../engine/engine.js";
import { addMultiple, delayed } from "../../engine/values.js";
import { InputError } from "../../errors.js";
import { BACKEND_OPTIONS, CONTROL_OPTIONS, checkOptions } from "../../parameters/options.js";
import { circleToChebyshev } from "../../poly/chebyshev.js";
import { ChebyshevGrid, CircleGrid } from "../../poly/grid.js";
import { type Problem, readProblem } from "../../qsp/problem.js";
import type { Angles, BackendOptions, ControlOptions, Origin, Polynomial } from "../../types.js";
import { response, verify } from "../index.js";
import { type AngleTrace, angleTraces } from "./angles.js";
import { againstFunction, functionOf, type NamedFunction } from "./function.js";
import { modulus, onCircle, onInterval, polynomialTrace, type Sampled, type Trace } from "./traces.js";

export type { Envelope, Trace } from "./traces.js";

export interface PlotOptions extends BackendOptions, ControlOptions {}

export interface Curves {
  degree: number;
  /** `x` in [-1, 1] for QSP; the angle `t` of z in [-pi, pi] for GQSP. */
  axis: "x" | "t";
  domain: readonly [number, number];
  /** What the angles produce, or a polynomial alone. One trace for QSP; the real and imaginary parts for GQSP. */
  response: Trace[];
  /** Likewise: the scaled function where that is known, or else the polynomial that angles are meant for, if given. */
  target: Trace[];
  /** The absolute error against the polynomial. */
  solveError?: Trace;
  /** The error against the function, on its domain, as `approximationError` measures it. */
  functionError?: Trace;
}

/** A polynomial to draw: Chebyshev coefficients, or else those of the powers of z from `lowestPower` up. */
interface Series extends Values {
  lowestPower?: number;
}

/** What a series is compared with. */
interface Goal {
  polynomial?: Series;
  truth?: NamedFunction;
  scale: number;
}

/** Samples for the narrowest features of a function against a polynomial of low degree. */
const FEWEST_POINTS = 4096;

/** Rounding x to Float64 can move a function by degree x 2^-52, which hides a smaller error against it. */
export const isBelowRounding = (approximationError: number | undefined, degree: number): boolean =>
  approximationError !== undefined && approximationError <= degree * Number.EPSILON;

const seriesOf = ({ kind, b }: Problem, lowestPower = 0): Series =>
  kind === "qsp" ? { re: circleToChebyshev(b.re) } : { ...b, lowestPower };

function difference(a: Series, b: Series): Series {
  if (a.lowestPower === undefined || b.lowestPower === undefined) {
    if ((a.re.length - b.re.length) % 2) throw new InputError("The angles and the polynomial differ in parity.");
    return addMultiple(a, -1, b);
  }
  const lag = a.lowestPower - b.lowestPower;
  return { ...addMultiple(delayed(a, lag), -1, delayed(b, -lag)), lowestPower: Math.min(a.lowestPower, b.lowestPower) };
}

async function sample({ lowestPower, ...values }: Series, control: Control): Promise<Sampled> {
  if (lowestPower !== undefined) return onCircle(await CircleGrid.of(values, control, FEWEST_POINTS), lowestPower);
  return onInterval(await ChebyshevGrid.of(values.re, control, FEWEST_POINTS), (values.re.length - 1) % 2);
}

/** Samples everything by FFT once. The traces can then be asked for any range, in time linear in what it holds. */
async function curvesOf(name: string, series: Series, goal: Goal, control: Control): Promise<Curves> {
  const { polynomial, truth, scale } = goal;
  const axis = series.lowestPower === undefined ? "x" : "t";
  const parts = (label: string, sampled: Sampled): Trace[] =>
    axis === "x"
      ? [polynomialTrace(label, sampled, (re) => re)]
      : [polynomialTrace(`Re ${label}`, sampled, (re) => re), polynomialTrace(`Im ${label}`, sampled, (_, im) => im)];
  control.begin("sampling");
  const sampled = await sample(series, control);
  const residual = polynomial && (await sample(difference(series, polynomial), control));
  return {
    degree: series.re.length - 1,
    axis,
    domain: axis === "x" ? [-1, 1] : [-Math.PI, Math.PI],
    response: parts(name, sampled),
    solveError: residual && polynomialTrace(`|${name} - polynomial|`, residual, modulus),
    ...(truth
      ? againstFunction(name, sampled, axis, truth, scale)
      : { target: polynomial ? parts("polynomial", await sample(polynomial, control)) : [] }),
  };
}

/** A polynomial alone, with the function that it was built for if it names one. */
export async function targetCurves(polynomial: Polynomial, options: PlotOptions = {}): Promise<Curves> {
  checkOptions(options, [...BACKEND_OPTIONS, ...CONTROL_OPTIONS]);
  const control = new Control(options);
  const problem = await readProblem(polynomial, 1, control);
  const goal = { truth: functionOf(polynomial as Origin), scale: problem.scale };
  return curvesOf("polynomial", seriesOf(problem, problem.lowestPower), goal, control);
}

/** The function is the one that the polynomial names. Without a polynomial, it is the one that the angles name. */
export async function plotData(
  angles: Angles,
  polynomial?: Polynomial,
  options: PlotOptions = {},
): Promise<Curves & { phases: AngleTrace[] }> {
  checkOptions(options, [...BACKEND_OPTIONS, ...CONTROL_OPTIONS]);
  const control = new Control(options);
  // Verification knows which multiple of the polynomial the angles are meant for, and a reduced list's degree.
  // Without its family, a target is spared a second measurement against the function.
  const check = polynomial && (await verify(angles, { ...polynomial, family: undefined } as Polynomial, options));
  const produced = await response({ ...angles, degree: check?.degree ?? angles.degree }, options);
  const problem =
    polynomial && (await readProblem(polynomial, check?.factor ?? 1, control, { tolerance: check?.tolerance }));
  const lowestPower = angles.lowestPower ?? problem?.lowestPower ?? 0;
  const series = "chebyshev" in produced ? { re: produced.chebyshev } : { ...produced.gqsp, lowestPower };
  const goal = {
    polynomial: problem && seriesOf(problem, problem.lowestPower ?? lowestPower),
    truth: functionOf((polynomial ?? angles) as Origin),
    scale: problem?.scale ?? angles.scale ?? 1,
  };
  const curves = await curvesOf("response", series, goal, control);
  return { ...curves, phases: angleTraces(angles, curves.degree) };
}
