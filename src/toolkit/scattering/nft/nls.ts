// The nonlinear Fourier transform of the focusing and the defocusing NLS equation.

import type { Sign } from "../../../engine/engine.js";
import { toComplex } from "../../../engine/values.js";
import { modulus } from "../../../numeric/complex.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Signal } from "../../signal.js";
import type { Found, Job } from "../../tool.js";
import { type ContinuousSpectrum, continuousSpectrum } from "./continuous.js";
import { discreteSpectrum, noBoundStates } from "./discrete.js";
import { surveyOf } from "./survey.js";
import type { NftResult } from "./types.js";

/** b / a, with a warning where a is so small that the quotient is far less accurate than its parts. */
export function reflectionOf(job: Job, xi: Float64Array, { a, b, error }: ContinuousSpectrum): ComplexArray {
  const reflection = toComplex({ re: new Float64Array(xi.length) });
  let [least, where] = [1, 0];
  for (let k = 0; k < xi.length; k++) {
    const size = modulus(a.re[k], a.im[k]);
    const cos = a.re[k] / size;
    const sin = a.im[k] / size;
    reflection.re[k] = (b.re[k] * cos + b.im[k] * sin) / size;
    reflection.im[k] = (b.im[k] * cos - b.re[k] * sin) / size;
    if (size < least) [least, where] = [size, xi[k]];
  }
  if (error > least * Math.min(1, 100 * Math.max(job.tolerance, error))) {
    job.warn(
      `|a| falls to ${least.toExponential(0)} at xi = ${figure(where, 6)}. a and b are good there, ` +
        "but the relative error of reflection is error / |a|.",
    );
  }
  return reflection;
}

/**
 * `sign` is 1 for the focusing equation, and -1 for the defocusing one, which has no bound states. `xi` may be empty.
 * If the bound states cannot all be found, they are left out and the job fails.
 */
export async function nlsTransform(
  job: Job,
  signal: Signal,
  sign: Sign,
  xi: Float64Array,
  discrete: boolean,
): Promise<Found<NftResult>> {
  job.control.begin("surveying");
  const survey = await surveyOf(job, signal);
  job.control.begin("continuous spectrum");
  const continuous = await continuousSpectrum(job, survey, xi, sign);
  const found = { ...continuous, reflection: reflectionOf(job, xi, continuous) };
  if (!discrete) return found;
  job.control.begin("bound states");
  const states = sign > 0 ? await discreteSpectrum(job, survey) : noBoundStates();
  return { ...found, ...states, error: Math.max(found.error, states?.error ?? 0) };
}
