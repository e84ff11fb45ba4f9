// A quick upper bound on the sup norm of small residuals.
import { type Context, pause, upload, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { transformSize, type Workspace, withRoughScratch } from "../engine/rows.js";

/** Up to this many points a finer grid is cheap, and makes the bound sharp to 2%. */
const CHEAP_GRID = 2 ** 16;
const VERY_LONG = 2 ** 23;

/**
 * Starts to bound each row on the unit circle, to within a factor of 1.42, or 2 for the very longest, and gives the
 * function that reads the bounds while `space` lasts. Within t of its peak, the modulus of a polynomial of degree n is
 * at least cos(n t / 2) of that peak, which accounts for what lies between the samples.
 */
export async function queueSupBounds(context: Context, space: Workspace, rows: Rows): Promise<() => Promise<number[]>> {
  const { engine } = context;
  const { length } = rows;
  const size = transformSize(Math.max((length > VERY_LONG ? 1.5 : 2) * (length - 1), Math.min(CHEAP_GRID, 8 * length)));
  const peak = space.dirtyRows(1);
  await withRoughScratch(engine, rows, async (scratch) => {
    const samples = scratch.spectra(size);
    await pause(context);
    engine.transform({ to: samples, from: rows });
    await pause(context);
    engine.peak(peak, samples);
  });
  // A rough transform errs by some roundings a stage, in the mean square. All of that might fall on the one sample.
  const slack = engine.rough ? 1 + 4 * engine.rough.epsilon * Math.log2(size) * Math.sqrt(size) : 1;
  const factor = slack / Math.cos((Math.PI * (length - 1)) / (2 * size));
  return async () => {
    const [{ re }] = await engine.read(peak);
    return Array.from(re, (value) => (Number.isFinite(value) ? factor * value : Infinity));
  };
}

export function supBound(context: Context, polynomial: Values): Promise<number> {
  return withSpace(context, polynomial, 1, async (space) => {
    const read = await queueSupBounds(context, space, upload(space, polynomial));
    return (await read())[0];
  });
}
