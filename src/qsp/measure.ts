// Verification: how far given angles are from a polynomial, anywhere on the domain.
import type { Context } from "../engine/context.js";
import type { Engine, Values } from "../engine/engine.js";
import { addMultiple } from "../engine/values.js";
import { BackendError } from "../errors.js";
import type { Layers } from "../nlft/forward.js";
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

/**
 * What the forward transform's own rounding may hide: it is built like the inverse, so the two can err alike. Each
 * level of the tree rounds the whole response. Each node also rounds numbers of the form 1 + small, which adds up like
 * a random walk; a pair of f32 holds those as well as Float64 does.
 */
export function roundingAllowance(engine: Engine, degree: number): number {
  return engine.epsilon * (2 + Math.log2(degree + 1) / 2) + (2 ** -53 * Math.sqrt(degree)) / 2;
}

/** Measures claims of one kind in one batch. Throws if the host finds that a GPU has flattered one. */
export async function measure(context: Context, claims: readonly Claim[]): Promise<Measurement[]> {
  context.control.begin("verifying");
  const lists = claims.map((claim) => claim.angles);
  const residuals = (await responses(context, lists)).map((b, row) => addMultiple(claims[row].problem.b, -1, b));
  const bounds = await supBounds(context, residuals);
  const measurements: Measurement[] = [];
  for (const [row, { angles, problem }] of claims.entries()) {
    const error = bounds[row] + problem.stray + roundingAllowance(context.engine, problem.degree);
    if (context.engine !== context.host && error < Infinity) {
      await confirmOnHost(context, layersOfAngles(angles), kindOf(angles), problem.b, error);
    }
    measurements.push({ error, residual: residuals[row] });
  }
  return measurements;
}

/**
 * Throws unless the host agrees, at a few points, that `layers` produce `b` to within `error`. Where `b` is the
 * engine's own product, that defaults to the rounding of layers of any size.
 */
export async function confirmOnHost(
  context: Context,
  layers: Layers,
  kind: Problem["kind"],
  b: Values,
  error: number = 16 * context.engine.epsilon * (2 + Math.sqrt(b.re.length)),
): Promise<void> {
  const seen = await spotCheck(layers, kind, b, context.control);
  if (!(seen <= error + 4 * roundingAllowance(context.host, b.re.length))) throw wrongOnGpu(seen);
}

export function wrongOnGpu(error: number): BackendError {
  return new BackendError(`The GPU computed a wrong result: the host finds an error of ${error.toExponential(1)}.`);
}
