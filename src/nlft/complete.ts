// Completion: the outer polynomial a with |a|^2 + |b|^2 = 1, by the method that suits the distance of |b| from 1.
import type { Context } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import type { Workspace } from "../engine/rows.js";
import { ToleranceError } from "../errors.js";
import type { Needs } from "./lean-weiss.js";
import type { Pair } from "./pair.js";
import { isVeryLong, weiss } from "./weiss.js";
import { wilson } from "./wilson.js";

export interface Completion {
  readonly pair: Pair;
  readonly method: "weiss" | "wilson";
  /** An estimate of the largest value of ||a|^2 + |b|^2 - 1|; Infinity if it was not measured. */
  readonly defect: number;
  /** An estimate of 1 - max|b|, for the b that was given. */
  readonly headroom: number;
}

/**
 * Completes the one row `b` with a row of `space`, so that the pair is right to about `tolerance`. Within the tolerance
 * of 1, `b` is scaled down.
 *
 * A completion that succeeds shows that |b| <= 1, so the costly search for its peak is left until Weiss's method has
 * given up. Then `findPeak` is asked for it, and throws if the polynomial is to be refused. `needs` is as for `weiss`.
 */
export async function complete(
  context: Context,
  space: Workspace,
  b: Rows,
  tolerance: number,
  findPeak: () => Promise<number>,
  needs?: Needs,
): Promise<Completion> {
  const goal = defectGoal(tolerance);
  context.control.begin("completing");
  const { a, outcomes } = await weiss(context, space, b, goal, needs);
  const [pair, [{ converged, lowest, defect }]] = [{ a, b }, outcomes];
  if (converged) return { pair, method: "weiss", defect, headroom: 1 - Math.sqrt(1 - lowest) };

  // At |b| = 1, a has a zero on the circle. A share of the tolerance buys a little distance from it.
  const peak = await findPeak();
  if (isVeryLong(b.length)) throw new ToleranceError("The completion does not converge at this degree: lower --scale.");
  const ceiling = 1 - Math.max(goal, 4 * context.engine.epsilon);
  if (peak > ceiling) context.engine.combine(pair.b, { rows: pair.b, scale: ceiling / peak });
  // Near 1 the layers are more sensitive to the defect, and a step that converges quadratically is a small price.
  const best = await wilson(context, pair, Math.max(goal / 100, 8 * context.engine.epsilon));
  return { pair, method: "wilson", defect: best, headroom: 1 - peak };
}

/** The defect shows in the result about once over, and rounding in the later steps needs its share. */
export function defectGoal(tolerance: number): number {
  return Math.min(tolerance, 1e-6) / 4;
}
