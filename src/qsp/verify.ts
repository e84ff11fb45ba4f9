// Checks anyone's angles against a polynomial, and against the function that it was built for.
import { Control } from "../control.js";
import { type Context, isOnHost, onHost } from "../engine/context.js";
import type { Scheduler } from "../engine/scheduler.js";
import { scaled, toComplex } from "../engine/values.js";
import { InputError } from "../errors.js";
import { readInteger, readPositive } from "../parameters/numbers.js";
import { circleToChebyshev } from "../poly/chebyshev.js";
import type { Angles, Convention, Origin, Polynomial, Series, Verification, VerifyOptions } from "../types.js";
import { degreeOf, kindOf } from "./angles.js";
import { Overlay } from "./compare.js";
import {
  type Canonical,
  CONVENTIONS,
  conventionOf,
  findConvention,
  snapshot,
  stepsToCanonical,
  withPauses,
} from "./conventions/index.js";
import { GRID_SLACK, measure, measureSharply } from "./measure.js";
import { defaultTolerance } from "./options.js";
import { type Problem, readProblem } from "./problem.js";
import { type Expected, type FunctionGauge, Readings } from "./readings.js";
import { type Response, responseOf } from "./response.js";

/** A GPU allows less than this for its own rounding, so only the host can judge a smaller miss. */
const GPU_ALLOWANCE = 1e-4;
/** Above this, angles that give the polynomial are spared the time and memory of a comparison with the function. */
const HIGHEST_DEGREE_MEASURED_TWICE = 2 ** 22;

/** What the targets know of their functions. A response is all its Chebyshev coefficients, or a Laurent series. */
export type GaugeMaker = (
  origin: Origin,
  response: Float64Array | Series,
  control: Control,
) => Promise<FunctionGauge | undefined>;

export async function verify(
  scheduler: Scheduler,
  given: Angles,
  polynomial: Polynomial,
  options: VerifyOptions,
  makeGauge: GaugeMaker,
): Promise<Verification> {
  const control = new Control(options);
  const named = conventionOf(given);
  const angles = snapshot(given);
  const convention = options.convention ?? named;
  const isTarget = "coefficients" in Object(polynomial);
  const stated = options.tolerance ?? angles.tolerance;
  if (stated !== undefined) readPositive(stated, "tolerance");
  // Noise is judged in the polynomial as given, which the angles may be meant to shrink.
  const shrunk = Math.min(1, options.scale ?? readPositive(angles.scale ?? 1, "scale"));
  const problem = await readProblem(polynomial, 1, control, { tolerance: stated && stated / shrunk });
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
  const tolerance = stated ?? defaultTolerance(degree);
  const factors = options.scale ? [options.scale] : likelyFactors(angles, problem, isTarget);
  // Angles that do not say where their powers start are taken to be centred, if a family's target is.
  const centred = problem.origin.family === undefined ? undefined : -Math.floor(degree / 2);
  const lowestPower = angles.lowestPower === undefined ? centred : readInteger(angles.lowestPower, "lowestPower");
  const shift = lowestPower === undefined || problem.lowestPower === undefined ? 0 : lowestPower - problem.lowestPower;
  if (Math.abs(shift) > degree + problem.degree) {
    throw new InputError("The angles and the polynomial have no power of z in common.", "lowestPower");
  }

  const gauge = async ({ polynomial: b }: Response): Promise<FunctionGauge | undefined> => {
    if (problem.origin.family === undefined) return undefined;
    if (problem.kind === "qsp") return makeGauge(problem.origin, circleToChebyshev(b.re), control);
    return makeGauge(problem.origin, { coefficients: toComplex(b), lowestPower: lowestPower ?? 0 }, control);
  };
  const expected: Expected = { problem, factors, shift, tolerance, gauge };

  return scheduler.run({ length: degree + 1, count: 1, autoOnHost: true }, control, async (placement) => {
    const { error, factor } = await closest(placement, canonical, expected);
    const host = onHost(placement);
    const found: Verification = { ok: error <= tolerance, error, tolerance, convention, degree, factor };
    Object.assign(found, await againstFunction(host, canonical, expected, found));
    if (isTarget && problem.warnings.length > 0) found.warnings = [...problem.warnings];
    if (found.ok) return found;

    const readings = await Readings.after(host, expected, error);
    await readings.consider(convention, await responseOf(host, canonical), true);
    for (const { name, kind } of CONVENTIONS) {
      if (readings.settled || kind !== problem.kind || name === findConvention(convention).name) continue;
      const candidate = await unlessMisshapen(read(name));
      if (candidate) await readings.consider(name, await responseOf(host, candidate), false);
    }
    return readings.fits ? { ...found, fits: readings.fits } : found;
  });
}

async function closest(
  context: Context,
  angles: Canonical,
  expected: Expected,
): Promise<{ error: number; factor: number }> {
  const { factors, tolerance } = expected;
  let best = { error: Infinity, factor: factors[0] };
  for (const factor of factors) {
    let error = await distance(context, angles, expected, factor);
    if (!isOnHost(context) && error > tolerance && error < Math.max(GPU_ALLOWANCE, GRID_SLACK * tolerance)) {
      error = await distance(onHost(context), angles, expected, factor);
    }
    if (error < best.error) best = { error, factor };
    if (error <= tolerance) break;
  }
  return best;
}

/** Measured, whatever the target says of itself: its coefficients may have been changed since it was built. */
async function againstFunction(
  context: Context,
  angles: Canonical,
  { problem, gauge }: Expected,
  { ok, degree, factor }: Verification,
): Promise<Pick<Verification, "approximationError" | "meetsEpsilon">> {
  if (problem.origin.family === undefined || (ok && degree > HIGHEST_DEGREE_MEASURED_TWICE)) return {};
  const response = await responseOf(context, angles);
  const measuring = await gauge(response);
  if (!measuring) return {};
  const approximationError = await measuring.distance(factor * problem.scale);
  if (measuring.epsilon === undefined) return { approximationError };
  return { approximationError, meetsEpsilon: approximationError <= measuring.epsilon };
}

/**
 * The multiples of the polynomial that the angles may be meant for. A target says its own scale, but bare coefficients
 * may be the function or the function already scaled. And angles whose scale was never known have a scale of 1, and
 * no family.
 */
function likelyFactors({ scale, family }: Angles, problem: Problem, isTarget: boolean): number[] {
  const ratio = scale === undefined ? 1 : readPositive(scale, "scale") / problem.scale;
  return ratio === 1 || (isTarget && (scale !== 1 || family !== undefined)) ? [ratio] : [ratio, 1];
}

async function unlessMisshapen(reading: Promise<Canonical>): Promise<Canonical | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A bound on the distance between the response and `factor` times the polynomial, whatever their degrees. */
async function distance(
  context: Context,
  angles: Canonical,
  { problem, shift, tolerance }: Expected,
  factor: number,
): Promise<number> {
  const degree = degreeOf(angles);
  if (degree !== problem.degree || shift !== 0) {
    return new Overlay(problem, await responseOf(context, angles), shift).distance(context, { factor });
  }
  const claim = {
    angles,
    given: true,
    problem: { b: scaled(problem.b, factor), degree, stray: factor * problem.stray },
  };
  const [error] = await measure(context, [claim]);
  const nearMiss = error > tolerance && error <= GRID_SLACK * tolerance;
  return nearMiss && isOnHost(context) ? measureSharply(context, claim) : error;
}
