// A user's function as a polynomial of definite parity, for real QSP.

import { roundDown } from "../../parameters/wording.js";
import type { Parity } from "../../types.js";
import { partOf } from "../families/smooth.js";
import { type Common, type Interval, type Plan, unreachable } from "../family.js";
import { fitPlan, type Shape } from "../fit/index.js";
import { largestOn } from "../fit/measure.js";
import type { Measured } from "../fit/problem.js";
import type { RealFunction } from "../options.js";
import { covers, folded, reflected, rightOf } from "./domain.js";
import type { Region } from "./survey.js";
import { fold } from "./symmetry.js";

/** A user's function on its domain within [-1, 1]. */
export interface Problem extends Pick<Measured, "f" | "im" | "weight" | "samples"> {
  domain: readonly Interval[];
  region: Region;
  landmarks: readonly number[];
  headroom: Shape["headroom"];
}

/** Whether f goes through 0 with a slope and no corner, so that only its mirror image makes a kink there. */
function passesZero(f: RealFunction): boolean {
  const rise = f(1e-6) - f(0);
  return [-2, -1, 2].every((k) => Math.abs(f(k * 1e-6) - f(0) - k * rise) < 0.01 * Math.abs(rise));
}

export function realPlan(problem: Problem, settings: Common & { part?: Parity; parity?: Parity }): Plan {
  const { f, domain, region, samples, headroom, weight: given } = problem;
  const { part, parity, epsilon, scale = 0 } = settings;
  const landmarks = [...new Set(problem.landmarks.map(Math.abs))];
  const weight =
    given && ((x: number): number => Math.max(covers(domain, x) ? given(x) : 0, covers(domain, -x) ? given(-x) : 0));
  const { asymmetry, ...shape } = part
    ? { ...partOf(f, part), asymmetry: 0 }
    : fold({ f, domain, weight, landmarks }, parity, epsilon);

  const avoid = (points: readonly number[], top: number): string => {
    const gap = region.without(
      points.flatMap((x): Interval[] => [
        [x, x],
        [-x, -x],
      ]),
    );
    if (part || points.some((x) => x !== 0) || !passesZero(f)) return gap;
    // At its bound the function would have no room to go on rising.
    const room = (height: number): string => (scale * height > 0.9 ? ` --scale ${roundDown(0.9 / height, 2)}` : "");
    // The larger of the two parts. It is not finite if the function is undefined on the other side.
    const both = largestOn((x) => (Math.abs(f(x)) + Math.abs(f(-x))) / 2, folded(domain));
    const parts = both < Infinity ? `, or --part even${room(both)} and --part odd${room(both)}` : "";
    return `${gap} Or use --gqsp${room(top)}${parts}: the kink is only that of its mirror image.`;
  };
  // The asymmetry adds to the error, so the fit has that much less to spend.
  const less = (allowed: number): number => {
    if (asymmetry >= allowed) throw unreachable(allowed, 2 * asymmetry);
    return allowed - asymmetry;
  };
  const common = { intervals: folded(domain), weight, landmarks, samples };
  const plan = fitPlan({ ...shape, ...common, headroom, avoid, driver: "intervals" }, settings);
  const side = (sign: number): Measured => ({
    ...common,
    f: (x) => f(sign * x),
    weight: given && ((x) => given(sign * x)),
    intervals: rightOf(sign > 0 ? domain : reflected(domain)),
  });
  return {
    ...plan,
    yardstick: part ? plan.yardstick : { right: side(1), left: side(-1) },
    async draft(goal, meter) {
      const draft = await plan.draft(goal.epsilon === undefined ? goal : { epsilon: less(goal.epsilon) }, meter);
      return { ...draft, error: draft.error + asymmetry };
    },
  };
}
