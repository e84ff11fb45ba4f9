// The nonlinear Fourier transform of the KdV equation: the scattering data of -phi'' + q phi = xi^2 phi.

import type { Values } from "../../../engine/engine.js";
import { toComplex } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import type { ComplexArray } from "../../../types.js";
import type { Signal } from "../../signal.js";
import type { Found, Job } from "../../tool.js";
import { errorOf, isInRange, Search, squaredNorming } from "../kdv-solitons/bound-states.js";
import { layersOfSignal } from "../kdv-solitons/smooth-layers.js";
import { kdvContinuous } from "./kdv-continuous.js";
import { reflectionOf } from "./nls.js";
import { surveyOf } from "./survey.js";
import type { NftResult } from "./types.js";

/** a grows as 1 / xi, and must not overflow for that reason alone. */
const LEAST_XI = 1e-100;

function real(values: Values): Values {
  if (values.im?.some((part) => part !== 0)) throw new InputError("q must be real for the KdV equation.", "q");
  return { re: values.re };
}

const imaginary = (im: Float64Array): ComplexArray => ({ re: new Float64Array(im.length), im });

/** A bound state is at i kappa, and its residue is i c^2. */
async function discreteSpectrum(job: Job, signal: Signal) {
  job.control.begin("layers");
  const { layers, check } = await layersOfSignal(job.control, signal, "q");
  const states = await new Search(job, "q", layers, check).states();
  // State j has j zeros, and phi and psi are both positive where they start.
  const ratios = Float64Array.from(states, ({ logRatio }, j) => (j % 2 ? -1 : 1) * Math.exp(logRatio));
  const c2 = Float64Array.from(states, squaredNorming);
  if (!ratios.every(isInRange) || !c2.every(isInRange)) {
    job.warn(
      "Some norming constants or residues overflow or underflow, since they grow as exp(2 kappa x). " +
        "kdvSolitons gives phases, which do not.",
    );
  }
  return {
    boundStates: imaginary(Float64Array.from(states, ({ kappa }) => kappa)),
    normingConstants: toComplex({ re: ratios }),
    residues: imaginary(c2),
    error: Math.max(errorOf(states), ...states.map(({ weightError, ratioError }) => weightError + ratioError)),
  };
}

/** `xi` may be empty. */
export async function kdvTransform(
  job: Job,
  given: Signal,
  xi: Float64Array,
  discrete: boolean,
): Promise<Found<NftResult>> {
  const zero = xi.findIndex((each) => Math.abs(each) < LEAST_XI);
  if (zero >= 0) {
    throw new InputError(
      `xi[${zero}] is ${xi[zero]}. For the KdV equation a and b have a pole at 0, and |xi| must be ${LEAST_XI} or more.`,
      "xi",
    );
  }
  if (given.samples) real(given.samples);
  const signal: Signal = { ...given, at: async (points) => real(await given.at(points)) };
  const states = discrete ? await discreteSpectrum(job, signal) : undefined;
  job.control.begin("continuous spectrum");
  const continuous = await kdvContinuous(job, await surveyOf(job, signal), xi);
  const error = Math.max(continuous.error, states?.error ?? 0);
  return { ...continuous, reflection: reflectionOf(job, xi, continuous), ...states, error };
}
