// What can be done with angles alone: find their polynomial, or put them in another convention.
import { Control } from "../control.js";
import { type Context, isOnHost, onHost } from "../engine/context.js";
import type { Scheduler, Work } from "../engine/scheduler.js";
import { toComplex } from "../engine/values.js";
import { ToleranceError } from "../errors.js";
import { readPositive } from "../parameters/numbers.js";
import { circleToChebyshev } from "../poly/chebyshev.js";
import { type Angles, type ComplexArray, type ControlOptions, type Convention, FORMAT, type Result } from "../types.js";
import { degreeOf, kindOf } from "./angles.js";
import { hasBits } from "./bits.js";
import { type Canonical, snapshot, stepsFromCanonical, stepsToCanonical, withPauses } from "./conventions/index.js";
import { passes, widen } from "./judge.js";
import { measure } from "./measure.js";
import { roundUp } from "./noise.js";
import { defaultTolerance } from "./options.js";
import { responseOf } from "./response.js";

type ResponseTo<P> = P extends ArrayLike<number> ? { chebyshev: Float64Array } : { gqsp: ComplexArray };
export type Response<A extends Angles = Angles> = ResponseTo<A["phases"]>;

export const UNKNOWN_SCALE =
  "The scale is unknown: these angles do not say what multiple of a function they give, and scale 1 only stands in for it.";

function place<T>(scheduler: Scheduler, angles: Canonical, control: Control, work: Work<T>): Promise<T> {
  return scheduler.run({ length: degreeOf(angles) + 1, count: 1, autoOnHost: true }, control, (placement) => {
    control.begin("multiplying");
    return work(placement);
  });
}

export async function response(scheduler: Scheduler, angles: Angles, options: ControlOptions): Promise<Response> {
  const control = new Control(options);
  const canonical = await withPauses(stepsToCanonical(snapshot(angles)), control);
  const { polynomial: b } = await place(scheduler, canonical, control, (context) => responseOf(context, canonical));
  await control.checkpoint();
  return kindOf(canonical) === "qsp" ? { chebyshev: circleToChebyshev(b.re) } : { gqsp: toComplex(b) };
}

/** A bound on the distance between the responses of two lists of one kind and degree. */
async function distanceBetween(context: Context, first: Canonical, second: Canonical): Promise<number> {
  const { polynomial: b, rounding } = await responseOf(context, first);
  const problem = { b, degree: degreeOf(first), stray: isOnHost(context) ? 0 : rounding };
  return (await measure(context, [{ angles: second, given: true, problem }]))[0];
}

/** The new `error` is the old one, if there is one, plus the measured distance between the two responses. */
export async function convert(
  scheduler: Scheduler,
  given: Angles & Partial<Omit<Result, "phases">>,
  convention: Convention,
  options: ControlOptions,
): Promise<Result> {
  const started = performance.now();
  const control = new Control(options);
  const angles = snapshot(given);
  const canonical = await withPauses(stepsToCanonical(angles), control);
  const degree = degreeOf(canonical);
  const phases = await withPauses(stepsFromCanonical(canonical, convention), control);
  const tolerance = readPositive(angles.tolerance ?? defaultTolerance(degree), "tolerance");
  const earlierError = angles.error === undefined || angles.error === 0 ? 0 : readPositive(angles.error, "error");
  const scale = readPositive(angles.scale ?? 1, "scale");

  return place(scheduler, canonical, control, async (placement) => {
    const reread = await withPauses(stepsToCanonical({ phases, convention, degree }), control);
    let drift = await distanceBetween(placement, canonical, reread);
    // A GPU's allowance for its own rounding may be all that is wrong.
    if (!isOnHost(placement) && earlierError + drift > tolerance) {
      drift = await distanceBetween(onHost(placement), canonical, reread);
    }
    const { bits, ...carried } = angles;
    const warnings = angles.scale === undefined ? [...(angles.warnings ?? []), UNKNOWN_SCALE] : angles.warnings;
    let result: Result = {
      ...carried,
      ...(bits !== undefined && hasBits(phases, bits) && { bits }),
      ...(warnings && { warnings }),
      format: FORMAT,
      convention,
      degree,
      phases,
      scale,
      error: earlierError + drift,
      tolerance,
      method: angles.method ?? "given",
      backend: angles.backend ?? placement.backend,
      stats: angles.stats ?? { seconds: (performance.now() - started) / 1000, iterations: 0 },
    };
    if (!passes(result) && earlierError <= tolerance) result = widen({ convention, tolerance, mayWiden: true }, result);
    if (passes(result)) return result;
    const error = result.error.toExponential(1);
    const cause = earlierError > tolerance ? "The angles came with that miss" : "Rounding the new angles adds too much";
    const advice = `${cause}: use --tolerance ${roundUp(result.error).toExponential()}.`;
    throw new ToleranceError(
      `After conversion the error is ${error}, and the tolerance is ${tolerance}. ${advice}`,
      result,
    );
  });
}
