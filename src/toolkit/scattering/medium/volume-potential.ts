// The volume potential of a batch of densities, as one product of polynomials for each.
//
// With the cell (x, y, z) as the power x + P y + P² z, and P twice the grid's side, the offset between two cells is the
// difference of their powers. So the convolution in two or three dimensions is one in a single dimension.
import { type Context, pause, upload } from "../../../engine/context.js";
import type { Rows, Spectra } from "../../../engine/engine.js";
import { head, rowsOf, transformSize, Workspace } from "../../../engine/rows.js";
import { mapParts } from "../../../engine/values.js";
import type { ComplexArray } from "../../../types.js";
import type { Grid } from "./grid.js";

/** The points of one row's transform. */
export const transformPoints = ({ dimension, side }: Grid): number => transformSize((2 * side) ** dimension);

/** The power of the last cell. */
const lastPower = ({ dimension, side }: Grid): number => ((side - 1) * ((2 * side) ** dimension - 1)) / (2 * side - 1);

/** The weights as a polynomial, in which the offset 0 has the last cell's power. */
function unfolded(weights: Float64Array, grid: Grid): Float64Array {
  const { dimension, side } = grid;
  const [pitch, centre, depth] = [2 * side, lastPower(grid), dimension === 3 ? side : 1];
  const polynomial = new Float64Array(2 * centre + 1);
  for (let z = 1 - depth; z < depth; z++) {
    for (let y = 1 - side; y < side; y++) {
      const from = (Math.abs(z) * side + Math.abs(y)) * side;
      const to = centre + (z * pitch + y) * pitch;
      for (let x = 0; x < side; x++) polynomial[to + x] = polynomial[to - x] = weights[from + x];
    }
  }
  return polynomial;
}

/** Rows that lie back to back, cut into pieces of `length`. */
const inPiecesOf = (rows: Rows, length: number): Rows => ({
  ...rowsOf(rows.storage, length, (rows.count * rows.length) / length),
  offset: rows.offset,
});

export class VolumePotential {
  /** The densities with a gap after each line, and in 3-D then with one after each plane. The gaps stay zero. */
  private readonly spread: Rows[] = [];
  /** The same for the potentials. */
  private readonly gathered: Rows[] = [];
  private readonly spectra: Spectra;
  private readonly kernel: Spectra;

  private constructor(
    private readonly context: Context,
    space: Workspace,
    private readonly grid: Grid,
  ) {
    for (let axis = 1; axis < grid.dimension; axis++) {
      this.spread.push(space.rows(2 ** axis * grid.cells));
      this.gathered.push(space.dirtyRows(2 ** axis * grid.cells));
    }
    this.spectra = space.spectra(transformPoints(grid));
    this.kernel = space.spectra(transformPoints(grid));
  }

  /** For as many rows as `space` has, and with its memory. */
  static async on(context: Context, space: Workspace, grid: Grid, weights: ComplexArray): Promise<VolumePotential> {
    const potential = new VolumePotential(context, space, grid);
    await new Workspace(context.engine, "complex", 1).use(async (single) => {
      const polynomial = mapParts(weights, (part) => unfolded(part, grid));
      await pause(context);
      const from = { ...upload(single, polynomial), stride: 0, count: space.count };
      context.engine.transform({ to: potential.kernel, from });
      await pause(context);
    });
    return potential;
  }

  /** In place, on rows that lie back to back. */
  async apply(rows: Rows): Promise<void> {
    const { context, grid, spectra, kernel } = this;
    const { engine } = context;
    const [spread, gathered] = [
      [rows, ...this.spread],
      [rows, ...this.gathered],
    ];
    const last = grid.dimension - 1;
    /** A line, or a plane with the gaps of its lines. */
    const runOf = (axis: number): number => (2 * grid.side) ** axis / 2;
    const withGaps = (wide: Rows, axis: number): Rows => head(inPiecesOf(wide, 2 * runOf(axis)), runOf(axis));

    for (let axis = 1; axis <= last; axis++) {
      engine.combine(withGaps(spread[axis], axis), { rows: inPiecesOf(spread[axis - 1], runOf(axis)) });
    }
    engine.transform({ to: spectra, from: spread[last] });
    await pause(context);
    engine.product({ to: gathered[last], start: lastPower(grid), terms: [{ x: spectra, y: kernel }] });
    await pause(context);
    for (let axis = last; axis >= 1; axis--) {
      engine.combine(inPiecesOf(gathered[axis - 1], runOf(axis)), { rows: withGaps(gathered[axis], axis) });
    }
  }
}
