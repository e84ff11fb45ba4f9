// A user's function as a Laurent polynomial in exp(i t) with x = cos t, for GQSP.
//
// With y = cos(t / 2), x is 2 y^2 - 1, and any function of x is an even function of y. Its term T_2k(y) is cos(k t).
import { InputError } from "../../errors.js";
import { MAX_DEGREE } from "../../limits.js";
import type { Common, Interval, Plan } from "../family.js";
import { fitPlan } from "../fit/index.js";
import type { RealFunction } from "../options.js";
import type { Problem } from "./real.js";

const toY = (x: number): number => Math.sqrt((1 + x) / 2);

export function laurentPlan(problem: Problem, settings: Common): Plan {
  const { f, im, weight, domain, region, landmarks, samples, headroom } = problem;
  if ((settings.degree ?? 0) > MAX_DEGREE) {
    throw new InputError(`degree must be at most ${MAX_DEGREE} with gqsp, not ${settings.degree}.`, "degree");
  }
  const intervals = domain.map(([low, high]): Interval => [toY(low), toY(high)]);
  const known = new Map(landmarks.map((x) => [toY(x), x]));
  /** Exact at the landmarks, and within the domain where y is within its image. */
  const toX = (signed: number): number => {
    const y = Math.abs(signed);
    const x = known.get(y) ?? 2 * y * y - 1;
    const index = intervals.findIndex((interval) => y >= interval[0] && y <= interval[1]);
    return index < 0 ? x : Math.max(domain[index][0], Math.min(domain[index][1], x));
  };
  const ofY =
    (g: RealFunction): RealFunction =>
    (y) =>
      g(toX(y));
  const plan = fitPlan(
    {
      f: ofY(f),
      im: im && ofY(im),
      weight: weight && ofY(weight),
      parity: 0,
      intervals,
      landmarks: [...known.keys()],
      samples: samples && 2 * samples,
      headroom,
      laurent: true,
      driver: "intervals",
      place: (y) => region.place(toX(y)),
      avoid: (points) => region.without(points.map((y) => [toX(y), toX(y)])),
      degreeShare: 1 / 2,
      maxDegree: MAX_DEGREE,
    },
    settings,
  );
  return { ...plan, truth: { f, im: im ?? (() => 0), intervals: domain } };
}
