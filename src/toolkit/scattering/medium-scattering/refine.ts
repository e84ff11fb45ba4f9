// The choice of grids: the caller's and one half as fine, or else each twice the last until they agree.
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import type { UserFunction } from "../../function.js";
import type { ShapedValues } from "../../parameter.js";
import type { Found, Job } from "../../tool.js";
import { checkWavenumber, type Layout, type LayoutSettings, readLayout } from "../medium/antennas.js";
import {
  checkedGrid,
  checkResolution,
  type Grid,
  gridOf,
  mostSide,
  shapeOf,
  wavelengthsAcross,
} from "../medium/grid.js";
import { changeBetween } from "./change.js";
import { fromFunction, fromSamples, type GridContrast } from "./contrast.js";
import { checkContrast } from "./sampling.js";
import { type Problem, type Solution, solveOn } from "./solution.js";
import type { MediumScatteringResult } from "./types.js";

export interface ScatteringSettings extends LayoutSettings {
  readonly k: number;
  readonly contrast: UserFunction;
  readonly grid?: number | undefined;
  readonly fields: boolean;
}

const FIRST_SIDE = 16;
/** The most cells for all the antennas of each kind, as powers of two: the one is memory, and the other time. */
const MOST_CELLS = { sources: 25, receivers: 29 };
/** The least residual that GMRES is asked for, in units of rounding. */
const LEAST_RESIDUAL = 2 ** 7;
/** The residual on a grid of the caller's, who may count on more digits than `error` can show. */
const FULL_RESIDUAL = 1e-12;

const FEW_DATA = 4;
/** The side of one more grid to compare with, over that of the finest. */
const THIRD_GRID = 0.57;
/** The cells at which the doubling gives up on a function that has been zero at every sample. */
const BLANK_CELLS = 2 ** 14;
const BLANK =
  "The contrast is zero wherever it was sampled. If it is narrow, make size smaller. If it is zero, give 0.";

interface Level {
  readonly solution: Solution;
  readonly error: number;
}

type ContrastOn = (grid: Grid) => Promise<GridContrast>;

const crowded = (layout: Layout, { cells }: Grid): "sources" | "receivers" | undefined =>
  (["sources", "receivers"] as const).find((name) => layout[name].length * cells > 2 ** MOST_CELLS[name]);

function checkRoom(layout: Layout, grid: Grid): void {
  const name = crowded(layout, grid);
  if (!name) return;
  const most = Math.floor(2 ** MOST_CELLS[name] / grid.cells);
  throw new InputError(`${name} has ${layout[name].length} entries, and grid ${grid.side} takes ${most}.`, name);
}

function gridOfSamples(samples: ShapedValues, dimension: number, asked: number | undefined): Grid {
  const { length } = samples.re;
  const grid = gridOf(dimension, asked ?? Math.round(length ** (1 / dimension)));
  const wanted = asked === undefined ? `grid^${dimension}` : `grid^${dimension} = ${grid.cells}`;
  if (samples.shape && `${samples.shape}` !== `${shapeOf(grid)}`) {
    const sides = asked === undefined ? `${dimension} equal sides` : `[${shapeOf(grid)}]`;
    throw new InputError(`contrast has the shape [${samples.shape}], and it must have ${sides}.`, "contrast");
  }
  if (length !== grid.cells) throw new InputError(`contrast has ${length} samples, and needs ${wanted}.`, "contrast");
  checkContrast(samples, (k) => `sample ${k}`);
  return checkedGrid(dimension, grid.side, "contrast");
}

/** What comparing two grids cannot show, since both have it. */
const sharedError = ({ residual, sensitivity, rounding, detail }: Solution): number =>
  residual * Math.max(1, sensitivity) + rounding + detail;

/** Whether GMRES stopped far short of its goal, for another reason than rounding. */
const hasStalled = ({ residual }: Solution, goal: number): boolean => !(residual <= Math.max(10 * goal, 1e-9));

function stallAdvice({ residual, grid }: Solution): string {
  const where = `GMRES stalled at a residual of ${residual.toExponential(1)} on grid ${grid.side}`;
  return `${where}: the scatterer is too strong for its width in wavelengths.`;
}

/** The error of a jump swings in sign with the grid, so with few data two grids can have the same one. */
const mayAgreeByChance = ({ layout }: Problem, { hasJumps }: GridContrast): boolean =>
  hasJumps && layout.sources.length * layout.receivers.length <= FEW_DATA;

/** The change from a grid with this share of the cells along a side. */
async function changeFrom(
  job: Job,
  problem: Problem,
  solution: Solution,
  share: number,
  contrastOn: ContrastOn,
  goal: number,
): Promise<number> {
  const grid = gridOf(solution.grid.dimension, Math.ceil(share * solution.grid.side));
  job.control.begin(`grid ${grid.side}`);
  return changeBetween(job, problem, solution, await solveOn(job, problem, grid, await contrastOn(grid), goal));
}

async function onGivenGrid(job: Job, problem: Problem, grid: Grid, contrastOn: ContrastOn): Promise<Level> {
  const kappa = problem.k * problem.layout.size;
  checkRoom(problem.layout, grid);
  checkResolution(grid, wavelengthsAcross(kappa), "grid");
  const goal = Math.max(LEAST_RESIDUAL * job.engine.epsilon, Math.min(FULL_RESIDUAL, job.tolerance / 1000));
  job.control.begin(`grid ${grid.side}`);
  const contrast = await contrastOn(grid);
  checkResolution(grid, wavelengthsAcross(kappa, contrast.values), "grid");
  const solution = await solveOn(job, problem, grid, contrast, goal);
  if (hasStalled(solution, goal)) (solution.residual < job.tolerance ? job.warn : job.fail)(stallAdvice(solution));

  const changes: number[] = [];
  for (const share of mayAgreeByChance(problem, contrast) ? [1 / 2, THIRD_GRID] : [1 / 2]) {
    changes.push(await changeFrom(job, problem, solution, share, contrastOn, goal));
  }
  const error = Math.max(...changes) + sharedError(solution);
  if (contrast.isBlank) job.fail(BLANK);
  job.advise("Give a finer grid, or leave grid out with a function for the contrast.");
  if (error > 0.1 && !job.binds && !contrast.isBlank)
    job.warn(`Grid ${grid.side} is too coarse to trust: the error is ${figure(error, 2)}.`);
  return { solution, error };
}

async function byDoubling(job: Job, problem: Problem, contrastOn: ContrastOn): Promise<Level> {
  const { layout, k } = problem;
  const { dimension, size } = layout;
  const { tolerance } = job;
  let last = gridOf(dimension, mostSide(dimension));
  while (crowded(layout, last)) last = gridOf(dimension, last.side / 2);
  // The last grid is to be compared with this one.
  const lastButOne = gridOf(dimension, last.side / 2);
  checkResolution(lastButOne, wavelengthsAcross(k * size), "k");

  let coarse: Solution | undefined;
  for (let side = FIRST_SIDE; ; side *= 2) {
    const grid = gridOf(dimension, side);
    if (side <= 2 * wavelengthsAcross(k * size)) continue;
    job.control.begin(`grid ${side}`);
    const contrast = await contrastOn(grid);
    const wavelengths = wavelengthsAcross(k * size, contrast.values);
    if (!coarse && side === lastButOne.side) checkResolution(grid, wavelengths, "contrast");
    if (!coarse && side <= 2 * wavelengths) continue;

    const wanted = Math.min(tolerance, 1e-3) / (100 * Math.max(1, coarse?.sensitivity ?? 100));
    const goal = Math.max(LEAST_RESIDUAL * job.engine.epsilon, wanted || 0);
    const solution = await solveOn(job, problem, grid, contrast, goal);
    let change = coarse ? await changeBetween(job, problem, solution, coarse) : 2;
    if (coarse && change + sharedError(solution) <= tolerance && mayAgreeByChance(problem, contrast)) {
      change = Math.max(change, await changeFrom(job, problem, solution, THIRD_GRID, contrastOn, goal));
    }
    const error = change + sharedError(solution);
    const level = { solution, error };
    if (coarse && error <= tolerance) return level;
    const floor = solution.rounding + goal * solution.sensitivity;
    if (hasStalled(solution, goal)) job.advise(stallAdvice(solution));
    else if (contrast.isBlank && grid.cells >= Math.min(BLANK_CELLS, last.cells)) job.advise(BLANK);
    else if (coarse && solution.rounding > tolerance && change < 10 * floor) {
      job.advise("Rounding allows no less for a scattered field of this size.");
    } else if (side === last.side) {
      const cause = contrast.hasJumps ? " The contrast has jumps, so each doubling gains only a factor of 4 to 8." : "";
      job.advise(`Grid ${side} is the finest within reach.${cause}`);
    } else {
      coarse = solution;
      continue;
    }
    return level;
  }
}

export async function scatter(settings: ScatteringSettings, job: Job): Promise<Found<MediumScatteringResult>> {
  const { k, size, contrast } = settings;
  const layout = readLayout(settings);
  checkWavenumber(layout, k);
  const problem = { layout, k, withFields: settings.fields };
  const asked = settings.grid === undefined ? undefined : checkedGrid(layout.dimension, settings.grid, "grid");

  let level: Level;
  if (contrast.samples) {
    const given = gridOfSamples(contrast.samples, layout.dimension, asked?.side);
    level = await onGivenGrid(job, problem, given, (grid) => fromSamples(job, contrast.samples, given, grid));
  } else {
    const contrastOn: ContrastOn = (grid) => fromFunction(job, contrast, size, grid);
    level = await (asked ? onGivenGrid(job, problem, asked, contrastOn) : byDoubling(job, problem, contrastOn));
  }
  const { scattered, grid, fields } = level.solution;
  const shape: [number, number] = [layout.sources.length, layout.receivers.length];
  return { scattered, shape, grid: grid.side, ...(fields && { fields }), error: level.error };
}
