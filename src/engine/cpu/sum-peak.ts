// The largest modulus of a sampled sum over a range of cells, with a sound upper bound.
//
// A first pass finds the range of the samples in each unit of cells, which rules out most units. In the others, each
// cell whose sample is high enough is expanded in a Taylor series and bounded. Units and batches are fixed, and a unit
// knows only of the batches before its own, so the result does not depend on the number of threads.
import type { Control } from "../../control.js";
import { inPieces } from "../pieces.js";
import type { SampledSum } from "./sampled-sum.js";
import type { SurveyArguments } from "./sum-kernels.js";
import { REACH, ROOT_RUN, TAYLOR_TERMS, UNIT_CELLS } from "./sum-layout.js";

/** constant + slope x + pole / x, where x is the sine of half the angle. */
export interface Trend {
  readonly constant?: number;
  readonly slope?: number;
  readonly pole?: number;
}

export interface PeakSearch {
  /** The cells are `from` to `to - 1`. */
  readonly from: number;
  readonly to: number;
  /** The sample nearest to the peak has at least this share of its height. */
  readonly share: number;
  /** Subtracted from a real sum. Unless it is constant, the cells and their stencils must keep clear of x = 0. */
  readonly trend?: Trend;
  /** A height that is known to be reached elsewhere. The bound is at least this. */
  readonly known?: number;
}

export interface SampledPeak {
  value: number;
  /** In samples. */
  position: number;
  /** Of the polynomial through the samples as they were rounded. */
  bound: number;
}

/** In its middle cell the stencil stays within this many half ranges of its samples' midpoint: Lebesgue's constant. */
const OVERSHOOT = 2.01;

/** The search starts this far up the highest sample, so that it meets that sample whatever the rounding. */
const FIRST_FLOOR = 1 - 1e-9;

/** Units between checkpoints. On a flat top the second pass takes microseconds a cell. */
const RANGE_BATCH = 1024;
const PEAK_BATCH = 16;

/** Entry (i, k) is the coefficient of s^k, with s in half steps, of the Lagrange polynomial of neighbour i + 1. */
let taylorWeights: Float64Array | undefined;

function lagrangeCoefficients(): Float64Array {
  const weights = new Float64Array(REACH * TAYLOR_TERMS);
  for (let node = 1; node <= REACH; node++) {
    const basis = weights.subarray((node - 1) * TAYLOR_TERMS, node * TAYLOR_TERMS);
    basis[0] = 1;
    for (let other = -REACH; other <= REACH; other++) {
      if (other === node) continue;
      for (let k = TAYLOR_TERMS - 1; k >= 0; k--) {
        basis[k] = ((k > 0 ? basis[k - 1] / 2 : 0) - other * basis[k]) / (node - other);
      }
    }
  }
  return weights;
}

/** The units that may hold a modulus of `floor` or more. `ranges` is from the first pass. */
function candidates(ranges: Float64Array, floor: number, share: number): number[] {
  const units: number[] = [];
  for (let at = 0; at < ranges.length; at += 4) {
    const reach = (overshoot: number): number => {
      const ofPart = (k: number): number =>
        Math.abs(ranges[k] / 2 + ranges[k + 1] / 2) + overshoot * (ranges[k + 1] / 2 - ranges[k] / 2);
      return Math.hypot(ofPart(at), ofPart(at + 2));
    };
    if (reach(1) >= share * floor && reach(OVERSHOOT) >= floor) units.push(at / 4);
  }
  return units;
}

export async function findPeak(samples: SampledSum, search: PeakSearch, control: Control): Promise<SampledPeak> {
  const { crew } = samples;
  const { heap } = crew;
  const { from, to, share, trend: { constant = 0, slope = 0, pole = 0 } = {}, known = 0 } = search;
  const units = Math.ceil((to - from) / UNIT_CELLS);
  const unitCells = Math.min(UNIT_CELLS, to - from);
  taylorWeights ??= lagrangeCoefficients();
  const results = heap.take(32 * units + 16 * ROOT_RUN + taylorWeights.byteLength);
  const roots = results + 32 * units;
  const weights = roots + 16 * ROOT_RUN;
  const resultsOf = (count: number): Float64Array => heap.numbers.subarray(results / 8, results / 8 + 4 * count);
  const values: SurveyArguments = [
    results,
    from,
    to,
    ...samples.planes,
    ...samples.copies,
    constant,
    slope,
    pole,
    roots,
  ];
  try {
    heap.numbers.set(taylorWeights, weights / 8);
    if (slope !== 0 || pole !== 0) crew.kernels.fillRoots(roots, ROOT_RUN, 2, 4 * samples.points);
    const findRanges = (first: number, end: number): void =>
      crew.run([{ kernel: "sampleRanges", first, units: end - first, cost: (end - first) * unitCells, values }]);
    await inPieces(units, control, findRanges, RANGE_BATCH);

    // Working in units of the largest sample keeps squares in range and makes every tolerance relative.
    const size = resultsOf(units).reduce((largest, value) => Math.max(largest, Math.abs(value)), known);
    if (!Number.isFinite(size)) return { value: Infinity, position: 0, bound: Infinity };
    if (size < 1e-300) return { value: size, position: 0, bound: size === 0 ? 0 : 2e-300 };

    const open = candidates(resultsOf(units), FIRST_FLOOR * size, share);
    const peak = { value: FIRST_FLOOR, position: 0, bound: 1 };
    const searchCells = (first: number, end: number): void => {
      const batch = resultsOf(end - first);
      for (let k = first; k < end; k++) batch[4 * (k - first)] = open[k];
      const cost = 10 * (end - first) * unitCells;
      crew.run([
        { kernel: "cellPeaks", units: end - first, cost, values: [...values, 1 / size, peak.value, share, weights] },
      ]);
      for (let at = 0; at < batch.length; at += 4) {
        if (batch[at + 1] > peak.value) [peak.value, peak.position] = [batch[at + 1], batch[at + 2]];
        peak.bound = Math.max(peak.bound, batch[at + 3]);
      }
    };
    await inPieces(open.length, control, searchCells, PEAK_BATCH);
    const restore = (height: number): number => size * (samples.planes[1] ? Math.sqrt(height) : height);
    return { value: restore(peak.value), position: peak.position, bound: restore(peak.bound) };
  } finally {
    heap.give(results);
  }
}
