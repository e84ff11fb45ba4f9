// Verification: how far given angles are from a polynomial, anywhere on the domain.
import { type Context, pause, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { withScratch } from "../engine/rows.js";
import { recycle } from "../engine/spares.js";
import { mapParts } from "../engine/values.js";
import { queueSupBounds } from "../nlft/sup-bound.js";
import { kindOf } from "./angles.js";
import type { Canonical } from "./conventions/index.js";
import { type Problem, writeTargets } from "./problem.js";
import { circuitsOf, multiplyOut } from "./response.js";
import { confirm, spotCheck } from "./spot-check.js";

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

/** The errors of claims of one kind. Throws if the host finds that a GPU has flattered one. */
export async function measure(context: Context, claims: readonly Claim[]): Promise<number[]> {
  const errors = new Array<number>(claims.length);
  // QSP polynomials share a batch by lining up at their middles, which those of different parity cannot.
  const groupOf = ({ angles, problem }: Claim): number => (angles instanceof Float64Array ? problem.degree % 2 : 0);
  for (const group of [0, 1]) {
    const rows = claims.flatMap((claim, row) => (groupOf(claim) === group ? [row] : []));
    if (rows.length === 0) continue;
    const degree = rows.reduce((most, row) => Math.max(most, claims[row].problem.degree), 0);
    const batch = rows.map((row) => centred(claims[row], degree));
    for (const [k, error] of (await measureBatch(context, batch, false)).errors.entries()) errors[rows[k]] = error;
  }
  return errors;
}

export async function measureWithResidual(context: Context, claim: Claim): Promise<Measurement> {
  const { errors, residuals } = await measureBatch(context, [claim], true);
  return { error: errors[0], residual: residuals[0] };
}

/** A QSP claim as one of a higher degree. Zero phases at both ends move the response up, and change nothing else. */
function centred(claim: Claim, degree: number): Claim {
  const { angles, problem } = claim;
  if (!(angles instanceof Float64Array) || problem.degree === degree) return claim;
  const padded = (list: Float64Array): Float64Array => {
    const longer = new Float64Array(degree + 1);
    longer.set(list, (degree - problem.degree) / 2);
    return longer;
  };
  return { angles: padded(angles), problem: { b: mapParts(problem.b, padded), degree, stray: problem.stray } };
}

async function measureBatch(
  context: Context,
  claims: readonly Claim[],
  withResiduals: boolean,
): Promise<{ errors: number[]; residuals: Values[] }> {
  const { engine, host } = context;
  context.control.begin("verifying");
  await pause(context);
  const circuits = circuitsOf(claims.map(({ angles }) => angles));
  const samples = claims.map(({ problem }, row) => ({ layers: circuits.layers[row], b: problem.b }));
  return withSpace(context, circuits.layers[0].gamma, claims.length, async (space) => {
    const residual = space.dirtyRows(circuits.degree + 1);
    // The forward transform is built like the inverse, so the two can round alike and hide that much. A GPU also
    // rounds the polynomial as it takes it in.
    const rounding = (await multiplyOut(context, residual, circuits)) + (engine === host ? 0 : engine.epsilon);
    await withScratch(engine, residual, async (scratch) => {
      const [rows, targets] = [scratch.dirtyRows(residual.length), samples.map(({ b }) => b)];
      writeTargets(engine, rows, kindOf(claims[0].angles), targets);
      engine.combine(residual, { rows }, { rows: residual, scale: -1 });
    });
    const readBounds = await queueSupBounds(context, space, residual);
    engine.flush();
    const seen = await spotCheck(context, circuits.form, samples);
    for (const { gamma } of circuits.layers) recycle(gamma);
    const errors = (await readBounds()).map((bound, row) => bound + claims[row].problem.stray + rounding);
    for (const [row, error] of errors.entries()) confirm(context, seen[row], error, residual.length);
    return { errors, residuals: withResiduals ? await engine.read(residual) : [] };
  });
}
