// The contrast on the solver's grid: its cosine series, cut to as many terms as there are cells. The midpoint rule then
// integrates it against a smooth field far better than it would samples of a jump. Cosines, unlike a Fourier series,
// add no jump of their own where the contrast reaches the walls.
import { type Context, onHost } from "../../../engine/context.js";
import type { Values } from "../../../engine/engine.js";
import { cosineSums, cosineSumsAlong } from "../../../numeric/cosine.js";
import type { Callable } from "../../function.js";
import { type Grid, gridOf, largestPart, normOf } from "../medium/grid.js";
import { FineSampler, type Slab } from "./sampling.js";

export interface GridContrast {
  readonly values: Values;
  /** The mean square of the terms that were cut off. */
  readonly dropped: number;
  /** How far the sampling may have moved the mean of the contrast. */
  readonly missed: number;
  readonly hasJumps: boolean;
  /** A function other than the constant 0 was zero at every sample, so all of it may have been missed. */
  readonly isBlank?: boolean;
}

/**
 * The samples of a function along a side: an odd number, from 257 for grid 16 to 5793 for grid 1024 in 2-D, and from 65
 * to 305 in 3-D. Those for two grids are not nested, so a ripple aliases differently in each.
 */
const fineSide = ({ dimension, side }: Grid): number => Math.round((dimension === 2 ? 32 : 8) * side ** 0.75) | 1;
/** Standard deviations of the sampling's noise that are allowed for. */
const DEVIATIONS = 3;

/** Turns the sums against each cosine into the series' coefficients, in place. */
function normalise(sums: Float64Array, { dimension, side }: Grid, fine: Grid): void {
  for (let k = 0; k < sums.length; k++) {
    let factor = 1 / fine.cells;
    for (let axis = 0, rest = k; axis < dimension; axis++, rest = Math.floor(rest / side)) if (rest % side) factor *= 2;
    sums[k] *= factor;
  }
}

async function cutSeries(
  context: Context,
  slabs: AsyncIterable<Slab> | Iterable<Slab>,
  fine: Grid,
  grid: Grid,
): Promise<GridContrast> {
  const { dimension, side } = grid;
  const host = onHost(context);
  const analysis = { length: fine.side, wanted: side, span: fine.side, inputShift: 0.5 } as const;
  const lines = fine.cells / fine.side;
  // The first axis is cut slab by slab, so that the fine grid is never held whole.
  const parts: Float64Array[] = [];
  let [done, squares, missed, noise] = [0, 0, 0, 0];
  for await (const slab of slabs) {
    for (const [index, part] of [slab.values.re, slab.values.im].entries()) {
      if (!part) continue;
      parts[index] ??= new Float64Array(lines * side);
      await cosineSums(host, part, analysis, parts[index].subarray(done), lines);
    }
    done += slab.values.re.length / fine.side;
    squares += normOf(slab.values) ** 2;
    missed += slab.missed;
    noise = Math.hypot(noise, slab.noise);
  }
  for (const [index, part] of parts.entries()) {
    const series = await cosineSumsAlong(host, part, analysis, dimension - 1);
    normalise(series, grid, fine);
    parts[index] = await cosineSumsAlong(
      host,
      series,
      { length: side, wanted: side, span: side, outputShift: 0.5 },
      dimension,
    );
  }
  const values = { re: parts[0], im: parts[1] };
  const dropped = Math.max(0, squares / fine.cells - normOf(values) ** 2 / grid.cells);
  return { values, dropped, missed: (missed + DEVIATIONS * noise) / fine.cells, hasJumps: noise > 0 };
}

export async function fromFunction(
  context: Context,
  contrast: Callable,
  size: number,
  grid: Grid,
): Promise<GridContrast> {
  const fine = gridOf(grid.dimension, fineSide(grid));
  const cut = await cutSeries(context, new FineSampler(context.control, contrast, size, fine).slabs(), fine, grid);
  return { ...cut, isBlank: contrast.constant !== 0 && largestPart(cut.values) === 0 };
}

/** From samples on `given`, which is at least as fine as `grid`. */
export async function fromSamples(context: Context, values: Values, given: Grid, grid: Grid): Promise<GridContrast> {
  if (grid.side === given.side) return { values, dropped: 0, missed: 0, hasJumps: false };
  return cutSeries(context, [{ values, missed: 0, noise: 0 }], given, grid);
}
