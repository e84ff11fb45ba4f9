// The continuous spectrum of the NLS equation: a and b at real xi.
//
// The layers are multiplied out in blocks, and the blocks' matrices are multiplied at each xi. That bounds the memory.
// It also keeps a defocusing signal accurate: its |a| can be 1e100 at one xi and 1 at another, which no one polynomial holds.

import { isOnHost } from "../../../engine/context.js";
import type { Sign, Values } from "../../../engine/engine.js";
import { inPieces } from "../../../engine/pieces.js";
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { subarray, toComplex } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import { modulus } from "../../../numeric/complex.js";
import { onUnitCircle } from "../../../numeric/nonuniform-fft.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Job } from "../../tool.js";
import { multiplyOut, type Stack, stackOf } from "./layers.js";
import { overCells, type Scheme, widestStep } from "./over-cells.js";
import type { Mesh, Survey } from "./survey.js";

export interface ContinuousSpectrum {
  readonly a: ComplexArray;
  readonly b: ComplexArray;
  /** In a and b, over max(1, |a|). */
  readonly error: number;
}

/** Blocks are about four times as long as the list of xi, which balances their tree with their evaluation. */
const [SHORTEST_BLOCK, LONGEST_BLOCK] = [2 ** 15, 2 ** 20];
/** A defocusing block that has grown beyond this is halved. */
const LARGEST_SIZE = 32;
/** A GPU overflows early and may not say so. Its blocks keep the sum of |gamma|, which bounds ln |a|, below this. */
const LARGEST_GPU_AREA = 30;
/** Values of xi that are extrapolated together. Romberg's tableau holds 0.5 kB for each. */
const BATCH = 2 ** 20;

export const longestBlock = (xi: Float64Array): number =>
  Math.max(SHORTEST_BLOCK, Math.min(LONGEST_BLOCK, powerOfTwoAtLeast(4 * xi.length)));

/** One list holds the real and imaginary parts of a, and then those of b. */
export function partsOf(values: Float64Array): Float64Array[] {
  const count = values.length / 4;
  return [0, 1, 2, 3].map((part) => values.subarray(part * count, (part + 1) * count));
}

function areaOf({ re, im }: Values): number {
  return re.reduce((sum, x, k) => sum + modulus(x, im ? im[k] : 0), 0);
}

/** Takes (a, b) at each xi through the layers of a block. */
async function cross(job: Job, state: Float64Array, xi: Float64Array, block: Stack, sign: Sign): Promise<void> {
  const { from, step, gamma } = block;
  const { length } = gamma.re;
  const fits = length <= longestBlock(xi) && (sign > 0 || isOnHost(job) || areaOf(gamma) <= LARGEST_GPU_AREA);
  const product = fits ? await multiplyOut(job, gamma, sign) : undefined;
  if (!product || (sign < 0 && length > 1 && !(product.size <= LARGEST_SIZE))) {
    const half = powerOfTwoAtLeast(length) / 2;
    await cross(job, state, xi, { from, step, gamma: subarray(gamma, 0, half) }, sign);
    return cross(job, state, xi, { from: from + half * step, step, gamma: subarray(gamma, half, length) }, sign);
  }

  const angles = new Float64Array(xi.length);
  for (let k = 0; k < xi.length; k++) angles[k] = 2 * step * xi[k];
  const [a, b] = await (await onUnitCircle(job, [product.a, product.b]))(angles);
  const [ax, ay, bx, by] = partsOf(state);
  await inPieces(xi.length, job.control, (first, end) => {
    for (let k = first; k < end; k++) {
      const turn = xi[k] * (2 * from + step);
      const cos = Math.cos(turn);
      const sin = Math.sin(turn);
      // The block's matrix is [[p, r], [-sign conj r, conj p]].
      const px = a.re[k];
      const py = a.im[k];
      const rx = b.re[k] * cos - b.im[k] * sin;
      const ry = b.re[k] * sin + b.im[k] * cos;
      const x = px * ax[k] - py * ay[k] + rx * bx[k] - ry * by[k];
      const y = px * ay[k] + py * ax[k] + rx * by[k] + ry * bx[k];
      const u = px * bx[k] + py * by[k] - sign * (rx * ax[k] + ry * ay[k]);
      by[k] = px * by[k] - py * bx[k] - sign * (rx * ay[k] - ry * ax[k]);
      bx[k] = u;
      ax[k] = x;
      ay[k] = y;
    }
  });
}

async function onMesh(job: Job, mesh: Mesh, xi: Float64Array, sign: Sign): Promise<Float64Array> {
  const state = new Float64Array(4 * xi.length).fill(1, 0, xi.length);
  for (const piece of mesh) await cross(job, state, xi, await stackOf(job, piece, sign), sign);
  for (let k = 0; k < state.length; k++) {
    if (Math.abs(state[k]) < 1e300) continue;
    throw new InputError(`q is so strong that |a| passes 1e300 at xi = ${figure(xi[k % xi.length], 6)}.`, "q");
  }
  return state;
}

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
  return inBatches(job, survey, xi, (some) => ({
    step,
    solve: (mesh) => onMesh(job, mesh, some, sign),
    rounding: (values) => sharedRounding(survey, some, values),
  }));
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
