// Extends a function smoothly across its gaps, so that its Chebyshev series converges fast.
//
// Each interval's function fades out over a margin by the integral of Kaiser's window. With sharpness beta and a
// margin of width w in the angle, the series falls to about exp(-beta) at degree 2 beta / w. For the sign function
// that is a tenth above the least possible degree; a step made of erf needs about twice that degree.
import type { RealFunction } from "../options.js";
import { type Problem, segmentsOf } from "./problem.js";
import { roughness } from "./roughness.js";

/** Beyond this the window is below rounding. */
export const MAX_SHARPNESS = 36;

/** The integral of I_0(beta sqrt(1 - t^2)) from 0 to s, term by term of its series in 1 - t^2. */
function windowIntegral(beta: number, s: number): number {
  let [sum, coefficient, moment, power] = [s, 1, s, 1];
  for (let k = 1; k < beta + 16; k++) {
    coefficient *= (beta / (2 * k)) ** 2;
    power *= (1 - s) * (1 + s);
    moment = (s * power + 2 * k * moment) / (2 * k + 1);
    sum += coefficient * moment;
  }
  return sum;
}

/** What is left of a function at a fraction of the way out through its margin. */
function kaiserFade(sharpness: number): RealFunction {
  const whole = 2 * windowIntegral(sharpness, 1);
  return (fraction) => 0.5 + windowIntegral(sharpness, 1 - 2 * fraction) / whole;
}

const MARGIN_SAMPLES = 256;
const NARROWEST_MARGIN = 1e-9;

/** The widest margin, up to the signed `room`, over which the fading function is smooth and under the ceiling. */
function safeMargin({ f, im, top, ceiling }: Problem, edge: number, room: number, fade: RealFunction): number {
  const shares = Float64Array.from({ length: MARGIN_SAMPLES }, (_, i) => fade(i / MARGIN_SAMPLES));
  // The modulus of a complex function may be level, and then passes the top by rounding.
  const highest = Math.max(top * (im ? 1 + 1e-15 : 1), 0.02 * top + 0.98 * ceiling);
  const fits = (width: number): boolean => {
    const faded = (part: RealFunction): Float64Array =>
      shares.map((share, i) => share * part(Math.sin(edge + (width * (i + 0.5)) / MARGIN_SAMPLES)));
    const [real, imaginary] = [faded(f), im && faded(im)];
    const sizeAt = (i: number): number => (imaginary ? Math.hypot(real[i], imaginary[i]) : Math.abs(real[i]));
    if (!real.every((_, i) => sizeAt(i) <= highest)) return false;
    const isSmooth = (values: Float64Array): boolean =>
      roughness(values).every((value) => Math.abs(value) <= 1e-8 * top);
    return isSmooth(real) && (!imaginary || isSmooth(imaginary));
  };
  let width = room;
  while (Math.abs(width) > NARROWEST_MARGIN && !fits(width)) width *= 0.9;
  return Math.abs(width);
}

export interface Extension {
  /** The extended function of the angle u in [0, pi / 2). */
  g: RealFunction;
  /** Its imaginary part. */
  im?: RealFunction;
  /** The ends of intervals, as x, whose margin is narrower than a width. */
  endsWithin(width: number): number[];
  /** The narrowest margin: infinite where there is no gap. */
  margin: number;
}

/**
 * Known pieces fade into each other across the whole gap, which at 0 and pi / 2 takes in its mirror image.
 * An arbitrary function fades to zero within its own half of the gap.
 */
export function extend(problem: Problem, sharpness: number): Extension {
  const { f, im, pieces, intervals } = problem;
  const fade = kaiserFade(sharpness);
  const segments = segmentsOf(intervals);
  const marginOf = (index: number, side: number, edge: number): number => {
    const gap = segments[index + side];
    if (!gap) return 0;
    const whole = (gap.high - gap.low) * (segments[index + 2 * side] ? 1 : 2);
    return pieces ? whole : safeMargin(problem, edge, (side * whole) / 2, fade);
  };
  const spans = segments.flatMap(({ low, high, gap }, index) =>
    gap ? [] : [{ low, high, below: marginOf(index, -1, low), above: marginOf(index, 1, high) }],
  );
  const margins = spans.flatMap(({ below, above }) => [below, above]);
  return {
    g: blend(f, spans, fade, problem),
    im: im && blend(im, spans, fade, problem),
    endsWithin: (width) => intervals.flat().filter((_, k) => margins[k] > 0 && margins[k] < width),
    margin: Math.min(...margins.filter((width) => width > 0)),
  };
}

/** An interval in the angle, with the margins on its two sides. */
interface Span {
  low: number;
  high: number;
  below: number;
  above: number;
}

/** The sum of the faded intervals and of their mirror images. */
function blend(f: RealFunction, spans: Span[], fade: RealFunction, { pieces, trends, parity }: Problem): RealFunction {
  const patches = spans.map((span, index) => ({ ...span, piece: pieces?.[index] ?? f }));
  const oneSide = (u: number): number => {
    let sum = 0;
    for (const { piece, low, high, below, above } of patches) {
      if (u <= low - below || u >= high + above) continue;
      const value = piece(Math.sin(u));
      const share = u < low ? fade((low - u) / below) : u > high ? fade((u - high) / above) : 1;
      if (Number.isFinite(value)) sum += share * value;
    }
    return sum;
  };
  // Most nodes of a long series lie where one interval stands alone, and need none of the above.
  const lone = patches.map(({ low, high, piece }, index) => {
    const [before, after] = [patches[index - 1], patches[index + 1]];
    const [lowest, highest] = [patches[0], patches[patches.length - 1]];
    const trend = trends?.[index];
    return {
      from: Math.max(low, lowest.below - lowest.low, before ? before.high + before.above : 1e-100),
      to: Math.min(high, Math.PI - (highest.high + highest.above), after ? after.low - after.below : high),
      piece,
      level: trend && !trend.slope && !trend.pole ? (trend.constant ?? 0) : undefined,
    };
  });
  return (u) => {
    for (let index = 0; index < lone.length; index++) {
      const { from, to, piece, level } = lone[index];
      if (!(u > from && u < to)) continue;
      const value = level ?? piece(Math.sin(u));
      return Number.isFinite(value) ? value : 0;
    }
    // Just beside 0, but not so near that a square underflows.
    const right = Math.max(u, 1e-100);
    return parity && u === 0 ? 0 : oneSide(right) + (parity ? -1 : 1) * oneSide(-right) + oneSide(Math.PI - u);
  };
}
