// Polynomials held by their values at the Legendre-Gauss-Lobatto nodes, on one axis and on product grids.

/** A real matrix, row after row. */
export interface AxisMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly entries: Float64Array;
}

export interface Lobatto {
  /** degree + 1 rising nodes, both ends among them. */
  readonly nodes: Float64Array;
  /** Of the quadrature, which is exact to 2 degree - 1. They are also the diagonal mass matrix. */
  readonly weights: Float64Array;
  /** The Legendre polynomial of the degree, at the nodes. Its reciprocals are the barycentric weights. */
  readonly legendre: Float64Array;
}

/** P_n(s) and P_(n-1)(s). */
function legendrePair(n: number, s: number): [number, number] {
  let [last, before] = [s, 1];
  for (let k = 2; k <= n; k++) {
    const next = ((2 * k - 1) * s * last - (k - 1) * before) / k;
    before = last;
    last = next;
  }
  return [last, before];
}

/** The rule of a degree from 1 up, on [from, to]. */
export function lobatto(degree: number, from = -1, to = 1): Lobatto {
  const [nodes, weights, legendre] = [0, 1, 2].map(() => new Float64Array(degree + 1));
  const half = (to - from) / 2;
  for (let j = 0; 2 * j <= degree; j++) {
    // Newton's iteration on s P_n - P_(n-1), a multiple of (1 - s^2) P_n' whose derivative is (n + 1) P_n.
    let s = Math.sin((Math.PI * (2 * j - degree)) / (2 * degree));
    for (let step = 0; step < 20; step++) {
      const [last, before] = legendrePair(degree, s);
      const change = (s * last - before) / ((degree + 1) * last);
      s -= change;
      if (Math.abs(change) < 1e-15) break;
    }
    const [value] = legendrePair(degree, s);
    nodes[degree - j] = to - half * (1 + s);
    nodes[j] = from + half * (1 + s);
    weights[j] = weights[degree - j] = (2 * half) / (degree * (degree + 1) * value * value);
    legendre[degree - j] = degree % 2 ? -value : value;
    legendre[j] = value;
  }
  return { nodes, weights, legendre };
}

/** D, which takes values at the nodes to the derivative's values there. */
export function differentiation({ nodes, legendre }: Lobatto): AxisMatrix {
  const n = nodes.length;
  const entries = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (j === i) continue;
      entries[i * n + j] = legendre[i] / (legendre[j] * (nodes[i] - nodes[j]));
      // A diagonal that makes each row sum to 0 rounds better than its closed form.
      entries[i * n + i] -= entries[i * n + j];
    }
  }
  return { rows: n, columns: n, entries };
}

/**
 * K = D^T W D, the integrals of l_i' l_j' over the interval, with W the weights.
 * In weak form W u'' = -K u, plus u' at the last node and minus u' at the first.
 */
export function stiffness(rule: Lobatto): AxisMatrix {
  const { rows: n, entries: d } = differentiation(rule);
  const entries = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += d[k * n + i] * rule.weights[k] * d[k * n + j];
      entries[i * n + j] = entries[j * n + i] = sum;
    }
  }
  return { rows: n, columns: n, entries };
}

/** Takes values at the nodes to values at `points` of the interval, by the second barycentric formula. */
export function interpolation({ nodes, legendre }: Lobatto, points: ArrayLike<number>): AxisMatrix {
  const n = nodes.length;
  const entries = new Float64Array(points.length * n);
  for (let i = 0; i < points.length; i++) {
    const row = entries.subarray(i * n, (i + 1) * n);
    let nearest = 0;
    for (let j = 1; j < n; j++) if (Math.abs(points[i] - nodes[j]) < Math.abs(points[i] - nodes[nearest])) nearest = j;
    // Every term is scaled by the least distance, so that none overflows beside a node.
    const least = points[i] - nodes[nearest];
    let sum = 0;
    for (let j = 0; j < n; j++) {
      row[j] = (j === nearest ? 1 : least / (points[i] - nodes[j])) / legendre[j];
      sum += row[j];
    }
    for (let j = 0; j < n; j++) row[j] /= sum;
  }
  return { rows: points.length, columns: n, entries };
}

/**
 * Adds the matrix times each of `count` lines of `input` to the same line of `output`. The lines start at `from` and `to`,
 * and follow at `fromGap` and `toGap`. Their entries are `stride` apart.
 */
function addProducts(
  { rows, columns, entries }: AxisMatrix,
  input: Float64Array,
  output: Float64Array,
  [count, stride, from, fromGap, to, toGap]: readonly number[],
): void {
  // Three rows by three lines at a time: nine sums fit in registers, and each load serves three of them.
  // A block that overhangs repeats the last row or line, and does not store the repeats.
  for (let line = 0; line < count; line += 3) {
    const lines = Math.min(3, count - line);
    const second = lines > 1 ? fromGap : 0;
    const third = (lines - 1) * fromGap;
    for (let row = 0; row < rows; row += 3) {
      const height = Math.min(3, rows - row);
      const below = height > 1 ? columns : 0;
      const lowest = (height - 1) * columns;
      // biome-ignore format: laid out as the block
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      const end = (row + 1) * columns;
      for (let k = row * columns, at = from + line * fromGap; k < end; k++, at = (at + stride) | 0) {
        const x0 = input[at];
        const x1 = input[(at + second) | 0];
        const x2 = input[(at + third) | 0];
        let a = entries[k];
        s00 += a * x0;
        s01 += a * x1;
        s02 += a * x2;
        a = entries[(k + below) | 0];
        s10 += a * x0;
        s11 += a * x1;
        s12 += a * x2;
        a = entries[(k + lowest) | 0];
        s20 += a * x0;
        s21 += a * x1;
        s22 += a * x2;
      }
      let at = to + line * toGap + row * stride;
      output[at] += s00;
      if (lines > 1) output[at + toGap] += s01;
      if (lines > 2) output[at + 2 * toGap] += s02;
      if (height < 2) continue;
      at += stride;
      output[at] += s10;
      if (lines > 1) output[at + toGap] += s11;
      if (lines > 2) output[at + 2 * toGap] += s12;
      if (height < 3) continue;
      at += stride;
      output[at] += s20;
      if (lines > 1) output[at + toGap] += s21;
      if (lines > 2) output[at + 2 * toGap] += s22;
    }
  }
}

/**
 * Applies `matrix` along one axis of the row-major `input`, and adds the result to `output`, which is returned.
 * shape[axis] is the matrix's columns. `output` has its rows there instead, and must not overlap `input`. By default it is new.
 */
export function applyAlong(
  matrix: AxisMatrix,
  input: Float64Array,
  shape: readonly number[],
  axis: number,
  output?: Float64Array,
): Float64Array {
  const { rows, columns } = matrix;
  let [outer, inner] = [1, 1];
  for (let k = 0; k < axis; k++) outer *= shape[k];
  for (let k = axis + 1; k < shape.length; k++) inner *= shape[k];
  const sums = output ?? new Float64Array(outer * rows * inner);
  if (inner === 1) addProducts(matrix, input, sums, [outer, 1, 0, columns, 0, rows]);
  else {
    for (let k = 0; k < outer; k++) {
      addProducts(matrix, input, sums, [inner, inner, k * columns * inner, 1, k * rows * inner, 1]);
    }
  }
  return sums;
}
