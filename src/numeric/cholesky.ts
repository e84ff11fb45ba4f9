// Symmetric positive definite matrices. A matrix is the rows of its lower triangle: row i has entries 0 to i.
import type { Control } from "../control.js";

export type Triangle = readonly Float64Array[];

export function triangle(size: number, entry?: (row: number, column: number) => number): Triangle {
  const entries = new Float64Array((size * (size + 1)) / 2);
  return Array.from({ length: size }, (_, i) => {
    const row = entries.subarray((i * (i + 1)) / 2, ((i + 1) * (i + 2)) / 2);
    if (entry) for (let j = 0; j <= i; j++) row[j] = entry(i, j);
    return row;
  });
}

/** Of the first `length` entries. Four sums, so that no addition waits for the last. */
export function dot(a: Float64Array, b: Float64Array, length: number): number {
  // biome-ignore format: alike
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0, k = 0;
  for (; k + 3 < length; k += 4) {
    s0 += a[k] * b[k];
    s1 += a[k + 1] * b[k + 1];
    s2 += a[k + 2] * b[k + 2];
    s3 += a[k + 3] * b[k + 3];
  }
  for (; k < length; k++) s0 += a[k] * b[k];
  return s0 + s1 + s2 + s3;
}

/** Overwrites the matrix with L, where it was L L^T. Gives up, and returns false, at a pivot below `leastPivot`. */
export async function cholesky(control: Control, matrix: Triangle, leastPivot = 0): Promise<boolean> {
  // A band of rows stays in cache while the rows above it pass by.
  const band = 16;
  for (let first = 0; first < matrix.length; first += band) {
    const end = Math.min(matrix.length, first + band);
    for (let j = 0; j < end; j++) {
      const above = matrix[j];
      if (j >= first) {
        const pivot = above[j] - dot(above, above, j);
        if (!(pivot > leastPivot)) return false;
        above[j] = Math.sqrt(pivot);
      }
      for (let i = Math.max(first, j + 1); i < end; i++) {
        const row = matrix[i];
        row[j] = (row[j] - dot(row, above, j)) / above[j];
      }
    }
    await control.checkpoint();
  }
  return true;
}

/** x becomes L^-1 x. */
export function solveLower(factor: Triangle, x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = (x[i] - dot(factor[i], x, i)) / factor[i][i];
  return x;
}

/** x becomes (L L^T)^-1 x. */
export function solveFactored(factor: Triangle, x: Float64Array): Float64Array {
  solveLower(factor, x);
  for (let i = x.length - 1; i >= 0; i--) {
    const row = factor[i];
    const value = x[i] / row[i];
    x[i] = value;
    for (let j = 0; j < i; j++) x[j] -= value * row[j];
  }
  return x;
}
