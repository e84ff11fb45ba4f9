// Where a function jumps or has a kink. Romberg's expansion holds only if cells end at such points.
import type { Values } from "../../../engine/engine.js";
import { InputError } from "../../../errors.js";
import { highestDifferences, STENCIL } from "../../../numeric/equispaced.js";
import type { Signal } from "../../signal.js";

/** Each piece costs a pass over all values of xi. A function with more breaks is taken whole. */
const MOST_BREAKS = 256;
/** A twelfth difference stands out if it is so many times those just beyond its stencil. */
const CONTRAST = 100;
/** Twelfth differences below this share of the peak may be rounding. */
const NOISE = 1e-11;
/** Each look is so many times closer than the last, and has so many points. */
const [ZOOM, POINTS] = [8, 49];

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

/** Closes in on the roughest point near `guess`, until the function looks smooth or the points run together. */
async function closeIn(signal: Signal, guess: number, spacing: number, noise: number): Promise<number> {
  const finest = Number.EPSILON * Math.max(Math.abs(signal.from), Math.abs(signal.to));
  let centre = guess;
  for (let step = spacing; step > finest; ) {
    step = Math.max(finest, step / ZOOM);
    const points = Float64Array.from({ length: POINTS }, (_, k) => centre + (k - (POINTS >> 1)) * step);
    // A formula such as t / abs(t) has no value at the very break.
    const values = await signal.at(points).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (!values) break;
    const sizes = highestDifferences(values);
    const most = Math.max(...sizes);
    if (most <= noise) break;
    centre = points[sizes.indexOf(most) + STENCIL / 2];
  }
  return centre;
}

/** The breaks, rising, that show in the function's `values` at equally spaced `points`. A spike may count as one. */
export async function findBreaks(
  signal: Signal,
  points: Float64Array,
  values: Values,
  peak: number,
): Promise<number[]> {
  const places = roughPlaces(highestDifferences(values), NOISE * peak);
  if (places.length > MOST_BREAKS) return [];
  const breaks: number[] = [];
  for (const place of places) breaks.push(await closeIn(signal, points[place], points[1] - points[0], NOISE * peak));
  return breaks.filter((point, k) => point > (breaks[k - 1] ?? signal.from) && point < signal.to);
}
