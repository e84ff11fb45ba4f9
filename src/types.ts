// The data that crosses the public interface.
import type { PhasewrightError } from "./errors.js";

/** The format tag of saved results and targets. */
export const FORMAT = "phasewright/1";

export const METHODS = [
  "auto",
  "nlfft",
  "nlfft-split",
  "layer-stripping",
  "half-cholesky",
  "riemann-hilbert",
  "ffpi",
  "fpi",
  "newton",
  "lbfgs",
] as const;
export type Method = (typeof METHODS)[number];

export const BACKENDS = ["auto", "gpu", "hybrid", "cpu", "reference"] as const;
export type Backend = (typeof BACKENDS)[number];

export type QspConvention =
  | "wx-im"
  | "pyqsp"
  | "pyqsp-wx"
  | "pyqsp-wz"
  | "wx-re"
  | "qsppack"
  | "pennylane-qsp"
  | "reduced"
  | "reflection"
  | "pennylane-qsvt"
  | "nlft-qsp"
  | "qrisp-qsvt"
  | "classiq"
  | "pyliqtr"
  | "qucf"
  | "cudaq"
  | "gslw";
export type GqspConvention = "gqsp" | "qualtran" | "pennylane-gqsp" | "qrisp" | "nlft-qsp-gqsp";
export type Convention = QspConvention | GqspConvention;

/** Complex numbers as two arrays of one length. */
export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

/** Complex numbers as they may be passed in: numbers or `[re, im]` pairs in a list, or two arrays. */
export type ComplexInput =
  ArrayLike<number | readonly [number, number]> | { readonly re: ArrayLike<number>; readonly im: ArrayLike<number> };

export type Parity = "even" | "odd";

/** What a target was built from. Both are absent where that cannot be written down, as for a callback. */
export interface Origin {
  /** Its name in the command, such as `eigenstate-filter`. */
  family?: string;
  /** Under their library names. With `family`, they build the same target again. */
  parameters?: Record<string, number | string | boolean>;
}

interface TargetFields extends Origin {
  format: typeof FORMAT;
  /** The polynomial approximates `scale` times the function asked for. */
  scale: number;
  /** The measured distance between the polynomial divided by `scale` and that function. */
  approximationError: number;
  /** Says where the fit is useless or needlessly long, or where `approximationError` cannot be vouched for. */
  warnings?: string[];
}

/** A real polynomial built for a function: all Chebyshev coefficients, ascending. */
export interface ChebyshevTarget extends TargetFields {
  basis: "chebyshev";
  coefficients: Float64Array;
  /** Its `wx-im` phases, where a formula gives them. `solve` verifies them like any others. */
  closedForm?: Float64Array;
}

/** A Laurent polynomial built for a function, for GQSP: coefficient k belongs to z^(lowestPower + k). */
export interface LaurentTarget extends TargetFields {
  basis: "laurent";
  coefficients: ComplexArray;
  lowestPower: number;
}

export type Target = ChebyshevTarget | LaurentTarget;

/** A real polynomial, ascending. With `parity`, the list holds only the coefficients of that parity. */
export type RealPolynomialOf<List> =
  { chebyshev: List; parity?: Parity } | { monomial: List; parity?: Parity } | ChebyshevTarget;

/** Imaginary parts must be noise, well within the tolerance. */
export type RealPolynomial = RealPolynomialOf<ComplexInput>;

/** A complex polynomial on the unit circle: coefficient k belongs to z^(lowestPower + k). */
export type ComplexPolynomial = { gqsp: ComplexInput; lowestPower?: number } | LaurentTarget;

/** Whatever the calls take. */
export type Polynomial = RealPolynomial | ComplexPolynomial;

/** Angles in the `gqsp` convention. */
export interface GqspAngles {
  psi: Float64Array;
  phi: Float64Array;
}

/** Angles in the `qualtran`, `pennylane-gqsp` and `qrisp` conventions. */
export interface QualtranAngles {
  theta: Float64Array;
  phi: Float64Array;
  lambda: number;
}

export type Phases = Float64Array | GqspAngles | QualtranAngles;

/** The shape of the angles in a convention. */
export type PhasesIn<C extends Convention> = C extends QspConvention
  ? Float64Array
  : C extends "gqsp"
    ? GqspAngles
    : QualtranAngles;

/** The shape of the angles for a polynomial, in the convention named or else in its default one. */
export type PhasesFor<P extends Polynomial, C extends Convention | undefined> = P extends RealPolynomial
  ? Float64Array
  : C extends GqspConvention
    ? PhasesIn<C>
    : GqspAngles;

/** What a solve asked of the GPU. */
export interface GpuStats {
  adapter: string;
  dispatches: number;
  submits: number;
  readbacks: number;
  bytesUp: number;
  bytesDown: number;
}

export interface Stats {
  seconds: number;
  /** Steps of an iterative method; 0 for a direct one. */
  iterations: number;
  /** The residual before the first step and after each one, for an iterative method. */
  residuals?: number[];
  /** How the complementary polynomial was found, for a direct method. */
  completion?: "weiss" | "wilson";
  gpu?: GpuStats;
}

export interface Result<P extends Phases = Phases> extends Origin {
  format: typeof FORMAT;
  convention: Convention;
  degree: number;
  phases: P;
  /** For a Laurent target: the angles produce z^(-lowestPower) times it. */
  lowestPower?: number;
  /** The angles produce `scale` times the function asked for. */
  scale: number;
  /** A bound, measured from `phases`, on their distance from the polynomial over the whole domain. */
  error: number;
  tolerance: number;
  /** Every angle is a multiple of 2 pi / 2^bits, and `error` is that of the rounded angles. */
  bits?: number;
  /** Carried over from a built target. */
  approximationError?: number;
  /** `closed-form` phases came with their target; `given` ones were passed to `convert` without a result. */
  method: Exclude<Method, "auto"> | "closed-form" | "given";
  backend: Exclude<Backend, "auto">;
  /** Why `auto` ran on this backend. */
  reason?: string;
  warnings?: string[];
  stats: Stats;
}

export interface Progress {
  /** What is being done, in a word or two. */
  stage: string;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
}

/** Options of every long call. */
export interface ControlOptions {
  onProgress?: (progress: Progress) => void;
  /** Stops the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A browser's `GPUAdapter`, described without depending on the WebGPU type package. */
export interface AdapterLike {
  requestDevice(): Promise<unknown>;
}

/** Where work runs. */
export interface BackendOptions {
  /** Default `auto`. */
  backend?: Backend;
  /** On `hybrid`, subtrees shorter than this run on the host. Default 16384. */
  hostBelow?: number;
  /** Host threads, the calling one included. Default: one for each core. */
  threads?: number;
  /** The GPU to use: part of its name as `devices` lists it, or an adapter that you requested. */
  adapter?: string | AdapterLike;
}

export interface SolveOptions<C extends Convention | undefined = Convention | undefined>
  extends BackendOptions,
    ControlOptions {
  /** Default `auto`. */
  method?: Method;
  /** Default `wx-im` for a real polynomial and `gqsp` for a complex one. */
  convention?: C;
  /** Default 1e-12, or degree x 1e-18 where that is larger. */
  tolerance?: number;
  /** Multiplies the polynomial before it is solved, and the result's `scale` with it. */
  scale?: number;
  /** The cap on the steps of an iterative method. */
  maxIterations?: number;
  /**
   * Rounds every angle to a multiple of 2 pi / 2^bits. The error then binds only if `tolerance` is given. `auto` takes
   * the fewest bits that meet it.
   */
  bits?: number | "auto";
}

/** Angles from any source: a result, or a list with the name of its convention. */
export interface Angles extends Origin {
  phases:
    | ArrayLike<number>
    | { psi: ArrayLike<number>; phi: ArrayLike<number> }
    | { theta: ArrayLike<number>; phi: ArrayLike<number>; lambda: number };
  /** Default `wx-im` for a list; for named arrays, the convention that has those names. */
  convention?: Convention;
  /** Needed with `reduced`, whose length does not tell the parity. */
  degree?: number;
  /** The angles are meant to produce `scale` times the function. Default 1. */
  scale?: number;
  /** For a Laurent target: the angles produce z^(-lowestPower) times it. */
  lowestPower?: number;
  /** The tolerance they were solved to. */
  tolerance?: number;
}

/** The outcome of checking angles against a polynomial. */
export interface Verification {
  ok: boolean;
  error: number;
  tolerance: number;
  convention: Convention;
  degree: number;
  /** What the polynomial was multiplied by for the comparison, to allow for the angles' `scale`. */
  factor: number;
  /** For a built target: the distance of the response, divided by its scale, from the function on its domain. */
  approximationError?: number;
  /** Whether that is within the epsilon that the target was built to, where it has one. */
  meetsEpsilon?: boolean;
  /**
   * When the check fails: the reading of these angles that does far better. With `factor`, they give that multiple of
   * the polynomial, times exp(i `phase`) if that is present. With `approximationError`, it is the target's function that
   * they fit, and not its polynomial.
   */
  fits?: { convention: Convention; error: number; factor?: number; phase?: number; approximationError?: number };
  warnings?: string[];
}

export interface VerifyOptions extends BackendOptions, ControlOptions {
  /** Overrides the convention that the angles name. */
  convention?: Convention;
  /** Compare with this multiple of the polynomial and no other, whatever `scale` the angles have. */
  scale?: number;
  /** Default: the angles' own, or else that of `solve`. */
  tolerance?: number;
}

/** What `solveMany` gives for each polynomial. */
export type Outcome<P extends Phases = Phases> =
  { ok: true; result: Result<P> } | { ok: false; error: PhasewrightError };

/** A complex sequence, or Laurent polynomial: entry k has the index, or power, `lowestPower + k`. */
export interface Series {
  coefficients: ComplexArray;
  lowestPower: number;
}

/** A series as it may be passed in. A bare list starts at 0. */
export type SeriesInput = ComplexInput | { coefficients: ComplexInput; lowestPower?: number };

/** The top row of the matrix [[a, b], [-b*, a*]]. The powers of `a` end at 0. */
export interface NlftPair {
  a: Series;
  b: Series;
}
