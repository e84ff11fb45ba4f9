// How far a pair is from |a|^2 + |b|^2 = 1.
//
// A real-valued function g(z) = g_0 + 2 Re sum g_k z^k on the circle is held as g_0, g_1, ...
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, transformSize, withScratch } from "../engine/rows.js";

/** `to = g - |p|^2`, all of one length; g is 1 where absent. */
export function subtractSquare(context: Context, to: Rows, g: Rows | undefined, p: Rows): Promise<void> {
  const { engine } = context;
  return withScratch(engine, to, async (space) => {
    const x = space.spectra(transformSize(2 * p.length));
    engine.transform({ to: x, from: p });
    await pause(context);
    engine.product({ to, start: x.size / 2, terms: [{ x, y: x, sharp: true, negate: true }] });
    await pause(context);
    if (g) return engine.combine(to, { rows: to }, { rows: g });
    const one = space.rows(1);
    engine.write(one, { re: new Float64Array(to.count).fill(1) });
    engine.combine(head(to, 1), { rows: head(to, 1) }, { rows: one });
  });
}

/** Writes `g - |a|^2` to `residual`, and returns an estimate of its largest value in each row. */
export async function measureDefect(context: Context, residual: Rows, g: Rows, a: Rows): Promise<Float64Array> {
  const { engine } = context;
  await subtractSquare(context, residual, g, a);
  return withScratch(engine, a, async (space) => {
    const [samples, peak] = [space.spectra(transformSize(a.length)), space.rows(1)];
    engine.transform({ to: samples, from: residual });
    engine.peak(peak, samples);
    const [{ re }] = await engine.read(peak);
    // The samples are of the analytic half alone.
    return re.map((value) => 2 * value);
  });
}
