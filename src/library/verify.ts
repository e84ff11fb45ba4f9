// `verify`, joined to the targets. They are slow to load, so they wait until a check needs them.
import type { Scheduler } from "../engine/scheduler.js";
import { InputError } from "../errors.js";
import { conventionOf, snapshot } from "../qsp/conventions/index.js";
import { type GaugeMaker, verify as verifyAgainst } from "../qsp/verify.js";
import type { Angles, ControlOptions, Origin, Polynomial, Target, Verification, VerifyOptions } from "../types.js";

const makeGauge: GaugeMaker = async (...given) => {
  const { compareWithFunction } = await import("../targets/against.js");
  try {
    return compareWithFunction(...given);
  } catch (error) {
    // A target from a later release may name what this one lacks. Its polynomial can still be checked.
    if (error instanceof InputError) return undefined;
    throw error;
  }
};

/** The target that a result was solved for, if it says which. */
export async function targetOf(
  { family, parameters }: Origin,
  { signal, onProgress }: ControlOptions,
): Promise<Target | undefined> {
  if (family === undefined || parameters === undefined) return undefined;
  const { buildTarget } = await import("../targets/index.js");
  return buildTarget(family, parameters, { signal, onProgress });
}

export async function verify(
  scheduler: Scheduler,
  given: Angles,
  polynomial: Polynomial | undefined,
  options: VerifyOptions,
): Promise<Verification> {
  if (polynomial !== undefined) return verifyAgainst(scheduler, given, polynomial, options, makeGauge);
  conventionOf(given);
  const angles = snapshot(given);
  const target = await targetOf(angles, options);
  if (!target) throw new InputError("Give the polynomial too: these angles do not record the target they are for.");
  return verifyAgainst(scheduler, angles, target, options, makeGauge);
}
