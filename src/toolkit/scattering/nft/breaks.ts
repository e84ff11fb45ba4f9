// Where a function jumps or has a kink. Romberg's expansion holds only if cells end at such points.
import type { Values } from "../../../engine/engine.js";
import { InputError } from "../../../errors.js";
import { highestDifferences, STENCIL } from "../../../numeric/equispaced.js";
import { spaced } from "../../lists.js";
import type { Signal } from "../../signal.js";

/** Each piece costs a pass over all values of xi. A function with more breaks is taken whole. */
const MOST_BREAKS = 2048;
/** More breaks than this side by side are taken for noise or a singularity. */
const MOST_TOGETHER = 8;
/** A twelfth difference stands out if it is so many times those just beyond its stencil. */
const CONTRAST = 100;
/** Twelfth differences below this share of the peak may be rounding. */
const NOISE = 1e-11;
/** Each look spans one stencil of the last, and so is eight times closer. */
const POINTS = 8 * STENCIL + 1;
/** A break hides others within so many of the survey's steps. So does an end of the interval. */
const SHADOW = 2 * STENCIL;

type Stretch = readonly [from: number, to: number];

function largestIn(list: Float64Array, first: number, end: number): number {
  let most = 0;
  for (let k = Math.max(0, first); k < Math.min(end, list.length); k++) most = Math.max(most, list[k]);
  return most;
}

/** The places whose twelfth differences stand alone above `noise`. */
function roughPlaces(sizes: Float64Array, noise: number): number[] {
  const places: number[] = [];
  for (let k = 0; k < sizes.length; k++) {
    const size = sizes[k];
    if (size <= noise || size < sizes[k + 1] || size < largestIn(sizes, k - STENCIL, k + STENCIL)) continue;
    const [before, after] = [largestIn(sizes, k - 2 * STENCIL, k - 8), largestIn(sizes, k + 9, k + 2 * STENCIL)];
    if (size < CONTRAST * Math.min(before, after)) continue;
    places.push(k + STENCIL / 2);
    k += STENCIL;
  }
  return places;
}

/** Breaks can be placed no better than this. */
export const finestStep = ({ from, to }: Signal): number => Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));

/** The roughest stencil of a stretch, ends included, unless the function looks smooth there. */
async function roughestIn(signal: Signal, [from, to]: Stretch, noise: number) {
  const points = spaced(from, to, POINTS);
  // A formula such as t / abs(t) has no value at the very break.
  const values = await signal.at(points).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!values) return undefined;
  const sizes = highestDifferences(values);
  const most = largestIn(sizes, 0, sizes.length);
  if (most <= noise) return undefined;
  const first = sizes.indexOf(most);
  const stencil: Stretch = [points[first], points[first + STENCIL]];
  return { stencil, standsOut: most > CONTRAST * sizes.sort()[sizes.length >> 2] };
}

/** Closes in on the roughest point, until the function looks smooth or the points run together. */
async function closeIn(signal: Signal, stretch: Stretch, noise: number): Promise<Stretch> {
  if (stretch[1] - stretch[0] <= STENCIL * finestStep(signal)) return stretch;
  const closer = await roughestIn(signal, stretch, noise);
  return closer ? closeIn(signal, closer.stencil, noise) : stretch;
}

/** The roughest point of a stretch, and those of what is left on each side. `isRough` says that it has at least one. */
async function breaksIn(signal: Signal, whole: Stretch, noise: number, isRough: boolean): Promise<number[]> {
  const breaks: number[] = [];
  const stretches = [whole];
  for (const stretch of stretches) {
    if (stretch[1] - stretch[0] < POINTS * finestStep(signal)) continue;
    const roughest = await roughestIn(signal, stretch, noise);
    if (!roughest || !(roughest.standsOut || (isRough && stretch === whole))) continue;
    if (breaks.length === MOST_TOGETHER) return breaks.slice(0, isRough ? 1 : 0);
    const [from, to] = await closeIn(signal, roughest.stencil, noise);
    breaks.push(from + (to - from) / 2);
    stretches.push([stretch[0], from], [to, stretch[1]]);
  }
  return breaks.sort((x, y) => x - y);
}

/** The breaks, rising, that show in the function's `values` at equally spaced `points`. A spike may count as some. */
export async function findBreaks(
  signal: Signal,
  points: Float64Array,
  values: Values,
  peak: number,
): Promise<number[]> {
  const places = roughPlaces(highestDifferences(values), NOISE * peak);
  if (places.length > MOST_BREAKS) return [];
  const [margin, shadow] = [STENCIL * finestStep(signal), SHADOW * (points[1] - points[0])];
  const centres = [signal.from + margin, ...places.map((place) => points[place]), signal.to - margin];
  const breaks: number[] = [];
  for (const [k, centre] of centres.entries()) {
    const [before = centre, after = centre] = [centres[k - 1], centres[k + 1]];
    const from = Math.max(centre - shadow, (before + centre) / 2);
    const to = Math.min(centre + shadow, (centre + after) / 2);
    breaks.push(...(await breaksIn(signal, [from, to], NOISE * peak, k > 0 && k <= places.length)));
  }
  return breaks.filter((point, k) => point > (breaks[k - 1] ?? signal.from) && point < signal.to);
}
