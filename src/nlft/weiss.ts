// Weiss's completion: the outer a with |a|^2 = g = 1 - |b|^2 is the exponential of the analytic half of log(g) / 2.
// The logarithm is sampled on a grid (log-grid.ts), and the exponential is taken as a power series.
import type { Context } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, withScratch } from "../engine/rows.js";
import { hasConverged, measureDefect, subtractSquare } from "./defect.js";
import { Grid, type WeissOutcome } from "./log-grid.js";
import type { Pair } from "./pair.js";
import { refinedWeiss } from "./refined-weiss.js";
import { exponentiateSeries } from "./series.js";

/** A target is weak if |b| stays below 0.55 and its root mean square below 0.15. Its logarithm then dies away fast. */
const WEAK = { lowest: 0.7, mean: -0.011 };
const LONG = 2 ** 14;
/** With fewer numbers in a batch, the rough precision saves less than its shaders take to compile. */
const FEWEST_ROUGH = 2 ** 12;

/**
 * Writes to `a` the outer complement of each row of `b`, on a grid that grows until the defect is at most `goal`.
 *
 * A caller that verifies what it makes of `a` may say how many coefficients it `needs`. In full precision a long, weak
 * target then gets only those, from the first grid and unmeasured, which saves two fifths of the work.
 */
export function weiss(context: Context, { a, b }: Pair, goal: number, needs?: number): Promise<WeissOutcome[]> {
  const { engine } = context;
  const reachable = Math.max(goal, 16 * engine.epsilon);
  return withScratch(engine, a, async (space) => {
    const g = space.dirtyRows(a.length);
    await subtractSquare(context, g, undefined, b);
    const rough = a.length * a.count >= FEWEST_ROUGH ? engine.rough : undefined;
    const refined = rough && (await refinedWeiss(context, rough, a, g, reachable));
    return refined ?? inFullPrecision(context, a, g, reachable, needs);
  });
}

function inFullPrecision(context: Context, a: Rows, g: Rows, goal: number, needs?: number): Promise<WeissOutcome[]> {
  const { engine } = context;
  return withScratch(engine, a, async (space) => {
    const [logarithm, least] = [space.dirtyRows(a.length), space.dirtyRows(1)];
    let outcomes: WeissOutcome[] = [];
    for (let grid: Grid | undefined = Grid.first(g, goal); grid; grid = grid.next(outcomes, goal)) {
      await grid.logarithm(context, logarithm, least);
      const [{ re: lowest }, { re: means }] = await engine.read(least, head(logarithm, 1));
      const weak = lowest.every((low, row) => low >= WEAK.lowest && means[row] >= WEAK.mean);
      if (needs && weak && outcomes.length === 0 && a.length >= LONG) {
        await exponentiateSeries(context, head(a, needs), head(logarithm, needs));
        return Array.from(lowest, (low) => ({ defect: Infinity, lowest: low, converged: true }));
      }
      await exponentiateSeries(context, a, logarithm);
      const earlier = outcomes;
      outcomes = Array.from(await measureDefect(context, g, a), (defect, row) => {
        const converged = hasConverged(context, a, goal, defect, earlier[row]?.defect);
        return { defect, lowest: lowest[row], converged };
      });
    }
    return outcomes;
  });
}
