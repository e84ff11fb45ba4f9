// The loop that the iterative methods share. Their unknowns are the first half of the symmetric phases, outermost
// first, and their equations are the first half of the coefficients of b. At zero the Jacobian is the identity.
import { type Context, pause } from "../../engine/context.js";
import { addMultiple, subtractFrom } from "../../engine/values.js";
import { supBound } from "../../nlft/sup-bound.js";
import { layersNeeded, mirror } from "../angles.js";
import type { Problem } from "../problem.js";
import { responseOf } from "../response.js";

export interface Iterate {
  readonly half: Float64Array;
  /** b less the response: all n + 1 coefficients. */
  readonly residual: Float64Array;
  /** A bound on the residual's sup norm. */
  readonly size: number;
}

export type Evaluate = (half: Float64Array) => Promise<Iterate>;

export interface Iteration {
  /** The next iterate, or none if the method can go no further. */
  step(current: Iterate, evaluate: Evaluate): Promise<Iterate | undefined>;
  readonly defaultCap: number;
  /** Steps in a row that may fail to improve on the best residual. */
  readonly patience: number;
  /** Evaluate responses without the product tree. */
  readonly direct?: boolean;
}

export interface Run {
  /** The best iterate. */
  readonly phases: Float64Array;
  readonly residuals: number[];
  readonly ending: "converged" | "stalled" | "capped";
}

export interface RunSettings {
  readonly goal: number;
  readonly cap?: number | undefined;
  /** Symmetric phases to start from, instead of zeros. */
  readonly start?: Float64Array;
}

export async function iterate(
  context: Context,
  problem: Problem,
  method: Iteration,
  { goal, cap = method.defaultCap, start }: RunSettings,
): Promise<Run> {
  const evaluate: Evaluate = async (half) => {
    const { polynomial } = await responseOf(context, mirror(half, problem.degree), method.direct);
    const residual = subtractFrom(problem.b, polynomial);
    const size = await supBound(context, residual);
    return { half, residual: residual.re, size };
  };
  const unknowns = layersNeeded(problem);
  let current = await evaluate(start?.slice(0, unknowns) ?? new Float64Array(unknowns));
  let best = current;
  const residuals = [current.size];
  const end = (ending: Run["ending"]): Run => ({ phases: mirror(best.half, problem.degree), residuals, ending });

  for (let idle = 0; best.size > goal; ) {
    if (residuals.length > cap) return end("capped");
    context.control.begin(`step ${residuals.length}`);
    await pause(context);
    const next = await method.step(current, evaluate);
    if (!next || next.size === Infinity) return end("stalled");
    current = next;
    residuals.push(current.size);
    idle = current.size < 0.99 * best.size ? 0 : idle + 1;
    if (current.size < best.size) best = current;
    if (idle >= method.patience) return end("stalled");
  }
  return end("converged");
}

/** `x + factor * y`, as long as x. */
export function advance(x: Float64Array, factor: number, y: Float64Array): Float64Array {
  return addMultiple({ re: x }, factor, { re: y.subarray(0, x.length) }).re;
}
