// The value of a polynomial anywhere, from a short stencil of the samples of sampling.ts.
import type { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import { REACH, type SampledSum, WINDOW } from "../engine/host-sums.js";
import { inPieces } from "../engine/pieces.js";
import type { ComplexArray } from "../types.js";
import { withChebyshevSamples, withCircleSamples } from "./sampling.js";

/** Sample arrays are padded at both ends by the stencil's reach. */
export { REACH };

/** Barycentric weights of equally spaced points: binomial coefficients with alternating signs. */
const STENCIL_WEIGHTS = new Float64Array(2 * REACH + 1).fill(1);
for (let i = 1; i <= 2 * REACH; i++) STENCIL_WEIGHTS[i] = (-STENCIL_WEIGHTS[i - 1] * (2 * REACH + 1 - i)) / i;

/** The value between padded samples, at a position counted in samples. The first unpadded one is at `first`. */
function between(padded: Float64Array, position: number, first = 0): number {
  const nearest = Math.max(0, Math.min(padded.length - 2 * REACH - 1, Math.round(position) - first));
  const offset = position - (first + nearest);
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

/** The first `count` samples, padded. */
async function readPadded(
  samples: SampledSum,
  count: number,
  part: "re" | "im",
  control: Control,
): Promise<Float64Array> {
  const padded = new Float64Array(count + 2 * REACH);
  const copy = (first: number, end: number): void => padded.set(samples.read(first - REACH, end - first, part), first);
  await inPieces(padded.length, control, copy, WINDOW);
  return padded;
}

/** A polynomial of definite parity on [0, 1], sampled at x = sin u for u = (j + 1/2) step. */
export class ChebyshevGrid {
  readonly padded: Float64Array;
  readonly count: number;
  readonly step: number;

  private constructor(padded: Float64Array) {
    this.padded = padded;
    this.count = padded.length - 2 * REACH;
    this.step = Math.PI / (2 * this.count);
  }

  /** Samples the series c at `fewest` points or more. Only the entries with the parity of its degree are read. */
  static async of(c: Float64Array, control: Control, fewest?: number): Promise<ChebyshevGrid> {
    const read = (samples: SampledSum): Promise<Float64Array> => readPadded(samples, samples.points / 2, "re", control);
    return new ChebyshevGrid(await withChebyshevSamples(c, control, read, fewest));
  }

  /** The value at x = sin u, for u in [0, pi / 2]. */
  at(u: number): number {
    return between(this.padded, u / this.step - 0.5);
  }
}

/** As ChebyshevGrid, for a scan in ascending order. It holds only the stretch of the lent samples that is in use. */
export class ChebyshevWindow {
  readonly step: number;
  private readonly samples: SampledSum;
  private readonly padded: Float64Array;
  private first = Infinity;

  constructor(samples: SampledSum) {
    this.samples = samples;
    this.step = Math.PI / samples.points;
    this.padded = new Float64Array(Math.min(WINDOW, samples.points / 2 + 4 * REACH));
  }

  at(u: number): number {
    const { padded } = this;
    const position = u / this.step - 0.5;
    if (!(position >= this.first && position <= this.first + padded.length - 2 * REACH - 1)) {
      // A scan steps back a little to climb a bump.
      this.first = Math.floor(position) - REACH;
      padded.set(this.samples.read(this.first - REACH, padded.length));
    }
    return between(padded, position, this.first);
  }
}

/** z^(-centre) p(z) on the unit circle, sampled at the angles j step. */
export class CircleGrid {
  readonly padded: ComplexArray;
  readonly count: number;
  readonly step: number;
  readonly centre: number;

  private constructor(padded: ComplexArray, centre: number) {
    this.padded = padded;
    this.count = padded.re.length - 2 * REACH;
    this.step = (2 * Math.PI) / this.count;
    this.centre = centre;
  }

  /** Samples the polynomial with ascending coefficients p at `fewest` points or more. */
  static of(p: Values, control: Control, fewest?: number): Promise<CircleGrid> {
    const read = async (samples: SampledSum, centre: number): Promise<CircleGrid> => {
      const re = await readPadded(samples, samples.points, "re", control);
      const im = await readPadded(samples, samples.points, "im", control);
      return new CircleGrid({ re, im }, centre);
    };
    return withCircleSamples(p, control, read, fewest);
  }

  /** The real or imaginary part of z^(-centre) p(z) at an angle in [0, 2 pi]. */
  at(part: "re" | "im", angle: number): number {
    const position = angle / this.step;
    return between(this.padded[part], position > this.count - 0.5 ? position - this.count : position);
  }
}
