// Hamiltonian simulation, by the Jacobi-Anger series exp(-i tau cos t) = sum over all k of (-i)^k J_k(tau) exp(i k t).
import type { Control } from "../../control.js";
import { inPieces } from "../../engine/pieces.js";
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../../limits.js";
import type { ComplexArray } from "../../types.js";
import { besselSequence, orderOfDecay } from "../bessel.js";
import {
  type Common,
  checkDegree,
  type Definition,
  type Draft,
  degreeOfParity,
  type Goal,
  type Plan,
  type TrueFunction,
} from "../family.js";
import { commonParameters, DEGREE, type Parameter } from "../parameters.js";
import { boundOf } from "../scaling.js";

const PARAMETERS: Parameter[] = [
  { name: "tau", kind: "number", description: "evolution time, of either sign", required: true, example: 100 },
  ...commonParameters(1e-12, { scale: 0.9 }),
];

/** What rounding each coefficient to Float64 can add to the error. */
const ROUNDING = 1e-15;

/**
 * Cuts the series of the orders with the given parities. The even orders make the real part and the odd ones the
 * imaginary part, and each part errs by at most its whole tail.
 */
function truncate(bessel: Float64Array, parities: number[], goal: Goal): { degree: number; error: number } {
  const tails = [0, 0];
  const error = (): number => Math.hypot(tails[0], tails[1]) + ROUNDING;
  const lowest = goal.degree === undefined ? parities[0] : goal.degree;
  const stride = parities.length === 1 ? 2 : 1;
  const highest = bessel.length - 1;
  for (let k = parities.includes(highest % 2) ? highest : highest - 1; k > lowest; k -= stride) {
    const before = goal.epsilon === undefined ? 0 : error();
    tails[k % 2] += 2 * Math.abs(bessel[k]);
    if (goal.epsilon !== undefined && error() > goal.epsilon) return { degree: k, error: before };
  }
  return { degree: parities.length === 1 ? degreeOfParity(lowest, parities[0]) : lowest, error: error() };
}

/** The terms signs[k % 4] bessel[k] for k from `lowest` to `degree`. All other terms are zero. */
interface Terms {
  bessel: Float64Array;
  signs: Float64Array;
  lowest: number;
  degree: number;
}

/** `arrange` lays out the terms (-1)^floor(k/2) J_k(tau) as coefficients. */
function jacobiAnger(
  tau: number,
  parities: number[],
  truth: Omit<TrueFunction, "intervals">,
  arrange: (terms: Terms, control: Control) => Promise<Draft["coefficients"]>,
): Plan {
  const size = Math.abs(tau);
  const maxDegree = parities.length === 1 ? MAX_QSP_DEGREE : MAX_DEGREE;
  checkDegree(size, "tau", maxDegree);
  const signs = Float64Array.from(tau < 0 ? [1, -1, -1, 1] : [1, 1, -1, -1]);
  const series = async (control: Control): Promise<Draft["coefficients"]> => {
    const bessel = await besselSequence(size, control);
    return arrange({ bessel, signs, lowest: 0, degree: degreeOfParity(bessel.length, parities[0]) }, control);
  };
  return {
    truth: { ...truth, intervals: [[-1, 1]] },
    yardstick: { series },
    top: parities[0] === 1 ? Math.sin(Math.min(size, Math.PI / 2)) : 1,
    maxDegree,
    driver: "tau",
    estimateDegree: ({ epsilon = 1 }) => orderOfDecay(size, -Math.log(epsilon)),
    async draft(goal: Goal, control: Control) {
      const bessel = await besselSequence(size, control);
      const { degree, error } = truncate(bessel, parities, goal);
      const coefficients = await arrange({ bessel, signs, lowest: 0, degree }, control);
      if (degree >= size) return { coefficients, error, bound: 1 + error };
      // Before the terms start to fall they differ in sign, and the sum of the tail is far above its peak.
      const tail = { bessel, signs, lowest: degree + 1, degree: bessel.length + ((bessel.length - degree) % 2) };
      return { coefficients, error: await boundOf(await arrange(tail, control), control) };
    },
  };
}

async function chebyshevTerms({ bessel, signs, lowest, degree }: Terms, control: Control): Promise<Float64Array> {
  const c = new Float64Array(degree + 1);
  await inPieces(Math.min(degree + 1, bessel.length), control, (first, end) => {
    const start = Math.max(first, lowest);
    for (let k = start + ((start + degree) % 2); k < end; k += 2) c[k] = 2 * signs[k & 3] * bessel[k];
  });
  c[0] /= 2;
  return c;
}

async function laurentTerms({ bessel, signs, lowest, degree }: Terms, control: Control): Promise<ComplexArray> {
  const re = new Float64Array(2 * degree + 1);
  const im = new Float64Array(2 * degree + 1);
  await inPieces(Math.min(degree + 1, bessel.length), control, (first, end) => {
    for (let k = Math.max(first, lowest); k < end; k++) {
      const term = signs[k & 3] * bessel[k];
      if (k & 1) im[degree + k] = im[degree - k] = -term;
      else re[degree + k] = re[degree - k] = term;
    }
  });
  return { re, im };
}

type Settings = Common & { tau: number };

export const cos: Definition = {
  name: "cos",
  summary: "Hamiltonian simulation, real part",
  formula: "cos(tau x)",
  parameters: PARAMETERS,
  plan: ({ tau }: Settings) => jacobiAnger(tau, [0], { f: (x) => Math.cos(tau * x) }, chebyshevTerms),
};

export const sin: Definition = {
  name: "sin",
  summary: "Hamiltonian simulation, imaginary part",
  formula: "sin(tau x)",
  parameters: PARAMETERS,
  plan: ({ tau }: Settings) => jacobiAnger(tau, [1], { f: (x) => Math.sin(tau * x) }, chebyshevTerms),
};

export const exp: Definition = {
  name: "exp",
  summary: "Hamiltonian simulation in one GQSP sequence",
  formula: "exp(-i tau x) with x = cos t, in powers of z = exp(i t) from -degree to degree",
  laurent: true,
  parameters: PARAMETERS.map((parameter) =>
    parameter === DEGREE ? { ...DEGREE, range: { ...DEGREE.range, atMost: MAX_DEGREE } } : parameter,
  ),
  plan: ({ tau }: Settings) =>
    jacobiAnger(tau, [0, 1], { f: (x) => Math.cos(tau * x), im: (x) => -Math.sin(tau * x) }, laurentTerms),
};
