// a and b of one mesh, at real xi.
//
// The layers are multiplied out in blocks, and the blocks' matrices are multiplied at each xi. That bounds the memory.
// It also keeps a defocusing signal accurate: its |a| can be 1e100 at one xi and 1 at another, and one polynomial would
// round at the larger size everywhere.
import { isOnHost } from "../../../engine/context.js";
import type { Sign, Values } from "../../../engine/engine.js";
import { inPieces } from "../../../engine/pieces.js";
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { subarray } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import { modulus } from "../../../numeric/complex.js";
import { onUnitCircle } from "../../../numeric/nonuniform-fft.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Job } from "../../tool.js";
import { multiplyOut, type Polynomials, type Stack, stackOf } from "./layers.js";
import type { Mesh } from "./survey.js";

/** Blocks are about four times as long as the list of xi, which balances their tree with their evaluation. */
const [SHORTEST_BLOCK, LONGEST_BLOCK] = [2 ** 15, 2 ** 20];
/** A defocusing block whose |a| passes this is halved. */
const LARGEST_SIZE = 64;
/** A GPU overflows early and may not say so. Its blocks keep the sum of |gamma|, which bounds ln |a|, below this. */
const LARGEST_GPU_AREA = 30;
/** The size of the trial error, which keeps it from overflowing. */
const NUDGE = 2 ** -60;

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

type Block = Stack & Polynomials;

/** The products of a stack's blocks, from left to right. `expected` is a guess at its largest |a|, which saves trials. */
async function* blocksOf(job: Job, stack: Stack, sign: Sign, longest: number, expected = 1): AsyncGenerator<Block> {
  const { from, step, gamma } = stack;
  const { length } = gamma.re;
  const isSafe = sign > 0 || isOnHost(job) || areaOf(gamma) <= LARGEST_GPU_AREA;
  let size = expected;
  if (length === 1 || (length <= longest && isSafe && expected <= LARGEST_SIZE)) {
    const product = await multiplyOut(job, gamma, sign);
    if (length === 1 || product.size <= LARGEST_SIZE) return yield { ...stack, ...product };
    size = Number.isFinite(product.size) ? product.size : Number.MAX_VALUE;
  }
  const half = powerOfTwoAtLeast(length) / 2;
  // Where one half has all the growth, the other is cut more than it needs.
  const guess = Math.sqrt(size) / 4;
  yield* blocksOf(job, { from, step, gamma: subarray(gamma, 0, half) }, sign, longest, guess);
  yield* blocksOf(job, { from: from + half * step, step, gamma: subarray(gamma, half, length) }, sign, longest, guess);
}

/** The matrices [[p, r], [-sign conj r, conj p]] of a block, one for each xi. */
interface Matrices {
  readonly p: ComplexArray;
  readonly r: ComplexArray;
}

async function matricesOf(job: Job, { from, step, a, b }: Block, xi: Float64Array): Promise<Matrices> {
  const angles = new Float64Array(xi.length);
  for (let k = 0; k < xi.length; k++) angles[k] = 2 * step * xi[k];
  const [p, r] = await (await onUnitCircle(job, [a, b]))(angles);
  await inPieces(xi.length, job.control, (first, end) => {
    for (let k = first; k < end; k++) {
      const cos = Math.cos(xi[k] * (2 * from + step));
      const sin = Math.sin(xi[k] * (2 * from + step));
      const x = r.re[k];
      r.re[k] = x * cos - r.im[k] * sin;
      r.im[k] = x * sin + r.im[k] * cos;
    }
  });
  return { p, r };
}

function apply({ p, r }: Matrices, sign: Sign, vectors: Float64Array): void {
  const [ax, ay, bx, by] = partsOf(vectors);
  for (let k = 0; k < ax.length; k++) {
    const px = p.re[k];
    const py = p.im[k];
    const rx = r.re[k];
    const ry = r.im[k];
    const x = px * ax[k] - py * ay[k] + rx * bx[k] - ry * by[k];
    const y = px * ay[k] + py * ax[k] + rx * by[k] + ry * bx[k];
    const u = px * bx[k] + py * by[k] - sign * (rx * ax[k] + ry * ay[k]);
    by[k] = px * by[k] - py * bx[k] - sign * (rx * ay[k] - ry * ax[k]);
    bx[k] = u;
    ax[k] = x;
    ay[k] = y;
  }
}

/** Adds what a small relative error in the block and its phase would do to `values`, in a direction that `seed` picks. */
function nudge(
  errors: Float64Array,
  values: Float64Array,
  block: Block,
  { r }: Matrices,
  xi: Float64Array,
  seed: number,
): void {
  const [ax, ay] = partsOf(values);
  const parts = partsOf(errors);
  const direction = [Math.cos(seed), Math.sin(seed), Math.cos(seed * seed), Math.sin(seed * seed)];
  for (let k = 0; k < xi.length; k++) {
    const turn = Math.abs(2 * xi[k] * block.from) * modulus(r.re[k], r.im[k]);
    const size = NUDGE * modulus(ax[k], ay[k]) * (block.size + turn);
    for (let part = 0; part < 4; part++) parts[part][k] += size * direction[part];
  }
}

export interface Crossing {
  /** As `partsOf` reads them. */
  readonly values: Float64Array;
  /**
   * How much a relative error on the way grows, over max(1, |a|). It is 1 when focusing, where the matrices are unitary.
   * At a resonance between two defocusing barriers, a large vector shrinks again and its error does not.
   */
  readonly gain: number;
}

export async function crossMesh(job: Job, mesh: Mesh, xi: Float64Array, sign: Sign): Promise<Crossing> {
  const values = new Float64Array(4 * xi.length).fill(1, 0, xi.length);
  const errors = sign < 0 ? new Float64Array(values.length) : undefined;
  let count = 0;
  for (const piece of mesh) {
    for await (const block of blocksOf(job, await stackOf(job, piece, sign), sign, longestBlock(xi))) {
      const matrices = await matricesOf(job, block, xi);
      if (errors) {
        apply(matrices, sign, errors);
        nudge(errors, values, block, matrices, xi, ++count);
      }
      apply(matrices, sign, values);
      for (let k = 0; errors && k < values.length; k++) {
        if (Math.abs(values[k]) < 1e300) continue;
        throw new InputError(`q is so strong that |a| passes 1e300 at xi = ${figure(xi[k % xi.length], 6)}.`, "q");
      }
    }
  }
  let gain = 1;
  if (errors) {
    const [[ax, ay], [ex, ey]] = [partsOf(values), partsOf(errors)];
    for (let k = 0; k < xi.length; k++) gain = Math.max(gain, modulus(ex[k], ey[k]) / modulus(ax[k], ay[k]) / NUDGE);
  }
  return { values, gain };
}
