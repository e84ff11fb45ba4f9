// Fits a function that has no closed-form approximation: a near-linear series first, then minimax where it is affordable.
import type { Control } from "../../control.js";
import { InputError } from "../../errors.js";
import { multiply } from "../../poly/long-lists.js";
import { type Common, type Draft, degreeOfParity, type Goal, mirrored, type Plan } from "../family.js";
import { boundOf, scaleTooLarge } from "../scaling.js";
import { extend, MAX_SHARPNESS } from "./extension.js";
import { largestOn, measureError } from "./measure.js";
import { degreeOf, type Fit, type Problem, segmentsOf, termsOf } from "./problem.js";
import { contactOf, leastDegree } from "./reach.js";
import { Remez } from "./remez.js";
import { fewestTerms } from "./search.js";
import { FEWEST_SAMPLES, seriesOfDegree, seriesWithin } from "./series.js";

const MOST_MINIMAX_DEGREE = 10_000;
const MOST_MINIMAX_TERMS = termsOf(MOST_MINIMAX_DEGREE);

/** Solving costs more as the polynomial nears 1, so it keeps under this where the scaled function does. */
const COMFORTABLE_PEAK = 0.999;

export interface Shape extends Omit<Problem, "top" | "ceiling"> {
  driver: string;
  /** The largest |f| on the intervals, where it is known. */
  top?: number;
  /** How high the polynomial may rise in the gaps, as a multiple of `top`. */
  headroom?: number;
  /** The degree that f needs by itself, gaps apart, where it is known. */
  degreeFor?: (epsilon: number) => number;
}

/** The bound on the unscaled polynomial. */
function ceilingOf(top: number, headroom: number, { epsilon = 0, scale, peak }: Common): number {
  const natural = headroom * top + epsilon;
  if (scale === undefined) return natural;
  const height = scale * top;
  if (height > (peak ?? 1) * (1 + 4 * Number.EPSILON)) {
    throw scaleTooLarge(scale, peak ?? 1, top, Number.isFinite(natural) ? natural : top * 1.001);
  }
  const limit = peak ?? Math.min(1, Math.max(COMFORTABLE_PEAK, (1 + height) / 2, height + 2 * scale * epsilon));
  return Math.min(natural, (limit / scale) * (1 - Number.EPSILON));
}

function noFit(epsilon: number): InputError {
  return new InputError(
    `No bounded polynomial was found within epsilon ${epsilon}. Try a larger epsilon or a smaller scale, or give a degree.`,
    "epsilon",
  );
}

/** Shrinks a polynomial that passes the ceiling, and measures its error. */
async function settle(
  coefficients: Float64Array,
  problem: Problem,
  control: Control,
  known?: number,
): Promise<Draft<Float64Array>> {
  const bound = await boundOf(coefficients, control);
  if (bound > problem.ceiling) await multiply(coefficients, problem.ceiling / bound, control);
  else if (known !== undefined) return { coefficients, error: known, bound, tight: true };
  const error = await measureError(coefficients, problem, control, FEWEST_SAMPLES);
  return { coefficients, error, bound: Math.min(bound, problem.ceiling), tight: bound <= problem.ceiling };
}

export function fitPlan(shape: Shape, settings: Common): Plan {
  const { f, weight, intervals, parity, driver, pieces, degreeFor } = shape;
  // The floor lets the zero function through the same steps as any other.
  const top = Math.max(1e-300, shape.top ?? largestOn(f, intervals));
  const weightedTop = weight ? largestOn((x) => f(x) * weight(x), intervals) : top;
  const problem: Problem = { ...shape, top, ceiling: ceilingOf(top, shape.headroom ?? Infinity, settings) };
  const hasGaps = segmentsOf(intervals).length > 1;
  const heaviest = weight ? largestOn(weight, intervals) : 1;
  const sharpnessFor = (epsilon: number): number =>
    Math.max(2, Math.min(MAX_SHARPNESS, Math.log((heaviest * top) / epsilon) + (pieces ? 0.25 : 1.5)));
  const seriesDegree = (epsilon: number, margin: number): number =>
    (2 * sharpnessFor(epsilon)) / margin + (degreeFor?.(epsilon) ?? 0);
  const contact = settings.scale === undefined ? undefined : contactOf(problem);
  /** A function that is singular or meets the ceiling at the end of an interval has no extension. Minimax may still fit it. */
  const isStuck = (margin: number): boolean => (shape.top === undefined || contact !== undefined) && margin < 1e-7;
  /** What minimax is expected to need, as a share of the series' terms. */
  const minimaxShare = pieces ? 0.92 : hasGaps ? 0.6 : 0.99;

  async function series(epsilon: number, control: Control): Promise<Draft<Float64Array> | undefined> {
    // Ripple that passes the ceiling counts twice.
    const aim = (epsilon + Math.min(epsilon, (problem.ceiling - top) * heaviest)) / 2;
    const { g, margin } = extend(problem, sharpnessFor(aim));
    if (isStuck(margin)) return undefined;
    const fit = await seriesWithin(g, problem, aim, seriesDegree(aim, margin), control);
    return settle(fit.coefficients, problem, control, fit.error);
  }

  /** About how many terms minimax needs to do what a series does. It gains most at a kink, where a series falls slowly. */
  async function minimaxTerms(cut: Float64Array, epsilon: number, control: Control): Promise<number> {
    const terms = termsOf(cut.length - 1);
    if (degreeFor && !hasGaps) return Math.min(minimaxShare * terms, termsOf(degreeFor(epsilon)));
    if (pieces || terms < 64 || terms > 4 * MOST_MINIMAX_TERMS) return minimaxShare * terms;
    const quarter = cut.subarray(0, degreeOf(terms >> 2, parity) + 1);
    return (await measureError(quarter, problem, control)) < 8 * epsilon ? terms / 4 : minimaxShare * terms;
  }

  async function within(epsilon: number, control: Control): Promise<Draft> {
    const cut = await series(epsilon, control);
    const fallback = cut && cut.error <= epsilon ? cut : undefined;
    const most = Math.min(MOST_MINIMAX_TERMS, fallback ? termsOf(fallback.coefficients.length - 1) - 1 : Infinity);
    const first = cut ? await minimaxTerms(cut.coefficients, epsilon, control) : 16;
    if (first <= MOST_MINIMAX_TERMS && most > 0) {
      const remez = new Remez(problem, control);
      // The margin leaves room for the last shrinking, and for what a finer measurement may find.
      const aim = epsilon * (1 - 1e-5) - 1e-14 * weightedTop * (problem.ceiling < top + epsilon ? 1 : 0.1);
      const search = { epsilon: aim, top: weightedTop, first, most, precision: pieces ? 0 : 2e-3 };
      const fit =
        aim > 0 && (await fewestTerms((terms): Promise<Fit | undefined> => remez.fit(terms, aim, true), search));
      const draft = fit && (await settle(fit.coefficients, problem, control));
      if (draft && draft.error <= epsilon) return draft;
    }
    if (fallback) return fallback;
    throw noFit(epsilon);
  }

  /** The degree to expect where only minimax can serve. */
  function stuckDegree(epsilon: number): number {
    const turning = (contact?.errorTimesDegree ?? 0) / epsilon;
    if (contact && turning > MOST_MINIMAX_DEGREE) {
      throw new InputError(
        `At scale ${settings.scale} the function meets its bound with a slope, at |x| = ${Number(contact.x.toPrecision(6))}, ` +
          `and no fit up to degree ${MOST_MINIMAX_DEGREE} turns there within epsilon ${epsilon}. ` +
          "Lower the scale by a few per cent, or raise epsilon.",
        "scale",
      );
    }
    const least = leastDegree(problem, epsilon);
    if (least > MOST_MINIMAX_DEGREE) throw noFit(epsilon);
    return Math.max(turning, least);
  }

  async function ofDegree(degree: number, control: Control): Promise<Draft> {
    const { margin } = extend(problem, MAX_SHARPNESS / 2);
    const { g } = extend(problem, Math.min(MAX_SHARPNESS, (degree * Math.min(margin, Math.PI)) / 2));
    const first = await settle(await seriesOfDegree(g, parity, degree, control), problem, control);
    if (termsOf(degree) > MOST_MINIMAX_TERMS || first.error < 1e-13 * weightedTop) return first;
    const expected = weightedTop * (first.error / weightedTop) ** (1 / Math.max(0.7, minimaxShare));
    const fit = await new Remez(problem, control).fit(termsOf(degree), Math.max(expected, 1e-13 * weightedTop), false);
    const draft = fit && fit.error < first.error && (await settle(fit.coefficients, problem, control));
    return draft && draft.error < first.error ? draft : first;
  }

  return {
    truth: mirrored(f, parity, intervals),
    top,
    weightedTop,
    driver,
    estimateDegree: ({ epsilon = 1 }) => {
      const { margin } = extend(problem, sharpnessFor(epsilon));
      if (isStuck(margin)) return stuckDegree(epsilon);
      const degree = seriesDegree(epsilon, margin);
      return termsOf(minimaxShare * degree) <= MOST_MINIMAX_TERMS ? minimaxShare * degree : degree;
    },
    draft: ({ epsilon, degree }: Goal, control) =>
      degree === undefined ? within(epsilon, control) : ofDegree(degreeOfParity(degree, parity), control),
  };
}
