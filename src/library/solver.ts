// The reusable solver: every public operation, on one scheduler and so on one device.
import { Control } from "../control.js";
import { memoryError } from "../engine/address-limit.js";
import type { Scheduler } from "../engine/scheduler.js";
import { InputError } from "../errors.js";
import { CONTROL_OPTIONS } from "../parameters/options.js";
import { type ChosenPhases, phasesAt } from "../qsp/chosen-phases.js";
import { convert, type Response, response } from "../qsp/convert.js";
import { checkSolverOptions, SOLVE_OPTIONS } from "../qsp/options.js";
import { prepareTask, solveTask } from "../qsp/solve.js";
import { solveMany } from "../qsp/solve-many.js";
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
import { type FftOptions, fft } from "./fft.js";
import { type CheckedOptions, complete, inverseNlft, nlft } from "./transforms.js";
import { verify } from "./verify.js";

/** Options without those that a solver was given when it was made. */
type PerCall<Options> = Omit<Options, keyof BackendOptions>;

/** Holds its GPU device, if it needs one, from one call to the next. Calls may overlap. */
export interface Solver {
  solve<P extends Polynomial, C extends Convention | undefined = undefined>(
    polynomial: P,
    options?: PerCall<SolveOptions<C>>,
  ): Promise<Result<PhasesFor<P, C>>>;
  solveMany<P extends Polynomial, C extends Convention | undefined = undefined>(
    polynomials: readonly P[],
    options?: PerCall<SolveOptions<C>>,
  ): Promise<Outcome<PhasesFor<P, C>>[]>;
  phasesAt<P extends Polynomial>(
    polynomial: P,
    indices: ArrayLike<number>,
    options?: CheckedOptions,
  ): Promise<ChosenPhases<PhasesFor<P, undefined>>>;
  verify(angles: Angles, polynomial?: Polynomial, options?: PerCall<VerifyOptions>): Promise<Verification>;
  convert<C extends Convention>(angles: Angles, convention: C, options?: ControlOptions): Promise<Result<PhasesIn<C>>>;
  response<A extends Angles>(angles: A, options?: ControlOptions): Promise<Response<A>>;
  nlft(sequence: SeriesInput, options?: ControlOptions): Promise<NlftPair>;
  inverseNlft(pair: { a: SeriesInput; b: SeriesInput }, options?: CheckedOptions): Promise<Series & { error: number }>;
  complete(b: SeriesInput, options?: CheckedOptions): Promise<NlftPair & { defect: number }>;
  fft(data: ComplexInput, options?: FftOptions): Promise<ComplexArray>;
  /** Waits for the calls under way and frees the device. Later calls are refused. */
  dispose(): Promise<void>;
}

export function solverOn(scheduler: Scheduler): Solver {
  const running = new Set<Promise<unknown>>();
  let disposed = false;

  /** `T` is the narrowing, by the caller's argument types, that the interface above promises. */
  async function call<Options extends object, T>(
    options: Options,
    allowed: readonly string[],
    work: (options: Options) => Promise<unknown>,
  ): Promise<T> {
    if (disposed) throw new InputError("This solver has been disposed of.");
    checkSolverOptions(options, allowed);
    // A copy, since the caller may reuse the object for its next call.
    const promise = work({ ...options });
    running.add(promise);
    try {
      return (await promise) as T;
    } catch (error) {
      throw memoryError(error);
    } finally {
      running.delete(promise);
    }
  }
  const checked = ["tolerance", ...CONTROL_OPTIONS];

  return {
    solve: (polynomial, options = {}) =>
      call(options, SOLVE_OPTIONS, async (own) => {
        const control = new Control(own);
        return solveTask(scheduler, await prepareTask(scheduler, polynomial, own, control), own, control);
      }),
    solveMany: (list, options = {}) => call(options, SOLVE_OPTIONS, (own) => solveMany(scheduler, list, own)),
    phasesAt: (polynomial, indices, options = {}) =>
      call(options, checked, (own) => phasesAt(scheduler, polynomial, indices, own)),
    verify: (angles, polynomial, options = {}) =>
      call(options, ["convention", "scale", ...checked], (own) => verify(scheduler, angles, polynomial, own)),
    convert: (angles, convention, options = {}) =>
      call(options, CONTROL_OPTIONS, (own) => convert(scheduler, angles, convention, own)),
    response: (angles, options = {}) => call(options, CONTROL_OPTIONS, (own) => response(scheduler, angles, own)),
    nlft: (sequence, options = {}) => call(options, CONTROL_OPTIONS, (own) => nlft(scheduler, sequence, own)),
    inverseNlft: (pair, options = {}) => call(options, checked, (own) => inverseNlft(scheduler, pair, own)),
    complete: (b, options = {}) => call(options, checked, (own) => complete(scheduler, b, own)),
    fft: (data, options = {}) =>
      call(options, ["length", "inverse", ...CONTROL_OPTIONS], (own) => fft(scheduler, data, own)),
    async dispose() {
      disposed = true;
      await Promise.allSettled(running);
      await scheduler.dispose();
    },
  };
}
