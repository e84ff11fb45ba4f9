// Verification: how far given angles are from a polynomial, anywhere on the domain.
import type { Context } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { subtractFrom } from "../engine/values.js";
import { BackendError } from "../errors.js";
import { type Layers, treeRounding } from "../nlft/forward.js";
import { supBounds } from "../nlft/sup-bound.js";
import { kindOf, layersOfAngles } from "./angles.js";
import type { Canonical } from "./conventions/index.js";
import type { Problem } from "./problem.js";
import { responses } from "./response.js";
import { spotCheck } from "./spot-check.js";

/** Angles, and a polynomial of their kind and degree. */
export interface Claim {
  readonly angles: Canonical;
  readonly problem: Pick<Problem, "b" | "degree" | "stray">;
}

export interface Measurement {
  readonly error: number;
  /** The polynomial less the response. */
  readonly residual: Values;
}

/** Measures claims of one kind in one batch. Throws if the host finds that a GPU has flattered one. */
export async function measure(context: Context, claims: readonly Claim[]): Promise<Measurement[]> {
  context.control.begin("verifying");
  const lists = claims.map((claim) => claim.angles);
  const { polynomials, rounding } = await responses(context, lists);
  await context.control.checkpoint();
  const residuals = polynomials.map((response, row) => subtractFrom(claims[row].problem.b, response));
  const bounds = await supBounds(context, residuals);
  const measurements: Measurement[] = [];
  for (const [row, { angles, problem }] of claims.entries()) {
    // The forward transform is built like the inverse, so the two can round alike and hide that much.
    const error = bounds[row] + problem.stray + rounding;
    await confirmOnHost(context, angles, problem.b, error);
    measurements.push({ error, residual: residuals[row] });
  }
  return measurements;
}

/** After work on a GPU, throws unless the host agrees at a few points that the angles produce `b` to within `error`. */
export async function confirmOnHost(
  context: Context,
  given: Canonical | Layers,
  b: Values,
  error: number,
): Promise<void> {
  if (context.engine === context.host || error === Infinity) return;
  const [layers, kind] = "gamma" in given ? [given, "gqsp" as const] : [layersOfAngles(given), kindOf(given)];
  const seen = await spotCheck(layers, kind, b, context.control);
  if (!(seen <= error + 4 * treeRounding(context.host.epsilon, b.re.length))) throw wrongOnGpu(seen);
}

export function wrongOnGpu(error: number): BackendError {
  return new BackendError(`The GPU computed a wrong result: the host finds an error of ${error.toExponential(1)}.`);
}
