// Restarted GMRES (Saad and Schultz, 1986) on an engine, for a batch of complex systems with one row each.
// The vectors stay with the engine. Each step reads back one column of every row's Hessenberg matrix.
import { type Context, pause, upload } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { head, slice, Workspace, withScratch } from "../engine/rows.js";
import { toComplex } from "../engine/values.js";
import type { ComplexArray } from "../types.js";

export interface LinearSystems {
  /** Writes A from to `to`, row by row. A may differ from row to row. */
  apply(to: Rows, from: Rows): Promise<void> | void;
  /** Norms should lie within a few powers of ten of 1, since a GPU's numbers have the range of f32. */
  readonly rhs: Rows;
  /** The first guess, and then the solution. */
  readonly x: Rows;
  /** The goal for each row's residual, over its right-hand side, in the 2-norm. */
  readonly tolerance: number;
  /** Steps between restarts. Each takes memory for one more vector when it is first reached. */
  readonly restart: number;
  readonly mostSteps: number;
  /** The part of the stage's progress that this solve makes. */
  readonly progress?: readonly [from: number, to: number] | undefined;
}

export interface Convergence {
  /** The largest relative residual of a row, computed from x. It misses the goal if the steps stall or run out. */
  readonly residual: number;
  readonly steps: number;
}

/** A cycle that leaves more than this share of the residual has stalled. */
const STALLED = 0.8;
/** One pass of classical Gram-Schmidt loses orthogonality as the residual falls, so from here on there are two. */
const TWO_PASSES_BELOW = 1e-5;

/** One row's problem min |start e_1 - H y|, which Givens rotations keep triangular as H gains columns. */
class LeastSquares {
  private readonly columns: ComplexArray[] = [];
  /** [[conj c, s], [-s, c]], with s real. */
  private readonly rotations: { re: number; im: number; s: number }[] = [];
  private readonly target: ComplexArray;
  /** The norm that is left, which is also the next entry of `target`, but for its sign. */
  private last: number;

  constructor(
    readonly start: number,
    restart: number,
  ) {
    this.target = { re: new Float64Array(restart), im: new Float64Array(restart) };
    this.last = start;
  }

  get residual(): number {
    return Math.abs(this.last);
  }

  /** Takes over a column down to the diagonal, under which is the real number `below`. */
  add({ re, im }: ComplexArray, below: number): void {
    for (const [k, c] of this.rotations.entries()) {
      const [ar, ai, br, bi] = [re[k], im[k], re[k + 1], im[k + 1]];
      re[k] = c.re * ar + c.im * ai + c.s * br;
      im[k] = c.re * ai - c.im * ar + c.s * bi;
      re[k + 1] = c.re * br - c.im * bi - c.s * ar;
      im[k + 1] = c.re * bi + c.im * br - c.s * ai;
    }
    const j = this.columns.length;
    const diagonal = Math.hypot(re[j], im[j], below);
    const c = { re: re[j] / diagonal, im: im[j] / diagonal, s: below / diagonal };
    [re[j], im[j]] = [diagonal, 0];
    [this.target.re[j], this.target.im[j]] = [c.re * this.last, -c.im * this.last];
    this.last *= -c.s;
    this.rotations.push(c);
    this.columns.push({ re, im });
  }

  /** Writes y from place `at` on. */
  solve(y: ComplexArray, at: number): void {
    const { re, im } = this.target;
    for (let j = this.columns.length - 1; j >= 0; j--) {
      const column = this.columns[j];
      const [yr, yi] = [re[j] / column.re[j], im[j] / column.re[j]];
      [y.re[at + j], y.im[at + j]] = [yr, yi];
      for (let k = 0; k < j; k++) {
        re[k] -= column.re[k] * yr - column.im[k] * yi;
        im[k] -= column.re[k] * yi + column.im[k] * yr;
      }
    }
  }
}

/** Arnoldi's orthonormal basis, for every row. */
class Basis {
  private readonly vectors: Rows[] = [];
  private readonly turned: Rows;
  private readonly minusI: Rows;
  private readonly norm: Rows;
  private readonly column: Rows;
  private readonly parts: readonly [Rows, Rows];

  constructor(
    private readonly context: Context,
    private readonly space: Workspace,
    private readonly length: number,
    restart: number,
  ) {
    const { count } = space;
    this.turned = space.dirtyRows(length);
    this.minusI = upload(space, { re: new Float64Array(count), im: new Float64Array(count).fill(-1) });
    this.norm = space.dirtyRows(1);
    this.column = space.dirtyRows(restart);
    this.parts = [space.dirtyRows(restart), space.dirtyRows(restart)];
  }

  vector(j: number): Rows {
    this.vectors[j] ??= this.space.dirtyRows(this.length);
    return this.vectors[j];
  }

  /** Gives the norms, in rows that the next call overwrites. A zero vector stays zero. */
  normalise(j: number): Rows {
    const { engine } = this.context;
    const w = this.vector(j);
    engine.dot(this.norm, w, w);
    engine.map(this.norm, this.norm, "sqrt");
    engine.combine(w, { rows: w, over: this.norm });
    return this.norm;
  }

  /** Takes from vector j its components along those before it, and gives their coefficients. */
  async orthogonalise(j: number, passes: number): Promise<Rows> {
    const { context, turned, minusI } = this;
    const { engine } = context;
    const w = this.vector(j);
    const [column, re, im] = [this.column, ...this.parts].map((rows) => head(rows, j));
    engine.fill(column, 0);
    for (let pass = 0; pass < passes; pass++) {
      // The engine's dot is a real part, and that of -i w is the imaginary part.
      engine.multiply({ to: turned, x: minusI, y: w });
      for (let k = 0; k < j; k++) {
        engine.dot(slice(re, k, k + 1), this.vectors[k], w);
        engine.dot(slice(im, k, k + 1), this.vectors[k], turned);
        if (k % 8 === 7) await pause(context);
      }
      engine.multiply({ to: im, x: minusI, y: im });
      engine.combine(re, { rows: im }, { rows: re, scale: -1 });
      await this.addCombination(w, re);
      engine.combine(column, { rows: column }, { rows: re, scale: -1 });
    }
    return column;
  }

  async addCombination(to: Rows, coefficients: Rows): Promise<void> {
    for (let k = 0; k < coefficients.length; k++) {
      this.context.engine.multiply({ to, x: slice(coefficients, k, k + 1), y: this.vectors[k], plus: to });
      if (k % 8 === 7) await pause(this.context);
    }
  }
}

function rowAt(values: Values, row: number, length: number): ComplexArray {
  const { re, im } = toComplex(values);
  return { re: re.slice(row * length, (row + 1) * length), im: im.slice(row * length, (row + 1) * length) };
}

export function gmres(context: Context, systems: LinearSystems): Promise<Convergence> {
  const { engine } = context;
  const { rhs, x, tolerance, mostSteps, progress } = systems;
  const restart = Math.min(systems.restart, x.length);

  /** The largest of the residuals, each over its row's size. */
  const largest = (problems: LeastSquares[], sizes: Float64Array): number =>
    problems.reduce((most, { residual }, row) => Math.max(most, residual === 0 ? 0 : residual / sizes[row]), 0);
  const fractionAt = (residual: number): number | undefined => {
    const done = Math.max(0, Math.min(1, Math.log(residual) / Math.log(tolerance))) || 0;
    return progress && progress[0] + done * (progress[1] - progress[0]);
  };

  /** Adds to x the best step that up to `most` vectors offer, and tells how many it took. */
  async function cycle(basis: Basis, problems: LeastSquares[], sizes: Float64Array, most: number): Promise<number> {
    // With a margin, so that rounding does not ask for another cycle.
    const isOpen = (problem: LeastSquares, row: number): boolean => problem.residual > 0.9 * tolerance * sizes[row];
    let j = 0;
    while (j < most && problems.some(isOpen)) {
      await systems.apply(basis.vector(j + 1), basis.vector(j));
      j++;
      const isLate = problems.some((each, row) => isOpen(each, row) && each.residual < TWO_PASSES_BELOW * each.start);
      const found = await basis.orthogonalise(j, isLate ? 2 : 1);
      const [columns, norms] = await engine.read(found, basis.normalise(j));
      for (const [row, problem] of problems.entries()) {
        if (isOpen(problem, row)) problem.add(rowAt(columns, row, j), norms.re[row]);
      }
      await pause(context, fractionAt(largest(problems, sizes)));
    }
    const y = toComplex({ re: new Float64Array(j * x.count) });
    for (const [row, problem] of problems.entries()) problem.solve(y, row * j);
    if (j > 0) await withScratch(engine, x, (space) => basis.addCombination(x, upload(space, y)));
    return j;
  }

  return new Workspace(engine, "complex", x.count).use(async (space) => {
    const basis = new Basis(context, space, x.length, restart);
    const first = basis.vector(0);
    engine.combine(first, { rows: rhs });
    const [{ re: sizes }] = await engine.read(basis.normalise(0));
    for (let steps = 0, before = Number.POSITIVE_INFINITY; ; ) {
      await systems.apply(first, x);
      engine.combine(first, { rows: rhs }, { rows: first, scale: -1 });
      const [starts] = await engine.read(basis.normalise(0));
      const problems = Array.from(starts.re, (start) => new LeastSquares(start, restart));
      const residual = largest(problems, sizes);
      if (residual <= tolerance || steps >= mostSteps || !(residual < STALLED * before)) return { residual, steps };
      steps += await cycle(basis, problems, sizes, Math.min(restart, mostSteps - steps));
      before = residual;
    }
  });
}
