// The public operations as plain functions. Each makes a solver for the length of its call.
import { Scheduler } from "../engine/scheduler.js";
import { BACKEND_OPTIONS, checkOptions, requireObject } from "../parameters/options.js";
import type { ChosenPhases } from "../qsp/chosen-phases.js";
import type { Response } from "../qsp/convert.js";
import type {
  Angles,
  BackendOptions,
  ComplexArray,
  ComplexInput,
  ControlOptions,
  Convention,
  NlftPair,
  Outcome,
  PhasesFor,
  PhasesIn,
  Polynomial,
  Result,
  Series,
  SeriesInput,
  SolveOptions,
  Verification,
  VerifyOptions,
} from "../types.js";
import type { FftOptions } from "./fft.js";
import { type Solver, solverOn } from "./solver.js";
import type { CheckedOptions } from "./transforms.js";

export type { Solver };

/**
 * A solver that keeps its GPU device open between calls. It opens one when a call first needs it. With `auto`, the
 * device is the one that the whole process shares.
 */
export function createSolver(options: BackendOptions = {}): Solver {
  checkOptions(options, BACKEND_OPTIONS);
  return solverOn(new Scheduler({ ...options }));
}

async function once<Options extends BackendOptions, T>(
  options: Options,
  call: (solver: Solver, rest: Omit<Options, keyof BackendOptions>) => Promise<T>,
): Promise<T> {
  requireObject(options);
  const { backend, hostBelow, threads, adapter, ...rest } = options;
  const solver = createSolver({ backend, hostBelow, threads, adapter });
  try {
    return await call(solver, rest);
  } finally {
    await solver.dispose();
  }
}

/**
 * Verified phase factors for a polynomial bounded by 1: symmetric QSP phases for a real one of definite parity, GQSP
 * angles for a complex one. Rejects with an InputError, a ToleranceError or a BackendError.
 */
export function solve<P extends Polynomial, C extends Convention | undefined = undefined>(
  polynomial: P,
  options: SolveOptions<C> = {},
): Promise<Result<PhasesFor<P, C>>> {
  return once(options, (solver, rest) => solver.solve(polynomial, rest));
}

/** Solves many polynomials in shared batches. Each gets its own outcome, in order, so one failure loses nothing. */
export function solveMany<P extends Polynomial, C extends Convention | undefined = undefined>(
  polynomials: readonly P[],
  options: SolveOptions<C> = {},
): Promise<Outcome<PhasesFor<P, C>>[]> {
  return once(options, (solver, rest) => solver.solveMany(polynomials, rest));
}

/** The phases with the given indices alone, by the Riemann-Hilbert method. */
export function phasesAt<P extends Polynomial>(
  polynomial: P,
  indices: ArrayLike<number>,
  options: CheckedOptions & BackendOptions = {},
): Promise<ChosenPhases<PhasesFor<P, undefined>>> {
  return once(options, (solver, rest) => solver.phasesAt(polynomial, indices, rest));
}

/**
 * Measures angles from any source against a polynomial, or a result against the target that it records. A miss resolves
 * with `ok: false`.
 */
export function verify(angles: Angles, polynomial?: Polynomial, options: VerifyOptions = {}): Promise<Verification> {
  return once(options, (solver, rest) => solver.verify(angles, polynomial, rest));
}

/** The same polynomial's angles in another convention, with their error measured again. */
export function convert<C extends Convention>(
  angles: Angles,
  convention: C,
  options: ControlOptions & BackendOptions = {},
): Promise<Result<PhasesIn<C>>> {
  return once(options, (solver, rest) => solver.convert(angles, convention, rest));
}

/** The polynomial that any angles produce, in a form that `solve` takes. */
export function response<A extends Angles>(
  angles: A,
  options: ControlOptions & BackendOptions = {},
): Promise<Response<A>> {
  return once(options, (solver, rest) => solver.response(angles, rest));
}

/** The SU(2) nonlinear Fourier transform of a complex sequence. */
export function nlft(sequence: SeriesInput, options: ControlOptions & BackendOptions = {}): Promise<NlftPair> {
  return once(options, (solver, rest) => solver.nlft(sequence, rest));
}

/** The sequence whose transform is the pair, verified by transforming it again. */
export function inverseNlft(
  pair: { a: SeriesInput; b: SeriesInput },
  options: CheckedOptions & BackendOptions = {},
): Promise<Series & { error: number }> {
  return once(options, (solver, rest) => solver.inverseNlft(pair, rest));
}

/** The pair (a, b) with |a|^2 + |b|^2 = 1 on the unit circle and a* outer. */
export function complete(
  b: SeriesInput,
  options: CheckedOptions & BackendOptions = {},
): Promise<NlftPair & { defect: number }> {
  return once(options, (solver, rest) => solver.complete(b, rest));
}

/** Discrete Fourier transforms of one or many rows of complex numbers. */
export function fft(data: ComplexInput, options: FftOptions & BackendOptions = {}): Promise<ComplexArray> {
  return once(options, (solver, rest) => solver.fft(data, rest));
}
