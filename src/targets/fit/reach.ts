// How long a bounded polynomial must be to follow a function to the ends of its intervals. It is cheap to tell, where
// a minimax fit takes many seconds to give up.
import { clampedSine, modulusOf, type Problem, segmentsOf } from "./problem.js";

/**
 * A function that runs into the bound with a slope leaves the polynomial no room to turn in, as a kink does. Near degree
 * 10,000, minimax fits of 2x and of 0.1/x take a little over this times slope / epsilon.
 */
const TURN_ERROR = 0.035;

/** Each end of an interval that has a gap beside it, in the angle, with the signed length of its interval. */
function endsOf({ intervals }: Problem): { end: number; length: number }[] {
  return segmentsOf(intervals)
    .flatMap(({ low, high, gap }) =>
      gap
        ? []
        : [
            { end: low, length: high - low },
            { end: high, length: low - high },
          ],
    )
    .filter(({ end }) => end > 0 && end < Math.PI / 2);
}

/** The steepest place where f meets the ceiling, if there is one, with about the least error times the degree. */
export function contactOf(problem: Problem): { x: number; errorTimesDegree: number } | undefined {
  const { weight, intervals, ceiling } = problem;
  const f = modulusOf(problem);
  let steepest: ReturnType<typeof contactOf>;
  for (const { end, length } of endsOf(problem)) {
    const step = 1e-5 * length;
    const [x, ...inside] = [0, 1, 2].map((k) => clampedSine(end + k * step, intervals));
    const [first, second, third] = [x, ...inside].map((at) => Math.abs(f(at)));
    const slope = (3 * first - 4 * second + third) / Math.abs(2 * step);
    if (first < ceiling * (1 - 1e-6) || slope < 1e-4 * ceiling) continue;
    const errorTimesDegree = TURN_ERROR * slope * (weight?.(x) ?? 1);
    if (errorTimesDegree > (steepest?.errorTimesDegree ?? 0)) steepest = { x, errorTimesDegree };
  }
  return steepest;
}

/** A lower bound on the degree, by Bernstein's inequality: acos(p / ceiling) turns by at most the degree per radian. */
export function leastDegree(problem: Problem, epsilon: number): number {
  const { f, weight, intervals, ceiling } = problem;
  const rangeAt = (u: number): number[] => {
    const x = clampedSine(u, intervals);
    const slack = epsilon / (weight?.(x) ?? 1);
    return [f(x) + slack, f(x) - slack].map((y) => Math.acos(Math.max(-1, Math.min(1, y / ceiling))));
  };
  let least = 0;
  for (const { end, length } of endsOf(problem)) {
    const [low, high] = rangeAt(end);
    for (let step = length; Math.abs(step) > 1e-12; step /= 2) {
      const [otherLow, otherHigh] = rangeAt(end + step);
      least = Math.max(least, Math.max(otherLow - high, low - otherHigh) / Math.abs(step));
    }
  }
  return least;
}
