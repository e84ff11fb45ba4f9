// A polynomial sampled so finely that a short stencil of samples gives its value anywhere, to rounding.
//
// With highest frequency m and spacing h, the grids keep m h <= pi / 4. By Bernstein's inequality the interpolant
// through 37 neighbours is then within 0.19 (pi / 8)^37 < 2e-16 of the polynomial, relative to its sup norm.
import type { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import type { ComplexArray } from "../types.js";
import { sampleShifted } from "./transforms.js";

/** The stencil reaches this many samples to each side. Sample arrays are padded by as many at both ends. */
export const REACH = 18;

/** Samples in one period of the highest frequency. */
export const OVERSAMPLING = 8;

/** A fine grid is taken as shifted copies of a coarse one, so that no transform is long and no work array large. */
const LONGEST_TRANSFORM = 2 ** 20;

/** Splits at least `points` points into an even number of shifted copies of one transform. */
function planCopies(points: number): { copies: number; work: ComplexArray } {
  const length = Math.min(LONGEST_TRANSFORM, 2 ** Math.max(2, Math.floor(Math.log2(points / OVERSAMPLING))));
  const copies = 2 * Math.ceil(points / (2 * length));
  return { copies, work: { re: new Float64Array(length), im: new Float64Array(length) } };
}

/** Barycentric weights of equally spaced points: binomial coefficients with alternating signs. */
const STENCIL_WEIGHTS = new Float64Array(2 * REACH + 1).fill(1);
for (let i = 1; i <= 2 * REACH; i++) STENCIL_WEIGHTS[i] = (-STENCIL_WEIGHTS[i - 1] * (2 * REACH + 1 - i)) / i;

/** The value between padded samples, at a position counted in samples from the first unpadded one. */
function between(padded: Float64Array, position: number): number {
  const nearest = Math.max(0, Math.min(padded.length - 2 * REACH - 1, Math.round(position)));
  const offset = position - nearest;
  const centre = padded[nearest + REACH];
  if (Math.abs(offset) <= Number.EPSILON * Math.abs(position)) return centre;
  let numerator = 0;
  let denominator = 0;
  for (let i = 0; i <= 2 * REACH; i++) {
    const weight = STENCIL_WEIGHTS[i] / (offset + (REACH - i));
    numerator += weight * (padded[nearest + i] - centre);
    denominator += weight;
  }
  return centre + numerator / denominator;
}

/** A polynomial of definite parity on [0, 1], sampled at x = sin u for u = (j + 1/2) step. */
export class ChebyshevGrid {
  readonly padded: Float64Array;
  readonly count: number;
  readonly step: number;

  private constructor(count: number) {
    this.padded = new Float64Array(count + 2 * REACH);
    this.count = count;
    this.step = Math.PI / (2 * count);
  }

  /** Samples the series c at `fewest` points or more. Only the entries with the parity of its degree are read. */
  static async of(c: Float64Array, control: Control, fewest = 2 * REACH): Promise<ChebyshevGrid> {
    const parity = (c.length - 1) % 2;
    const terms = { re: new Float64Array(Math.ceil(c.length / 2)) };
    for (let k = 0; k < terms.re.length; k++) terms.re[k] = k % 2 ? -c[2 * k + parity] : c[2 * k + parity];
    const { copies, work } = planCopies(Math.max((OVERSAMPLING * (c.length - 1)) / 2, 2 * fewest));
    const grid = new ChebyshevGrid((copies * work.re.length) / 2);
    const { padded, count } = grid;
    const values = parity ? work.im : work.re;
    // The polynomial is symmetric about u = pi / 2, so each copy also gives its mirror image.
    for (let copy = 0; copy < copies / 2; copy++) {
      sampleShifted(terms, parity / 2, (copy + 0.5) / copies, work);
      for (let j = 0; j < values.length; j++) {
        const index = j * copies + copy;
        padded[REACH + (index < count ? index : 2 * count - 1 - index)] = values[j];
      }
      await control.checkpoint();
    }
    for (let i = 0; i < REACH; i++) {
      padded[REACH - 1 - i] = parity ? -padded[REACH + i] : padded[REACH + i];
      padded[REACH + count + i] = padded[REACH + count - 1 - i];
    }
    return grid;
  }

  /** The value at x = sin u, for u in [0, pi / 2]. */
  at(u: number): number {
    return between(this.padded, u / this.step - 0.5);
  }
}

/** z^(-centre) p(z) on the unit circle, sampled at the angles j step. Centring halves the highest frequency. */
export class CircleGrid {
  readonly padded: ComplexArray;
  readonly count: number;
  readonly step: number;
  readonly centre: number;

  private constructor(count: number, centre: number) {
    this.padded = { re: new Float64Array(count + 2 * REACH), im: new Float64Array(count + 2 * REACH) };
    this.count = count;
    this.step = (2 * Math.PI) / count;
    this.centre = centre;
  }

  /** Samples the polynomial with ascending coefficients p at `fewest` points or more. */
  static async of(p: Values, control: Control, fewest = 2 * REACH): Promise<CircleGrid> {
    const centre = Math.floor(p.re.length / 2);
    const { copies, work } = planCopies(Math.max(OVERSAMPLING * centre, fewest));
    const grid = new CircleGrid(copies * work.re.length, centre);
    const { re, im } = grid.padded;
    for (let copy = 0; copy < copies; copy++) {
      sampleShifted(p, -centre, copy / copies, work);
      for (let j = 0; j < work.re.length; j++) {
        re[REACH + j * copies + copy] = work.re[j];
        im[REACH + j * copies + copy] = work.im[j];
      }
      await control.checkpoint();
    }
    for (const part of [re, im]) {
      part.copyWithin(0, grid.count, grid.count + REACH);
      part.copyWithin(REACH + grid.count, REACH, 2 * REACH);
    }
    return grid;
  }

  /** The real or imaginary part of z^(-centre) p(z) at an angle in [0, 2 pi]. */
  at(part: "re" | "im", angle: number): number {
    const position = angle / this.step;
    return between(this.padded[part], position > this.count - 0.5 ? position - this.count : position);
  }
}
