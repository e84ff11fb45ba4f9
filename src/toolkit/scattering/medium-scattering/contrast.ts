// The contrast on the solver's grid: its cosine series, cut to as many terms as there are cells. The midpoint rule then
// integrates it against a smooth field far better than it would samples of a jump. Cosines, unlike a Fourier series,
// add no jump of their own where the contrast reaches the walls.
import { type Context, onHost } from "../../../engine/context.js";
import type { Values } from "../../../engine/engine.js";
import { cosineSums, cosineSumsAlong } from "../../../numeric/cosine.js";
import type { Callable } from "../../function.js";
import { type Grid, gridOf, normOf } from "../medium/grid.js";
import { FineSampler, type Slab } from "./sampling.js";

export interface GridContrast {
  readonly values: Values;
  /** The mean square of the terms that were cut off. */
  readonly dropped: number;
  /** An estimate of the mean modulus of what lay between the samples. */
  readonly missed: number;
  readonly hasJumps: boolean;
}

/** The samples of a function along a side. Grids of different sizes share almost none, so they alias differently. */
const fineSide = ({ dimension, side }: Grid): number => (dimension === 2 ? 4 * side + 257 : 2 * side + 33);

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
  let [done, squares, missed, jumps] = [0, 0, 0, 0];
  for await (const slab of slabs) {
    for (const [index, part] of [slab.values.re, slab.values.im].entries()) {
      if (!part) continue;
      parts[index] ??= new Float64Array(lines * side);
      await cosineSums(host, part, analysis, parts[index].subarray(done), lines);
    }
    done += slab.values.re.length / fine.side;
    squares += normOf(slab.values) ** 2;
    missed += slab.missed;
    jumps += slab.jumps;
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
  return { values, dropped, missed: missed / fine.cells, hasJumps: jumps > 0 };
}

export function fromFunction(context: Context, contrast: Callable, size: number, grid: Grid): Promise<GridContrast> {
  const fine = gridOf(grid.dimension, fineSide(grid));
  return cutSeries(context, new FineSampler(context.control, contrast, size, fine).slabs(), fine, grid);
}

/** From samples on `given`, which is at least as fine as `grid`. */
export async function fromSamples(context: Context, values: Values, given: Grid, grid: Grid): Promise<GridContrast> {
  if (grid.side === given.side) return { values, dropped: 0, missed: 0, hasJumps: false };
  return cutSeries(context, [{ values, missed: 0, jumps: 0 }], given, grid);
}
