// Sums of angles and multiples of pi/4, held in double-double so that only the final value is rounded.
// Float64 pi is 1.2e-16 short: added to a million angles, that alone would cost ten digits.

/** Multiples of pi/4 are counted in eighths of a turn. */
export const EIGHTH = 1;
export const QUARTER = 2;
export const HALF = 4;
export const FULL = 8;

// pi/4 in three parts. The first two have at most 27 bits, so their products with counts below 2^26 are exact.
const PI_4 = Math.PI / 4;
const PI_4_HEAD = Math.trunc(PI_4 * 2 ** 26) / 2 ** 26;
const PI_4_BODY = PI_4 - PI_4_HEAD;
const PI_4_TAIL = 3.061616997868383e-17;
const LARGEST_EXACT = 2 ** 25;

export class ExactAngle {
  private high = 0;
  private low = 0;

  /** The nearest Float64. */
  get value(): number {
    return this.high + this.low;
  }

  set(radians: number): this {
    this.high = 0;
    this.low = 0;
    return this.add(radians);
  }

  /** Adds an angle; a huge one is first taken modulo 2 pi, which sine and cosine do exactly. */
  add(radians: number): this {
    return this.accumulate(
      Math.abs(radians) > LARGEST_EXACT ? Math.atan2(Math.sin(radians), Math.cos(radians)) : radians,
    );
  }

  /** Adds `eighths` times pi/4. */
  turn(eighths: number): this {
    this.low += eighths * PI_4_TAIL;
    return this.accumulate(eighths * PI_4_HEAD).accumulate(eighths * PI_4_BODY);
  }

  /** Removes the nearest multiple of `period` eighths of a turn, and returns how many periods that was. */
  wrap(period: number): number {
    const periods = Math.round(this.high / (period * PI_4));
    if (periods !== 0) this.turn(-periods * period);
    return periods;
  }

  /** Knuth's two-sum, then a renormalisation that keeps `low` small however long the sum runs. */
  private accumulate(term: number): this {
    const sum = this.high + term;
    const taken = sum - this.high;
    const low = this.low + (this.high - (sum - taken) + (term - taken));
    this.high = sum + low;
    this.low = low - (this.high - sum);
    return this;
  }
}
