// Looks at the user's functions on a grid finer than the nodes, since two runs would agree on a feature that both miss.

import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { interpolation, lobatto } from "../../../numeric/lobatto.js";
import { peakOf } from "../../../numeric/peak.js";
import { figure } from "../../../parameters/wording.js";
import type { Callable } from "../../function.js";
import { spaced } from "../../lists.js";
import { alongBoth } from "./collocation.js";
import { meshOf, type Problem, scaleOf } from "./problem.js";

const DATA_SIDE = 401;
/** Coarser, since the forcing is looked at many times. */
const FORCING_SIDE = 129;

type Field = (x: Float64Array, y: Float64Array) => Promise<Float64Array>;

/** At each point of the survey, by how much the interpolant of a degree misses the field. */
async function misfitsOf(
  field: Field,
  side: number,
): Promise<[Float64Array, (degree: number) => Promise<Float64Array>]> {
  const points = spaced(0, 1, side);
  const values = await field(...meshOf(points, points));
  const misfits = async (degree: number): Promise<Float64Array> => {
    const rule = lobatto(degree, 0, 1);
    const matrix = interpolation(rule, points);
    const fitted = alongBoth(matrix, matrix, await field(...meshOf(rule.nodes, rule.nodes)));
    return fitted.map((value, k) => Math.abs(value - values[k]));
  };
  return [values, misfits];
}

/** How long a feature between the nodes acts on u before the waves carry it off. */
const dwellOf = ({ speed }: Problem, degree: number, end: number): number => Math.min(end, 1 / (speed * degree));

/** Whether a point of the data's survey lies on a wall where u = 0. */
function isFixed(walls: Problem["walls"], k: number): boolean {
  const [i, j, last] = [Math.floor(k / DATA_SIDE), k % DATA_SIDE, DATA_SIDE - 1];
  return i === 0 || j === 0 || j === last || (i === last && walls === "dirichlet");
}

function checkInitial({ walls, threshold }: Problem, values: Float64Array, tolerance: number): void {
  const height = peakOf(values);
  if (height >= threshold) {
    throw new InputError(`threshold must be above max |initial|, which is ${figure(height, 6)}.`, "threshold");
  }
  const last = DATA_SIDE - 1;
  for (let k = 0; k < values.length; k++) {
    const [i, j] = [Math.floor(k / DATA_SIDE), k % DATA_SIDE];
    if (isFixed(walls, k) && Math.abs(values[k]) > Math.max(tolerance, 1e-14 * height)) {
      throw new InputError(
        `initial must vanish on the walls where u = 0, and it is ${figure(values[k], 3)} at x = ${i / last}, y = ${j / last}.`,
        "initial",
      );
    }
  }
}

export interface DataSurvey {
  /** The scaled change in u that is lost by holding the data at a degree. */
  unseen(degree: number): Promise<number>;
  /** About the error left at a degree by a velocity that is not 0 on a fixed wall, which sends a corner out from it. */
  corner(degree: number): number;
}

/** Checks the initial data. */
export async function surveyData(control: Control, problem: Problem, tolerance: number): Promise<DataSurvey> {
  const survey = (given?: Callable) =>
    given && misfitsOf(async (x, y) => (await given.at(control, x, y)).re, DATA_SIDE);
  const [heights, initial] = (await survey(problem.initial)) ?? [];
  const [speeds, velocity] = (await survey(problem.velocity)) ?? [];
  if (heights) checkInitial(problem, heights, tolerance);
  const jump = speeds ? peakOf(speeds.filter((_, k) => isFixed(problem.walls, k))) : 0;
  const unseen = async (degree: number): Promise<number> => {
    const scaled = (misfits: Float64Array): number =>
      peakOf(misfits.map((each, k) => each / scaleOf(heights?.[k] ?? 0)));
    const fromVelocity = velocity ? scaled(await velocity(degree)) * dwellOf(problem, degree, problem.until) : 0;
    return fromVelocity + (initial ? scaled(await initial(degree)) : 0);
  };
  return { unseen, corner: (degree) => (jump * dwellOf(problem, degree, problem.until)) / 10 };
}

/** The same for the forcing at the time t of a run that lasts until `end`. The u in it is held at one level. */
export async function unseenForcing(
  control: Control,
  problem: Problem,
  { t, u, degree, end }: { t: number; u: number; degree: number; end: number },
): Promise<number> {
  const { forcing } = problem;
  if (!forcing) return 0;
  const field: Field = async (x, y) => {
    const [levels, times] = [u, t].map((value) => new Float64Array(x.length).fill(value));
    return (await forcing.at(control, levels, x, y, times)).re;
  };
  const [, misfits] = await misfitsOf(field, FORCING_SIDE);
  return (peakOf(await misfits(degree)) * dwellOf(problem, degree, end) ** 2) / (2 * scaleOf(u));
}

/** Samples of the forcing in a unit of time, and how many of them lie between two stages of a long step. */
const RATE = 2048;
const STRIDE = 16;
const MOST_SAMPLES = 2 ** 15;
/** Over all the places that are watched: 256 of them in a short run, and 64 in a long one. */
const ALL_SAMPLES = 2 ** 21;
const MOST_PLACES = 256;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The times up to `end` at which the forcing changes so fast that a step might jump over the change. */
export async function suddenTimes(
  control: Control,
  problem: Problem,
  end: number,
  tolerance: number,
): Promise<number[]> {
  const { forcing, threshold } = problem;
  if (!forcing) return [];
  const t = spaced(0, end, Math.min(MOST_SAMPLES, Math.max(8 * STRIDE, Math.ceil(end * RATE))));
  const constant = (value: number): Float64Array => new Float64Array(t.length).fill(value);
  // Small, so that the forcing is defined there, and not 0, so that terms with a factor u show.
  const u = constant(Math.min(0.01, threshold / 2));
  const isSudden = new Uint8Array(t.length);
  const count = Math.min(MOST_PLACES, Math.floor(ALL_SAMPLES / t.length));
  for (let k = 0; k < count; k++) {
    // A golden lattice, whose places are not all zeros of any one mode.
    const [x, y] = [(k + 0.618) / count, ((k + 1) * GOLDEN) % 1];
    const { re: f } = await forcing.at(control, u, constant(x), constant(y), t);
    const bend = (j: number): number => f[j - STRIDE] - 2 * f[j] + f[j + STRIDE];
    for (let j = 0; j < t.length; j++) {
      let middle = j;
      while (middle < 2 * STRIDE) middle += STRIDE;
      while (middle + 2 * STRIDE >= t.length) middle -= STRIDE;
      const [before, here, after] = [bend(middle - STRIDE), bend(middle), bend(middle + STRIDE)];
      // Where f is smooth on this scale, its fourth difference is far below its second differences.
      const usual = (Math.abs(before) + Math.abs(here) + Math.abs(after)) / 4 + 1e-12 * Math.abs(f[j]);
      if (Math.abs(before - 2 * here + after) > usual + tolerance / 10) isSudden[j] = 1;
    }
  }
  return Array.from(t).filter((_, j) => isSudden[j]);
}
