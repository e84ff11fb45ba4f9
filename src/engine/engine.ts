// The operations that every algorithm is written against.
//
// Each is batched: it does the same thing to every row of its arguments, which all have the same `count` and the
// same field. Operations take effect in the order they were called, possibly later; only `read` waits for them.
// Outputs must not overlap inputs unless an operation says so. Rows never affect one another, even through NaN.
// Throughout, p*(z) is the conjugate of p(1 / conj z), which on the unit circle is the conjugate of p(z).

export type Field = "real" | "complex";

/** Numbers on the host. `im` is absent for real ones. */
export interface Values {
  readonly re: Float64Array;
  readonly im?: Float64Array | undefined;
}

/** Memory that belongs to one engine. `length` counts numbers of its field. */
export interface Storage {
  readonly field: Field;
  readonly length: number;
  /** It came from `Rough.allocate`. */
  readonly rough?: boolean | undefined;
}

/** `count` sequences of `length` numbers: entry k of row r is at `offset + r * stride + k`, at any alignment. */
export interface Rows {
  readonly storage: Storage;
  readonly offset: number;
  readonly stride: number;
  readonly length: number;
  readonly count: number;
}

/**
 * `count` polynomials, each sampled at `size` equally spaced points of the unit circle. Which points, in which
 * order and layout, is the engine's business. `size` is a power of two of at least MIN_TRANSFORM_SIZE, and
 * `storage` has at least `size * count` numbers, which no other operation may then read.
 */
export interface Spectra {
  readonly storage: Storage;
  readonly size: number;
  readonly count: number;
}

export const MIN_TRANSFORM_SIZE = 32;

/** Samples the polynomials whose ascending coefficients are `from`, with `from.length <= to.size`. */
export interface TransformJob {
  readonly to: Spectra;
  readonly from: Rows;
  /** `to` was the `keep` of the product that wrote `from`. The jobs of one call agree in this. */
  readonly kept?: boolean | undefined;
}

/** The polynomial `x y`, or with `sharp` the polynomial `z^(size/2) x* y`. */
export interface Term {
  readonly x: Spectra;
  readonly y: Spectra;
  readonly sharp?: boolean;
  readonly negate?: boolean;
}

/**
 * Writes coefficients `start` to `start + to.length - 1` of the sum of the terms, all below `size`. A coefficient
 * that shares its index modulo `size` with another non-zero one of the exact product is unspecified.
 */
export interface ProductJob {
  readonly to: Rows;
  readonly start: number;
  readonly terms: readonly [Term] | readonly [Term, Term];
  /**
   * Spectra of twice the size, to which `to` will be transformed next; `to` then holds the whole sum, from `start` 0. An
   * engine may leave samples there that spare it half of that transform.
   */
  readonly keep?: Spectra | undefined;
}

/** A sequence, followed by zeros, times real factors. `times` and `over` hold one number a row; its real part counts. */
export interface Operand {
  readonly rows: Rows;
  /** Default 1. */
  readonly scale?: number;
  readonly times?: Rows;
  /** A row whose divisor is zero becomes zero. */
  readonly over?: Rows;
  /** Take the conjugates of `rows`, last entry first. */
  readonly reversed?: boolean;
  /** Also multiply entry k by `(start + k) ** power`. For power -1, `start` is positive. */
  readonly ramp?: { readonly start: number; readonly power: 1 | -1 };
}

/**
 * `to = x y + plus`, entry by entry, on rows of one length. An input with one row is shared by all rows of `to`, and
 * an `x` with one entry a row multiplies that whole row. Any input may be `to` itself.
 */
export interface MultiplyJob {
  readonly to: Rows;
  readonly x: Rows;
  readonly y: Rows;
  /** Take conj(x) for x. */
  readonly conjugate?: boolean | undefined;
  readonly plus?: Rows | undefined;
}

export type PointwiseFunction = "exp" | "reciprocal" | "sqrt";

/** +1 for SU(2) layers; -1 for SU(1,1) layers, whose stripping is the Schur-Cohn recursion. */
export type Sign = 1 | -1;

/**
 * Strips `m = gamma.length` layers off the power series (a, b), of one length n >= m, in place. Each step is
 *
 *     gamma_k = b_0 / Re a_0,    a <- a + sign conj(gamma_k) b,    b <- (b - gamma_k a) / z
 *
 * with the old a and b on the right: a Givens rotation less its normalisation, which no later gamma depends on.
 * When n > m, what remains is in a[0, n - m) and b[m, n). The other entries of a and b are unspecified.
 */
export interface StripJob {
  readonly a: Rows;
  readonly b: Rows;
  readonly gamma: Rows;
  readonly sign: Sign;
}

/**
 * Multiplies out m layers from left to right; all rows here have length m, at most leafSize on a GPU. With the real
 * part of `diagonal` as d (1 where absent),
 *
 *     [[a*, b], [-sign b*, a]] = product over k of [[d_k, gamma_k z^k], [-sign conj(gamma_k) z^-k, d_k]]
 */
export interface StackJob {
  readonly a: Rows;
  readonly b: Rows;
  readonly gamma: Rows;
  readonly diagonal?: Rows | undefined;
  readonly sign: Sign;
}

/**
 * Fourier coefficients from shifted grids. `from` holds g_0, g_1, ... of the real-valued g(z) = g_0 + 2 Re sum g_k z^k,
 * and h is some function of it. For each s of `shifts`, with z_j = exp(2 pi i (j + s / period) / size) for j < size,
 *
 *     to_k += weight * (mean over j of h(z_j) z_j^-k)      (its real part, in the real field)
 *
 * `size` is a transform size, at least twice the length of every sequence here; s and `period` are integers with
 * 0 <= s < period <= 2^16.
 */
export interface GridJob {
  readonly to: Rows;
  readonly from: Rows;
  readonly size: number;
  readonly shifts: readonly number[];
  readonly period: number;
  readonly weight: number;
}

/** Weiss's step: h = log max(g, LOG_FLOOR). The one number a row of `lowest` falls to the least g(z_j) if that is less. */
export interface LogJob extends GridJob {
  readonly lowest: Rows;
}

/** h = r / max(g, LOG_FLOOR), where `numerator` holds r as `from` holds g. */
export interface QuotientJob extends GridJob {
  readonly numerator: Rows;
}

export const LOG_FLOOR = 2 ** -60;

export type SeriesFunction = "reciprocal" | "exp";

/**
 * A lower precision that costs much less, for work whose errors a residual in full precision will correct.
 *
 * Rough storage can stand in for any other, except in `strip` and `stack`, and mixes with it freely: reading and
 * writing convert. The arithmetic is rough where these are: the spectra of `transform`, `product` and `peak`, which
 * in one call are all of one kind; `to` in `addLogSeries`; and every sequence in `combine` and `dot`.
 */
export interface Rough {
  readonly epsilon: number;
  allocate(field: Field, length: number, dirty?: boolean): Storage;
  /**
   * Writes to the rough rows `to` the power series fn(f) / fn(f_0) - 1, to about five digits of its own size, for a
   * series f whose constant term is real. fn(f) must be of modest size inside the unit circle.
   */
  estimateSeries(to: Rows, from: Rows, fn: SeriesFunction): void;
  /** `to` is rough. */
  addQuotientSeries(job: QuotientJob): void;
}

/** Operations that save transforms where there are digits to spare. */
export interface Shortcuts {
  /** As `addLogSeries`, for g = 1 - f^2, where `from` holds the real-valued f. */
  addComplementSeries(job: LogJob): void;
  /** Multiplies entry k by exp(rate k), in place. */
  damp(rows: Rows, rate: number): void;
  /** As `product`, from `start` 0, for the samples exp(x) - 1. */
  exponential(to: Rows, x: Spectra): void;
}

export interface Engine {
  /** The relative rounding error of one arithmetic operation. */
  readonly epsilon: number;
  /** A power of two, at least MIN_TRANSFORM_SIZE: up to this length, `strip` and `stack` beat a recursion. */
  readonly leafSize: number;
  /** `pace` passes checkpoints in the middle of a long operation. */
  readonly pausesWithin?: boolean;
  /** Absent where there is nothing to gain from it. */
  readonly rough?: Rough;
  readonly shortcuts?: Shortcuts;

  /** Memory for `length >= 1` numbers, zero unless `dirty`. Throws a BackendError when there is none left. */
  allocate(field: Field, length: number, dirty?: boolean): Storage;
  /** Operations already called on the storage still complete. Never throws, even on a failed engine. */
  release(storage: Storage): void;

  /** `values` holds the rows back to back, and may be changed once this returns. A missing `im` is zero. */
  write(to: Rows, values: Values): void;
  /** Copies each argument's rows to the host, back to back, in one round trip. */
  read(...from: Rows[]): Promise<Values[]>;
  /** Lets the work called so far begin, so that the host can do something else meanwhile. */
  flush(): void;
  /**
   * Waits until the work still queued is short, so that progress is real and an abort takes effect soon. An engine that
   * works on the calling thread passes checkpoints of `control` meanwhile, and drops the work if one throws. One with
   * nothing queued need give no promise. After a transform, a product or a stack, await this before anything else.
   */
  pace(control?: { checkpoint(): Promise<void> }): Promise<void> | undefined;

  /** The jobs of one call are independent and have one size, so they may run side by side. */
  transform(...jobs: TransformJob[]): void;
  /** As `transform`. The spectra are left as they were. */
  product(...jobs: ProductJob[]): void;
  /**
   * The discrete Fourier transform of complex rows, in place and in natural order; the length is any power of two.
   * Forward is sum x_j exp(-2 pi i j k / n); the inverse divides by n.
   */
  fft(data: Rows, inverse: boolean): void;
  addLogSeries(job: LogJob): void;

  strip(job: StripJob): void;
  stack(job: StackJob): void;

  /** Sets every entry to a real number. */
  fill(to: Rows, value: number): void;
  /** `to = x + y`, cut to `to.length`. An operand that is not reversed may be `to` itself. */
  combine(to: Rows, x: Operand, y?: Operand): void;
  multiply(job: MultiplyJob): void;
  /** A function of the real part of each entry. `to` may be `from`. */
  map(to: Rows, from: Rows, fn: PointwiseFunction): void;
  /** One number a row: Re sum conj(x_k) y_k, summed so that rounding hardly grows with the length. */
  dot(to: Rows, x: Rows, y: Rows): void;
  /** One number a row: the largest modulus among the samples, or a number that is not finite if one of them is not. */
  peak(to: Rows, from: Spectra): void;
}
