// What the singular points of a function cost. By Jackson's theorem and its converse, the least error at degree n
// follows the function's differences at the spacing 1 / n in the angle.
import { InputError } from "../../errors.js";
import { roughly, roundUp } from "../../parameters/wording.js";
import { aboveLimit } from "../family.js";
import type { Problem } from "./problem.js";

export interface Kink {
  x: number;
  /** The error falls as this power of the degree: 0 at a jump, 1 at a corner, and between them at a cusp. */
  order: number;
  /** About the least degree that reaches epsilon. */
  degree: number;
  /** About the least error at a degree. */
  errorAt(degree: number): number;
}

/** The least error for each unit of the fourth difference. It gives Bernstein's constants for |x| and |x|^3. */
const ERROR_SHARE = 0.07;

/** A series has less than this many times the least error. */
const SERIES_EXCESS = 3;

/** Spacings are powers of two, whose sines near pi / 2 are exact down to a sixteenth of the finest. */
const [WIDEST, FINEST] = [2 ** -5, 2 ** -22];

/** Below this order, a singular point is a jump. */
export const JUMP_ORDER = 0.005;

/** The fourth differences of a smooth function have order 4. */
const SMOOTH_ORDER = 3.5;

function kinkAt(x: number, { f, im, weight, intervals, parity, top }: Problem, epsilon: number): Kink | undefined {
  const [low, high] = intervals.find((interval) => x >= interval[0] && x <= interval[1]) ?? [x, x];
  const centre = Math.asin(x);
  // At 0 and 1 the function goes on as its mirror image.
  const room = Math.min(low > 0 ? centre - Math.asin(low) : 1, high < 1 ? Math.asin(high) - centre : 1);
  const share = ERROR_SHARE * (weight ? weight(x) : 1);
  const around = (h: number): number[][] =>
    (im ? [f, im] : [f]).map((part) =>
      [-3, -2, -1, 0, 1, 2, 3].map((k) => {
        const at = k === 0 ? x : Math.sin(centre + k * h);
        return at < 0 && parity ? -part(-at) : part(Math.abs(at));
      }),
    );
  const errorAt = (degree: number): number => {
    const fourth = (v: number[], k: number): number => v[k] - 4 * v[k + 1] + 6 * v[k + 2] - 4 * v[k + 3] + v[k + 4];
    const spacing = Math.min(1 / degree, room / 4);
    return share * Math.max(...around(spacing).flatMap((v) => [0, 1, 2].map((k) => Math.abs(fourth(v, k)))));
  };
  let degree = 1 / WIDEST;
  if (room < 4 * FINEST) return undefined;
  while (4 / degree > room) degree *= 2;
  if (SERIES_EXCESS * errorAt(degree) <= epsilon) return undefined;
  while (degree < 1 / FINEST && errorAt(degree) > epsilon) degree *= 2;

  const finest = errorAt(16 * degree);
  // Rounding x moves the function by its slope.
  const inward = x + (x - low > high - x ? -1 : 1) * Math.min(2 ** -24, (high - low) / 2);
  const slope = Math.hypot(f(inward) - f(x), im ? im(inward) - im(x) : 0) / Math.abs(inward - x);
  if (!(finest > share * 64 * Number.EPSILON * (top + slope))) return undefined;
  const order = Math.log2(errorAt(4 * degree) / finest) / 2;
  if (!(order < SMOOTH_ORDER)) return undefined;
  return { x, order, degree: degree * (errorAt(degree) / epsilon) ** (1 / Math.max(order, 1e-3)), errorAt };
}

/** The landmarks at which the function is singular enough to matter at epsilon, the costliest first. */
export function kinksOf(problem: Problem, epsilon: number): Kink[] {
  const kinks = (problem.landmarks ?? []).flatMap((x) => kinkAt(x, problem, epsilon) ?? []);
  return kinks.sort((a, b) => b.degree - a.degree || a.x - b.x);
}

/** A kink that needs less than this is not worth a word. */
const COSTLY_DEGREE = 1000;

function nameOf({ x, order }: Kink, { place, degreeShare }: Problem): string {
  if (order < JUMP_ORDER) return `jumps at ${place(x)}`;
  // At the ends of [-1, 1], a corner in the angle is a root in x.
  const isAtEnd = x === 1 || (x === 0 && degreeShare < 1);
  return `has a ${isAtEnd || order > 1.1 ? "singular point" : order < 0.9 ? "cusp" : "kink"} at ${place(x)}`;
}

function remedies(kinks: Kink[], problem: Problem, weightedTop: number): string {
  const costly = kinks.filter(({ degree }) => degree >= COSTLY_DEGREE / 4);
  const loose = SERIES_EXCESS * Math.max(...costly.map(({ errorAt }) => errorAt(COSTLY_DEGREE)));
  const avoid = problem.avoid(
    costly.map(({ x }) => x),
    problem.top,
  );
  return loose < weightedTop / 10 ? `${avoid} Or use --epsilon ${roundUp(loose, 1)}.` : avoid;
}

/** The warning about the costliest kink, if it deserves one. A kink that no degree can serve is refused. */
export function judgeKinks(kinks: Kink[], problem: Problem, epsilon: number, weightedTop: number): string[] {
  const [worst] = kinks;
  const degree = (worst?.degree ?? 0) * problem.degreeShare;
  if (degree < COSTLY_DEGREE) return [];
  const [cause, advice] = [`The function ${nameOf(worst, problem)}`, remedies(kinks, problem, weightedTop)];
  if (worst.order < JUMP_ORDER)
    throw new InputError(`${cause}, which no polynomial can follow. ${advice}`, "intervals");
  if (degree > problem.maxDegree) {
    throw new InputError(
      `${cause}, which at epsilon ${epsilon} needs ${aboveLimit(degree, problem.maxDegree)}. ${advice}`,
      "epsilon",
    );
  }
  return [`${cause}, which at epsilon ${epsilon} needs a degree of about ${roughly(degree)} or more. ${advice}`];
}
