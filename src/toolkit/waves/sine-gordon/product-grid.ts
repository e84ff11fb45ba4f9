// Product nodes: Gauss-Lobatto nodes on each axis, spread more evenly by the map x = asin(a s) / asin(a) of Kosloff and
// Tal-Ezer (J. Comput. Phys. 104, 1993). It saves up to a third of the nodes on an axis, and allows far longer steps.
import type { Control } from "../../../control.js";
import {
  type AxisMatrix,
  applyAlong,
  interpolation,
  type Lobatto,
  lobatto,
  stiffness,
} from "../../../numeric/lobatto.js";
import type { UserFunction } from "../../function.js";
import { type Cloud, partOf, type Side, valuesAt } from "./problem.js";

export interface Axis {
  readonly nodes: Float64Array;
  /** From values at the nodes to values at `x`. */
  towards(x: Float64Array): AxisMatrix;
}

export interface MappedAxis extends Axis {
  /** In s, on [-1, 1]. */
  readonly rule: Lobatto;
  /** dx/ds at the nodes. */
  readonly stretch: Float64Array;
}

export type Grid = readonly Axis[];

/** The map is as strong as it can be while its own singularities cost only about exp(-exponent), relatively. */
export function mappedAxis([from, to]: Side, degree: number, exponent: number): MappedAxis {
  const rule = lobatto(degree);
  const a = 1 / Math.cosh((exponent + Math.log(degree) / 2) / degree);
  const [middle, scale] = [(from + to) / 2, (to - from) / 2 / Math.asin(a)];
  const nodes = rule.nodes.map((s) => middle + scale * Math.asin(a * s));
  [nodes[0], nodes[degree]] = [from, to];
  const unmapped = (x: number): number => Math.sin((x - middle) / scale) / a;
  return {
    rule,
    nodes,
    stretch: rule.nodes.map((s) => (scale * a) / Math.sqrt(1 - (a * s) ** 2)),
    towards: (x) => interpolation(rule, x.map(unmapped)),
  };
}

/** The nodes of the grid that lie on one wall. */
export function onWall(grid: Grid, axis: number, place: number): Grid {
  const flat: Axis = {
    nodes: Float64Array.of(place),
    towards: ({ length }) => ({ rows: length, columns: 1, entries: new Float64Array(length).fill(1) }),
  };
  return grid.map((each, j) => (j === axis ? flat : each));
}

export const sizeOf = (grid: Grid): number => grid.reduce((size, { nodes }) => size * nodes.length, 1);

export const massOf = ({ rule, stretch }: MappedAxis): Float64Array => rule.weights.map((w, k) => w * stretch[k]);

/** The second derivative in weak form, without the walls' load: minus the stiffness, over the diagonal mass. */
export function secondDerivative(axis: MappedAxis): AxisMatrix {
  const { rule, stretch } = axis;
  const { rows, columns, entries } = stiffness({ ...rule, weights: rule.weights.map((w, k) => w / stretch[k]) });
  const mass = massOf(axis);
  return { rows, columns, entries: entries.map((entry, k) => -entry / mass[Math.floor(k / columns)]) };
}

/** From values at the nodes to their two highest Legendre coefficients. At the nodes, P_(n-1) = s P_n. */
export function highestTerms({ rule: { nodes, weights, legendre } }: MappedAxis): AxisMatrix {
  const n = nodes.length - 1;
  const entries = new Float64Array(2 * (n + 1));
  for (let k = 0; k <= n; k++) {
    entries[k] = (n - 0.5) * weights[k] * nodes[k] * legendre[k];
    entries[n + 1 + k] = (n / 2) * weights[k] * legendre[k];
  }
  return { rows: 2, columns: n + 1, entries };
}

/** From values at the nodes to the slope at the lower or the upper end. */
export function endSlope({ rule: { nodes, legendre }, stretch }: MappedAxis, isUpper: boolean): AxisMatrix {
  const n = nodes.length - 1;
  const end = isUpper ? n : 0;
  const entries = nodes.map((s, k) =>
    k === end ? (s * n * (n + 1)) / 4 : legendre[end] / legendre[k] / (nodes[end] - s),
  );
  return { rows: 1, columns: n + 1, entries: entries.map((entry) => entry / stretch[end]) };
}

/** Nodes whose coordinates are listed at once. */
const PIECE = 2 ** 15;

/** f at every node, row-major. */
export async function sample(control: Control, f: UserFunction, grid: Grid, t = 0): Promise<Float64Array> {
  const values = new Float64Array(sizeOf(grid));
  if (!f.samples && f.constant !== undefined) return values.fill(f.constant);
  for (let first = 0; first < values.length; first += PIECE) {
    const length = Math.min(PIECE, values.length - first);
    const cloud = grid.map(({ nodes }, axis) => {
      const stride = sizeOf(grid.slice(axis + 1));
      const x = new Float64Array(length);
      let [index, left] = [Math.floor(first / stride) % nodes.length, stride - (first % stride)];
      for (let k = 0; k < length; k++) {
        x[k] = nodes[index];
        if (--left > 0) continue;
        left = stride;
        if (++index === nodes.length) index = 0;
      }
      return x;
    });
    values.set(await valuesAt(control, f, cloud, t), first);
  }
  return values;
}

/** For each of `rows` points, the products of one entry of its row in every matrix. */
function rowProducts(rows: number, matrices: readonly AxisMatrix[]): AxisMatrix {
  let product: AxisMatrix = { rows, columns: 1, entries: new Float64Array(rows).fill(1) };
  for (const { columns, entries: factors } of matrices) {
    const entries = new Float64Array(product.entries.length * columns);
    for (let k = 0; k < product.entries.length; k++) {
      const row = Math.floor(k / product.columns) * columns;
      for (let j = 0; j < columns; j++) entries[k * columns + j] = product.entries[k] * factors[row + j];
    }
    product = { rows, columns: product.columns * columns, entries };
  }
  return product;
}

/** The interpolant of `values` at scattered points. The later axes are summed over as one, in a matrix product. */
export async function interpolate(
  control: Control,
  grid: Grid,
  values: Float64Array,
  cloud: Cloud,
): Promise<Float64Array> {
  const found = new Float64Array(cloud[0].length);
  const split = grid.length >> 1;
  const block = values.length > 2 ** 16 ? 24 : 192;
  for (let first = 0; first < found.length; first += block) {
    const matrices = partOf(cloud, first, first + block).map((x, axis) => grid[axis].towards(x));
    const { rows } = matrices[0];
    const [outer, inner] = [rowProducts(rows, matrices.slice(0, split)), rowProducts(rows, matrices.slice(split))];
    const sums = applyAlong(inner, values, [outer.columns, inner.columns], 1);
    for (let k = 0; k < rows; k++) {
      let sum = 0;
      for (let j = 0; j < outer.columns; j++) sum += outer.entries[k * outer.columns + j] * sums[j * rows + k];
      found[first + k] = sum;
    }
    await control.checkpoint();
  }
  return found;
}
