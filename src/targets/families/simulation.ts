// Hamiltonian simulation, by the Jacobi-Anger series exp(-i tau cos t) = sum over all k of (-i)^k J_k(tau) exp(i k t).
import type { Control } from "../../control.js";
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
import { commonParameters, type Parameter } from "../parameters.js";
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
  for (let k = bessel.length - 1; k > lowest; k--) {
    if (!parities.includes(k % 2)) continue;
    const before = error();
    tails[k % 2] += 2 * Math.abs(bessel[k]);
    if (goal.epsilon !== undefined && error() > goal.epsilon) return { degree: k, error: before };
  }
  return { degree: parities.length === 1 ? degreeOfParity(lowest, parities[0]) : lowest, error: error() };
}

/** `arrange` lays out the terms (-1)^floor(k/2) J_k(tau), for k up to the degree, as coefficients. */
function jacobiAnger(
  tau: number,
  parities: number[],
  truth: Omit<TrueFunction, "intervals">,
  arrange: (term: (k: number) => number, degree: number) => Draft["coefficients"],
): Plan {
  const size = Math.abs(tau);
  checkDegree(size, "tau");
  return {
    truth: { ...truth, intervals: [[-1, 1]] },
    top: parities[0] === 1 ? Math.sin(Math.min(size, Math.PI / 2)) : 1,
    driver: "tau",
    estimateDegree: ({ epsilon = 1 }) => orderOfDecay(size, -Math.log(epsilon)),
    async draft(goal: Goal, control: Control) {
      const bessel = await besselSequence(size, control);
      const { degree, error } = truncate(bessel, parities, goal);
      const signs = tau < 0 ? [1, -1, -1, 1] : [1, 1, -1, -1];
      const term = (k: number): number => (k < bessel.length ? signs[k % 4] * bessel[k] : 0);
      if (degree >= size) return { coefficients: arrange(term, degree), error, bound: 1 + error };
      // Before the terms start to fall they differ in sign, and the sum of the tail is far above its peak.
      const tail = arrange((k) => (k > degree ? term(k) : 0), bessel.length + ((bessel.length - degree) % 2));
      return { coefficients: arrange(term, degree), error: await boundOf(tail, control) };
    },
  };
}

function chebyshevTerms(term: (k: number) => number, degree: number): Float64Array {
  const c = new Float64Array(degree + 1);
  for (let k = degree; k >= 0; k -= 2) c[k] = k === 0 ? term(0) : 2 * term(k);
  return c;
}

function laurentTerms(term: (k: number) => number, degree: number): Draft["coefficients"] {
  const re = new Float64Array(2 * degree + 1);
  const im = new Float64Array(2 * degree + 1);
  for (let k = 0; k <= degree; k += 2) re[degree + k] = re[degree - k] = term(k);
  for (let k = 1; k <= degree; k += 2) im[degree + k] = im[degree - k] = -term(k);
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
  parameters: PARAMETERS,
  plan: ({ tau }: Settings) =>
    jacobiAnger(tau, [0, 1], { f: (x) => Math.cos(tau * x), im: (x) => -Math.sin(tau * x) }, laurentTerms),
};
