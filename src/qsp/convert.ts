// What can be done with angles alone: find their polynomial, or put them in another convention.
import { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import type { Placement, Scheduler } from "../engine/scheduler.js";
import { toComplex } from "../engine/values.js";
import { ToleranceError } from "../errors.js";
import { circleToChebyshev } from "../poly/chebyshev.js";
import { type Angles, type ComplexArray, type ControlOptions, type Convention, FORMAT, type Result } from "../types.js";
import { degreeOf, kindOf } from "./angles.js";
import { type Canonical, fromCanonical, toCanonical } from "./conventions/index.js";
import { readPositive } from "./input.js";
import { passes, widen } from "./judge.js";
import { measure } from "./measure.js";
import { defaultTolerance } from "./options.js";
import { responseOf } from "./response.js";

type ResponseTo<P> = P extends ArrayLike<number> ? { chebyshev: Float64Array } : { gqsp: ComplexArray };
export type Response<A extends Angles = Angles> = ResponseTo<A["phases"]>;

function withResponse<T>(
  scheduler: Scheduler,
  angles: Canonical,
  options: ControlOptions,
  work: (b: Values, placement: Placement) => Promise<T>,
): Promise<T> {
  const degree = degreeOf(angles);
  return scheduler.run({ length: degree + 1, count: 1, autoOnHost: true }, new Control(options), async (placement) => {
    placement.control.begin("multiplying");
    return work((await responseOf(placement, angles)).polynomial, placement);
  });
}

export function response(scheduler: Scheduler, angles: Angles, options: ControlOptions): Promise<Response> {
  const canonical = toCanonical(angles);
  return withResponse(scheduler, canonical, options, async (b) =>
    kindOf(canonical) === "qsp" ? { chebyshev: circleToChebyshev(b.re) } : { gqsp: toComplex(b) },
  );
}

/** The new `error` is the old one, if there is one, plus the measured distance between the two responses. */
export function convert(
  scheduler: Scheduler,
  angles: Angles & Partial<Omit<Result, "phases">>,
  convention: Convention,
  options: ControlOptions,
): Promise<Result> {
  const started = performance.now();
  const canonical = toCanonical(angles);
  const degree = degreeOf(canonical);
  const phases = fromCanonical(canonical, convention);
  const tolerance = readPositive(angles.tolerance ?? defaultTolerance(degree), "tolerance");
  const earlierError = angles.error === undefined || angles.error === 0 ? 0 : readPositive(angles.error, "error");
  const scale = readPositive(angles.scale ?? 1, "scale");

  return withResponse(scheduler, canonical, options, async (b, placement) => {
    const claim = { angles: toCanonical({ phases, convention, degree }), problem: { b, degree, stray: 0 } };
    const [drift] = await measure(placement, [claim]);
    let result: Result = {
      ...angles,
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
    throw new ToleranceError(`After conversion the error is ${error}, and the tolerance is ${tolerance}.`, result);
  });
}
