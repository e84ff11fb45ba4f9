// The exponential of a power series from its samples on a smaller circle, in two transforms where Newton's iteration
// takes the work of five to ten.
//
// On the circle where z^n has the modulus 1 / D, N samples add coefficient k + N to coefficient k with the weight
// D^(-N/n), and coming back magnifies their rounding by up to D. For a modest exponent some D makes both small.
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, slice, transformSize, withScratch } from "../engine/rows.js";
import { excessOf } from "./uneven.js";

/** The damping D that balances the two errors, and their sum, for an exponent of this l2 norm and sup norm. */
function balance(epsilon: number, oversampling: number, norm: number, reach: number): [damping: number, error: number] {
  // Only the terms of the exponential series above this order reach past N.
  const order = Math.floor(oversampling);
  let tail = Math.exp(reach) / (order + 1);
  for (let k = 1; k <= order; k++) tail *= reach / k;
  const damping = Math.max(1, (tail / epsilon) ** (1 / (oversampling + 1)));
  return [damping, 2 * epsilon * norm * damping];
}

/**
 * As `exponentiateSeries`, if that can be done within `tolerance` this way. Otherwise it gives false, and changes
 * nothing. `reach` is about the largest modulus of the exponent less its constant term.
 */
export function exponentiateOnCircle(
  context: Context,
  to: Rows,
  exponent: Rows,
  reach: number,
  tolerance: number,
): Promise<boolean> {
  const { engine } = context;
  const { shortcuts } = engine;
  const n = to.length;
  return withScratch(engine, to, async (space) => {
    if (!shortcuts) return false;
    const [constant, varying] = [space.dirtyRows(1), slice(exponent, 1)];
    engine.dot(constant, varying, varying);
    const norm = Math.sqrt(Math.max(...(await engine.read(constant))[0].re));
    for (const times of [2, 4]) {
      const size = transformSize(times * (n - excessOf(n)));
      // The modulus is nowhere below its mean square, whatever rounding has made of `reach`.
      const [damping, error] = balance(engine.epsilon, size / n, norm, Math.max(reach, norm));
      if (!(error <= tolerance)) continue;
      const [samples, rate] = [space.spectra(size), Math.log(damping) / n];
      engine.map(constant, head(exponent, 1), "exp");
      engine.fill(head(exponent, 1), 0);
      shortcuts.damp(exponent, -rate);
      engine.transform({ to: samples, from: exponent });
      await pause(context);
      shortcuts.exponential(to, samples);
      await pause(context);
      shortcuts.damp(to, rate);
      engine.fill(head(to, 1), 1);
      engine.combine(to, { rows: to, times: constant });
      return true;
    }
    return false;
  });
}
