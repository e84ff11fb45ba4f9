// An approximation problem of definite parity, stated on [0, 1].
import type { Trend } from "../../engine/host-sums.js";
import type { Interval } from "../family.js";
import type { RealFunction } from "../options.js";

/** A function on [0, 1], with all that measuring an error against it takes. */
export interface Measured {
  /** Its value, or its real part. */
  f: RealFunction;
  im?: RealFunction;
  /** Where f is to be matched: disjoint, ascending, within [0, 1]. The rest of [0, 1] is called the gaps. */
  intervals: readonly Interval[];
  weight?: RealFunction;
  /** Whether f is known to have no kink within the intervals. */
  smooth?: boolean;
  /** Where f or the weight may be singular, or have a feature too narrow for a scan to find. */
  landmarks?: readonly number[];
  /** The samples of [0, 1] that f needs, where it turns too fast for the usual number. */
  samples?: number;
  /** For each interval, f there in a form that the kernels can evaluate, where it has one. */
  trends?: readonly Trend[];
  /** It is x times the polynomial that is compared with f. */
  timesX?: boolean;
}

/** How messages speak of a problem, whose variable and degree need not be the user's. */
export interface Voice {
  /** Names a point, as in "|x| = 0.3". */
  place(x: number): string;
  /** A sentence on how to do without these points. */
  avoid(points: readonly number[], top: number): string;
  /** The user's degree for each degree of the problem. */
  degreeShare: number;
  /** The highest degree that the user may have. */
  maxDegree: number;
}

export interface Problem extends Measured, Voice {
  /** 0 for even, 1 for odd. A series of m terms has degree 2 (m - 1) + parity. */
  parity: number;
  /** For each interval, a formula for f there that stays smooth across the gaps beside it. */
  pieces?: readonly RealFunction[];
  /** The largest |f| on the intervals. */
  top: number;
  /** The bound on the polynomial, everywhere. */
  ceiling: number;
}

export interface Fit {
  coefficients: Float64Array;
  /** The imaginary parts, for a complex function. */
  im?: Float64Array;
  error: number;
}

export const modulusOf = ({ f, im }: Measured): RealFunction => (im ? (x) => Math.hypot(f(x), im(x)) : f);

export const degreeOf = (terms: number, parity: number): number => 2 * (terms - 1) + parity;
export const termsOf = (degree: number): number => Math.floor(degree / 2) + 1;

/** An interval or a gap, in the angle u = asin x. */
export interface Segment {
  low: number;
  high: number;
  gap: boolean;
}

/** The intervals and gaps that make up [0, pi / 2], in order. */
export function segmentsOf(intervals: readonly Interval[]): Segment[] {
  const segments: Segment[] = [];
  let reached = 0;
  for (const interval of intervals) {
    const [low, high] = interval.map(Math.asin);
    if (low > reached) segments.push({ low: reached, high: low, gap: true });
    segments.push({ low, high, gap: false });
    reached = high;
  }
  if (reached < Math.PI / 2) segments.push({ low: reached, high: Math.PI / 2, gap: true });
  return segments;
}

/** sin u, kept within the intervals where rounding would carry it just past an end. */
export function clampedSine(u: number, intervals: readonly Interval[]): number {
  const x = Math.sin(u);
  for (const interval of intervals) {
    if (x <= interval[1] * (1 + 4 * Number.EPSILON)) return Math.max(interval[0], Math.min(interval[1], x));
  }
  return x;
}

/** `clampedSine`, but exact at the landmarks: at a cusp, the next float has quite another value. */
export function exactSine({ intervals, landmarks }: Measured): RealFunction {
  if (!landmarks) return (u) => clampedSine(u, intervals);
  const known = new Map(landmarks.map((x) => [Math.asin(x), x]));
  return (u) => known.get(u) ?? clampedSine(u, intervals);
}
