// The weighted minimax polynomial on a union of intervals, under a bound on all of [-1, 1]: the constrained Remez exchange.
//
// A reference is terms + 1 constraints of alternating sign. Making them all tight fixes a polynomial and an error,
// which is a lower bound on the optimum and rises with every exchange. A step takes O(terms^2) time and O(terms) memory.
import type { Control } from "../../control.js";
import { powerOfTwoAtLeast } from "../../engine/rows.js";
import { Lagrange } from "../../numeric/lagrange.js";
import { ChebyshevGrid } from "../../poly/grid.js";
import { interpolate } from "../../poly/transforms.js";
import { expectedExtrema } from "./equilibrium.js";
import { type Constraint, exchange, type Level, survey } from "./exchange.js";
import { degreeOf, exactSine, type Fit, type Problem, type Segment, segmentsOf } from "./problem.js";

const MOST_EXCHANGES = 150;

/** All the fits of one target may take this many steps x terms^2: some seconds. Counting keeps results repeatable. */
const WORK_LIMIT = 4e9;

export class Remez {
  private readonly problem: Problem;
  private readonly control: Control;
  private readonly segments: Segment[];
  /** Gaps aim a little under the ceiling, so that they pass it by nothing well before the exchange has converged. */
  private readonly gapBound: number;
  private work = 0;

  constructor(problem: Problem, control: Control) {
    const { f, landmarks } = problem;
    // A mark at a jump would draw two points of the reference to neighbouring floats, where the exchange breaks down.
    const isJump = (x: number): boolean =>
      Math.abs((f(x + 1e-13) - f(x - 1e-13)) / (f(x + 1e-9) - f(x - 1e-9)) - 1) < 0.01;
    this.problem = { ...problem, landmarks: landmarks?.filter((x) => !isJump(x)) };
    this.control = control;
    this.segments = segmentsOf(problem.intervals);
    this.gapBound = problem.ceiling - Math.min(1e-3 * problem.ceiling, (problem.ceiling - problem.top) / 100);
  }

  /**
   * The best fit found with this many terms, or undefined once the work limit is spent. `expected` is the rough size
   * of the error. With `isGoal` the fit is only taken far enough to tell on which side of it the optimum lies.
   */
  async fit(terms: number, expected: number, isGoal: boolean): Promise<Fit | undefined> {
    const { problem, control } = this;
    const { top, ceiling } = problem;
    const noise = 8 * Number.EPSILON * top;
    const coefficients = new Float64Array(degreeOf(terms, problem.parity) + 1);
    let reference = this.firstReference(terms, expected);
    let grid = await ChebyshevGrid.of(coefficients, control);
    let best: Fit = { coefficients, error: Infinity };
    let floor = expected / 4;
    let stalled = 0;
    let highest = 0;
    if (this.work > WORK_LIMIT) return undefined;
    for (let step = 0; step < MOST_EXCHANGES && this.work <= WORK_LIMIT && stalled < 4; step++) {
      const lagrange = new Lagrange(Float64Array.from(reference, ({ u }) => Math.sin(u) ** 2));
      let { level, residuals } = this.level(reference, lagrange, grid, floor, step === 0);
      // Rounding in a correction is magnified by up to 1 / error, so large corrections are repeated.
      for (let pass = 0; pass < 4; pass++) {
        await this.correct(coefficients, lagrange.through(residuals));
        grid = await ChebyshevGrid.of(coefficients, control);
        ({ level, residuals } = this.level(reference, lagrange, grid, floor, false));
        const allowed = 1e-4 * level.error + noise;
        if (residuals.every((r, i) => Math.abs(r) * this.factorAt(reference[i].u) <= allowed)) break;
      }
      if (!coefficients.every(Number.isFinite)) break;

      const found = survey(grid, problem, this.segments, reference, level, Math.max(level.error, noise));
      // Passing the ceiling is mended by shrinking the polynomial, at this cost.
      const error = found.error + top * Math.max(0, found.peak / ceiling - 1);
      const progress = error < best.error || level.error > highest;
      stalled = progress ? 0 : stalled + 1;
      highest = Math.max(highest, level.error);
      if (error < best.error) best = { coefficients: coefficients.slice(), error };
      const decided = isGoal && (error <= expected || level.error > expected);
      const floored = level.gapBound < this.gapBound;
      if (floored && error < 2 * floor) {
        if (isGoal || floor < 10 * noise) break;
        [floor, highest] = [floor / 16, 0];
      } else if (error <= level.error * (decided ? 1.01 : 1.0001) + noise || (isGoal && error < expected / 1000)) break;
      const next = exchange(reference, found.broken);
      if (next.length < reference.length) break;
      reference = next;
    }
    return best;
  }

  private firstReference(terms: number, expected: number): Constraint[] {
    const { ceiling, parity } = this.problem;
    const points = expectedExtrema(this.segments, terms, Math.log(ceiling / expected + 3), parity === 1);
    return points.map(({ u, gap }, i) => ({ u, sign: i % 2 ? -1 : 1, kind: gap ? "gap" : "fit", excess: 0 }));
  }

  /** The polynomial is this factor times a polynomial in x^2. */
  private factorAt(u: number): number {
    return this.problem.parity ? Math.sin(u) : 1;
  }

  /**
   * The level at which the reference can be tight, and what the polynomial lacks there. Values at terms + 1 nodes
   * come from a polynomial of `terms` terms when their barycentric sum vanishes, which is linear in the level.
   * Where that would put the error under `floor`, the error and the gaps' bound shrink together instead: an error
   * near zero would make the next reference ill-conditioned.
   */
  private level(
    reference: Constraint[],
    { weights }: Lagrange,
    grid: ChebyshevGrid,
    floor: number,
    mayFlip: boolean,
  ): { level: Level; residuals: Float64Array } {
    const { f, weight, ceiling } = this.problem;
    const sine = exactSine(this.problem);
    const rows = reference.map(({ u, sign, kind }) => {
      const x = kind === "fit" ? sine(u) : 0;
      const target = kind === "fit" ? f(x) : kind === "ceiling" ? sign * ceiling : 0;
      return { lack: target - grid.at(u), give: kind === "fit" && weight ? 1 / weight(x) : 1 };
    });
    const sums = { pull: 0, fit: 0, ceiling: 0, gap: 0 };
    reference.forEach(({ u, sign, kind }, i) => {
      const share = Math.abs(weights[i]) / this.factorAt(u);
      sums.pull -= share * sign * rows[i].lack;
      sums[kind] += share * rows[i].give;
    });
    if (mayFlip && sums.pull < 0) {
      for (const point of reference) point.sign = -point.sign;
      sums.pull = -sums.pull;
    }
    const error = (sums.gap > 0 ? sums.pull - sums.gap * this.gapBound : sums.pull) / sums.fit;
    const share = sums.pull / (sums.fit * floor + sums.gap * this.gapBound);
    const level =
      sums.gap > 0 && (share < 1 || sums.fit === 0)
        ? { error: share * floor, gapBound: share * this.gapBound }
        : { error, gapBound: this.gapBound };
    const room = { fit: level.error, ceiling: 0, gap: level.gapBound };
    const residuals = Float64Array.from(
      reference,
      ({ u, sign, kind }, i) => (rows[i].lack + sign * room[kind] * rows[i].give) / this.factorAt(u),
    );
    return { level, residuals };
  }

  /** Adds the factor times `change`, a polynomial in x^2. */
  private async correct(coefficients: Float64Array, change: (y: number) => number): Promise<void> {
    const count = powerOfTwoAtLeast(Math.ceil(coefficients.length / 2));
    const inAngle = (u: number): number => this.factorAt(u) * change(Math.sin(u) ** 2);
    const series = await interpolate(inAngle, count, this.problem.parity, this.control);
    for (let k = 0; k < coefficients.length; k++) coefficients[k] += series[k];
    this.work += (count * coefficients.length) / 2;
  }
}
