// The reusable solver: every public operation, on one scheduler and so on one device.
import { Control } from "../control.js";
import type { Scheduler } from "../engine/scheduler.js";
import { InputError } from "../errors.js";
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
import { type ChosenPhases, phasesAt } from "./chosen-phases.js";
import { convert, type Response, response } from "./convert.js";
import { type FftOptions, fft } from "./fft.js";
import { CONTROL_OPTIONS, checkOptions, SOLVE_OPTIONS } from "./options.js";
import { prepareTask, solveTask } from "./solve.js";
import { solveMany } from "./solve-many.js";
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
  verify(angles: Angles, polynomial: Polynomial, options?: PerCall<VerifyOptions>): Promise<Verification>;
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
  async function call<T>(options: object, allowed: readonly string[], work: () => Promise<unknown>): Promise<T> {
    if (disposed) throw new InputError("This solver has been disposed of.");
    checkOptions(options, allowed);
    const promise = work();
    running.add(promise);
    try {
      return (await promise) as T;
    } finally {
      running.delete(promise);
    }
  }
  const checked = ["tolerance", ...CONTROL_OPTIONS];

  return {
    solve: (polynomial, options = {}) =>
      call(options, SOLVE_OPTIONS, async () => {
        const control = new Control(options);
        return solveTask(scheduler, await prepareTask(scheduler, polynomial, options, control), options, control);
      }),
    solveMany: (list, options = {}) => call(options, SOLVE_OPTIONS, () => solveMany(scheduler, list, options)),
    phasesAt: (polynomial, indices, options = {}) =>
      call(options, checked, () => phasesAt(scheduler, polynomial, indices, options)),
    verify: (angles, polynomial, options = {}) =>
      call(options, ["convention", ...checked], () => verify(scheduler, angles, polynomial, options)),
    convert: (angles, convention, options = {}) =>
      call(options, CONTROL_OPTIONS, () => convert(scheduler, angles, convention, options)),
    response: (angles, options = {}) => call(options, CONTROL_OPTIONS, () => response(scheduler, angles, options)),
    nlft: (sequence, options = {}) => call(options, CONTROL_OPTIONS, () => nlft(scheduler, sequence, options)),
    inverseNlft: (pair, options = {}) => call(options, checked, () => inverseNlft(scheduler, pair, options)),
    complete: (b, options = {}) => call(options, checked, () => complete(scheduler, b, options)),
    fft: (data, options = {}) =>
      call(options, ["length", "inverse", ...CONTROL_OPTIONS], () => fft(scheduler, data, options)),
    async dispose() {
      disposed = true;
      await Promise.allSettled(running);
      await scheduler.dispose();
    },
  };
}
