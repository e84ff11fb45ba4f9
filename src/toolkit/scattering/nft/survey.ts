// A close look at a signal before it is cut into cells.
//
// Coarse cells can step over a spike or alias a carrier, and several numbers of cells can do so alike. So the survey
// keeps witnesses: every sample, or many values of a function at points that no cell uses. Cells have seen the whole
// signal when interpolation between their midpoints gives the witnesses back.

import type { Values } from "../../../engine/engine.js";
import { inPieces } from "../../../engine/pieces.js";
import { modulus } from "../../../numeric/complex.js";
import { highestDifferences, interpolateAt, LOCAL_ERROR, STENCIL } from "../../../numeric/equispaced.js";
import { spaced } from "../../lists.js";
import type { Signal } from "../../signal.js";
import type { Job } from "../../tool.js";
import { findBreaks, finestStep } from "./breaks.js";

/** Equal cells from `from` to `to`, with the signal at their midpoints. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly q: Values;
}

/** Pieces that cover the signal's interval, from left to right. There are several where it has jumps or kinks. */
export type Mesh = readonly Piece[];

/** Values of the signal at rising points, each of which stands for a stretch of this width. */
interface Witnesses {
  readonly points: Float64Array;
  readonly values: Values;
  width(k: number): number;
}

export interface Survey {
  readonly signal: Signal;
  /** The ends of the interval, and the jumps and kinks between them. */
  readonly edges: readonly number[];
  /** The largest |q| and the integral of |q|, as far as they were seen. */
  readonly peak: number;
  readonly area: number;
  /** For samples that are rough at their own rate: the number of gaps between them, each to be cut into whole cells. */
  readonly gaps?: number | undefined;
  readonly witnesses: readonly Witnesses[];
}

/** A function is looked at in so many points. What is narrower than their spacing can be missed. */
const SURVEY_POINTS = 2 ** 16 + 1;
/** Their place within their spacing is irrational, which keeps them off midpoints and round numbers. */
const OFFSET = (3 - Math.sqrt(5)) / 2;
/** A value of the signal may be off by so many roundings of its peak and of its argument. */
const ROUNDINGS = 8 * Number.EPSILON;

function sizesOf({ re, im }: Values, step: number): { peak: number; area: number } {
  let [peak, sum] = [0, 0];
  for (let k = 0; k < re.length; k++) {
    const size = im ? modulus(re[k], im[k]) : Math.abs(re[k]);
    peak = Math.max(peak, size);
    sum += size;
  }
  return { peak, area: sum * step };
}

function surveySamples(job: Job, signal: Signal, samples: Values): Survey {
  const { from, to } = signal;
  const gaps = samples.re.length - 1;
  const step = (to - from) / gaps;
  const { peak, area } = sizesOf(samples, step);
  const roughness = LOCAL_ERROR * sizesOf({ re: highestDifferences(samples) }, step).area;
  const isSmooth =
    gaps >= STENCIL && roughness <= Math.max((job.tolerance / 100) * Math.min(1, area), ROUNDINGS * area);
  const witnesses = [{ points: spaced(from, to, gaps + 1), values: samples, width: () => step }];
  return { signal, edges: [from, to], peak, area, gaps: isSmooth ? undefined : gaps, witnesses };
}

/** Points that crowd towards both ends of each piece, where a second break or a singularity could hide. */
async function nearEnds(signal: Signal, edges: readonly number[], step: number): Promise<Witnesses> {
  const nearest = 64 * finestStep(signal);
  const [places, widths]: number[][] = [[], []];
  for (let k = 1; k < edges.length; k++) {
    const [from, to] = [edges[k - 1], edges[k]];
    const distances: number[] = [];
    for (let distance = OFFSET * Math.min(4 * step, to - from); distance > nearest; distance /= 2)
      distances.push(distance);
    const rising = [...distances].reverse();
    places.push(...rising.map((distance) => from + distance), ...distances.map((distance) => to - distance));
    widths.push(...rising, ...distances);
  }
  const points = Float64Array.from(places);
  return { points, values: points.length > 0 ? await signal.at(points) : { re: points }, width: (k) => widths[k] };
}

export async function surveyOf(job: Job, signal: Signal): Promise<Survey> {
  if (signal.samples) return surveySamples(job, signal, signal.samples);
  const { from, to } = signal;
  const step = (to - from) / SURVEY_POINTS;
  const points = new Float64Array(SURVEY_POINTS);
  for (let k = 0; k < points.length; k++) points[k] = from + (k + OFFSET) * step;
  const values = await signal.at(points);
  const { peak, area } = sizesOf(values, step);
  if (peak === 0) job.warn(`q is zero at all ${SURVEY_POINTS} points that were tried. Is the interval far too long?`);
  const edges = [from, ...(await findBreaks(signal, points, values, peak)), to];
  const witnesses: Witnesses[] = [{ points, values, width: () => step }, await nearEnds(signal, edges, step)];
  return { signal, edges, peak, area, witnesses };
}

/** The integral of |the change in q| that comes of rounding the places of its breaks. */
export function misplacedBy({ signal, edges, peak }: Survey): number {
  return 2 * finestStep(signal) * peak * Math.sqrt(edges.length - 2);
}

/** The number of rising `points` that are below `limit`. */
function countBelow(points: Float64Array, limit: number): number {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A jump of 1 has a twelfth difference of this size. */
const JUMP_DIFFERENCE = 462;

/**
 * A cell's worth of the largest jump within a piece. One that was not found is moved to the edge of a cell, often the same
 * edge on several meshes, and fine cells have no witness near it.
 */
function jumpWithin({ peak }: Survey, { from, to, q }: Piece): number {
  const cells = q.re.length;
  if (cells <= STENCIL) return 0;
  const largest = highestDifferences(q).reduce((most, size) => Math.max(most, size), 0);
  return (Math.max(0, largest / JUMP_DIFFERENCE - ROUNDINGS * peak) * (to - from)) / cells;
}

/**
 * The integral of |q - what the mesh shows of q|, as the witnesses have it, less what rounding explains. The sum may stop
 * once it is above `enough`.
 */
export async function unseenBy(job: Job, survey: Survey, mesh: Mesh, enough = Infinity): Promise<number> {
  const { signal, witnesses, peak } = survey;
  if (signal.samples && mesh[0].q.re.length >= signal.samples.re.length - 1) return 0;
  let sum = 0;
  for (const piece of mesh) {
    const { from, to, q } = piece;
    if (!signal.samples) sum += jumpWithin(survey, piece);
    const cells = q.re.length;
    const density = cells / (to - from);
    for (const { points, values, width } of witnesses) {
      const first = countBelow(points, from);
      const end = to === signal.to ? points.length : countBelow(points, to);
      await inPieces(end - first, job.control, (start, stop) => {
        if (sum > enough) return;
        const places = points.slice(first + start, first + stop);
        for (let j = 0; j < places.length; j++) places[j] = (places[j] - from) * density - 0.5;
        for (const part of ["re", "im"] as const) {
          const [seen, known] = [q[part], values[part]];
          if (!seen && !known) continue;
          const shown = seen && interpolateAt(seen, places);
          for (let j = 0, k = first + start; j < places.length; j++, k++) {
            const cell = Math.max(0, Math.min(cells - 2, Math.floor(places[j])));
            const slope = seen ? Math.abs(seen[cell + 1] - seen[cell]) * density : 0;
            const gap = Math.abs((shown ? shown[j] : 0) - (known ? known[k] : 0));
            const rounding = ROUNDINGS * (peak + (Math.abs(from) + Math.abs(to)) * slope);
            if (gap > rounding) sum += (gap - rounding) * width(k);
          }
        }
      });
    }
  }
  return sum;
}
