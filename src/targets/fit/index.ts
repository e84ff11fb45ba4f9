// Fits a function that has no closed-form approximation: a near-linear series first, then minimax where it is affordable.
import { InputError } from "../../errors.js";
import { MAX_QSP_DEGREE } from "../../limits.js";
import { point, roundDown } from "../../parameters/wording.js";
import { multiply } from "../../poly/long-lists.js";
import {
  aboveLimit,
  type Common,
  type Draft,
  degreeOfParity,
  type Goal,
  mirrored,
  type Plan,
  unreachable,
} from "../family.js";
import type { Meter } from "../meter.js";
import { boundOf, scaleTooLarge } from "../scaling.js";
import { extend, MAX_SHARPNESS } from "./extension.js";
import { JUMP_ORDER, judgeKinks, kinksOf } from "./kinks.js";
import { largestOn, measureError } from "./measure.js";
import { degreeOf, type Fit, modulusOf, type Problem, segmentsOf, termsOf, type Voice } from "./problem.js";
import { contactOf, leastDegree } from "./reach.js";
import { Remez } from "./remez.js";
import { fewestTerms } from "./search.js";
import { errorOf, FEWEST_SAMPLES, laurentOf, type Series, seriesOfDegree, seriesWithin } from "./series.js";

const MOST_MINIMAX_DEGREE = 10_000;
const MOST_MINIMAX_TERMS = termsOf(MOST_MINIMAX_DEGREE);

/** Solving costs more as the polynomial nears 1, so it keeps under this where the scaled function does. */
const COMFORTABLE_PEAK = 0.999;

/** This much of its scale leaves a function room to turn under its bound. */
const TURNING_SHARE = 0.95;

/** A margin narrower than this is none. */
const STUCK_MARGIN = 1e-7;

/** At a cusp of a lower order than this, minimax is tried before any series. */
const SHARP_ORDER = 0.4;

const GIVE_DEGREE = "Give a degree in place of epsilon.";

export interface Shape extends Omit<Problem, "top" | "ceiling" | keyof Voice>, Partial<Voice> {
  driver: string;
  /** The draft is to be a Laurent polynomial in exp(i t), and the function is an even one of y = cos(t / 2). */
  laurent?: boolean;
  /** The largest |f| on the intervals, where it is known. */
  top?: number;
  /** How high the polynomial may rise in the gaps, as a multiple of `top`. */
  headroom?: number;
  /** The degree that f needs by itself, gaps apart, where it is known. */
  degreeFor?: (epsilon: number) => number;
}

/** The bound on the unscaled polynomial. `ripple` is how far its error may take it above the function. */
function ceilingOf(top: number, headroom: number, { epsilon = 0, scale, peak }: Common, ripple = epsilon): number {
  const natural = headroom * top + ripple;
  if (scale === undefined) return natural;
  const height = scale * top;
  const limit = peak ?? Math.min(1, Math.max(COMFORTABLE_PEAK, (1 + height) / 2, height + 2 * scale * epsilon));
  return Math.min(natural, (limit / scale) * (1 - Number.EPSILON));
}

/** Refuses a scale that takes the function past its bound. One that peaks at a gap's edge needs room to turn. */
function checkScale(problem: Problem, headroom: number, { scale = 0, peak = 1 }: Common): void {
  const { top } = problem;
  if (scale * top <= peak * (1 + 4 * Number.EPSILON)) return;
  const turning = Number.isFinite(headroom) ? Math.max(headroom, 1 / TURNING_SHARE) : 1 / TURNING_SHARE;
  throw scaleTooLarge(scale, peak, top, contactOf({ ...problem, ceiling: top }) ? turning * top : top);
}

type Settled = Fit & Pick<Draft, "bound" | "tight">;

/** Shrinks a polynomial that passes the ceiling, and measures its error. */
async function settle(series: Series, problem: Problem, meter: Meter, known?: number): Promise<Settled> {
  const { coefficients, im } = series;
  const bound = await boundOf(im ? laurentOf(series) : coefficients, meter);
  meter.advance(0.3);
  if (bound > problem.ceiling) {
    for (const part of im ? [coefficients, im] : [coefficients]) await multiply(part, problem.ceiling / bound, meter);
  } else if (known !== undefined) return { coefficients, im, error: known, bound, tight: true };
  const error = await errorOf(series, problem, meter, FEWEST_SAMPLES);
  return { coefficients, im, error, bound: Math.min(bound, problem.ceiling), tight: bound <= problem.ceiling };
}

export function fitPlan(shape: Shape, settings: Common): Plan {
  const { f, weight, intervals, landmarks, parity, driver, pieces, degreeFor, headroom = Infinity } = shape;
  const modulus = modulusOf(shape);
  // The floor lets the zero function through the same steps as any other.
  const top = Math.max(1e-300, shape.top ?? largestOn(modulus, intervals, landmarks));
  const weightedTop = weight ? largestOn((x) => modulus(x) * weight(x), intervals, landmarks) : top;
  const problem: Problem = {
    place: (x) => `|x| = ${point(x)}`,
    degreeShare: 1,
    maxDegree: MAX_QSP_DEGREE,
    ...shape,
    avoid: shape.avoid ?? (() => GIVE_DEGREE),
    top,
    ceiling: ceilingOf(top, headroom, settings),
  };
  checkScale(problem, headroom, settings);
  /** The exchange fits real functions only. */
  const mostMinimaxTerms = shape.im ? 0 : MOST_MINIMAX_TERMS;
  // At a kink a series errs twice as much as minimax.
  const kinks = settings.epsilon === undefined ? [] : kinksOf(problem, settings.epsilon / (shape.im ? 2 : 1));
  const hasGaps = segmentsOf(intervals).length > 1;
  const heaviest = weight ? largestOn(weight, intervals, landmarks) : 1;
  const sharpnessFor = (epsilon: number): number =>
    Math.max(2, Math.min(MAX_SHARPNESS, Math.log((heaviest * top) / epsilon) + (pieces ? 0.25 : 1.5)));
  const seriesDegree = (epsilon: number, margin: number): number =>
    (2 * sharpnessFor(epsilon)) / margin + (degreeFor?.(epsilon) ?? 0);
  const contact = settings.scale === undefined ? undefined : contactOf(problem);
  /** A function that is singular or meets the ceiling at the end of an interval has no extension. Minimax may still fit it. */
  const isStuck = (margin: number): boolean =>
    (shape.top === undefined || contact !== undefined) && margin < STUCK_MARGIN;
  /** What minimax is expected to need, as a share of the series' terms. */
  const minimaxShare = pieces ? 0.92 : hasGaps ? 0.6 : 0.99;

  async function series(epsilon: number, meter: Meter): Promise<Settled | undefined> {
    // Ripple that passes the ceiling counts twice.
    const aim = (epsilon + Math.min(epsilon, (problem.ceiling - top) * heaviest)) / 2;
    const extension = extend(problem, sharpnessFor(aim));
    if (isStuck(extension.margin)) return undefined;
    const fit = await seriesWithin(extension, problem, aim, seriesDegree(aim, extension.margin), meter);
    return settle(fit, problem, meter, fit.error);
  }

  /** About how many terms minimax needs to do what a series does. It gains most at a kink, where a series falls slowly. */
  async function minimaxTerms(cut: Float64Array, epsilon: number, meter: Meter): Promise<number> {
    const terms = termsOf(cut.length - 1);
    if (degreeFor && !hasGaps) return Math.min(minimaxShare * terms, termsOf(degreeFor(epsilon)));
    if (pieces || terms < 64 || terms > 4 * MOST_MINIMAX_TERMS) return minimaxShare * terms;
    const quarter = cut.subarray(0, degreeOf(terms >> 2, parity) + 1);
    return (await measureError(quarter, problem, meter)) < 8 * epsilon ? terms / 4 : minimaxShare * terms;
  }

  /** The shortest minimax fit within epsilon, searched from `first` terms up to `most`. */
  async function minimax(epsilon: number, first: number, most: number, meter: Meter): Promise<Settled | undefined> {
    // The margin leaves room for the last shrinking, and for what a finer measurement may find.
    const aim = epsilon * (1 - 1e-5) - 1e-14 * weightedTop * (problem.ceiling < top + epsilon ? 1 : 0.1);
    if (first > mostMinimaxTerms || most < 1 || aim <= 0) return undefined;
    const remez = new Remez(problem, meter);
    const trial = (terms: number): Promise<Fit | undefined> => {
      meter.advance(0.15);
      return remez.fit(terms, aim, true);
    };
    const fit = await fewestTerms(trial, { epsilon: aim, top: weightedTop, first, most, precision: pieces ? 0 : 2e-3 });
    const draft = fit && (await settle(fit, problem, meter));
    return draft && draft.error <= epsilon ? draft : undefined;
  }

  async function within(epsilon: number, meter: Meter): Promise<Settled> {
    // At a cusp of order a, a series is 2^(1 / a) times as long as it need be, and too long to serve as a guide.
    if (kinks.some(({ order }) => order >= JUMP_ORDER && order < SHARP_ORDER)) {
      const direct = await minimax(epsilon, termsOf(kinks[0].degree), mostMinimaxTerms, meter);
      if (direct) return direct;
      // This refuses a series that would pass the limit.
      judgeKinks(kinksOf(problem, epsilon / 2), problem, epsilon, weightedTop);
    }
    const cut = await series(epsilon, meter);
    const fallback = cut && cut.error <= epsilon ? cut : undefined;
    const most = Math.min(mostMinimaxTerms, fallback ? termsOf(fallback.coefficients.length - 1) - 1 : Infinity);
    const first = cut && most > 0 ? await minimaxTerms(cut.coefficients, epsilon, meter) : 16;
    const best = (await minimax(epsilon, first, most, meter)) ?? fallback;
    if (best) return best;
    throw cut && epsilon < 1e-12 * weightedTop ? unreachable(epsilon, 2 * cut.error) : noFit(epsilon);
  }

  /** Says what keeps every fit from epsilon: the bound, or a singular end of an interval. */
  function noFit(epsilon: number): InputError {
    const { scale } = settings;
    const lower = scale === undefined ? GIVE_DEGREE : `Use scale ${roundDown(TURNING_SHARE * scale, 3)}.`;
    if (contact) {
      return new InputError(
        `At scale ${scale} the function meets its bound with a slope, at ${problem.place(contact.x)}, ` +
          `and no fit turns there within epsilon ${epsilon}. ${lower}`,
        "scale",
      );
    }
    const ends = extend(problem, sharpnessFor(epsilon)).endsWithin(STUCK_MARGIN);
    const cause = ends.length > 0 && `: the function is singular, or undefined, just beyond ${problem.place(ends[0])}`;
    const advice = cause ? problem.avoid(ends, top) : lower;
    return new InputError(
      `No bounded polynomial was found within epsilon ${epsilon}${cause || ""}. ${advice}`,
      "epsilon",
    );
  }

  /** The degree to expect where only minimax can serve. */
  function stuckDegree(epsilon: number): number {
    const least = Math.max((contact?.errorTimesDegree ?? 0) / epsilon, leastDegree(problem, epsilon));
    if (termsOf(least) > mostMinimaxTerms) throw noFit(epsilon);
    return least;
  }

  function expectedDegree(epsilon: number): number {
    const { margin, endsWithin } = extend(problem, sharpnessFor(epsilon));
    if (isStuck(margin)) return stuckDegree(epsilon);
    const degree = seriesDegree(epsilon, margin);
    if (driver === "intervals" && degree * problem.degreeShare > problem.maxDegree) {
      const ends = endsWithin(1000 * margin);
      const needed = aboveLimit(degree * problem.degreeShare, problem.maxDegree);
      throw new InputError(`The gap at ${problem.place(ends[0])} needs ${needed}. ${problem.avoid(ends, top)}`, driver);
    }
    return termsOf(minimaxShare * degree) <= mostMinimaxTerms ? minimaxShare * degree : degree;
  }

  async function bestUnder(bounded: Problem, degree: number, meter: Meter): Promise<Settled> {
    const { margin } = extend(bounded, MAX_SHARPNESS / 2);
    const extension = extend(bounded, Math.min(MAX_SHARPNESS, (degree * Math.min(margin, Math.PI)) / 2));
    const first = await settle(await seriesOfDegree(extension, parity, degree, meter), bounded, meter);
    if (termsOf(degree) > mostMinimaxTerms || first.error < 1e-13 * weightedTop) return first;
    const expected = weightedTop * (first.error / weightedTop) ** (1 / Math.max(0.7, minimaxShare));
    const fit = await new Remez(bounded, meter).fit(termsOf(degree), Math.max(expected, 1e-13 * weightedTop), false);
    const draft = fit && fit.error < first.error && (await settle(fit, bounded, meter));
    return draft && draft.error < first.error ? draft : first;
  }

  /** The headroom is on top of the ripple, which at a given degree is known only after a fit. */
  async function ofDegree(degree: number, meter: Meter): Promise<Settled> {
    const first = await bestUnder(problem, degree, meter);
    const ceiling = ceilingOf(top, headroom, settings, first.error / heaviest);
    if (first.error / heaviest <= problem.ceiling - top || ceiling <= problem.ceiling) return first;
    const second = await bestUnder({ ...problem, ceiling }, degree, meter);
    return second.error < first.error ? second : first;
  }

  const cautions = ({ epsilon }: Goal): string[] =>
    epsilon === undefined ? [] : judgeKinks(kinks, problem, epsilon, weightedTop);

  return {
    truth: mirrored(f, parity, intervals),
    yardstick: shape.laurent ? { circle: problem } : { half: problem, parity },
    top,
    weightedTop,
    driver,
    maxDegree: problem.maxDegree,
    cautions,
    estimateDegree(goal) {
      // A kink that is out of reach is refused by name.
      cautions(goal);
      return problem.degreeShare * Math.max(expectedDegree(goal.epsilon ?? 1), kinks[0]?.degree ?? 0);
    },
    async draft({ epsilon, degree }: Goal, meter) {
      const { im, ...fit } = await (degree === undefined
        ? within(epsilon, meter)
        : ofDegree(degreeOfParity(degree / problem.degreeShare, parity), meter));
      return shape.laurent ? { ...fit, coefficients: laurentOf({ ...fit, im }) } : fit;
    },
  };
}
