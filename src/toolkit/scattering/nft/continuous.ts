// The continuous spectrum: a and b at real xi, extrapolated over meshes.
import type { Sign } from "../../../engine/engine.js";
import { toComplex } from "../../../engine/values.js";
import { modulus } from "../../../numeric/complex.js";
import type { ComplexArray } from "../../../types.js";
import type { Job } from "../../tool.js";
import { crossMesh, partsOf } from "./blocks.js";
import { overCells, type Scheme, widestStep } from "./over-cells.js";
import type { Survey } from "./survey.js";

export interface ContinuousSpectrum {
  readonly a: ComplexArray;
  readonly b: ComplexArray;
  /** In a and b, over max(1, |a|). */
  readonly error: number;
}

/** Values of xi that are extrapolated together. Romberg's tableau holds 0.5 kB for each. */
const BATCH = 2 ** 20;

function distance(best: Float64Array, other: Float64Array): number {
  const [[ax, ay, bx, by], [cx, cy, dx, dy]] = [partsOf(best), partsOf(other)];
  let most = 0;
  for (let k = 0; k < ax.length; k++) {
    const gap = Math.max(modulus(ax[k] - cx[k], ay[k] - cy[k]), modulus(bx[k] - dx[k], by[k] - dy[k]));
    most = Math.max(most, gap / Math.max(1, modulus(ax[k], ay[k])));
  }
  return most;
}

/** The rounding that every mesh shares, and Romberg cannot see: that of the phase 2 xi t, and of the values of q. */
export function sharedRounding({ signal, area }: Survey, xi: Float64Array, values: Float64Array): number {
  const [ax, ay, bx, by] = partsOf(values);
  const farthest = Math.max(Math.abs(signal.from), Math.abs(signal.to));
  let turns = 0;
  for (let k = 0; k < xi.length; k++) {
    const share = modulus(bx[k], by[k]) / Math.max(1, modulus(ax[k], ay[k]));
    turns = Math.max(turns, 2 * Math.abs(xi[k]) * farthest * share);
  }
  return 2 * Number.EPSILON * (8 + area + turns);
}

/** `sign` is 1 for the focusing equation and -1 for the defocusing one. */
export async function continuousSpectrum(
  job: Job,
  survey: Survey,
  xi: Float64Array,
  sign: Sign,
): Promise<ContinuousSpectrum> {
  const fastest = xi.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  const step = Math.min(
    widestStep(survey, survey.peak, "q", "The largest |q|"),
    widestStep(survey, fastest, "xi", "The largest |xi|"),
  );
  return inBatches(job, survey, xi, (some) => {
    let gain = 1;
    return {
      step,
      async solve(mesh) {
        const crossing = await crossMesh(job, mesh, some, sign);
        gain = crossing.gain;
        return crossing.values;
      },
      sensitivity: () => gain,
      rounding: (values) => sharedRounding(survey, some, values) + 2 * Number.EPSILON * gain,
    };
  });
}

/** Extrapolates a and b, by a scheme for each batch of xi whose lists are as `partsOf` reads them. */
export async function inBatches(
  job: Job,
  survey: Survey,
  xi: Float64Array,
  schemeFor: (xi: Float64Array) => Omit<Scheme, "distance">,
): Promise<ContinuousSpectrum> {
  const [a, b] = [0, 1].map(() => toComplex({ re: new Float64Array(xi.length) }));
  let error = 0;
  for (let first = 0; first < xi.length; first += BATCH) {
    const limit = await overCells(job, survey, { ...schemeFor(xi.subarray(first, first + BATCH)), distance });
    for (const [k, part] of partsOf(limit.values).entries()) [a.re, a.im, b.re, b.im][k].set(part, first);
    error = Math.max(error, limit.error);
  }
  return { a, b, error };
}
