// Collocation in weak form on product nodes, refined until two runs agree.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { type AxisMatrix, applyAlong } from "../../../numeric/lobatto.js";
import type { Job } from "../../tool.js";
import { highestFrequency, latest, march, stableStep, stepCounts, total } from "./nystrom.js";
import { type Pace, paceOf } from "./pace.js";
import { CALL_WORK, checkWork, largest, MOST_WORK, type Problem, type Solution } from "./problem.js";
import {
  endSlope,
  highestTerms,
  interpolate,
  type MappedAxis,
  massOf,
  onWall,
  sample,
  secondDerivative,
  sizeOf,
} from "./product-grid.js";
import { isCornered, isTooSlow } from "./reach.js";
import { fits, gridOf, nodeCountOf, type Resolution, raised, resolveData } from "./survey.js";

const LEAST_TOLERANCE = 1e-12;
const MOST_RUNS = 24;

interface Plan extends Resolution {
  readonly grid: readonly MappedAxis[];
  readonly derivatives: readonly AxisMatrix[];
  readonly counts: Float64Array;
  readonly work: number;
}

interface Run {
  readonly plan: Plan;
  readonly u: Float64Array;
  /** For each axis, the largest that the two highest Legendre terms became, or their like at a wall. */
  readonly tails: readonly number[];
}

async function planOf(
  control: Control,
  problem: Problem,
  pace: Pace,
  resolution: Resolution,
  earlier?: Float64Array,
  factor?: number,
): Promise<Plan> {
  const { t, walls, points, damping } = problem;
  const { degrees } = resolution;
  const grid = gridOf(problem, resolution);
  const derivatives: AxisMatrix[] = [];
  let squared = pace.current;
  for (const axis of grid) {
    const matrix = secondDerivative(axis);
    derivatives.push(matrix);
    squared += highestFrequency(matrix.rows, (u) => applyAlong(matrix, u, [matrix.rows], 0)) ** 2;
    await control.checkpoint();
  }
  const counts = stepCounts(t, Math.min(pace.longestStep, stableStep(Math.sqrt(squared), damping)), earlier, factor);
  const size = nodeCountOf(degrees);
  const force = 2000 + size * degrees.reduce((sum, n) => sum + (grid.length > 1 ? n + 8 : 3 * n), 40);
  const loads = walls.reduce((sum, { axis }) => sum + 5000 + (2 * CALL_WORK * size) / (degrees[axis] + 1), 0);
  const work = total(counts) * (3 * force + 2 * loads) + t.length * points[0].length * size;
  return { ...resolution, grid, derivatives, counts, work };
}

/** Adds `factor` times `values` to the nodes whose index on one axis is `index`. That axis has `length` nodes, `stride` apart. */
function addToLayer(into: Float64Array, values: Float64Array, factor: number, [index, length, stride]: number[]): void {
  for (let k = 0, at = index * stride; k < values.length; at += length * stride) {
    for (let j = 0; j < stride; j++) into[at + j] += factor * values[k++];
  }
}

function setSine(into: Float64Array, u: Float64Array, current: Float64Array): void {
  for (let k = 0; k < u.length; k++) into[k] = -current[k] * Math.sin(u[k]);
}

async function runOf(control: Control, problem: Problem, plan: Plan): Promise<Run> {
  const { grid, derivatives, degrees } = plan;
  control.begin(`stepping ${sizeOf(grid)} nodes`);
  const shape = degrees.map((n) => n + 1);
  const current = await sample(control, problem.current, grid);
  // Integration by parts leaves the slope at the upper wall, less that at the lower, over the mass of the end nodes.
  const walls = problem.walls.flatMap(({ axis, slope }) =>
    problem.box[axis].map((place, upper) => {
      const nodes = onWall(grid, axis, place);
      return {
        axis,
        derivative: endSlope(grid[axis], upper === 1),
        slopeAt: latest((t) => sample(control, slope, nodes, t)),
        factor: (upper ? 1 : -1) / massOf(grid[axis])[0],
        layer: [upper * degrees[axis], shape[axis], sizeOf(grid.slice(axis + 1))],
      };
    }),
  );
  const highest = grid.map(highestTerms);
  const tails = grid.map(() => 0);
  const motion = {
    u: await sample(control, problem.initial, grid),
    v: await sample(control, problem.velocity, grid),
    async force(u: Float64Array, t: number, into: Float64Array): Promise<void> {
      setSine(into, u, current);
      for (const [axis, matrix] of derivatives.entries()) {
        if (u.length > 2 ** 14) await control.checkpoint();
        applyAlong(matrix, u, shape, axis, into);
      }
      for (const { slopeAt, factor, layer } of walls) addToLayer(into, await slopeAt(t), factor, layer);
    },
    async watch(u: Float64Array, t: number): Promise<void> {
      for (const [axis, matrix] of highest.entries()) {
        tails[axis] = Math.max(tails[axis], largest(applyAlong(matrix, u, shape, axis)));
      }
      // A wall that shakes too fast for the nodes hardly moves them, but the slope there is then not the one asked for.
      for (const { axis, derivative, slopeAt, factor } of walls) {
        const miss = largest(applyAlong(derivative, u, shape, axis), await slopeAt(t));
        tails[axis] = Math.max(tails[axis], miss / Math.abs(factor));
      }
    },
  };
  const { t, points } = problem;
  const u = new Float64Array(t.length * points[0].length);
  await march(control, problem, motion, plan.counts, async (state, k) => {
    u.set(await interpolate(control, grid, state, points), k * points[0].length);
  });
  return { plan, tails, u };
}

/** The next run, if one is within reach. It has shorter steps, and a higher degree on each axis that has any use for it. */
async function finerPlan(
  job: Job,
  problem: Problem,
  pace: Pace,
  run: Run,
  gap: number,
  isBlind: boolean,
): Promise<Plan | undefined> {
  const { control, tolerance } = job;
  const { plan, tails } = run;
  const stepsAreAtFault = Math.max(...tails) < gap / 100;
  const factor = stepsAreAtFault ? Math.min(3, Math.max(1.25, (gap / tolerance) ** 0.25)) : 1.25;
  for (const isBold of [true, false]) {
    const degrees = plan.degrees.map((n, axis) =>
      tails[axis] < tolerance / 1000 && !isBlind ? n : raised(n, isBold && tails[axis] > 30 * tolerance ? 1.5 : 1.25),
    );
    if (!fits(degrees)) continue;
    const resolution = { degrees, exponent: plan.exponent + 0.5 };
    const next = await planOf(control, problem, pace, resolution, plan.counts, isBold ? factor : 1.25);
    if (next.work <= MOST_WORK) return next;
  }
  return undefined;
}

/** Of the latest run, from the largest tail of each run so far, and its gap to the one before. */
function errorOf(tails: readonly number[], gap: number): number {
  const tail = tails[tails.length - 1];
  // If each run keeps the share r of the error before it, r / (1 - r) of the gap remains. Rough solutions have r near 1,
  // and their tails fall unevenly, so r comes from the slowest mean rate over the last few runs. At a kink the tails fall
  // as n^-1.5 and the error as 1/n.
  const rates = tails.slice(-4, -1).map((earlier, k, { length }) => (tail / earlier) ** (1 / (length - k)));
  const r = tail > gap / 100 ? Math.min(0.75, Math.max(...rates) ** (2 / 3)) : 0;
  // Two runs that are both far too coarse may agree, but their highest terms give them away.
  return Math.max(gap, (gap * r) / (1 - r), tail / 10);
}

export async function solveOnProductNodes(job: Job, problem: Problem): Promise<Solution> {
  const { control, tolerance } = job;
  if (tolerance < LEAST_TOLERANCE) {
    throw new InputError(`The reach of sineGordon is a tolerance of ${LEAST_TOLERANCE}.`, "tolerance");
  }
  control.begin("resolving the data");
  const pace = await paceOf(control, problem, tolerance);
  const { finest, unseen, ...resolution } = await resolveData(control, problem, pace, tolerance);
  const first = await planOf(control, problem, pace, resolution);
  // The check has a quarter more nodes on each axis, longer sums at each, and more steps.
  checkWork(
    first.work * 1.25 ** (problem.box.length + 2),
    `${sizeOf(first.grid)} nodes${finest ? `, which ${finest} needs` : ""}`,
    "a larger tolerance, or smoother data",
  );
  let run = await runOf(control, problem, first);
  let best: Solution = { u: run.u, error: Number.POSITIVE_INFINITY, nodeCount: sizeOf(first.grid) };
  const tails = [Math.max(...run.tails)];
  for (let gap = 0, missed = 0; tails.length < MOST_RUNS && best.error > tolerance; ) {
    const plan = await finerPlan(job, problem, pace, run, gap, missed > tolerance);
    if (!plan) break;
    const finer = await runOf(control, problem, plan);
    gap = largest(finer.u, run.u);
    if (!Number.isFinite(gap)) break;
    tails.push(Math.max(...finer.tails));
    missed = await unseen(run.plan.grid, plan.grid);
    const error = Math.max(errorOf(tails, gap), missed);
    const isLost =
      isTooSlow(run.plan.work, plan.work, error / best.error, error / tolerance) ||
      (await isCornered(control, problem, [run.plan, plan], error, tolerance));
    if (error < best.error) best = { u: finer.u, error, nodeCount: sizeOf(plan.grid) };
    run = finer;
    if (isLost) break;
  }
  job.advise(
    `The degrees reached ${run.plan.degrees.join(", ")}, and a run that meets it is out of reach. Runs converge slowly if the data ` +
      "have a cusp, if the slope of initial on a wall is not gradient, or if the motion is unstable.",
  );
  return best;
}
