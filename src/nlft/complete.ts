// Completion: the outer polynomial a with |a|^2 + |b|^2 = 1, by the method that suits the distance of |b| from 1.
import { type Context, upload } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { type Workspace, withScratch } from "../engine/rows.js";
import { subtractSquare } from "./defect.js";
import type { Pair } from "./pair.js";
import { weiss } from "./weiss.js";
import { wilson } from "./wilson.js";

export interface Completion {
  readonly pair: Pair;
  readonly method: "weiss" | "wilson";
  /** An estimate of the largest value of ||a|^2 + |b|^2 - 1|. */
  readonly defect: number;
  /** An estimate of 1 - max|b|, for the b that was given. */
  readonly headroom: number;
}

/**
 * Completes one polynomial, into rows of `space`, so that the pair is right to about `tolerance`.
 *
 * A completion that succeeds shows that |b| <= 1, so the costly search for its peak is left until Weiss's method has
 * given up. Then `findPeak` is asked for it, and throws if the polynomial is to be refused.
 */
export function complete(
  context: Context,
  space: Workspace,
  b: Values,
  tolerance: number,
  findPeak: () => Promise<number>,
): Promise<Completion> {
  const { engine } = context;
  const pair = { a: space.rows(b.re.length), b: upload(space, b) };
  context.control.begin("completing");
  return withScratch(engine, pair.a, async (scratch): Promise<Completion> => {
    const g = scratch.rows(pair.a.length);
    await subtractSquare(context, g, undefined, pair.b);
    const [{ converged, lowest, defect }] = await weiss(context, pair.a, g, defectGoal(tolerance));
    if (converged) return { pair, method: "weiss", defect, headroom: 1 - Math.sqrt(1 - lowest) };

    // At |b| = 1, a has a zero on the circle. A share of the tolerance buys a little distance from it.
    const peak = await findPeak();
    const ceiling = 1 - Math.min(tolerance, 1e-6) / 4;
    if (peak > ceiling) {
      engine.combine(pair.b, { rows: pair.b, scale: ceiling / peak });
      await subtractSquare(context, g, undefined, pair.b);
    }
    const best = await wilson(context, pair.a, g, defectGoal(tolerance));
    return { pair, method: "wilson", defect: best, headroom: 1 - peak };
  });
}

/** The defect shows in the result about once over, and rounding in the later steps needs its share. */
export function defectGoal(tolerance: number): number {
  return Math.min(tolerance, 1e-6) / 4;
}
