// The sums over the grid of weight × one wave × another, for every pair from two batches.
import { type Context, pause, upload } from "../../../engine/context.js";
import type { Rows, Values } from "../../../engine/engine.js";
import { rowOf, rowsOf, Workspace } from "../../../engine/rows.js";
import { mapParts, scaled, toComplex } from "../../../engine/values.js";
import type { ComplexArray } from "../../../types.js";
import { largestPart } from "./grid.js";

/** Rows `first` to `end - 1`. */
export const someRows = (rows: Rows, first: number, end: number): Rows => ({
  ...rowOf(rows, first),
  count: end - first,
});

/** `values` over `scale`, in rows whose largest part is 1, since a GPU's numbers have the range of f32. */
export function uploadScaled(space: Workspace, values: Values): { rows: Rows; scale: number } {
  const scale = largestPart(values) || 1;
  const shrunk = mapParts(values, (part) => part.map((value) => value / scale));
  return { rows: upload(space, shrunk), scale };
}

/** Entry (a, b), with b fastest, is the sum of weight × (row a of x) × (row b of y). Nothing is conjugated. */
export function pairings(context: Context, weight: Values, x: Rows, y: Rows): Promise<ComplexArray> {
  const { engine } = context;
  // One operation takes a row of the smaller batch against all of the larger.
  const [few, many] = x.count <= y.count ? [x, y] : [y, x];
  return new Workspace(engine, "complex", 1).use(async (space) => {
    const { rows: conjugated, scale } = uploadScaled(space, { re: weight.re, im: weight.im?.map((part) => -part) });
    const i = upload(space, { re: Float64Array.of(0), im: Float64Array.of(1) });
    const factor = space.dirtyRows(x.length);
    const sums = space.dirtyRows(2 * x.count * y.count);
    const [fewStep, manyStep] = few === x ? [2 * y.count, 2] : [2, 2 * y.count];
    const sumInto = (offset: number): void => {
      const to = { ...rowsOf(sums.storage, 1, many.count), offset, stride: manyStep };
      engine.dot(to, { ...factor, stride: 0, count: many.count }, many);
    };
    for (let row = 0; row < few.count; row++) {
      // The engine's dot is Re sum conj(factor) × many.
      engine.multiply({ to: factor, x: rowOf(few, row), conjugate: true, y: conjugated });
      sumInto(row * fewStep);
      engine.multiply({ to: factor, x: i, y: factor });
      sumInto(row * fewStep + 1);
      await pause(context);
    }
    const [{ re: parts }] = await engine.read(sums);
    const part = (which: number): Float64Array =>
      new Float64Array(parts.length / 2).map((_, k) => scale * parts[2 * k + which]);
    return { re: part(0), im: part(1) };
  });
}

/** The transpose of `pairings`: in each cell, the sum over a and b of entry (a, b) × (row a of x) × (row b of y). */
export function superposition(context: Context, entries: Values, x: Rows, y: Rows): Promise<ComplexArray> {
  const { engine } = context;
  const [few, many] = x.count <= y.count ? [x, y] : [y, x];
  const [fewStep, manyStep] = few === x ? [y.count, 1] : [1, y.count];
  return new Workspace(engine, "complex", 1).use(async (space) => {
    const { rows: table, scale } = uploadScaled(space, entries);
    const sums = rowsOf(space.dirtyRows(many.count * many.length).storage, many.length, many.count);
    for (let row = 0; row < few.count; row++) {
      const column = { ...rowsOf(table.storage, 1, many.count), offset: row * fewStep, stride: manyStep };
      engine.multiply({ to: sums, x: column, y: rowOf(few, row), plus: row > 0 ? sums : undefined });
      await pause(context);
    }
    engine.multiply({ to: sums, x: many, y: sums });
    for (let left = many.count; left > 1; left -= left >> 1) {
      const lower = someRows(sums, 0, left >> 1);
      engine.combine(lower, { rows: lower }, { rows: someRows(sums, left - lower.count, left) });
    }
    return toComplex(scaled((await engine.read(rowOf(sums, 0)))[0], scale));
  });
}
