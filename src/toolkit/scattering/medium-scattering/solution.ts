// The solution on one grid.
import { type Context, upload } from "../../../engine/context.js";
import type { Rows } from "../../../engine/engine.js";
import { rowOf, Workspace } from "../../../engine/rows.js";
import { toComplex } from "../../../engine/values.js";
import type { ComplexArray } from "../../../types.js";
import { amplitudeOf, type Layout, phaseTo } from "../medium/antennas.js";
import { type Grid, largestPart, normOf } from "../medium/grid.js";
import { Scatterer } from "../medium/lippmann-schwinger.js";
import type { GridContrast } from "./contrast.js";

export interface Problem {
  readonly layout: Layout;
  readonly k: number;
  readonly withFields: boolean;
}

export interface Solution {
  readonly grid: Grid;
  readonly scattered: ComplexArray;
  readonly fields?: ComplexArray | undefined;
  readonly residual: number;
  /** The relative change in `scattered` for each relative change in q u. It is large where the integrals cancel. */
  readonly sensitivity: number;
  /** Relative errors in `scattered` that a coarser grid can share: from rounding, and from the contrast's fine detail. */
  readonly rounding: number;
  readonly detail: number;
  /** The share of |q| that lies near a wall, where cosines follow a wave only to first order. */
  readonly rim: number;
}

/** The cells from a wall that are near it. */
const RIM = 3;

function rimOf(shares: Float64Array, { dimension, side }: Grid): number {
  let rim = 0;
  for (let cell = 0; cell < shares.length; cell++) {
    let isNear = false;
    for (let axis = 0, rest = cell; axis < dimension; axis++, rest = Math.floor(rest / side)) {
      isNear ||= rest % side < RIM || rest % side >= side - RIM;
    }
    if (isNear) rim += shares[cell];
  }
  return rim;
}

/** The largest over the sources of the mean of |u|², weighted by `shares`. It is large at a resonance. */
function largestGain({ engine }: Context, fields: Rows, shares: Float64Array): Promise<number> {
  return new Workspace(engine, "complex", 1).use(async (space) => {
    const [weight, weighted] = [upload(space, { re: shares }), space.dirtyRows(shares.length)];
    const gains = space.dirtyRows(fields.count);
    for (let row = 0; row < fields.count; row++) {
      engine.multiply({ to: weighted, x: weight, y: rowOf(fields, row) });
      engine.dot({ ...gains, offset: row, length: 1 }, rowOf(fields, row), weighted);
    }
    return Math.max(...(await engine.read(gains))[0].re);
  });
}

async function readFields({ engine, control }: Context, rows: Rows, amplitudes: number[]): Promise<ComplexArray> {
  const fields = toComplex((await engine.read(rows))[0]);
  for (const [row, amplitude] of amplitudes.entries()) {
    for (let at = row * rows.length; at < (row + 1) * rows.length; at++) {
      fields.re[at] *= amplitude;
      fields.im[at] *= amplitude;
    }
    await control.checkpoint();
  }
  return fields;
}

export async function solveOn(
  context: Context,
  { layout, k, withFields }: Problem,
  grid: Grid,
  contrast: GridContrast,
  tolerance: number,
): Promise<Solution> {
  const { engine } = context;
  const { sources, receivers, size } = layout;
  const { values: q, dropped, missed } = contrast;
  const scatterer = await Scatterer.at(context, layout, grid, k);
  const { kappa } = scatterer;
  return new Workspace(engine, "complex", sources.length).use(async (space) => {
    const rows = space.dirtyRows(grid.cells);
    const residual = await scatterer.solve(q, sources, rows, { tolerance, reportsProgress: true });
    const scattered = await scatterer.measure(q, rows);

    const moduli = q.re.map((re, cell) => (q.im ? Math.hypot(re, q.im[cell]) : Math.abs(re)));
    const mass = moduli.reduce((sum, modulus) => sum + modulus);
    const shares = moduli.map((modulus) => modulus / (mass || 1));
    // The field dies out inside an opaque body, but at its surface |u|² is still about 1 / |q|.
    const typical = moduli.reduce((sum, modulus, cell) => sum + shares[cell] * modulus, 0);
    const gain = Math.max(1 / Math.max(1, typical), await largestGain(context, rows, shares));
    const sensitivity = mass && (normOf({ re: scatterer.units }) * mass * gain) / normOf(scattered);
    const amplified = 4 + kappa + largestPart(q) + phaseTo([...sources, ...receivers], kappa);
    // A ripple of mean square s and frequency p scatters nothing at first order, but acts as a contrast k² s / (p² - k²).
    const lost = missed + (dropped * kappa ** 2) / Math.abs((Math.PI * grid.side) ** 2 - kappa ** 2);

    const amplitudes = sources.map((source) => amplitudeOf(source, k, size));
    return {
      grid,
      scattered,
      fields: withFields ? await readFields(context, rows, amplitudes) : undefined,
      residual,
      sensitivity,
      rim: rimOf(shares, grid),
      rounding: sensitivity * amplified * engine.epsilon,
      detail: contrast.isBlank ? 1 : lost && (Math.max(1, sensitivity) * lost * grid.cells) / mass,
    };
  });
}
