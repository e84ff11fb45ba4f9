// The sup norm of a polynomial, with a sound upper bound, in near-linear time.
//
// Within half a step of its peak a polynomial keeps cos(pi / 8) of its height, so only cells whose sample is that
// high can hold the peak. Each of those is expanded in a Taylor series and bounded.
import { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import { expandCell, Maximum, TAYLOR_TERMS } from "./cell.js";
import { ChebyshevGrid, CircleGrid, OVERSAMPLING, REACH } from "./grid.js";

export interface Peak {
  /** The largest absolute value, which is attained at `at`. */
  value: number;
  /** The angle of z in [0, 2 pi) for a polynomial on the circle; x for a Chebyshev series. */
  at: number;
  /** Never below the sup norm, and about 1e-14 of it above. */
  bound: number;
}

const CANDIDATE_HEIGHT = 0.999 * Math.cos(Math.PI / OVERSAMPLING);
const CELLS_PER_CHECKPOINT = 2 ** 14;

/** The peak of |re + i im| from padded samples, with `at` counted in samples. */
async function gridPeak({ re, im }: Values, control: Control): Promise<Peak> {
  const count = re.length - 2 * REACH;
  // Working in units of the largest sample keeps squares in range and makes every tolerance relative.
  const unit = Math.max(largestMagnitude(re), im ? largestMagnitude(im) : 0);
  if (!Number.isFinite(unit)) return { value: Infinity, at: 0, bound: Infinity };
  if (unit < 1e-300) return { value: unit, at: 0, bound: unit === 0 ? 0 : 2e-300 };
  const factor = 1 / unit;
  const square = (j: number): number => (factor * re[j + REACH]) ** 2 + (im ? (factor * im[j + REACH]) ** 2 : 0);
  const taylor = new Float64Array(TAYLOR_TERMS);
  const squared = new Float64Array(2 * TAYLOR_TERMS - 1);
  const maximum = new Maximum();
  let highest = 1;
  const visit = (first: number, end: number): void => {
    for (let j = first; j < end; j++) {
      const height = square(j);
      if (height < CANDIDATE_HEIGHT ** 2 * highest) continue;
      highest = Math.max(highest, height);
      if (im) {
        squared.fill(0);
        for (const part of [re, im]) {
          expandCell(part, j, factor, taylor);
          addSquare(taylor, squared);
        }
      } else {
        expandCell(re, j, Math.sign(re[j + REACH]) * factor, taylor);
      }
      maximum.include(im ? squared : taylor, j, 0.5);
    }
  };
  for (let first = 0; first < count; first += CELLS_PER_CHECKPOINT) {
    visit(first, Math.min(count, first + CELLS_PER_CHECKPOINT));
    await control.checkpoint();
  }
  const restore = (height: number): number => unit * (im ? Math.sqrt(height) : height);
  // The allowance is for the rounding of the transforms, which grows with their depth, and of the expansion.
  const rounding = (16 + Math.log2(count)) * Number.EPSILON;
  return { value: restore(maximum.value), at: maximum.position, bound: restore(maximum.bound) * (1 + rounding) };
}

function largestMagnitude(list: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < list.length; k++) largest = Math.max(largest, Math.abs(list[k]));
  return largest;
}

function addSquare(q: Float64Array, sum: Float64Array): void {
  for (let i = 0; i < q.length; i++) {
    sum[2 * i] += q[i] * q[i];
    for (let k = 0; k < i; k++) sum[i + k] += 2 * q[i] * q[k];
  }
}

/** The peak of |p| on the unit circle, for ascending coefficients p. */
export async function circlePeak(p: Values, control: Control = new Control()): Promise<Peak> {
  const grid = await CircleGrid.of(p, control);
  const peak = await gridPeak(grid.padded, control);
  return { ...peak, at: ((peak.at + grid.count) % grid.count) * grid.step };
}

/** The peak of |sum c_k T_k| on [-1, 1]. With the definite parity of its degree it is several times cheaper. */
export async function chebyshevPeak(c: Float64Array, control: Control = new Control()): Promise<Peak> {
  let mixed = false;
  for (let k = c.length - 2; k >= 0 && !mixed; k -= 2) mixed = c[k] !== 0;
  if (mixed) {
    // f(cos 2t) is even in cos t.
    const doubled = new Float64Array(2 * c.length - 1);
    for (let k = 0; k < c.length; k++) doubled[2 * k] = c[k];
    const peak = await chebyshevPeak(doubled, control);
    return { ...peak, at: 2 * peak.at ** 2 - 1 };
  }
  const grid = await ChebyshevGrid.of(c, control);
  const peak = await gridPeak({ re: grid.padded }, control);
  return { ...peak, at: Math.sin((peak.at + 0.5) * grid.step) };
}
