// How far the solution on one grid is from that on a coarser one.
import type { Context } from "../../../engine/context.js";
import type { Values } from "../../../engine/engine.js";
import { addMultiple, mapParts, subarray } from "../../../engine/values.js";
import { interpolateAt } from "../../../numeric/equispaced.js";
import type { ComplexArray } from "../../../types.js";
import { type Antenna, amplitudeOf, type Layout, wavesOf } from "../medium/antennas.js";
import { centres, type Grid, normOf } from "../medium/grid.js";
import type { Problem, Solution } from "./solution.js";

/** The error that is left over the change, where it falls no faster than the width of a cell. */
const SLOW = 3;

/**
 * One field at the cell centres of the grid `to`, less the outermost. Interpolation that near a wall multiplies a
 * ripple by 50 along each axis.
 */
function restricted(field: Float64Array, from: Grid, to: Grid): Float64Array {
  const trim = to.side > 2 ? 1 : 0;
  const places = centres(to.side)
    .map((x) => (x + 0.5) * from.side - 0.5)
    .subarray(trim, to.side - trim);
  let values = field;
  for (let axis = 0; axis < from.dimension; axis++) {
    const lines = values.length / from.side;
    const next = new Float64Array(lines * places.length);
    for (let line = 0; line < lines; line++) {
      const found = interpolateAt(values.subarray(line * from.side, (line + 1) * from.side), places);
      for (let j = 0; j < places.length; j++) next[j * lines + line] = found[j];
    }
    values = next;
  }
  return values;
}

const relative = (gap: number, size: number): number => gap && gap / Math.max(size, gap / 2);

/** Whether a source and a receiver are both within a cell of the box, where the product of their waves has a peak. */
function areClose({ sources, receivers }: Layout, { side }: Grid): boolean {
  const isClose = ({ kind, vector }: Antenna): boolean =>
    kind === "point" && vector.every((x) => Math.abs(x) < 0.5 + 1 / side);
  return sources.some(isClose) && receivers.some(isClose);
}

/** The relative change in `scattered`, or that in a source's field if it is larger. It is at most 2. */
export async function changeBetween(
  { control }: Context,
  { layout, k }: Problem,
  fine: Solution,
  coarse: Solution,
): Promise<number> {
  const gap = normOf(addMultiple(fine.scattered, -1, coarse.scattered));
  const slowShare = areClose(layout, fine.grid) ? 1 : fine.rim;
  let change = relative((1 + (SLOW - 1) * slowShare) * gap, normOf(fine.scattered));
  if (!fine.fields || !coarse.fields) return change;
  for (const [row, source] of layout.sources.entries()) {
    const totalIn = (fields: ComplexArray, { cells }: Grid): Values => subarray(fields, row * cells, (row + 1) * cells);
    // The incident wave is exact, and cannot be interpolated near its source.
    const scatteredIn = async (fields: ComplexArray, grid: Grid): Promise<Values> => {
      const incident = await wavesOf(control, [source], grid, k * layout.size);
      const field = addMultiple(totalIn(fields, grid), -amplitudeOf(source, k, layout.size), incident);
      return mapParts(field, (part) => restricted(part, grid, coarse.grid));
    };
    const moved = addMultiple(
      await scatteredIn(fine.fields, fine.grid),
      -1,
      await scatteredIn(coarse.fields, coarse.grid),
    );
    const size = normOf(totalIn(fine.fields, fine.grid)) * Math.sqrt(moved.re.length / fine.grid.cells);
    change = Math.max(change, relative(normOf(moved), size));
    await control.checkpoint();
  }
  return change;
}
