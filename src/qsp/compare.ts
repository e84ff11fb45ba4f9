// A response beside a polynomial of any degree: their distance, and the constant that brings them nearest.
import type { Context } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { addMultiple, delayed, scaled } from "../engine/values.js";
import { supBound } from "../nlft/sup-bound.js";
import type { Problem } from "./problem.js";
import type { Response } from "./response.js";

/** A complex constant. A real one has no `phase`, and may be negative. */
export interface Multiple {
  readonly factor: number;
  readonly phase?: number;
}

/** The sum of conj(x_k) y_k. */
function innerProduct(x: Values, y: Values): [re: number, im: number] {
  let [re, im] = [0, 0];
  for (let k = 0, length = Math.min(x.re.length, y.re.length); k < length; k++) {
    const [xIm, yIm] = [x.im ? x.im[k] : 0, y.im ? y.im[k] : 0];
    re += x.re[k] * y.re[k] + xIm * yIm;
    im += x.re[k] * yIm - xIm * y.re[k];
  }
  return [re, im];
}

/** The root mean square on the circle, which is never above the sup norm. */
export const meanSize = (x: Values): number => Math.sqrt(innerProduct(x, x)[0]);

function times(x: Values, { factor, phase }: Multiple): Values {
  if (phase === undefined) return scaled(x, factor);
  const timesI = { re: x.im ? scaled({ re: x.im }, -1).re : new Float64Array(x.re.length), im: x.re };
  return addMultiple(scaled(x, factor * Math.cos(phase)), factor * Math.sin(phase), timesI);
}

/** `value` with as few digits as keep it within `slack`. */
export function shortened(value: number, slack: number): number {
  for (let digits = 1; digits < 17; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.abs(short - value) <= slack) return short;
  }
  return value;
}

export class Overlay {
  private readonly b: Values;
  private readonly response: Values;
  private readonly rounding: number;
  /** QSP polynomials of different parity share no term. */
  private readonly disjoint: boolean;

  /** QSP polynomials line up at their middle coefficients. For GQSP, the response starts `shift` powers higher. */
  constructor(
    private readonly problem: Problem,
    { polynomial, rounding }: Response,
    shift: number,
  ) {
    const lag = problem.kind === "gqsp" ? shift : (problem.b.re.length - polynomial.re.length) / 2;
    this.disjoint = !Number.isInteger(lag);
    this.b = this.disjoint ? problem.b : delayed(problem.b, -lag);
    this.response = this.disjoint ? polynomial : delayed(polynomial, lag);
    this.rounding = rounding;
  }

  /** A bound on the distance from that multiple of the polynomial. Infinity stands for any distance above `most`. */
  async distance(context: Context, multiple: Multiple, most = Infinity): Promise<number> {
    const b = times(this.b, multiple);
    const parts = this.disjoint ? [b, this.response] : [addMultiple(b, -1, this.response)];
    if (parts.some((part) => meanSize(part) > most)) return Infinity;
    let bound = Math.abs(multiple.factor) * this.problem.stray + this.rounding;
    for (const part of parts) bound += await supBound(context, part);
    return bound;
  }

  /** The least-squares multiple, to the digits that the fit supports, and real where that does as well. */
  nearestMultiple(): Multiple | undefined {
    const size = meanSize(this.b);
    if (this.disjoint || size === 0) return undefined;
    let [re, im] = [0, 0];
    let rest = this.response;
    // The second round takes out the rounding of the long sums.
    for (let round = 0; round < 2; round++) {
      const [moreRe, moreIm] = innerProduct(this.b, rest);
      [re, im] = [re + moreRe / size ** 2, im + moreIm / size ** 2];
      const turned = im === 0 ? { factor: re } : { factor: Math.hypot(re, im), phase: Math.atan2(im, re) };
      rest = addMultiple(this.response, -1, times(this.b, turned));
    }
    const slack = (meanSize(rest) + this.rounding) / size / 2;
    if (Math.abs(im) <= slack) return { factor: shortened(re, slack) };
    const modulus = Math.hypot(re, im);
    return { factor: shortened(modulus, slack), phase: shortened(Math.atan2(im, re), slack / modulus) };
  }
}
