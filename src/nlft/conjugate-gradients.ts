// Conjugate gradients on a batch of systems. The step lengths never leave the engine.
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { withScratch, writeLeadingOnes } from "../engine/rows.js";

const FIRST_STEPS = 6;
/** Beyond this the system is too near singular for the method. Verification then reports what the result is worth. */
const MOST_STEPS = 3000;

/** Solves A x = e_0 in every row, for Hermitian A >= I, which `apply` multiplies by. */
export function conjugateGradients(context: Context, x: Rows, apply: (to: Rows, from: Rows) => void): Promise<void> {
  const { engine } = context;
  const goal = engine.epsilon ** 2;
  return withScratch(engine, x, async (space) => {
    const [residual, direction, image] = [space.rows(x.length), space.rows(x.length), space.rows(x.length)];
    const curvature = space.rows(1);
    let [squared, previous] = [space.rows(1), space.rows(1)];
    engine.combine(x, { rows: residual });
    for (const rows of [residual, direction, squared]) writeLeadingOnes(engine, rows);

    for (let steps = 0, planned = FIRST_STEPS; steps < MOST_STEPS; ) {
      for (; steps < planned; steps++) {
        apply(image, direction);
        engine.dot(curvature, direction, image);
        engine.combine(x, { rows: x }, { rows: direction, times: squared, over: curvature });
        engine.combine(residual, { rows: residual }, { rows: image, scale: -1, times: squared, over: curvature });
        [squared, previous] = [previous, squared];
        engine.dot(squared, residual, residual);
        engine.combine(direction, { rows: residual }, { rows: direction, times: squared, over: previous });
        await pause(context);
      }
      // Looking costs a readback, so the rate so far decides when to look next. A row of NaN is past helping.
      const [{ re }] = await engine.read(squared);
      const worst = re.reduce((most, value) => Math.max(most, value || 0), 0);
      if (worst <= goal) return;
      const needed = worst < 1 ? (steps * Math.log(goal)) / Math.log(worst) : Infinity;
      planned = Math.min(MOST_STEPS, 2 * steps, Math.max(steps + 1, Math.ceil(needed)));
    }
  });
}
