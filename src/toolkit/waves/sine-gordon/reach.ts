// When to give up: the signs that no run within the limits on work and degree will meet the tolerance.
import type { Control } from "../../../control.js";
import { applyAlong } from "../../../numeric/lobatto.js";
import type { UserFunction } from "../../function.js";
import { largest, MOST_WORK, type Problem } from "./problem.js";
import { endSlope, type MappedAxis, onWall, sample } from "./product-grid.js";
import { MOST_DEGREE } from "./survey.js";

interface Effort {
  readonly degrees: readonly number[];
  readonly grid: readonly MappedAxis[];
  readonly work: number;
}

/** Runs below this are too quick to be worth saving. */
const QUICK_WORK = 3e8;

/** Whether runs have become long, and would miss within reach even if the error fell twice as fast as it just did. */
export function isTooSlow(workBefore: number, work: number, fall: number, excess: number): boolean {
  const runsLeft = Math.log(MOST_WORK / work) / Math.log(work / workBefore);
  return work > MOST_WORK / 30 && excess * Math.min(0.7, fall) ** (2 * runsLeft) > 1;
}

/** By how much the slopes of `initial` and of `velocity` on the walls across an axis differ from what `gradient` asks. */
async function oddsOf(control: Control, problem: Problem, { grid, degrees }: Effort, axis: number): Promise<number[]> {
  const shape = degrees.map((n) => n + 1);
  const slope = problem.walls.find((wall) => wall.axis === axis)?.slope;
  const moment = 1e-7 * problem.end;
  const asked = async (place: number, power: number): Promise<Float64Array | undefined> => {
    if (!slope) return undefined;
    const nodes = onWall(grid, axis, place);
    const first = await sample(control, slope, nodes);
    return power === 0 ? first : (await sample(control, slope, nodes, moment)).map((g, k) => (g - first[k]) / moment);
  };
  const oddsIn = async (f: UserFunction, power: number): Promise<number> => {
    const values = await sample(control, f, grid);
    let most = 0;
    for (const [upper, place] of problem.box[axis].entries()) {
      const found = applyAlong(endSlope(grid[axis], upper === 1), values, shape, axis);
      most = Math.max(most, largest(found, await asked(place, power)));
    }
    return most;
  };
  return [await oddsIn(problem.initial, 0), await oddsIn(problem.velocity, 1)];
}

/**
 * Whether data at odds with `gradient` put the tolerance out of reach. They send a corner out from the wall, so the error
 * falls as a low power of the degree for good. A slow fall alone would not show that: it ends once smooth waves are resolved.
 */
export async function isCornered(
  control: Control,
  problem: Problem,
  [coarse, fine]: readonly Effort[],
  error: number,
  tolerance: number,
): Promise<boolean> {
  if (fine.work < QUICK_WORK) return false;
  const runsLeft = Math.log(MOST_WORK / fine.work) / Math.log(fine.work / coarse.work);
  const fading = Math.exp((-problem.damping * (problem.t.find((time) => time > 0) ?? 0)) / 2);
  for (const [axis, [from, to]] of problem.box.entries()) {
    const degree = fine.degrees[axis];
    const top = Math.min(MOST_DEGREE, degree * (degree / coarse.degrees[axis]) ** runsLeft);
    if (top === degree || error * (degree / top) ** 4 <= tolerance) continue;
    const [before, odds] = [await oddsOf(control, problem, coarse, axis), await oddsOf(control, problem, fine, axis)];
    // A corner leaves an error of about a tenth of its odds times the spacing, and a velocity's a hundredth times its square.
    const spacing = Math.min(problem.end, (to - from) / top);
    const floors = odds.map((each, k) =>
      Math.abs(each - before[k]) < each / 10 ? each * (spacing / 10) ** (k + 1) : 0,
    );
    if (fading * Math.max(...floors) > 5 * tolerance) return true;
  }
  return false;
}
