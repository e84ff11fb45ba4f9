// The continuous spectrum of the KdV equation: a and b of -phi'' + q phi = xi^2 phi, at real xi other than 0.
//
// With y = (phi' - i xi phi, phi) the equation is y' = [[-i xi, q], [1, i xi]] y. Strang's splitting takes a cell of
// width h as half a turn by the diagonal, exp(h [[0, q], [1, 0]]), and half a turn again. Nothing here is divided by xi
// until the end, so a small xi costs no accuracy of its own.

import { isOnHost, onHost } from "../../../engine/context.js";
import { inPieces } from "../../../engine/pieces.js";
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { modulus } from "../../../numeric/complex.js";
import { onUnitCircle } from "../../../numeric/nonuniform-fft.js";
import { figure } from "../../../parameters/wording.js";
import type { Job } from "../../tool.js";
import { longestBlock, partsOf } from "./blocks.js";
import { type ContinuousSpectrum, inBatches, sharedRounding } from "./continuous.js";
import { type Entries, multiplyMatrices } from "./matrix-tree.js";
import { type Scheme, widestStep } from "./over-cells.js";
import type { Mesh, Survey } from "./survey.js";

/** A block that has grown beyond this is halved, or the xi where it is large would drown the others. */
const LARGEST_SIZE = 32;
/** The integral of sqrt |q| bounds the logarithm of that growth. A GPU, with the range of f32, takes these. */
const [LEAST_GPU_TURN, LARGEST_GPU_TURN] = [1e-7, 25];
/** A cell with a larger h^2 |q| has met a spike, and is of no use. The bound only keeps its layer finite. */
const LARGEST_SQUARE = 4;
/** A relative change that is far above rounding, and still small enough to act linearly. */
const NUDGE = 2 ** -28;
/** The survey places a jump to about so many roundings of the interval's ends. */
const JUMP_ROUNDINGS = 4;

/** exp(h [[0, q], [1, 0]]) - I for each cell, with lengths in units of the whole block. */
function layersOf(q: Float64Array, step: number): Entries {
  const count = q.length;
  const [diagonal, upper, lower] = [0, 1, 2].map(() => new Float64Array(count));
  for (let k = 0; k < count; k++) {
    const square = Math.max(-LARGEST_SQUARE, Math.min(LARGEST_SQUARE, step * step * q[k]));
    let sinc: number;
    if (Math.abs(square) < 1e-4) {
      diagonal[k] = (square / 2) * (1 + (square / 12) * (1 + square / 30));
      sinc = 1 + (square / 6) * (1 + (square / 20) * (1 + square / 42));
    } else {
      const turn = Math.sqrt(Math.abs(square));
      diagonal[k] = square > 0 ? 2 * Math.sinh(turn / 2) ** 2 : -2 * Math.sin(turn / 2) ** 2;
      sinc = (square > 0 ? Math.sinh(turn) : Math.sin(turn)) / turn;
    }
    upper[k] = square * sinc * count;
    lower[k] = sinc / count;
  }
  return [diagonal, upper, lower, diagonal];
}

/** The root mean square of the matrix on the circle, in the unit of length that makes it least. */
function sizeOf(matrix: Entries): number {
  const [a, b, c, d] = matrix.map((entry) => Math.sqrt(entry.reduce((sum, each) => sum + each * each, 0)));
  return Math.max(a, d, Math.sqrt(b * c));
}

/** Takes y exp(i xi x) at each xi through cells of width `step`. */
async function cross(job: Job, state: Float64Array, xi: Float64Array, q: Float64Array, step: number): Promise<void> {
  const { length } = q;
  const isShort = length <= longestBlock(xi);
  const turn = isShort && !isOnHost(job) ? step * q.reduce((sum, each) => sum + Math.sqrt(Math.abs(each)), 0) : 1;
  const context = turn < LEAST_GPU_TURN ? onHost(job) : job;
  const fits = length === 1 || (isShort && turn <= LARGEST_GPU_TURN);
  const matrix = fits ? await multiplyMatrices(context, layersOf(q, step)) : undefined;
  if (!matrix || (length > 1 && !(sizeOf(matrix) <= LARGEST_SIZE))) {
    const half = powerOfTwoAtLeast(length) / 2;
    await cross(job, state, xi, q.subarray(0, half), step);
    return cross(job, state, xi, q.subarray(half), step);
  }

  const polynomials = matrix.map((re) => ({ re }));
  const [a, b, c, d] = await (await onUnitCircle(job, polynomials))(xi.map((each) => 2 * step * each));
  const [px, py, vx, vy] = partsOf(state);
  await inPieces(xi.length, job.control, (first, end) => {
    for (let k = first; k < end; k++) {
      const angle = step * xi[k];
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      // With sin(xi h) / h in place of xi, the cells carry a free wave exactly.
      const unit = length * step * (Math.abs(angle) < 1e-8 ? 1 : sin / angle);
      const sx = unit * px[k];
      const sy = unit * py[k];
      const tx = cos * vx[k] - sin * vy[k];
      const ty = cos * vy[k] + sin * vx[k];
      const ux = c.re[k] * sx - c.im[k] * sy + d.re[k] * tx - d.im[k] * ty;
      const uy = c.re[k] * sy + c.im[k] * sx + d.re[k] * ty + d.im[k] * tx;
      px[k] = (a.re[k] * sx - a.im[k] * sy + b.re[k] * tx - b.im[k] * ty) / unit;
      py[k] = (a.re[k] * sy + a.im[k] * sx + b.re[k] * ty + b.im[k] * tx) / unit;
      vx[k] = cos * ux - sin * uy;
      vy[k] = cos * uy + sin * ux;
    }
  });
}

/** y exp(i xi x) is (-2 i xi, 1) on the left, and (-2 i xi a, a + b exp(2 i xi x)) on the right. */
async function onMesh(job: Job, mesh: Mesh, xi: Float64Array): Promise<Float64Array> {
  const state = new Float64Array(4 * xi.length);
  const [ax, ay, bx, by] = partsOf(state);
  for (let k = 0; k < xi.length; k++) ay[k] = -2 * xi[k];
  bx.fill(1);
  for (const { from, to, q } of mesh) await cross(job, state, xi, q.re, (to - from) / q.re.length);
  const { to } = mesh[mesh.length - 1];
  await inPieces(xi.length, job.control, (first, end) => {
    for (let k = first; k < end; k++) {
      [ax[k], ay[k]] = [-ay[k] / (2 * xi[k]), ax[k] / (2 * xi[k])];
      const [x, y] = [bx[k] - ax[k], by[k] - ay[k]];
      const [cos, sin] = [Math.cos(2 * xi[k] * to), Math.sin(2 * xi[k] * to)];
      [bx[k], by[k]] = [x * cos + y * sin, y * cos - x * sin];
      if (Math.abs(bx[k]) + Math.abs(by[k]) < 1e300) continue;
      throw new InputError(`q is so strong that |a| passes 1e300 at xi = ${figure(xi[k], 6)}.`, "q");
    }
  });
  return state;
}

/** The mesh with every q raised by NUDGE of its size, and every jump moved as far, in roundings, as it is uncertain. */
function nudged(mesh: Mesh): Mesh {
  const farthest = Math.max(Math.abs(mesh[0].from), Math.abs(mesh[mesh.length - 1].to));
  return mesh.map(({ from, to, q }, k) => {
    const re = q.re.map((value) => value + NUDGE * Math.abs(value));
    const jump = k > 0 ? Math.abs(q.re[0] - (mesh[k - 1].q.re.at(-1) as number)) : 0;
    re[0] += (NUDGE * JUMP_ROUNDINGS * farthest * jump * re.length) / (to - from);
    return { from, to, q: { re } };
  });
}

/**
 * Every mesh has the same rounded q, xi and jumps, so Romberg cannot see what they do. At a resonance between two
 * barriers, and at a small xi, that is far more than a rounding. So it is measured, by solving one mesh a second time.
 */
function schemeOf(job: Job, survey: Survey, xi: Float64Array, step: number): Omit<Scheme, "distance"> {
  const length = survey.signal.to - survey.signal.from;
  const changes = new Float64Array(xi.length);
  let meshes = 0;
  let newest: Float64Array;
  /** The largest of some change at each xi, over max(1, |a|). */
  const largest = (values: Float64Array, changeAt: (k: number) => number): number => {
    const [ax, ay] = partsOf(values);
    return xi.reduce((most, _, k) => Math.max(most, changeAt(k) / Math.max(1, modulus(ax[k], ay[k]))), 0);
  };
  return {
    step,
    async solve(mesh) {
      newest = await onMesh(job, mesh, xi);
      if (++meshes !== 2) return newest;
      // Lowering xi acts as raising q does, so the two cannot cancel.
      const lowered = xi.map((each) => each * (1 - NUDGE));
      const moved = await onMesh(job, nudged(mesh), lowered);
      const [ax, ay, bx, by] = partsOf(moved.map((value, k) => (value - newest[k]) / NUDGE));
      for (let k = 0; k < xi.length; k++) changes[k] = Math.max(modulus(ax[k], ay[k]), modulus(bx[k], by[k]));
      return newest;
    },
    sensitivity() {
      const reach = xi.reduce((most, each) => Math.max(most, Math.min(length, 1 / (2 * Math.abs(each)))), 0);
      const near = largest(newest, (k) => 1 / (2 * Math.abs(xi[k])));
      return Math.max(reach, near, survey.area > 0 ? largest(newest, (k) => changes[k]) / survey.area : 0);
    },
    rounding: (values) => sharedRounding({ ...survey, area: largest(values, (k) => changes[k]) }, xi, values),
  };
}

export function kdvContinuous(job: Job, survey: Survey, xi: Float64Array): Promise<ContinuousSpectrum> {
  const fastest = xi.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  const step = Math.min(
    widestStep(survey, Math.sqrt(survey.peak), "q", "The root of the largest |q|"),
    widestStep(survey, fastest, "xi", "The largest |xi|"),
  );
  return inBatches(job, survey, xi, (some) => schemeOf(job, survey, some, step));
}
