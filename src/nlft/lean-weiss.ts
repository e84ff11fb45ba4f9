// Weiss's completion for a caller that needs only the first coefficients of a, and verifies what it makes of them.
//
// Measuring the defect takes all of a, and a wasted try to learn from. For a long target it is cheaper to choose the
// grid from a bound, wherever that bound is not far above the need. It also takes half the memory.
import type { Context } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, slice, withScratch } from "../engine/rows.js";
import { largestValues, subtractSquare } from "./defect.js";
import { decayRate, Grid, isAffordable, type WeissOutcome } from "./log-grid.js";
import { exponentiateOnCircle } from "./on-circle.js";
import { treeRounding } from "./rounding.js";
import { exponentiateSeries } from "./series.js";

/** A target is weak if |b| stays below 0.55 and its root mean square below 0.15. Its logarithm then dies away fast. */
const WEAK = { lowest: 0.7, mean: -0.011 };
/** Up to this many points a coefficient, the bound's grid costs no more than measuring does. */
const CHEAP_OVERSAMPLING = 40;
/** With this much of its squared norm at high powers, the logarithm oscillates throughout, and the bound is near sharp. */
const OSCILLATING = 0.01;

/** The squaring of the error leaves out a factor that grows slowly with the grid. */
const SAFETY = 100;

/** Where g falls below this, a narrow dip can hide from every estimate here, and the defect must be measured. */
export const NEAR_ONE = 2e-4;

export interface Needs {
  /** How many coefficients of a, which are at least half of them. */
  readonly length: number;
  /** Every row of b is real and reads the same backwards. */
  readonly palindromic?: boolean;
}

/**
 * Writes the first `a.length` coefficients, and gives outcomes with no defect. Gives nothing where no grid is
 * affordable, or, unless `always`, where measuring should find a much smaller one.
 */
export function leanWeiss(
  context: Context,
  a: Rows,
  b: Rows,
  goal: number,
  options: { palindromic?: boolean | undefined; always: boolean },
): Promise<WeissOutcome[] | undefined> {
  return withScratch(context.engine, a, async (space) => {
    const logarithm = space.dirtyRows(a.length);
    const range = await sampleLogarithm(context, logarithm, b, goal, options);
    if (!range) return undefined;
    const reach = Math.max(...range.lowest.map((low, row) => Math.log(range.highest[row] / low) / 2));
    // It is to add little to the rounding that verification allows for in any case.
    const tolerance = Math.min(goal / 4, 4 * treeRounding(context.engine.epsilon, a.length));
    if (!(await exponentiateOnCircle(context, a, logarithm, reach, tolerance))) {
      await exponentiateSeries(context, a, logarithm);
    }
    return range.lowest.map((low) => ({ defect: Infinity, lowest: low, converged: true }));
  });
}

/** Gives the least sample of g in each row, and a bound on its largest value. */
function sampleLogarithm(
  context: Context,
  logarithm: Rows,
  b: Rows,
  goal: number,
  { palindromic, always }: { palindromic?: boolean | undefined; always: boolean },
): Promise<{ lowest: number[]; highest: number[] } | undefined> {
  const { engine } = context;
  // Such a b of even degree is z^(n/2) f, and its upper half holds f. That spares the square, and halves the transforms.
  const root = Boolean(palindromic && engine.shortcuts) && b.length % 2 === 1 && logarithm.length <= b.length / 2 + 1;
  return withScratch(engine, b, async (space) => {
    const [least, energy] = [space.dirtyRows(1), space.dirtyRows(1)];
    const g = root ? slice(b, b.length >> 1) : space.dirtyRows(b.length);
    const high = slice(logarithm, b.length >> 3);
    if (!root) await subtractSquare(context, g, undefined, b);
    const highest = root ? Array<number>(b.count).fill(1) : await upperBounds(context, g);
    const first = Grid.first(g, goal, root);
    let grid = first;
    for (let insist = always; ; insist = true) {
      await grid.logarithm(context, logarithm, least);
      engine.dot(energy, high, high);
      const figures = await engine.read(least, head(logarithm, 1), energy);
      const [lowest, means, energies] = figures.map(({ re }) => Array.from(re));
      if (!lowest.every((low) => low > (always ? 0 : NEAR_ONE))) return undefined;
      // A finer grid may find a lower sample, so the bound is taken anew after each.
      const wanted = lowest.map((low, row) =>
        low >= WEAK.lowest && means[row] >= WEAK.mean ? 0 : surePoints(b.length, low / highest[row], goal),
      );
      const most = Math.max(...wanted);
      if (most <= grid.points) return { lowest, highest };
      const steady = energies.every((share, row) => share < OSCILLATING && lowest[row] > NEAR_ONE);
      const coarse = steady && grid === first ? first.halved() : undefined;
      if (coarse && (await hasSettled(context, logarithm, coarse, lowest, goal))) return { lowest, highest };
      const cheap = CHEAP_OVERSAMPLING * b.length;
      const sharp = wanted.every((points, row) => points <= cheap || energies[row] >= OSCILLATING);
      if (!((sharp || insist) && isAffordable(most, b))) return undefined;
      grid = new Grid(g, most, root);
    }
  });
}

/**
 * Whether the logarithm is already right, judged by its distance from that on a grid of half the points. The error falls
 * exponentially with the points, so as a share of the logarithm's size it is squared by the doubling.
 */
function hasSettled(context: Context, logarithm: Rows, coarse: Grid, lowest: number[], goal: number): Promise<boolean> {
  return withScratch(context.engine, logarithm, async (space) => {
    const difference = space.dirtyRows(logarithm.length);
    await coarse.logarithm(context, difference, space.dirtyRows(1));
    context.engine.combine(difference, { rows: difference }, { rows: logarithm, scale: -1 });
    const distances = await largestValues(context, difference);
    return distances.every((distance, row) => SAFETY * distance ** 2 <= goal * -Math.log(lowest[row]));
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
  const oversampling = (share: number): number => Math.log(4 / (goal * share)) / decayRate(lowest);
  return n * oversampling(oversampling(oversampling(1)));
}
