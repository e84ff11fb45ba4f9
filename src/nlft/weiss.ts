// Weiss's completion: the outer a with |a|^2 = g = 1 - |b|^2 is the exponential of the analytic half of log(g) / 2.
// The logarithm is sampled on a grid (log-grid.ts), and the exponential is taken as a power series.
import type { Context } from "../engine/context.js";
import type { Engine, Rough, Rows } from "../engine/engine.js";
import { type Workspace, withScratch } from "../engine/rows.js";
import { MAX_DEGREE } from "../limits.js";
import { hasConverged, measureDefect, subtractSquare } from "./defect.js";
import { leanWeiss, type Needs } from "./lean-weiss.js";
import { Grid, type WeissOutcome } from "./log-grid.js";
import { refinedWeiss } from "./refined-weiss.js";
import { exponentiateSeries } from "./series.js";

const SHORTEST_LEAN = 2 ** 14;
/** With fewer numbers in a batch, the rough precision saves less than its shaders take to compile. */
const FEWEST_ROUGH = 2 ** 12;

const reachableGoal = (engine: Engine, goal: number): number => Math.max(goal, 16 * engine.epsilon);

const roughFor = (engine: Engine, { length, count }: Rows): Rough | undefined =>
  length * count >= FEWEST_ROUGH ? engine.rough : undefined;

/** Above this length, only the lean completion fits in the host's memory. */
export const isVeryLong = (length: number): boolean => length > MAX_DEGREE + 1;

/**
 * The outer complement of each row of `b`, in rows of `space`, from a grid that grows until the defect is at most
 * `goal`. A caller that verifies what it makes of `a` may say what it `needs`, and may get no more.
 */
export async function weiss(
  context: Context,
  space: Workspace,
  b: Rows,
  goal: number,
  needs?: Needs,
): Promise<{ a: Rows; outcomes: WeissOutcome[] }> {
  const { engine } = context;
  const reachable = reachableGoal(engine, goal);
  if (needs && !roughFor(engine, b) && b.length >= SHORTEST_LEAN) {
    const [a, always] = [space.dirtyRows(needs.length), isVeryLong(b.length)];
    const outcomes = await leanWeiss(context, a, b, reachable, { palindromic: needs.palindromic, always });
    if (outcomes) return { a, outcomes };
    if (always) return { a, outcomes: Array(b.count).fill({ defect: Infinity, lowest: 0, converged: false }) };
  }
  const a = space.dirtyRows(b.length);
  return withScratch(engine, a, async (scratch) => {
    const g = scratch.dirtyRows(a.length);
    await subtractSquare(context, g, undefined, b);
    return { a, outcomes: await outerFactor(context, a, g, goal) };
  });
}

/** Writes the outer `a` with |a|^2 = g, for any g between 0 and 1 on the circle, held as in defect.ts. */
export async function outerFactor(context: Context, a: Rows, g: Rows, goal: number): Promise<WeissOutcome[]> {
  const [reachable, rough] = [reachableGoal(context.engine, goal), roughFor(context.engine, g)];
  const refined = rough && (await refinedWeiss(context, rough, a, g, reachable));
  return refined ?? measured(context, a, g, reachable);
}

function measured(context: Context, a: Rows, g: Rows, goal: number): Promise<WeissOutcome[]> {
  const { engine } = context;
  return withScratch(engine, a, async (space) => {
    const [logarithm, least] = [space.dirtyRows(a.length), space.dirtyRows(1)];
    let outcomes: WeissOutcome[] = [];
    for (let grid: Grid | undefined = Grid.first(g, goal); grid; grid = grid.next(outcomes, goal)) {
      await grid.logarithm(context, logarithm, least);
      const [{ re: lowest }] = await engine.read(least);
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
