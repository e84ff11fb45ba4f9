// Romberg's extrapolation, for lists computed by a symmetric second-order scheme at steps h, h/2, h/4, ...

export class Romberg {
  /** The newest row of the tableau: entry j has h^2, ..., h^2j eliminated. */
  private row: Float64Array[] = [];

  /** Only the newest `depth` lists count, since steps that were too coarse for the expansion would spoil the rest. */
  constructor(private readonly depth = 8) {}

  /** Takes the list at the next step. All lists have one length, and are not changed. */
  add(values: Float64Array): void {
    const row = [values];
    for (const [j, older] of this.row.slice(0, this.depth - 1).entries()) {
      const [newer, next, weight] = [row[j], new Float64Array(values.length), 1 / (4 ** (j + 1) - 1)];
      for (let k = 0; k < next.length; k++) next[k] = newer[k] + (newer[k] - older[k]) * weight;
      row.push(next);
    }
    this.before = this.row.at(-1);
    this.row = row;
  }

  get best(): Float64Array {
    return this.row[this.row.length - 1];
  }

  /** `best` without its last correction. Undefined after only one list. */
  get uncorrected(): Float64Array | undefined {
    return this.row.at(-2);
  }

  /**
   * `best` as it was before the newest list. Its distance from `best` is the safer measure: the last correction is some
   * 4^depth times smaller, and understates the error where the expansion in h^2 does not hold, as at a jump.
   */
  before: Float64Array | undefined;
}
