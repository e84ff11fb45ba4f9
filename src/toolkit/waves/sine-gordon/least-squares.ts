// Fits of values at scattered nodes. A row holds one term's values at the nodes.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { cholesky, solveFactored, type Triangle, triangle } from "../../../numeric/cholesky.js";
import { applyAlong } from "../../../numeric/lobatto.js";

type Rows = readonly Float64Array[];

/** The terms are orthonormal on the box, so a pivot near 0 is a smooth function that is near 0 at every node. */
const LEAST_PIVOT = 1e-7;
/** The Gram matrix is summed over this many nodes, and in bands of this many rows, at a time. */
const [NODE_BLOCK, BAND] = [256, 48];

/** The means over the nodes of the products of two rows. */
export async function meanGram(control: Control, rows: Rows): Promise<Triangle> {
  const { length: nodes } = rows[0];
  const gram = triangle(rows.length);
  const packed = new Float64Array(rows.length * NODE_BLOCK);
  const sums = new Float64Array(rows.length * BAND);
  for (let start = 0; start < nodes; start += NODE_BLOCK) {
    const columns = Math.min(NODE_BLOCK, nodes - start);
    for (const [i, row] of rows.entries()) packed.set(row.subarray(start, start + columns), i * columns);
    for (let first = 0; first < rows.length; first += BAND) {
      const height = Math.min(BAND, rows.length - first);
      const band = { rows: height, columns, entries: packed.subarray(first * columns) };
      applyAlong(band, packed, [first + height, columns], 1, sums.fill(0));
      for (let i = 0; i < height; i++) {
        const row = gram[first + i];
        for (let j = 0; j < row.length; j++) row[j] += sums[j * height + i] / nodes;
      }
      await control.checkpoint((start + (columns * first) / rows.length) / nodes);
    }
  }
  return gram;
}

// Both products take four rows in a pass. The last pass repeats the last row, to no effect.
const fourFrom = (rows: Rows, first: number): Rows =>
  [0, 1, 2, 3].map((k) => rows[Math.min(first + k, rows.length - 1)]);

/** The sum of the rows, each times its coefficient. There may be fewer coefficients than rows. */
export function synthesise(rows: Rows, coefficients: Float64Array): Float64Array {
  const values = new Float64Array(rows[0].length);
  for (let i = 0; i < coefficients.length; i += 4) {
    const [a, b, c, d] = fourFrom(rows, i);
    const factors = new Float64Array(4);
    factors.set(coefficients.subarray(i, i + 4));
    addFour(values, a, b, c, d, factors);
  }
  return values;
}

type Row = Float64Array;

function addFour(values: Row, a: Row, b: Row, c: Row, d: Row, factors: Row): void {
  // biome-ignore format: alike
  const p = factors[0], q = factors[1], r = factors[2], s = factors[3];
  for (let k = 0; k < values.length; k++) values[k] += p * a[k] + q * b[k] + (r * c[k] + s * d[k]);
}

function meansOfFour(values: Row, a: Row, b: Row, c: Row, d: Row): number[] {
  // biome-ignore format: alike
  let p = 0, q = 0, r = 0, s = 0;
  const { length } = values;
  for (let k = 0; k < length; k++) {
    const value = values[k];
    p += value * a[k];
    q += value * b[k];
    r += value * c[k];
    s += value * d[k];
  }
  return [p / length, q / length, r / length, s / length];
}

/** From values at the nodes to the coefficients of the chosen rows. */
export type Fit = (values: Float64Array) => Float64Array;

/** Least squares in the rows `chosen`, with each row's penalty added to the diagonal of their Gram matrix. */
export async function fitBy(
  control: Control,
  rows: Rows,
  gram: Triangle,
  chosen: readonly number[],
  penalties: readonly number[],
): Promise<Fit> {
  const factor = triangle(chosen.length, (i, j) => {
    const [later, earlier] = [Math.max(chosen[i], chosen[j]), Math.min(chosen[i], chosen[j])];
    return gram[later][earlier] + (i === j ? penalties[later] : 0);
  });
  if (!(await cholesky(control, factor, LEAST_PIVOT))) {
    throw new InputError("nodes leave too much of the box empty. Spread them over all of it, or shrink box.", "nodes");
  }
  const own = chosen.map((place) => rows[place]);
  return (values) => {
    const means = new Float64Array(own.length + 3);
    for (let i = 0; i < own.length; i += 4) {
      const [a, b, c, d] = fourFrom(own, i);
      means.set(meansOfFour(values, a, b, c, d), i);
    }
    return solveFactored(factor, means.subarray(0, own.length));
  };
}
