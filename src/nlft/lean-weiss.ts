// Weiss's completion for a caller that needs only the first coefficients of a, and verifies what it makes of them.
//
// Measuring the defect takes all of a, and a wasted try to learn from. For a long target it is cheaper to choose the
// grid from a bound, wherever that bound is not far above the need. It also takes half the memory.
import type { Context } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, slice, withScratch } from "../engine/rows.js";
import { subtractSquare } from "./defect.js";
import { decayRate, Grid, isAffordable, type WeissOutcome } from "./log-grid.js";
import { exponentiateSeries } from "./series.js";

/** A target is weak if |b| stays below 0.55 and its root mean square below 0.15. Its logarithm then dies away fast. */
const WEAK = { lowest: 0.7, mean: -0.011 };
/** Up to this many points a coefficient, the bound's grid costs no more than measuring does. */
const CHEAP_OVERSAMPLING = 40;
/** With this much of its squared norm at high powers, the logarithm oscillates throughout, and the bound is near sharp. */
const OSCILLATING = 0.01;

/**
 * Writes the first `a.length` coefficients, which are at least half of them, and gives outcomes with no defect. Gives
 * nothing where no grid is affordable, or, unless `always`, where measuring should find a much smaller one.
 */
export function leanWeiss(
  context: Context,
  a: Rows,
  b: Rows,
  goal: number,
  always: boolean,
): Promise<WeissOutcome[] | undefined> {
  return withScratch(context.engine, a, async (space) => {
    const logarithm = space.dirtyRows(a.length);
    const lowest = await sampleLogarithm(context, logarithm, b, goal, always);
    if (!lowest) return undefined;
    await exponentiateSeries(context, a, logarithm);
    return lowest.map((low) => ({ defect: Infinity, lowest: low, converged: true }));
  });
}

/** Gives the least sample of g in each row. */
function sampleLogarithm(
  context: Context,
  logarithm: Rows,
  b: Rows,
  goal: number,
  always: boolean,
): Promise<number[] | undefined> {
  const { engine } = context;
  return withScratch(engine, b, async (space) => {
    const [g, least, energy] = [space.dirtyRows(b.length), space.dirtyRows(1), space.dirtyRows(1)];
    const high = slice(logarithm, b.length >> 3);
    await subtractSquare(context, g, undefined, b);
    let grid = Grid.first(g, goal);
    let highest: number[] | undefined;
    for (let insist = always; ; insist = true) {
      await grid.logarithm(context, logarithm, least);
      engine.dot(energy, high, high);
      const figures = await engine.read(least, head(logarithm, 1), energy);
      const [lowest, means, energies] = figures.map(({ re }) => Array.from(re));
      const isWeak = (row: number): boolean => lowest[row] >= WEAK.lowest && means[row] >= WEAK.mean;
      if (lowest.every((_, row) => isWeak(row))) return lowest;
      const tops = highest ?? (await upperBounds(context, g));
      highest = tops;
      // A finer grid may find a lower sample, so the bound is taken anew after each.
      const wanted = lowest.map((low, row) => (isWeak(row) ? 0 : surePoints(b.length, low / tops[row], goal)));
      const most = Math.max(...wanted);
      if (most <= grid.points) return lowest;
      const cheap = CHEAP_OVERSAMPLING * b.length;
      const sharp = wanted.every((points, row) => points <= cheap || energies[row] >= OSCILLATING);
      if (!((sharp || insist) && isAffordable(most, g))) return undefined;
      grid = new Grid(g, most);
    }
  });
}

/** Of g in each row. It is below 1 only where |b| hardly varies, as for exp(i tau x). */
async function upperBounds(context: Context, g: Rows): Promise<number[]> {
  const { engine } = context;
  return withScratch(engine, g, async (space) => {
    const [varying, energy] = [slice(g, 1), space.dirtyRows(1)];
    engine.dot(energy, varying, varying);
    const [means, energies] = (await engine.read(head(g, 1), energy)).map(({ re }) => Array.from(re));
    // By Cauchy and Schwarz.
    return means.map((mean, row) => Math.min(1, mean + 2 * Math.sqrt(varying.length * energies[row])));
  });
}

/**
 * Points for an error of half the goal, where g falls to `lowest` times its top. The logarithm is a sum over the n zeros of a, whose k-th coefficients are
 * at most exp(-rate k / n) / k each.
 */
function surePoints(n: number, lowest: number, goal: number): number {
  if (!(lowest > 0)) return Infinity;
  const oversampling = (share: number): number => Math.log(4 / (goal * share)) / decayRate(lowest);
  return n * oversampling(oversampling(oversampling(1)));
}
