// For angles that miss: the reading that does far better, in another convention, for another multiple of the polynomial,
// or for the function behind it.
import type { Context } from "../engine/context.js";
import { supBound } from "../nlft/sup-bound.js";
import type { Convention, Verification } from "../types.js";
import { type Multiple, meanSize, Overlay, shortened } from "./compare.js";
import type { Problem } from "./problem.js";
import type { Response } from "./response.js";

/** A response beside the function that a target was built for. */
export interface FunctionGauge {
  /** The distance of the response, divided by `scale`, from the function on its domain. */
  distance(scale: number): Promise<number>;
  /** The scale at which that is least, roughly. */
  likelyScale(): Promise<number>;
  readonly epsilon: number | undefined;
}

/** What angles were checked against. */
export interface Expected {
  readonly problem: Problem;
  /** The multiples of the polynomial that they may be meant for. */
  readonly factors: readonly number[];
  readonly shift: number;
  readonly tolerance: number;
  /** Absent where there is no function. */
  readonly gauge: (response: Response) => Promise<FunctionGauge | undefined>;
}

type Fit = NonNullable<Verification["fits"]>;

/** Each liberty that a reading takes must make it this many times better, and nearer than this share of the whole. */
const TELLING = 10;
/** Conventions can share a reading. The first keeps it against one that differs by rounding. */
const TIE = 2;
/** A function is measured point by point, which above this degree takes too long to do for every convention. */
const HIGHEST_GAUGED_DEGREE = 2 ** 17;

/** Looks at one reading after another, and keeps the best. */
export class Readings {
  fits: Fit | undefined;
  /** Another convention meets the tolerance with no further liberty, so there is nothing more to look for. */
  settled = false;
  /** What a reading must beat: a miss in units of the response, times `TELLING` for each liberty taken. */
  private bar: number;

  /** `error` is the miss as the angles were read, and `size` the sup norm of the polynomial. */
  private constructor(
    private readonly context: Context,
    private readonly expected: Expected,
    error: number,
    private readonly size: number,
  ) {
    this.bar = error;
  }

  static async after(context: Context, expected: Expected, error: number): Promise<Readings> {
    return new Readings(context, expected, error, await supBound(context, expected.problem.b));
  }

  /** `asRead` marks the convention in which they missed. */
  async consider(convention: Convention, response: Response, asRead: boolean): Promise<void> {
    const { problem, factors, shift, tolerance } = this.expected;
    const overlay = new Overlay(problem, response, shift);
    const taken = asRead ? 0 : 1;
    for (const factor of asRead ? [] : factors) {
      const error = await overlay.distance(this.context, { factor }, Math.max(this.bar / TELLING, tolerance));
      // Meeting the tolerance is telling enough, however near the miss was.
      if (error <= tolerance || this.wins(error, taken, factor)) this.keep({ convention, error }, error, taken);
      this.settled = error <= tolerance;
      if (this.settled) return;
    }
    const multiple = overlay.nearestMultiple();
    if (multiple) {
      const error = await overlay.distance(this.context, multiple, this.bar / TELLING);
      if (this.wins(error, taken + 1, multiple.factor)) this.keep({ convention, error, ...multiple }, error, taken + 1);
    }
    if (!(this.fits && this.fits.error <= tolerance))
      await this.considerFunction(convention, response, overlay, asRead);
  }

  private async considerFunction(
    convention: Convention,
    response: Response,
    overlay: Overlay,
    asRead: boolean,
  ): Promise<void> {
    const { problem, factors } = this.expected;
    const degree = response.polynomial.re.length - 1;
    if (degree > HIGHEST_GAUGED_DEGREE || meanSize(response.polynomial) === 0) return;
    const gauge = await this.expected.gauge(response);
    if (!gauge) return;
    const weigh = async (factor: number, named: Multiple | undefined): Promise<void> => {
      const scale = factor * problem.scale;
      const approximationError = await gauge.distance(scale);
      const [miss, liberties] = [
        approximationError * Math.abs(scale),
        1 + Number(!asRead) + Number(named !== undefined),
      ];
      if (!this.wins(miss, liberties, factor)) return;
      // The check itself already says how the angles, as they were read, fit the function.
      const error = asRead && !named ? undefined : await overlay.distance(this.context, { factor });
      this.keep(error === undefined ? undefined : { convention, error, ...named, approximationError }, miss, liberties);
    };
    for (const factor of factors) await weigh(factor, undefined);
    const likely = await gauge.likelyScale();
    if (!(Math.abs(likely) > 0 && Math.abs(likely) < Infinity)) return;
    const least = await gauge.distance(likely);
    // The scale is known no better than the share of the function that is missed.
    const share = (least * Math.abs(problem.scale)) / this.size;
    const factor = shortened(likely / problem.scale, (share * Math.abs(likely / problem.scale)) / TELLING);
    await weigh(factor, { factor });
  }

  private wins(miss: number, liberties: number, factor: number): boolean {
    return miss * TELLING ** liberties < this.bar && miss * TELLING < Math.abs(factor) * this.size;
  }

  private keep(fit: Fit | undefined, miss: number, liberties: number): void {
    this.fits = fit;
    this.bar = (miss * TELLING ** liberties) / TIE;
  }
}
