// Weiss's completion: the outer a with |a|^2 = g = 1 - |b|^2 is the exponential of the analytic half of log(g) / 2.
//
// Only the first n + 1 coefficients of the logarithm matter, so a grid of any fineness is summed as shifted copies of
// one that is O(n) long, and the exponential is taken as a power series.
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, transformSize, withScratch, writeLeadingOnes } from "../engine/rows.js";
import { measureDefect, subtractSquare } from "./defect.js";
import type { Pair } from "./pair.js";
import { exponentiateSeries } from "./series.js";

/** On the first try, the grid points a coefficient for each factor of e in the goal: 7.25 at the default tolerance. */
const FIRST_OVERSAMPLING = 0.25;
/** A target is weak if |b| stays below 0.55 and its root mean square below 0.15. Its logarithm then dies away fast. */
const WEAK = { lowest: 0.7, mean: -0.011 };
const LONG = 2 ** 14;
/** Past about this many points a coefficient, Wilson's iteration is cheaper. */
const MOST_OVERSAMPLING = 1500;
/** Grids this short cost next to nothing, whatever the degree. */
const SHORTEST_GRID = 512;
const ALWAYS_AFFORDABLE_GRID = 2 ** 16;
/** Copies of short grids are made longer, up to this, to keep their number down. */
const EFFICIENT_COPY = 2 ** 14;
/** Points sampled between two pauses. */
const POINTS_PER_CALL = 2 ** 22;

/** What is known of one row after a try. */
export interface WeissOutcome {
  /** The largest value of ||a|^2 - g|, estimated; Infinity if it was not measured. */
  readonly defect: number;
  /** The least sample of g. */
  readonly lowest: number;
  /** Whether the defect met the goal, or is down to rounding. */
  readonly converged: boolean;
}

/**
 * Writes to `a` the outer complement of each row of `b`, on a grid that grows until the defect is at most `goal`.
 *
 * A caller that verifies what it makes of `a` may say how many coefficients it `needs`. A long, weak target then gets
 * only those, from the first grid and unmeasured, which saves two fifths of the work.
 */
export function weiss(context: Context, { a, b }: Pair, goal: number, needs?: number): Promise<WeissOutcome[]> {
  const { engine } = context;
  const n = a.length;
  const largestGrid = Math.max(ALWAYS_AFFORDABLE_GRID, MOST_OVERSAMPLING * n);
  const reachable = Math.max(goal, 16 * engine.epsilon);
  const rounding = engine.epsilon * (64 + 8 * Math.sqrt(n));

  return withScratch(engine, a, async (space) => {
    const [g, logarithm] = [space.rows(n), space.rows(n)];
    await subtractSquare(context, g, undefined, b);
    let earlier: WeissOutcome[] | undefined;
    for (let wanted = Math.max(SHORTEST_GRID, FIRST_OVERSAMPLING * n * -Math.log(reachable)); ; ) {
      const { grid, lowest, means } = await sampleLogarithm(context, logarithm, g, wanted);
      if (needs && !earlier && n >= LONG && lowest.every((low, row) => low >= WEAK.lowest && means[row] >= WEAK.mean)) {
        await exponentiateSeries(context, head(a, needs), head(logarithm, needs));
        return Array.from(lowest, (low) => ({ defect: Infinity, lowest: low, converged: true }));
      }
      await exponentiateSeries(context, a, logarithm);
      const outcomes = Array.from(await measureDefect(context, g, a), (defect, row) => {
        const stalled = defect <= rounding && earlier !== undefined && defect > earlier[row].defect / 2;
        return { defect, lowest: lowest[row], converged: defect <= reachable || stalled };
      });
      const grids = outcomes
        .filter((outcome) => !outcome.converged)
        .map((outcome) => nextGrid(grid, n, outcome, reachable))
        .filter((next) => next <= largestGrid);
      // A few stragglers are not worth a finer grid for the whole batch.
      if (grids.length < a.count / 8) return outcomes;
      wanted = grids.reduce((most, next) => Math.max(most, next));
      earlier = outcomes;
      engine.combine(logarithm, { rows: head(g, 1), scale: 0 });
    }
  });
}

/** The grid that should bring the defect to the goal, given that it falls exponentially with the grid. */
function nextGrid(grid: number, n: number, { defect, lowest }: WeissOutcome, goal: number): number {
  if (!(lowest > 0 && defect < Infinity)) return Infinity;
  const decades = Math.log(defect / goal);
  // By Bernstein's inequality no zero of g is nearer the circle than this rate says. It is sharp for cos(tau x).
  const safe = grid + (decades * n) / (2 * Math.atanh(Math.sqrt(Math.min(lowest, 0.99))));
  // The rate seen so far flatters, so it is followed only where it promises much.
  const hopeful = defect < 0.1 ? grid + (1.5 * decades * grid) / Math.log(0.1 / defect) : Infinity;
  return Math.max(1.5 * grid, safe <= 4 * hopeful ? safe : hopeful);
}

/**
 * Adds log a to the zeros in `logarithm`, from at least `wanted` points. Gives their number, and for each row the least
 * sample of g and the mean of log |a|.
 */
function sampleLogarithm(
  context: Context,
  logarithm: Rows,
  g: Rows,
  wanted: number,
): Promise<{ grid: number; lowest: Float64Array; means: Float64Array }> {
  const { engine } = context;
  const size = Math.max(transformSize(2 * g.length), Math.min(EFFICIENT_COPY, powerOfTwoAtLeast(wanted) / 8));
  // The points lie midway between the roots of unity. They come in conjugate pairs, of which a real g needs one.
  const symmetry = g.storage.field === "real" ? 2 : 1;
  const shifts = Array.from({ length: Math.ceil(wanted / size / symmetry) }, (_, k) => 2 * k + 1);
  const copies = symmetry * shifts.length;
  const perCall = Math.max(1, Math.floor(POINTS_PER_CALL / (size * g.count)));

  return withScratch(engine, g, async (space) => {
    const lowest = space.rows(1);
    writeLeadingOnes(engine, lowest);
    const job = { to: logarithm, lowest, from: g, size, period: 2 * copies, weight: 1 / shifts.length };
    for (let done = 0; done < shifts.length; done += perCall) {
      engine.addLogSeries({ ...job, shifts: shifts.slice(done, done + perCall) });
      await pause(context, Math.min(1, (done + perCall) / shifts.length));
    }
    // log g = log a + its conjugate, and the two share the constant term.
    engine.combine(head(logarithm, 1), { rows: head(logarithm, 1), scale: 0.5 });
    const [least, constants] = await engine.read(lowest, head(logarithm, 1));
    return { grid: copies * size, lowest: least.re, means: constants.re };
  });
}
