// Angles for fault-tolerant circuits: multiples of 2 pi / 2^bits, measured as they are returned.
import { type Context, onHost } from "../engine/context.js";
import type { Placement } from "../engine/scheduler.js";
import { ToleranceError } from "../errors.js";
import type { Phases, Result } from "../types.js";
import { type Canonical, stepsToCanonical, withPauses } from "./conventions/index.js";
import { measureSharply } from "./measure.js";
import { roundUp } from "./noise.js";
import { MOST_BITS } from "./options.js";
import type { Problem } from "./problem.js";
import { circuitsOf } from "./response.js";
import { agrees, spotCheck } from "./spot-check.js";

export const stepOf = (bits: number): number => (2 * Math.PI) / 2 ** bits;

function mapAngles(phases: Phases, change: (angle: number) => number): Phases {
  const each = (list: Float64Array): Float64Array => {
    const changed = new Float64Array(list.length);
    for (let k = 0; k < list.length; k++) changed[k] = change(list[k]);
    return changed;
  };
  if (phases instanceof Float64Array) return each(phases);
  if ("psi" in phases) return { psi: each(phases.psi), phi: each(phases.phi) };
  return { theta: each(phases.theta), phi: each(phases.phi), lambda: change(phases.lambda) };
}

function rounded(phases: Phases, bits: number): Phases {
  const step = stepOf(bits);
  // Adding zero turns -0 into 0.
  return mapAngles(phases, (angle) => Math.round(angle / step) * step + 0);
}

/** Whether every angle is such a multiple, as nearly as a conversion in Float64 leaves it. */
export function hasBits(phases: Phases, bits: number): boolean {
  const step = stepOf(bits);
  const slack = Math.min(step / 16, 16 * Number.EPSILON);
  let holds = true;
  mapAngles(phases, (angle) => {
    holds &&= Math.abs(angle - Math.round(angle / step) * step) <= slack;
    return angle;
  });
  return holds;
}

/** Whether the direct product at a few points already shows a miss, at a fraction of a measurement's cost. */
async function plainlyMisses(
  context: Context,
  angles: Canonical,
  problem: Problem,
  tolerance: number,
): Promise<boolean> {
  const { form, layers } = await circuitsOf([angles], context.control);
  const [seen] = await spotCheck(context, form, [{ layers: layers[0], b: problem.b }]);
  return !agrees(context, seen, tolerance, problem.degree + 1);
}

/**
 * `exact`, with its angles rounded. Without a tolerance the result gets one that it meets, so that it verifies. The
 * error does not always fall with another bit, so `auto` tries every number from 1 up. The host measures, since a GPU's
 * allowance for its own rounding would cost bits.
 */
export async function roundResult(
  placement: Placement,
  problem: Problem,
  exact: Result,
  wanted: number | "auto",
  tolerance: number | undefined,
): Promise<Result> {
  const [host, started] = [onHost(placement), performance.now()];
  const { convention, degree, stats } = exact;
  const attempt = async (bits: number, screenAt?: number): Promise<Result | undefined> => {
    host.control.begin(`rounding to ${bits} bits`);
    const phases = rounded(exact.phases, bits);
    const angles = await withPauses(stepsToCanonical({ phases, convention, degree }), host.control);
    if (screenAt !== undefined && (await plainlyMisses(host, angles, problem, screenAt))) return undefined;
    const error = await measureSharply(host, { angles, problem, given: true });
    const seconds = stats.seconds + (performance.now() - started) / 1000;
    const met = tolerance ?? (error <= exact.tolerance ? exact.tolerance : roundUp(error));
    return { ...exact, phases, bits, error, tolerance: met, stats: { ...stats, seconds } };
  };
  const fewest = async (): Promise<Result | undefined> => {
    for (let bits = 1; bits <= MOST_BITS; bits++) {
      const result = await attempt(bits, tolerance);
      if (result && result.error <= result.tolerance) return result;
    }
    return undefined;
  };

  const result = (wanted === "auto" && (await fewest())) || (await attempt(wanted === "auto" ? MOST_BITS : wanted));
  if (result && result.error <= result.tolerance) return result;
  const best = result as Result;
  const enough = wanted === "auto" ? undefined : await fewest();
  const looser = `--tolerance ${roundUp(best.error).toExponential()}`;
  throw new ToleranceError(
    `With ${best.bits} bits the error is ${best.error.toExponential(1)}, and the tolerance is ${tolerance}. ` +
      (enough ? `Use --bits ${enough.bits}, or ${looser}.` : `No number of bits meets it: use ${looser}.`),
    best,
  );
}
