// A square matrix that is unchanged when both its indices are reversed, as a second derivative on symmetric nodes is.
// It acts on the even and the odd part of a line separately, which halves the work.
import { type AxisMatrix, applyAlong } from "./lobatto.js";

/** Such a matrix, set up for one axis of row-major arrays of one shape. */
export class Mirrored {
  private readonly halves: readonly AxisMatrix[];
  /** Of the even and the odd part. They are arrays of the shape [outer, half, inner]. */
  private readonly parts: readonly Float64Array[];
  private readonly products: readonly Float64Array[];
  private readonly shape: readonly [outer: number, half: number, inner: number];
  /** For each entry of a part, where its two terms are in the whole array. */
  private readonly near: Int32Array;
  private readonly far: Int32Array;

  constructor({ rows: n, entries }: AxisMatrix, shape: readonly number[], axis: number) {
    const half = Math.ceil(n / 2);
    const [outer, inner] = [shape.slice(0, axis), shape.slice(axis + 1)].map((sides) =>
      sides.reduce((a, b) => a * b, 1),
    );
    // A middle entry is its own mirror image, so it is counted twice on the way in, and twice on the way out.
    const share = (j: number): number => (2 * j + 1 === n ? 0.5 : 1);
    this.halves = [1, -1].map((sign) => ({
      rows: half,
      columns: half,
      entries: new Float64Array(half * half).map((_, k) => {
        const [i, j] = [Math.floor(k / half), k % half];
        return (share(i) * share(j) * (entries[i * n + j] + sign * entries[i * n + n - 1 - j])) / 2;
      }),
    }));
    const size = outer * half * inner;
    this.shape = [outer, half, inner];
    this.parts = [new Float64Array(size), new Float64Array(size)];
    this.products = [new Float64Array(size), new Float64Array(size)];
    const placeOf = (k: number): number => Math.floor(k / inner) % half;
    this.near = new Int32Array(size).map((_, k) => k + Math.floor(k / (half * inner)) * (n - half) * inner);
    this.far = this.near.map((at, k) => at + (n - 1 - 2 * placeOf(k)) * inner);
  }

  /** Adds the matrix, applied along the axis of `input`, to `output`. */
  addTo(output: Float64Array, input: Float64Array): void {
    const { near, far, halves, shape } = this;
    const [even, odd] = this.parts;
    for (let k = 0; k < near.length; k++) {
      const one = input[near[k]];
      const other = input[far[k]];
      even[k] = one + other;
      odd[k] = one - other;
    }
    const fromEven = applyAlong(halves[0], even, shape, 1, this.products[0].fill(0));
    const fromOdd = applyAlong(halves[1], odd, shape, 1, this.products[1].fill(0));
    for (let k = 0; k < near.length; k++) {
      output[near[k]] += fromEven[k] + fromOdd[k];
      output[far[k]] += fromEven[k] - fromOdd[k];
    }
  }
}
