// The continuous spectrum of the radiation, which is the signal without its solitons, and its plain Fourier transform.
import type { Context } from "../../../engine/context.js";
import type { Sign } from "../../../engine/engine.js";
import { inPieces } from "../../../engine/pieces.js";
import { toComplex } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import { fourier } from "../../../numeric/fourier.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Signal } from "../../signal.js";
import { complexZeros, peakOf, placeOfPeak } from "./arrays.js";
import { type BoundState, blaschke } from "./bound-states.js";

export interface Band {
  readonly from: number;
  readonly to: number;
}

export const middleOf = ({ from, to }: Band): number => from + (to - from) / 2;

/** Equally spaced samples of a spectrum tell times apart only within this of t = 0. Later ones have the same samples. */
export const horizonOf = ({ from, to }: Band, samples: number): number => (Math.PI * (samples - 1)) / (2 * (to - from));

/** Beyond this modulus, 1 + |b|^2 has lost its 1. */
const LARGEST = 1e8;
/** The search for the peak: rounds, each of which looks at this many points around the best so far. */
const [ZOOMS, ZOOM_POINTS] = [6, 32];

export class Spectrum {
  /** Its modulus must stay below 1. */
  readonly isBounded: boolean;

  constructor(
    readonly name: "b" | "reflection",
    readonly sign: Sign,
    readonly signal: Signal,
    readonly states: readonly BoundState[],
    private readonly context: Context,
  ) {
    this.isBounded = (name === "b") === sign > 0;
  }

  /** At the point `offset` of the way across each of `cells` equal cells. A modulus out of reach is refused. */
  async sample(band: Band, cells: number, offset = 0.5): Promise<ComplexArray> {
    const [xi, middle, width] = [new Float64Array(cells), middleOf(band), band.to - band.from];
    for (let k = 0; k < cells; k++) {
      xi[k] = Math.max(band.from, Math.min(band.to, middle + width * ((k + offset) / cells - 0.5)));
    }
    const values = toComplex(await this.signal.at(xi));
    const { re, im } = values;
    const top = placeOfPeak(values);
    this.check(Math.hypot(re[top], im[top]), xi[top]);
    // Solitons leave b as it is, and multiply a by their Blaschke factors.
    for (const state of this.name === "reflection" ? this.states : []) {
      await inPieces(cells, this.context.control, (start, end) => {
        for (let k = start; k < end; k++) {
          const factor = blaschke(xi[k], 0, state);
          const real = re[k] * factor[0] - im[k] * factor[1];
          im[k] = re[k] * factor[1] + im[k] * factor[0];
          re[k] = real;
        }
      });
    }
    return values;
  }

  /** The largest modulus, sought around the largest of these samples of `whole`. */
  async peakNear(whole: Band, samples: ComplexArray): Promise<number> {
    let [band, values, peak] = [whole, samples, 0];
    for (let round = 0; round < ZOOMS; round++) {
      const top = placeOfPeak(values);
      const cell = (band.to - band.from) / values.re.length;
      peak = Math.max(peak, Math.hypot(values.re[top], values.im[top]));
      band = {
        from: Math.max(whole.from, band.from + (top - 0.5) * cell),
        to: Math.min(whole.to, band.from + (top + 1.5) * cell),
      };
      values = await this.sample(band, ZOOM_POINTS);
    }
    return peak;
  }

  private check(modulus: number, xi: number): void {
    const { name, isBounded, sign } = this;
    if (modulus < (isBounded ? 1 - 4 * Number.EPSILON : LARGEST)) return;
    const reach = isBounded ? `below 1 for the ${sign > 0 ? "focusing" : "defocusing"} equation` : "below 1e8";
    throw new InputError(`|${name}| must be ${reach}, and is ${figure(modulus, 10)} at xi = ${figure(xi, 6)}.`, name);
  }
}

/**
 * The pulse beta(t) = 1/pi times the integral of f(xi) exp(2 i (xi - middle of the band) t), by the sum over the `samples` of f
 * that `Spectrum.sample` gives. Entry k is h beta((last - k) h), for the step h = pi / (density times the band's width), over
 * one whole period. Their number and `density` are powers of two.
 */
export async function pulseOf(
  context: Context,
  samples: ComplexArray,
  density: number,
  last: number,
  offset = 0.5,
): Promise<ComplexArray> {
  const half = samples.re.length / 2;
  const size = 2 * half * density;
  // A GPU has the exponent range of f32.
  const unit = peakOf(samples) || 1;
  const pulse = complexZeros(size);
  for (let m = 0; m < 2 * half; m++) {
    pulse.re[(m - half) & (size - 1)] = samples.re[m] / unit;
    pulse.im[(m - half) & (size - 1)] = samples.im[m] / unit;
  }
  const { re, im } = await fourier(context, pulse, size, { inverse: true });
  await inPieces(size, context.control, (start, end) => {
    for (let k = start; k < end; k++) {
      const j = (last - k) & (size - 1);
      const angle = 2 * Math.PI * (((offset * (last - k)) / size) % 1);
      const cos = unit * Math.cos(angle);
      const sin = unit * Math.sin(angle);
      pulse.re[k] = re[j] * cos - im[j] * sin;
      pulse.im[k] = re[j] * sin + im[j] * cos;
    }
  });
  return pulse;
}
