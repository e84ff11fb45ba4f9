// Weiss's completion in rough precision, corrected from residuals in full precision.
//
// A correction is Newton's step a += a [r / g]_+, with r = g - |a|^2 and [.]_+ the analytic half. Only r needs all the
// digits. The quotient is sampled on the grid of the logarithm, which therefore need only be fine enough for six.
import { type Context, pause } from "../engine/context.js";
import type { Rough, Rows } from "../engine/engine.js";
import { head, slice, transformSize, withRoughScratch, withScratch } from "../engine/rows.js";
import { estimateLargest, hasConverged, subtractSquare } from "./defect.js";
import { areStragglers, Grid, type WeissOutcome } from "./log-grid.js";
import { multiply } from "./series.js";

/** The defect that a grid is chosen for, and the most that corrections start from. */
const ROUGH_GOAL = 1e-6;
const ROUGH_ENOUGH = 3e-5;
/** That takes half the points of a grid for all the digits, so half as many are the most to spend. */
const SHARE_OF_GRID = 0.5;
/** What a correction is expected to gain, and the least that it must. */
const USUAL_GAIN = 1e-4;
const WORST_GAIN = 0.1;

/** As `weiss`, for g = 1 - |b|^2. Gives nothing if a grid was found and the rough precision then fell short. */
export function refinedWeiss(
  context: Context,
  rough: Rough,
  a: Rows,
  g: Rows,
  goal: number,
): Promise<WeissOutcome[] | undefined> {
  const { engine } = context;
  return withScratch(engine, a, async (space) => {
    const [residual, figures] = [space.dirtyRows(a.length), space.dirtyRows(2)];
    const [least, largest] = [head(figures, 1), slice(figures, 1)];
    const measure = async (passes: (defect: number, row: number) => boolean): Promise<WeissOutcome[]> => {
      await estimateLargest(context, largest, residual);
      const [{ re }] = await engine.read(figures);
      return Array.from({ length: a.count }, (_, row) => {
        const [lowest, defect] = [re[2 * row], re[2 * row + 1]];
        return { lowest, defect, converged: passes(defect, row) };
      });
    };

    let grid = Grid.first(g, ROUGH_GOAL);
    let outcomes: WeissOutcome[];
    for (;;) {
      await estimate(context, rough, a, least, grid);
      await subtractSquare(context, residual, g, a);
      outcomes = await measure((defect) => defect <= ROUGH_ENOUGH);
      const finer = grid.next(outcomes, ROUGH_GOAL, SHARE_OF_GRID);
      if (!finer) break;
      grid = finer;
    }

    const started = outcomes.map(({ converged }) => converged);
    outcomes = outcomes.map((outcome) => ({ ...outcome, converged: outcome.defect <= goal }));
    for (let earlier: WeissOutcome[] | undefined; ; ) {
      const open = outcomes.flatMap(({ converged }, row) => (started[row] && !converged ? [row] : []));
      const improving = open.filter((row) => !earlier || isImproving(context, a, outcomes[row], earlier[row]));
      if (improving.length === 0) return areStragglers(open.length, a) ? outcomes : undefined;
      const worst = improving.reduce((most, row) => Math.max(most, outcomes[row].defect), 0);
      for (let rounds = worst * USUAL_GAIN > goal ? 2 : 1; rounds > 0; rounds--) {
        await correct(context, rough, a, residual, grid);
        await subtractSquare(context, residual, g, a);
      }
      const before = outcomes;
      earlier = before;
      outcomes = await measure(
        (defect, row) => started[row] && hasConverged(context, a, goal, defect, before[row].defect),
      );
    }
  });
}

/** Down at the rounding of the residual, one more look tells a stall from a slow fall. */
function isImproving(context: Context, a: Rows, now: WeissOutcome, before: WeissOutcome): boolean {
  return now.defect <= WORST_GAIN * before.defect || hasConverged(context, a, 0, now.defect, now.defect);
}

/** Weiss's method proper. Also writes the least sample of g to `lowest`. */
function estimate(context: Context, rough: Rough, a: Rows, lowest: Rows, grid: Grid): Promise<void> {
  const { engine } = context;
  return withRoughScratch(engine, a, async (space) => {
    const [logarithm, series, constant] = [space.dirtyRows(a.length), space.dirtyRows(a.length), space.dirtyRows(1)];
    await grid.logarithm(context, logarithm, lowest);
    rough.estimateSeries(series, logarithm, "exp");
    engine.map(constant, head(logarithm, 1), "exp");
    engine.combine(a, { rows: series, times: constant }, { rows: constant });
  });
}

function correct(context: Context, rough: Rough, a: Rows, residual: Rows, grid: Grid): Promise<void> {
  const { engine } = context;
  return withRoughScratch(engine, a, async (space) => {
    const step = space.dirtyRows(a.length);
    await grid.analyticHalf(context, step, (job) => rough.addQuotientSeries({ ...job, numerator: residual }));
    const [x, y] = [0, 1].map(() => space.spectra(transformSize(2 * a.length)));
    engine.transform({ to: x, from: a }, { to: y, from: step });
    multiply(engine, step, 0, x, y);
    engine.combine(a, { rows: a }, { rows: step });
    await pause(context);
  });
}
