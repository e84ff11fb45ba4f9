// The transfer matrix of a run of steps for y'' = (V + kappa^2) y, as a power series that serves every kappa.
//
// On a run of width w and mean height V0 the variable is z = (V0 + kappa^2) w^2, and the matrix [[A, B], [C, D]] takes
// (y, w y') from the left edge to the right. The coefficient of z^m in A, B, C, D is at 4 m, 4 m + 1, 4 m + 2, 4 m + 3.

/** The series hold for |z| up to this. It also bounds w times the integral of |V + kappa^2| over a run. */
export const REACH = 3.5;
/** The first term left out is REACH^12 / 24! = 5e-18. */
export const TERMS = 12;
export const SERIES_LENGTH = 4 * TERMS;

export class TransferSeries {
  private readonly sum = new Float64Array(SERIES_LENGTH);
  /** What rounding has left out of `sum`. Without it 10^5 like steps would lose five digits. */
  private readonly lost = new Float64Array(SERIES_LENGTH);
  /** One step's matrix is [[1 + even, odd], [(excess + z) odd, 1 + even]]. */
  private readonly even = new Float64Array(TERMS);
  private readonly odd = new Float64Array(TERMS);
  private readonly lower = new Float64Array(TERMS);
  private readonly power = new Float64Array(TERMS);

  constructor() {
    this.sum[0] = this.sum[3] = 1;
  }

  /** Appends a step that takes `share` of the width, with (V - V0) w^2 = `excess`. */
  append(share: number, excess: number): void {
    const { sum, lost, even, odd, lower } = this;
    const terms = this.expand(share, excess);
    // Downwards, since each coefficient needs the old ones below it.
    for (let m = TERMS - 1; m >= 0; m--) {
      for (let at = 4 * m; at < 4 * m + 2; at++) {
        let toValue = lost[at];
        let toSlope = lost[at + 2];
        for (let k = Math.min(m, terms - 1); k >= 0; k--) {
          const value = sum[at - 4 * k];
          const slope = sum[at - 4 * k + 2];
          toValue += even[k] * value + odd[k] * slope;
          toSlope += lower[k] * value + even[k] * slope;
        }
        const value = sum[at] + toValue;
        const slope = sum[at + 2] + toSlope;
        lost[at] = toValue - (value - sum[at]);
        lost[at + 2] = toSlope - (slope - sum[at + 2]);
        sum[at] = value;
        sum[at + 2] = slope;
      }
    }
  }

  /** Moves the series to `to`, and starts a new run. */
  finish(to: Float64Array, offset: number): void {
    to.set(this.sum, offset);
    this.sum.fill(0);
    this.lost.fill(0);
    this.sum[0] = this.sum[3] = 1;
  }

  /** The Taylor series of cosh and sinh of share sqrt(excess + z). Returns how many powers of z they have. */
  private expand(share: number, excess: number): number {
    const { even, odd, lower, power } = this;
    const largest = Math.abs(excess) + REACH;
    even[0] = lower[0] = 0;
    odd[0] = share;
    power[0] = share;
    let terms = 1;
    // `power` starts each round as share^n (excess + z)^((n - 1) / 2) / n!, and `size` bounds it over share.
    for (let n = 1, size = 1; size > 1e-19; n += 2) {
      if (terms < TERMS) {
        even[terms] = odd[terms] = lower[terms] = power[terms] = 0;
        terms++;
      }
      const toEven = share / (n + 1);
      const toOdd = share / (n + 2);
      for (let k = terms - 1; k >= 0; k--) {
        const raised = excess * power[k] + (k > 0 ? power[k - 1] : 0);
        lower[k] += raised;
        even[k] += raised * toEven;
        power[k] = raised * toEven * toOdd;
        odd[k] += power[k];
      }
      size *= largest * toEven * toOdd;
    }
    return terms;
  }
}
