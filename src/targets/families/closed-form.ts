// Optimal polynomials that are Chebyshev polynomials in a changed variable: the inverse, the eigenstate filter and
// fixed-point search. Each is sampled from a form that does not cancel, and interpolated.
import type { Control } from "../../control.js";
import type { SampledSum, Trend } from "../../engine/host-sums.js";
import { inPieces } from "../../engine/pieces.js";
import { powerOfTwoAtLeast } from "../../engine/rows.js";
import { InputError } from "../../errors.js";
import { roundUp } from "../../parameters/wording.js";
import { sampledPeak } from "../../poly/peak.js";
import { withChebyshevSamples } from "../../poly/sampling.js";
import { interpolate } from "../../poly/transforms.js";
import {
  type Common,
  checkDegree,
  type Definition,
  type Draft,
  degreeOfParity,
  type Goal,
  type Interval,
  mirrored,
  type Plan,
  unreachable,
} from "../family.js";
import { FEWEST_ERROR_SAMPLES, measureError, sampledError } from "../fit/measure.js";
import { type Measured, termsOf } from "../fit/problem.js";
import type { Meter } from "../meter.js";
import type { RealFunction } from "../options.js";
import { commonParameters, DEGREE, epsilonParameter, LEAST_EPSILON } from "../parameters.js";
import { boundFrom } from "../scaling.js";

interface ClosedForm {
  parity: number;
  f: RealFunction;
  intervals: Interval[];
  trends: Trend[];
  top: number;
  /** The error is that of x p(x) against 1. */
  relative?: boolean;
  /** The error that rounding leaves, where it is above `LEAST_EPSILON` times the top. */
  leastEpsilon?: number;
  driver: string;
  /** The degree, not yet whole, at which the error is epsilon. */
  degreeFor(epsilon: number): number;
  /** The polynomial of a degree, as a function of the angle u = asin x and of pi / 2 - u. */
  polynomial(degree: number): (u: number, complement: number) => number;
}

/**
 * Above this degree, room for rounding is made from the start. Two more degrees then gain so little that rounding
 * mostly defeats the lowest one, and a second attempt would take many seconds.
 */
const LONG_DEGREE = 2 ** 24;

function closedFormPlan(form: ClosedForm): Plan {
  const { parity, f, intervals, trends, top, relative, driver, leastEpsilon = LEAST_EPSILON * top } = form;
  const half: Measured = relative
    ? { f: () => 1, intervals, trends: [{ constant: 1 }], smooth: true, timesX: true }
    : { f, intervals, trends, smooth: true };
  // An epsilon that a degree meets exactly is missed by rounding, so the next degree is taken.
  const lowestDegree = (epsilon: number): number =>
    parity + 2 * Math.max(0, Math.ceil((form.degreeFor(epsilon * (1 - 1e-10)) - parity) / 2));
  const ofDegree = async (degree: number, control: Meter): Promise<Draft<Float64Array>> => {
    checkDegree(degree, driver);
    const terms = termsOf(degree);
    const [p, count] = [form.polynomial(degree), powerOfTwoAtLeast(terms)];
    const coefficients = await interpolate(p, count, parity, control, terms, control.step(0.4));
    control.advance(0.2);
    const relativeError = relative ? await measureError(coefficients, half, control) : undefined;
    const measure = async (samples: SampledSum): Promise<Draft<Float64Array>> => {
      control.advance(0.5);
      const error = relativeError ?? (await sampledError(samples, half, control));
      control.advance(0.7);
      return { coefficients, error, bound: boundFrom(await sampledPeak(samples, control)), tight: true };
    };
    return withChebyshevSamples(coefficients, control, measure, FEWEST_ERROR_SAMPLES);
  };
  return {
    truth: mirrored(f, parity, intervals),
    yardstick: { half, parity },
    top,
    weightedTop: relative ? 1 : top,
    leastEpsilon,
    driver,
    estimateDegree: ({ epsilon = 1 }) => lowestDegree(epsilon),
    async draft({ epsilon, degree }: Goal, control) {
      if (degree !== undefined) return ofDegree(degreeOfParity(degree, parity), control);
      const lowered = (by: number): number => Math.max(epsilon / 8, epsilon - by);
      const room = lowestDegree(epsilon) > LONG_DEGREE ? leastEpsilon : 0;
      let draft = await ofDegree(lowestDegree(lowered(room)), control);
      // Where rounding has used up the slack of that degree, room is made for it: first a little, then plenty.
      const excess = draft.error - epsilon;
      for (const aim of [lowered(room + 2 * excess), lowered(room + 4 * excess) * 0.999]) {
        if (draft.error <= epsilon) break;
        if (lowestDegree(aim) >= draft.coefficients.length) draft = await ofDegree(lowestDegree(aim), control);
      }
      return draft;
    },
  };
}

/** cosh(s) / cosh(t) and sinh(s) / cosh(t) for s, t >= 0, without overflow. */
const coshOver = (s: number, t: number): number => (Math.exp(s - t) * (1 + Math.exp(-2 * s))) / (1 + Math.exp(-2 * t));
const sinhOver = (s: number, t: number): number => (-Math.exp(s - t) * Math.expm1(-2 * s)) / (1 + Math.exp(-2 * t));

/**
 * For x = sin u, the angle psi with sin psi = sqrt((x^2 - a^2) / (1 - a^2)), which runs over [0, pi / 2] as x runs
 * over [a, 1]. For x < a it is imaginary, and minus its size is returned.
 */
function gapAngle(x: number, complement: number, a: number): number {
  const root = Math.sqrt(Math.abs(x - a)) * Math.sqrt(x + a);
  return x >= a ? Math.atan2(root, complement) : -Math.asinh(root / Math.sqrt((1 - a) * (1 + a)));
}

/** 2 pi as a head of 24 bits, whose product with a number of turns is exact, and the rest. */
const TURN_HEAD = 6.283185005187988;
const TURN_TAIL = 3.019915981956753e-7;

/** An angle less its whole turns. The sine of an angle near 10^6 takes several times as long as that of a small one. */
function withinOneTurn(angle: number): number {
  const turns = Math.floor(angle * (0.5 / Math.PI) + 0.5);
  return angle - turns * TURN_HEAD - turns * TURN_TAIL;
}

/** cos(n psi) for the gap angle, over its value at x = 0: 1 there, and at most 1 / cosh(n atanh a) for x >= a. */
function spike(n: number, a: number): (x: number, complement: number) => number {
  const height = n * Math.atanh(a);
  const atZero = Math.cosh(height);
  return (x, complement) => {
    const psi = gapAngle(x, complement, a);
    return psi >= 0 ? Math.cos(withinOneTurn(n * psi)) / atZero : coshOver(-n * psi, height);
  };
}

const spikeDegree = (epsilon: number, a: number): number => Math.acosh(1 / epsilon) / Math.atanh(a);

/**
 * The minimax polynomial for 1/x on [a, 1], of degree n = 2m - 1 (Sunderhauf et al., arXiv:2507.15537):
 * (1 - L(x) / L(0)) / x, where L = cos(2m psi) - cos((2m - 2) psi) (1 - a) / (1 + a), which is proportional to
 * a cos(n psi) cos(psi) - sin(n psi) sin(psi).
 */
function inversePolynomial(n: number, a: number): RealFunction {
  const height = n * Math.atanh(a);
  const inGap = (chi: number): number =>
    a * coshOver(n * chi, height) * Math.cosh(chi) + sinhOver(n * chi, height) * Math.sinh(chi);
  const atZero = inGap(Math.atanh(a));
  // Outside the gap, cos psi and sin psi are cos u and sqrt(x^2 - a^2), each over sqrt(1 - a^2).
  const rippleSize = 1 / (Math.cosh(height) * atZero * Math.sqrt((1 - a) * (1 + a)));
  return (u) => {
    const x = Math.sin(u);
    const complement = Math.cos(u);
    const psi = gapAngle(x, complement, a);
    if (psi < 0) return (1 - inGap(-psi) / atZero) / x;
    const phase = withinOneTurn(n * psi);
    const ripple = a * Math.cos(phase) * complement - Math.sin(phase) * Math.sqrt((x - a) * (x + a));
    return (1 - ripple * rippleSize) / x;
  };
}

/** The odd polynomial of degree n with the least |x p(x) - 1| on [a, 1]: 1 - x p(x) is the spike of degree n + 1. */
function relativeInversePolynomial(n: number, a: number): RealFunction {
  const residual = spike(n + 1, a);
  const edge = Math.atanh(a);
  return (u) => {
    const x = Math.sin(u);
    if (x >= a) return (1 - residual(x, Math.cos(u))) / x;
    // Near 0 the spike is all but 1, so the difference of its two hyperbolic cosines is taken as a product.
    const sum = edge - gapAngle(x, Math.cos(u), a);
    const difference = Math.asinh((x * x) / ((1 - a) * (1 + a) * Math.sinh(sum)));
    const product = Math.expm1(-(n + 1) * sum) * Math.expm1(-(n + 1) * difference);
    return product / (1 + Math.exp(-2 * (n + 1) * edge)) / x;
  };
}

export const inverse: Definition = {
  name: "inverse",
  summary: "matrix inversion, at the lowest possible degree",
  formula: "1/x for |x| >= 1/kappa",
  parameters: [
    {
      name: "kappa",
      kind: "number",
      description: "condition number",
      required: true,
      example: 10,
      range: { atLeast: 1 },
    },
    {
      name: "relative",
      kind: "boolean",
      description: "epsilon bounds the relative error |x p(x) / scale - 1|, which takes a lower degree",
      example: "true",
    },
    ...commonParameters(1e-3, { peak: 0.9 }),
  ],
  plan({ kappa, relative }: Common & { kappa: number; relative?: boolean }) {
    const a = 1 / kappa;
    const optimum = relative ? relativeInversePolynomial : inversePolynomial;
    const polynomial = (degree: number): RealFunction => (kappa === 1 ? Math.sin : optimum(degree, a));
    const plan = closedFormPlan({
      parity: 1,
      f: (x) => 1 / x,
      intervals: [[a, 1]],
      trends: [{ pole: 1 }],
      top: kappa,
      relative,
      leastEpsilon: LEAST_EPSILON * (relative ? 1 + kappa / 20 : 3 * kappa),
      driver: "kappa",
      // The absolute error is (1 - a)^m / (a (1 + a)^(m - 1)).
      degreeFor: (epsilon) =>
        (relative ? spikeDegree(epsilon, a) : Math.log((kappa + 1) / epsilon) / Math.atanh(a)) - 1,
      polynomial,
    });
    // The peak lies in the gap, unless the degree is very low.
    const estimatePeak = (goal: Goal): number => {
      const degree = degreeOfParity(goal.degree ?? plan.estimateDegree(goal), 1);
      const [p, reach] = [polynomial(degree), Math.min(Math.PI / 2, 8 / degree + Math.asin(a))];
      return Math.max(...Array.from({ length: 2048 }, (_, j) => p(reach * ((j + 1) / 2048) ** 2))) * (1 - 1e-9);
    };
    return { ...plan, estimatePeak };
  },
};

export const eigenstateFilter: Definition = {
  name: "eigenstate-filter",
  summary: "the optimal projector on the eigenvalue 0",
  formula: "1 at x = 0, and 0 for |x| >= delta",
  parameters: [
    {
      name: "delta",
      kind: "number",
      description: "spectral gap",
      required: true,
      example: 0.1,
      range: { above: 0, below: 1 },
    },
    ...commonParameters(1e-6, { scale: 0.9 }),
  ],
  plan: ({ delta }: Common & { delta: number }) =>
    closedFormPlan({
      parity: 0,
      f: (x) => (x === 0 ? 1 : 0),
      intervals: [
        [0, 0],
        [delta, 1],
      ],
      trends: [{ constant: 1 }, { constant: 0 }],
      top: 1,
      driver: "delta",
      degreeFor: (epsilon) => spikeDegree(epsilon, delta),
      polynomial: (degree) => {
        const p = spike(degree, delta);
        return (u) => p(Math.sin(u), Math.cos(u));
      },
    }),
};

/**
 * The `wx-im` phases of fixed-point search at an odd degree n: U_00 = i T_n(x / g) / T_n(1 / g) with
 * g^2 = 1 - overlap^2. Inside, tan(phase_k) = overlap tan(k pi / n); the ends supply the factor i.
 */
async function fixedPointPhases(degree: number, overlap: number, control: Control): Promise<Float64Array> {
  const phases = new Float64Array(degree + 1);
  phases[0] = phases[degree] = Math.PI / 4;
  await inPieces((degree - 1) / 2, control, (first, end) => {
    for (let k = first + 1; k <= end; k++) {
      const cosine = Math.sin(((degree - 2 * k) * Math.PI) / (2 * degree));
      phases[k] = Math.atan2(overlap * Math.sin((k * Math.PI) / degree), cosine);
      phases[degree - k] = -phases[k];
    }
  });
  return phases;
}

/** The least overlap for which a degree reaches epsilon. It leaves room for rounding, which moves the domain's edge. */
function leastOverlap(degree: number, epsilon: number): number {
  if (epsilon < 10 * LEAST_EPSILON) throw unreachable(epsilon, 10 * LEAST_EPSILON);
  const aim = epsilon / (1 + 1e-10 + 2 * degree ** 2 * Number.EPSILON) - 3 * LEAST_EPSILON;
  const overlap = Math.tanh(Math.acosh(1 / aim) / degree);
  if (overlap < 1 - 1e-6) return overlap;
  const enough = Math.ceil(spikeDegree(aim, 0.999)) | 1;
  throw new InputError(
    `Degree ${degree} reaches epsilon ${epsilon} only at an overlap of 1. Use degree ${enough}.`,
    "degree",
  );
}

export const fixedPoint: Definition = {
  name: "fixed-point",
  summary: "fixed-point search, with its phases in closed form",
  formula:
    "the amplitude left unmarked, as a function of its first value x: 0 for x^2 <= 1 - overlap^2, and 1 at x = 1",
  parameters: [
    {
      name: "overlap",
      kind: "number",
      description: "least amplitude of the marked states in the starting state",
      required: true,
      unless: ["degree", "epsilon"],
      example: 0.1,
      range: { above: 0, below: 1 },
    },
    {
      ...epsilonParameter(1e-3),
      description: "largest amplitude left unmarked; success has probability 1 - epsilon^2",
      range: { above: 0, below: 1 },
    },
    { ...DEGREE, description: "the degree, in place of epsilon or of overlap (one less if it is even)" },
  ],
  complete(settings: { overlap?: number; degree?: number; epsilon?: number }) {
    const { overlap, degree, epsilon } = settings;
    if (degree === undefined || epsilon === undefined) return settings;
    const least = leastOverlap(degreeOfParity(degree, 1), epsilon);
    if (overlap !== undefined && overlap < least) {
      throw new InputError(
        `Degree ${degree} does not reach epsilon ${epsilon} at this overlap. Use overlap ${roundUp(least, 6)}, ` +
          "or give only two of overlap, degree and epsilon.",
        "overlap",
      );
    }
    return { overlap: overlap ?? least, degree, epsilon };
  },
  plan({ overlap }: Goal & { overlap: number }) {
    const edge = Math.sqrt((1 - overlap) * (1 + overlap));
    if (edge === 1)
      throw new InputError("overlap is too small for Float64 to tell x from 1. Use overlap 2e-7.", "overlap");
    const plan = closedFormPlan({
      parity: 1,
      f: (x) => (x === 1 ? 1 : 0),
      intervals: [
        [0, edge],
        [1, 1],
      ],
      trends: [{ constant: 0 }, { constant: 1 }],
      top: 1,
      driver: "overlap",
      degreeFor: (epsilon) => spikeDegree(epsilon, overlap),
      polynomial: (degree) => {
        const p = spike(degree, overlap);
        return (u, complement) => p(Math.sin(complement), Math.sin(u));
      },
    });
    return {
      ...plan,
      async draft(goal: Goal, control: Meter) {
        const draft = await plan.draft(goal, control);
        const degree = (draft.coefficients as Float64Array).length - 1;
        return { ...draft, phases: await fixedPointPhases(degree, overlap, control) };
      },
    };
  },
};
