// The public interface. Whatever is exported here is supported for good.
export { BackendError, InputError, PhasewrightError, ToleranceError } from "./errors.js";
export {
  complete,
  convert,
  createSolver,
  fft,
  inverseNlft,
  nlft,
  phasesAt,
  response,
  type Solver,
  solve,
  solveMany,
  verify,
} from "./library/index.js";
export type { Polynomial } from "./library/polynomial.js";
export { targets } from "./targets/index.js";
export type {
  Angles,
  Backend,
  BackendOptions,
  ChebyshevTarget,
  ComplexArray,
  ComplexInput,
  Convention,
  GqspAngles,
  LaurentTarget,
  Method,
  NlftPair,
  Outcome,
  Phases,
  Progress,
  QualtranAngles,
  Result,
  Series,
  SeriesInput,
  SolveOptions,
  Target,
  Verification,
  VerifyOptions,
} from "./types.js";
