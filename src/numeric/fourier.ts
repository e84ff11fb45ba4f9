// The discrete Fourier transform of a list that lives on the host.
import { type Context, pause, writeAll } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { head, Workspace } from "../engine/rows.js";
import { toComplex } from "../engine/values.js";
import type { ComplexArray } from "../types.js";

/**
 * `engine.fft` of `values`, cut or padded with zeros to `size`, a power of two. Gives the first `wanted` entries, in
 * new arrays.
 */
export function fourier(
  context: Context,
  values: Values,
  size: number,
  { inverse = false, wanted = size } = {},
): Promise<ComplexArray> {
  const { engine } = context;
  return new Workspace(engine, "complex", 1).use(async (space) => {
    const rows = space.dirtyRows(size);
    writeAll(engine, rows, [values]);
    await pause(context);
    engine.fft(rows, inverse);
    await pause(context);
    return toComplex((await engine.read(head(rows, wanted)))[0]);
  });
}
