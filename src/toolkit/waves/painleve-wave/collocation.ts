// The wave equation in the weak form (3.2) of Glowinski and Quaini, on a product of Gauss-Lobatto nodes.
// The mass matrix is diagonal, so (3.6) is explicit. Nodes on the walls where u = 0 are left out.
import type { Control } from "../../../control.js";
import {
  type AxisMatrix,
  applyAlong,
  interpolation,
  type Lobatto,
  lobatto,
  stiffness,
} from "../../../numeric/lobatto.js";
import { Mirrored } from "../../../numeric/mirrored.js";
import { meshOf, type Problem } from "./problem.js";

/** Columns 1 to `count` of the rows from `first` to `last`. */
function part({ columns, entries }: AxisMatrix, first: number, last: number, count: number): AxisMatrix {
  const rows = last - first + 1;
  const kept = new Float64Array(rows * count);
  for (let i = 0; i < rows; i++) {
    const start = (first + i) * columns + 1;
    kept.set(entries.subarray(start, start + count), i * count);
  }
  return { rows, columns: count, entries: kept };
}

/** Applies one matrix along x and another along y. */
export function alongBoth(across: AxisMatrix, up: AxisMatrix, values: Float64Array): Float64Array {
  if (up.rows < across.rows) {
    return applyAlong(across, applyAlong(up, values, [across.columns, up.columns], 1), [across.columns, up.rows], 0);
  }
  return applyAlong(up, applyAlong(across, values, [across.columns, up.columns], 0), [across.rows, up.columns], 1);
}

export class Collocation {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly shape: readonly [number, number];
  readonly mesh: readonly [Float64Array, Float64Array];
  /** A bound on the moduli of the linear system's eigenvalues. */
  readonly fastest: number;
  private readonly rule: Lobatto;
  /** c^2 times the second derivative along each axis. A Sommerfeld wall spoils the symmetry along x. */
  private readonly second: readonly (Mirrored | AxisMatrix)[];
  /** The Sommerfeld wall's term, c over the weight of its node. */
  private readonly damping: number;

  constructor(
    private readonly problem: Problem,
    readonly degree: number,
  ) {
    const { speed, walls } = problem;
    const isOpen = walls === "sommerfeld";
    this.rule = lobatto(degree, 0, 1);
    const { nodes, weights } = this.rule;
    this.shape = [isOpen ? degree : degree - 1, degree - 1];
    [this.x, this.y] = this.shape.map((count) => nodes.subarray(1, count + 1));
    this.mesh = meshOf(this.x, this.y);
    const whole = stiffness(this.rule);
    const entries = whole.entries.map((entry, k) => (-speed * speed * entry) / weights[Math.floor(k / whole.columns)]);
    this.second = this.shape.map((count, axis) => {
      const matrix = part({ ...whole, entries }, 1, count, count);
      return count === degree ? matrix : new Mirrored(matrix, this.shape, axis);
    });
    this.damping = isOpen ? speed / weights[degree] : 0;
    // These factors hold from degree 17 up, and fall by 1% as it grows.
    this.fastest = (isOpen ? 0.602 : 0.456) * speed * degree * (degree + 1);
  }

  /** Writes u_tt, given u and v = u_t. */
  async accelerate(control: Control, t: number, u: Float64Array, v: Float64Array, into: Float64Array): Promise<void> {
    const { forcing } = this.problem;
    if (forcing) into.set((await forcing.at(control, u, ...this.mesh, new Float64Array(u.length).fill(t))).re);
    else painleve(t, u, into);
    this.addLinearPart(u, v, into);
  }

  private addLinearPart(u: Float64Array, v: Float64Array, into: Float64Array): void {
    const { second, shape, damping } = this;
    second.forEach((matrix, axis) => {
      if (matrix instanceof Mirrored) matrix.addTo(into, u);
      else applyAlong(matrix, u, shape, axis, into);
    });
    if (damping > 0) for (let k = u.length - shape[1]; k < u.length; k++) into[k] -= damping * v[k];
  }

  /** Takes values at the nodes to values on the product of x and y. */
  sampler(x: ArrayLike<number>, y: ArrayLike<number>): (values: Float64Array) => Float64Array {
    const [across, up] = [x, y].map((points, axis) =>
      part(interpolation(this.rule, points), 0, points.length - 1, this.shape[axis]),
    );
    return (values) => alongBoth(across, up, values);
  }

  /** The largest of the last two Legendre coefficients of any line of nodes, times the size of its polynomial inside. */
  tail(u: Float64Array): number {
    const { nodes, weights, legendre } = this.rule;
    const n = this.degree;
    let tail = 0;
    for (const [axis, columns] of this.shape.entries()) {
      const entries = new Float64Array(2 * columns);
      for (let j = 1; j <= columns; j++) {
        // At the nodes P_(n-1)(s) = s P_n(s). The rule gives them the squared norms 1/(2n - 1) and 1/n.
        entries[j - 1] = n * weights[j] * legendre[j];
        entries[columns + j - 1] = (2 * n - 1) * weights[j] * legendre[j] * (2 * nodes[j] - 1);
      }
      for (const each of applyAlong({ rows: 2, columns, entries }, u, this.shape, axis)) {
        tail = Math.max(tail, Math.abs(each));
      }
    }
    return tail / Math.sqrt(n);
  }
}

function painleve(t: number, u: Float64Array, into: Float64Array): void {
  for (let k = 0; k < u.length; k++) into[k] = 6 * u[k] * u[k] + t;
}
