// Romberg's extrapolation over numbers of cells: the driver of every forward transform.
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { Romberg } from "../../../numeric/romberg.js";
import { figure } from "../../../parameters/wording.js";
import { midpoints } from "../../signal.js";
import type { Job } from "../../tool.js";
import { type Mesh, misplacedBy, type Piece, type Survey, unseenBy } from "./survey.js";

/** A symmetric second-order scheme, which takes the signal at the midpoints of cells. */
export interface Scheme {
  /** The widest cell that is worth trying. See `widestStep`. */
  readonly step: number;
  /** The numbers to extrapolate: as many on every mesh, and in the same order. */
  solve(mesh: Mesh): Promise<Float64Array>;
  /** How far `other` is from `best`, in the measure of the tool's `error`. */
  distance(best: Float64Array, other: Float64Array): number;
  /** That distance for each unit of the integral of |a change in q|. Default 1. */
  sensitivity?(): number;
  /** The rounding that all meshes may share, in that measure. It is added to the error, and no finer mesh can help. */
  rounding?(best: Float64Array): number;
  /** The likely cause of a miss, if the scheme knows one. */
  cause?(): string | undefined;
}

export interface Limit {
  readonly values: Float64Array;
  /** The change that the last mesh made, or what that mesh has not seen of the signal, if that is more. */
  readonly error: number;
}

/** The first mesh has at most so many cells, and the last. */
const [MOST_FIRST_CELLS, MOST_CELLS] = [2 ** 23, 2 ** 25];
/** Past so many cells, and so many times those of the first mesh, it goes on only while the changes fall fast. */
const [PATIENT_CELLS, PATIENT_GROWTH] = [2 ** 22, 128];
const FAST_FALL = 16;
const [FEWEST_CELLS, FEWEST_IN_PIECE] = [16, 4];
/** Changes that stop falling are taken for rounding only below this. */
const LARGEST_ROUNDING = 1e-5;
/** What so many cells cannot reproduce of a function, any better than half as many, is the noise in its values. */
const NOISE_CELLS = 2 ** 18;

/**
 * The step that turns a phase by one radian at this `rate`, such as the largest |xi|. It refuses a rate that needs too
 * many cells, in the name of `parameter`; `what` is the rate in words.
 */
export function widestStep({ signal }: Survey, rate: number, parameter: string, what: string): number {
  const turns = rate * (signal.to - signal.from);
  if (turns <= MOST_FIRST_CELLS) return 1 / rate;
  throw new InputError(
    `${what} times the length of the interval is ${figure(turns)}, and the reach is ${MOST_FIRST_CELLS}.`,
    parameter,
  );
}

/** The number of cells in each piece of the first mesh. */
function firstCells({ edges, gaps, signal }: Survey, step: number): number[] {
  const widest = Math.min(step, (signal.to - signal.from) / FEWEST_CELLS);
  const unit = gaps ?? 1;
  return edges.slice(1).map((to, k) => {
    const cells = Math.max(FEWEST_IN_PIECE, Math.ceil((to - edges[k]) / widest));
    return unit * powerOfTwoAtLeast(Math.ceil(cells / unit));
  });
}

export async function pieceOf({ signal }: Survey, from: number, to: number, cells: number): Promise<Piece> {
  return { from, to, q: await signal.at(midpoints({ from, to }, cells)) };
}

/** What is left after the last of these changes. */
function remainder(changes: readonly number[]): number {
  const [last, before, earlier = before] = changes.slice(-3).reverse();
  // A slow fall leaves more than the last change, and a sudden one may be an accident.
  const slow = before >= 2 * last ? 1 : 1 / Math.max(0.25, before / last - 1);
  const expected = earlier > before ? (before * before) / earlier / 256 : before / 256;
  return Math.max(slow * last, expected);
}

/** Halves the cells until the extrapolated numbers meet the job's tolerance, or cannot. */
export async function overCells(job: Job, survey: Survey, scheme: Scheme): Promise<Limit> {
  const { edges } = survey;
  const first = firstCells(survey, scheme.step);
  const total = first.reduce((sum, cells) => sum + cells);
  const patience = Math.max(PATIENT_CELLS, PATIENT_GROWTH * total);
  const romberg = new Romberg();
  const changes: number[] = [];
  let unseenBefore = Infinity;
  for (let times = 1; ; times *= 2) {
    const mesh: Piece[] = [];
    for (const [k, cells] of first.entries()) mesh.push(await pieceOf(survey, edges[k], edges[k + 1], times * cells));
    romberg.add(await scheme.solve(mesh));
    const { best: values, before } = romberg;
    if (before) changes.push(scheme.distance(values, before));
    if (changes.length < 2) continue;

    const change = remainder(changes);
    const shared = scheme.rounding?.(values) ?? 0;
    const sensitivity = scheme.sensitivity?.() ?? 1;
    const rounding = shared + misplacedBy(survey) * sensitivity;
    const [last, previous, earlier] = changes.slice(-3).reverse();
    const most = previous > FAST_FALL * last && change > rounding ? MOST_CELLS : Math.min(MOST_CELLS, patience);
    const isLast = 2 * times * total > most || Number.isNaN(change);
    const hasSettled = changes.length > 4 && change < LARGEST_ROUNDING && 2 * last > earlier;
    const isStalled = hasSettled || (change < rounding && rounding > job.tolerance);
    if (change + rounding > job.tolerance && !isLast && !isStalled) continue;
    const unseen = (await unseenBy(job, survey, mesh)) * sensitivity;
    const error = Math.max(change, unseen) + rounding;
    if (error <= job.tolerance) return { values, error };
    const isNoise = times * total >= NOISE_CELLS && unseen < LARGEST_ROUNDING && 2 * unseen > unseenBefore;
    unseenBefore = unseen;
    // Changes also stop falling while a narrow feature comes into view.
    if (isStalled && (isNoise || unseen <= Math.max(job.tolerance, rounding, change / 1000))) {
      const limit = isNoise ? "Noise in q, or detail too fine to follow," : "Rounding";
      job.advise(scheme.cause?.() ?? `${limit} limits it: ask for a larger tolerance.`);
      return { values, error: hasSettled ? Math.max(error, previous, earlier) : error };
    }
    if (!isLast) continue;
    job.advise(
      scheme.cause?.() ??
        `${times * total} cells were not enough. q may be noisy, singular, or too narrow or too fast for so long an interval.`,
    );
    return { values, error };
  }
}
