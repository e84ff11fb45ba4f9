// Checks anyone's angles against a polynomial, and looks for the convention they were meant in.
import { Control } from "../control.js";
import { type Context, isOnHost, onHost } from "../engine/context.js";
import type { Scheduler } from "../engine/scheduler.js";
import { addMultiple, delayed, scaled } from "../engine/values.js";
import { InputError } from "../errors.js";
import { supBound } from "../nlft/sup-bound.js";
import type { Angles, Convention, Polynomial, Verification, VerifyOptions } from "../types.js";
import { degreeOf, kindOf } from "./angles.js";
import {
  type Canonical,
  CONVENTIONS,
  conventionOf,
  findConvention,
  snapshot,
  stepsToCanonical,
  withPauses,
} from "./conventions/index.js";
import { readInteger, readPositive } from "./input.js";
import { measure } from "./measure.js";
import { defaultTolerance } from "./options.js";
import { type Problem, readProblem } from "./problem.js";
import { responseOf } from "./response.js";

/** Another convention is named if it meets the tolerance, or does this many times better. */
const TELLING_IMPROVEMENT = 1000;

/** A GPU allows less than this for its own rounding, so only the host can judge a smaller miss. */
const GPU_ALLOWANCE = 1e-4;

export async function verify(
  scheduler: Scheduler,
  given: Angles,
  polynomial: Polynomial,
  options: VerifyOptions,
): Promise<Verification> {
  const control = new Control(options);
  const named = conventionOf(given);
  const angles = snapshot(given);
  const convention = options.convention ?? named;
  const isTarget = "coefficients" in Object(polynomial);
  const problem = await readProblem(polynomial, 1, control);
  const read = (name: Convention): Promise<Canonical> => {
    const reduced = findConvention(name).name === "reduced";
    const degree = (name === named ? angles.degree : undefined) ?? (reduced ? problem.degree : undefined);
    return withPauses(stepsToCanonical({ phases: angles.phases, convention: name, degree }), control);
  };
  const canonical = await read(convention);
  if (kindOf(canonical) !== problem.kind) {
    const [have, want] = problem.kind === "qsp" ? ["GQSP", "real"] : ["real QSP", "complex"];
    throw new InputError(`These are ${have} angles, and the polynomial is given as a ${want} one (see --gqsp).`);
  }
  const degree = degreeOf(canonical);
  const tolerance = readPositive(options.tolerance ?? angles.tolerance ?? defaultTolerance(degree), "tolerance");
  const factors = options.scale ? [options.scale] : likelyFactors(angles, problem, isTarget);
  const bothLaurent = angles.lowestPower !== undefined && problem.lowestPower !== undefined;
  const shift = bothLaurent ? readInteger(angles.lowestPower, "lowestPower") - (problem.lowestPower ?? 0) : 0;
  if (Math.abs(shift) > degree + problem.degree) {
    throw new InputError("The angles and the polynomial have no power of z in common.", "lowestPower");
  }

  return scheduler.run({ length: degree + 1, count: 1, autoOnHost: true }, control, async (placement) => {
    const closest = async (candidate: Canonical): Promise<{ error: number; factor: number }> => {
      let best = { error: Infinity, factor: factors[0] };
      for (const factor of factors) {
        let error = await distance(placement, candidate, problem, factor, shift);
        if (!isOnHost(placement) && error > tolerance && error < GPU_ALLOWANCE) {
          error = await distance(onHost(placement), candidate, problem, factor, shift);
        }
        if (error < best.error) best = { error, factor };
        if (error <= tolerance) break;
      }
      return best;
    };
    const { error, factor } = await closest(canonical);
    const verification: Verification = { ok: error <= tolerance, error, tolerance, convention, degree, factor };
    if (verification.ok) return verification;

    for (const { name, kind } of CONVENTIONS) {
      if (kind !== problem.kind || name === findConvention(convention).name) continue;
      const candidate = await unlessMisshapen(read(name));
      const other = candidate ? (await closest(candidate)).error : Infinity;
      if (other < Infinity && other <= Math.max(tolerance, error / TELLING_IMPROVEMENT)) {
        return { ...verification, fits: { convention: name, error: other } };
      }
    }
    return verification;
  });
}

/**
 * The multiples of the polynomial that the angles may be meant for. A target says its own scale, but bare coefficients
 * may be the function or the function already scaled. And angles whose scale was never known have a scale of 1.
 */
function likelyFactors({ scale }: Angles, problem: Problem, isTarget: boolean): number[] {
  const ratio = scale === undefined ? 1 : readPositive(scale, "scale") / problem.scale;
  return ratio === 1 || (isTarget && scale !== 1) ? [ratio] : [ratio, 1];
}

async function unlessMisshapen(reading: Promise<Canonical>): Promise<Canonical | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * A bound on the distance between the response and `factor` times the polynomial, whatever their degrees. For GQSP,
 * the response starts `shift` powers higher.
 */
async function distance(
  context: Context,
  angles: Canonical,
  problem: Problem,
  factor: number,
  shift: number,
): Promise<number> {
  const degree = degreeOf(angles);
  const [b, stray] = [scaled(problem.b, factor), factor * problem.stray];
  if (degree === problem.degree && shift === 0) {
    return (await measure(context, [{ angles, given: true, problem: { b, degree, stray } }]))[0];
  }
  const { polynomial: response, rounding } = await responseOf(context, angles);
  // QSP polynomials of one parity line up at their middle coefficients. Those of different parity share no term.
  const lag = problem.kind === "gqsp" ? shift : (problem.degree - degree) / 2;
  const parts = Number.isInteger(lag) ? [addMultiple(delayed(b, -lag), -1, delayed(response, lag))] : [b, response];
  let bound = stray + rounding;
  for (const part of parts) bound += await supBound(context, part);
  return bound;
}
