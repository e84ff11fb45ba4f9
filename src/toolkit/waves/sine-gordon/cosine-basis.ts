// The basis of the meshless method. On each axis it is 1, s, s^2, cos(k pi (s + 1) / 2) for k = 1, 2, ..., made orthonormal
// in that order under the mean over [-1, 1]. The powers carry the slopes at the walls, which no cosine has.
import type { Control } from "../../../control.js";
import { cholesky, solveLower, type Triangle, triangle } from "../../../numeric/cholesky.js";
import type { Cloud, Side } from "./problem.js";

/** The index on each axis of one product of those functions. */
export type Term = readonly number[];

export interface AxisBasis {
  /** Of the plain functions' Gram matrix. Its inverse makes them orthonormal. */
  readonly factor: Triangle;
  /** The means of the products of two derivatives in s. */
  readonly stiffness: readonly Float64Array[];
}

/** Only one dimension gets so far. Beyond it, the cosines hold s^2 too nearly for Float64. */
const MOST_INDEX = 256;
const POWERS = 3;
const wavenumber = (index: number): number => ((index - POWERS + 1) * Math.PI) / 2;

/** The mean of the product of the plain functions i >= j. */
function meanProduct(i: number, j: number): number {
  if (i < POWERS) return (i + j) % 2 ? 0 : 1 / (i + j + 1);
  if (j >= POWERS) return i === j ? 0.5 : 0;
  return (i + j) % 2 ? 0 : [0, -1, 2][j] / wavenumber(i) ** 2;
}

/** The same for their derivatives. */
function meanSlopeProduct(i: number, j: number): number {
  if (i >= POWERS) return wavenumber(i) ** 2 * meanProduct(i, j);
  return i === j ? [0, 1, 4 / 3][i] : 0;
}

export async function axisBasis(control: Control, size: number): Promise<AxisBasis> {
  const factor = triangle(size, meanProduct);
  await cholesky(control, factor);
  const solved = (entry: (i: number, j: number) => number): Float64Array[] =>
    factor.map((_, i) =>
      solveLower(
        factor,
        Float64Array.from(factor, (_, j) => entry(i, j)),
      ),
    );
  const half = solved((i, j) => meanSlopeProduct(Math.max(i, j), Math.min(i, j)));
  return { factor, stiffness: solved((i, j) => half[j][i]) };
}

/** Every function of the axis at s. */
export function valuesOf({ factor }: AxisBasis, s: number): Float64Array {
  const plain = new Float64Array(factor.length);
  for (let i = 0; i < plain.length; i++) plain[i] = i < POWERS ? s ** i : Math.cos(wavenumber(i) * (s + 1));
  return solveLower(factor, plain);
}

export const squaredLength = (term: Term): number => term.reduce((sum, k) => sum + k * k, 0);

function within(dimension: number, squared: number): number[][] {
  if (dimension === 0) return [[]];
  return Array.from({ length: Math.floor(Math.sqrt(squared)) + 1 }, (_, k) =>
    within(dimension - 1, squared - k * k).map((rest) => [k, ...rest]),
  ).flat();
}

/** The terms in the largest ball that has at most `most` of them, shortest first. */
export function ballOf(dimension: number, most: number): Term[] {
  const count = Math.floor(dimension === 1 ? Math.min(most, MOST_INDEX - 1) : most);
  let terms: Term[] = [];
  for (let radius = 1; terms.length <= count; radius *= 1.2) terms = within(dimension, Math.floor(radius ** 2));
  terms.sort((a, b) => squaredLength(a) - squaredLength(b));
  const outside = squaredLength(terms[count]);
  return terms.filter((term) => squaredLength(term) < outside);
}

/**
 * Adds the next odd and even function of each axis alone. In many dimensions a ball and a smaller one end at the same
 * index, and without these they would agree on any solution that varies along one axis.
 */
export function withSpokes(ball: readonly Term[]): Term[] {
  const last = Math.max(...ball.map(([k]) => k));
  const [origin] = ball;
  const spokes = [last + 1, last + 2].flatMap((k) =>
    origin.map((_, axis) => origin.map((_, j) => (j === axis ? k : 0))),
  );
  return [...ball, ...spokes];
}

/** For each term, its values at the points. */
export async function termsAt(
  control: Control,
  basis: AxisBasis,
  terms: readonly Term[],
  box: readonly Side[],
  cloud: Cloud,
): Promise<Float64Array[]> {
  const { length } = cloud[0];
  const tables: Float64Array[][] = [];
  for (const [axis, [from, to]] of box.entries()) {
    const table = basis.factor.map(() => new Float64Array(length));
    for (let k = 0; k < length; k++) {
      const values = valuesOf(basis, (2 * (cloud[axis][k] - from)) / (to - from) - 1);
      for (let i = 0; i < values.length; i++) table[i][k] = values[i];
      if (k % 256 === 0) await control.checkpoint();
    }
    tables.push(table);
  }
  const rows: Float64Array[] = [];
  for (const term of terms) {
    const row = tables[0][term[0]].slice();
    for (let axis = 1; axis < term.length; axis++) if (term[axis] > 0) multiply(row, tables[axis][term[axis]]);
    if (rows.push(row) % 64 === 0) await control.checkpoint();
  }
  return rows;
}

function multiply(row: Float64Array, by: Float64Array): void {
  for (let k = 0; k < row.length; k++) row[k] *= by[k];
}

/** The terms in groups that differ only on `axis`, each by rising index there. The first of a group has index 0. */
export function linesAlong(terms: readonly Term[], axis: number): number[][] {
  const lines = new Map<string, number[]>();
  for (const [place, term] of terms.entries()) {
    const key = term.filter((_, j) => j !== axis).join();
    const line = lines.get(key) ?? [];
    line[term[axis]] = place;
    lines.set(key, line);
  }
  return [...lines.values()];
}

/** Adds the Laplacian of u, in weak form and without the walls' load, to `into`. It is exact in this basis. */
export function laplacianOf({ stiffness }: AxisBasis, terms: readonly Term[], box: readonly Side[]) {
  const axes = box.map(([from, to], axis) => ({ lines: linesAlong(terms, axis), scale: (2 / (to - from)) ** 2 }));
  return (u: Float64Array, into: Float64Array): Float64Array => {
    for (const { lines, scale } of axes) {
      for (const line of lines) {
        for (let i = 1; i < line.length; i++) {
          const row = stiffness[i];
          let sum = 0;
          for (let j = 1; j < line.length; j++) sum += row[j] * u[line[j]];
          into[line[i]] -= scale * sum;
        }
      }
    }
    return into;
  };
}
