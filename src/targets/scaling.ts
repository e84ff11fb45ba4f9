// From a plan to a target: chooses the scale and keeps the polynomial soundly within its bound.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { figure, roundDown } from "../parameters/wording.js";
import { multiply } from "../poly/long-lists.js";
import { chebyshevPeak, circlePeak, type Peak } from "../poly/peak.js";
import { FORMAT, type Target } from "../types.js";
import { type Common, type Draft, type Goal, type Plan, unreachable } from "./family.js";
import type { Meter } from "./meter.js";

/** Covers the rounding of the coefficients when they are scaled. */
const ROUNDING = 4 * Number.EPSILON;

/** A scale that is too large, with one that works, to three digits: the limit over the `room` the fit needs. */
export function scaleTooLarge(scale: number, limit: number, unscaledPeak: number, room = unscaledPeak): InputError {
  return new InputError(
    `At scale ${scale} the polynomial reaches ${figure(scale * unscaledPeak, 6)}, above ${limit}. ` +
      `Use scale ${roundDown(limit / room, 3)}, or give peak in place of scale to set max|polynomial|.`,
    "scale",
  );
}

/** A sound bound on the sup norm, which also holds once the coefficients are scaled and rounded. */
export const boundFrom = (peak: Peak): number => peak.bound * (1 + ROUNDING);

export async function boundOf(coefficients: Draft["coefficients"], control: Control): Promise<number> {
  const peak =
    coefficients instanceof Float64Array ? chebyshevPeak(coefficients, control) : circlePeak(coefficients, control);
  return boundFrom(await peak);
}

async function finish(
  { coefficients, phases }: Draft,
  factor: number,
  scale: number,
  approximationError: number,
  control: Control,
): Promise<Target> {
  if (coefficients instanceof Float64Array) {
    await multiply(coefficients, factor, control);
    return {
      format: FORMAT,
      basis: "chebyshev",
      coefficients,
      scale,
      approximationError,
      ...(phases && { closedForm: phases }),
    };
  }
  await multiply(coefficients.re, factor, control);
  await multiply(coefficients.im, factor, control);
  const lowestPower = (1 - coefficients.re.length) / 2;
  return { format: FORMAT, basis: "laurent", coefficients, lowestPower, scale, approximationError };
}

export async function buildScaled(plan: Plan, settings: Common, control: Meter): Promise<Target> {
  const { epsilon, scale = 1, peak: limit = 1 } = settings;
  const scaleIsFree = settings.scale === undefined && settings.peak !== undefined;
  const leastPeak = plan.estimatePeak?.(settings) ?? plan.top;
  if (!scaleIsFree && scale * leastPeak > limit * (1 + ROUNDING)) {
    throw scaleTooLarge(scale, limit, leastPeak, (plan.estimatePeak ? 1.002 : 1) * leastPeak);
  }
  let goal: Goal = settings;
  for (let attempt = 0; ; attempt++) {
    const draft = await plan.draft(goal, control);
    if (epsilon !== undefined && !(draft.error <= epsilon)) throw unreachable(epsilon, 2 * draft.error);
    const { bound: known, tight } = draft;
    const serves = known !== undefined && (tight || (!scaleIsFree && scale * known <= limit));
    const bound = serves ? known : await boundOf(draft.coefficients, control);
    if (scaleIsFree) {
      const chosen = bound > 0 ? limit / bound : 1;
      return finish(draft, chosen, chosen, draft.error, control);
    }
    if (scale * bound <= limit) return finish(draft, scale, scale, draft.error, control);
    // Where only the ripple of the approximation passes the limit, shrinking the polynomial adds to its error.
    const rippleOnly =
      scale * plan.top <= limit * (1 + ROUNDING) && bound <= (plan.top + 2 * draft.error) * (1 + 1e-13);
    if (!rippleOnly) throw scaleTooLarge(scale, limit, bound);
    const error = draft.error + (1 - limit / (scale * bound)) * (plan.weightedTop ?? plan.top);
    if (epsilon === undefined || error <= epsilon) return finish(draft, limit / bound, scale, error, control);
    if (attempt === 2 || settings.degree !== undefined) throw unreachable(epsilon, 2 * error);
    goal = { epsilon: epsilon / 2 ** (attempt + 1) };
  }
}
