// Folds a function on some intervals into one of definite parity on [0, 1].
import { InputError } from "../../errors.js";
import { figure, roundUp } from "../../parameters/wording.js";
import type { Parity } from "../../types.js";
import type { Interval } from "../family.js";
import { largestOn } from "../fit/measure.js";
import type { RealFunction } from "../options.js";
import { covers, folded, reflected, rightOf } from "./domain.js";
import { BLUR } from "./features.js";

export interface Folded {
  f: RealFunction;
  parity: number;
  /** The largest weighted distance of the function from this one, mirrored. */
  asymmetry: number;
}

export interface Unfolded {
  f: RealFunction;
  domain: readonly Interval[];
  /** The weight and the landmarks, by |x|. */
  weight?: RealFunction;
  landmarks: readonly number[];
}

/** Without an epsilon, asymmetry up to this share of the function is taken for rounding. It is counted all the same. */
const ROUNDING_SHARE = 1e-9;

/** Up to this share, a refusal names the epsilon at which the function has a parity. */
const NEAR_SHARE = 1e-4;

/** Where the domain meets its mirror image, within [0, 1]. */
function overlapOf(domain: readonly Interval[]): Interval[] {
  return domain.flatMap(([low, high]) =>
    reflected(domain)
      .map(([from, to]): Interval => [Math.max(0, low, from), Math.min(high, to)])
      .filter(([from, to]) => from <= to),
  );
}

/** Whether the formula is odd also where it need not be. */
function looksOdd(f: RealFunction, half: readonly Interval[]): boolean {
  // Uneven spacing keeps a periodic function from hiding between the samples.
  const points = half.flatMap(([low, high]) =>
    Array.from({ length: 257 }, (_, j) => Math.min(high, low + (high - low) * Math.sin((Math.PI * j) / 512))),
  );
  const largest = (sign: number): number => Math.max(...points.map((x) => Math.abs(f(x) + sign * f(-x))));
  return largest(1) < ROUNDING_SHARE * largest(-1);
}

/** The parity is the one that the function has, to within epsilon, where the domain meets its mirror image. */
export function fold({ f, domain, weight, landmarks }: Unfolded, asked: Parity | undefined, epsilon?: number): Folded {
  const half = folded(domain);
  const overlap = overlapOf(domain);
  const weighted = (g: RealFunction, intervals: Interval[]): number =>
    largestOn(weight ? (x) => g(x) * weight(x) : g, intervals, landmarks);
  const size = weighted((x) => f(covers(domain, x) ? x : -x), half);
  /** Rounding may move a cusp by a few floats, and the two sides then differ by as much as f changes over those. */
  const blurAt = (x: number): number => {
    const nearby = [x - BLUR, x + BLUR].filter((at) => covers(overlap, at));
    const blur = Math.max(...nearby.flatMap((at) => [Math.abs(f(at) - f(x)), Math.abs(f(-at) - f(-x))]));
    return x > 0 && blur > 1e-12 * size ? blur : 0;
  };
  const isBalanced = String(rightOf(domain)) === String(rightOf(reflected(domain)));
  const tolerance = epsilon === undefined ? ROUNDING_SHARE * size : Math.max(0.99 * epsilon, 1e-14 * size);
  const [[even, mayAverageEven], [odd, mayAverageOdd]] = [-1, 1].map((sign): [number, boolean] => {
    let [isBlurred, worst] = [false, 0];
    const mismatch = weighted((x) => {
      // Once this parity is out of the question, the function need not be called again.
      if (worst > 2 * Math.max(tolerance, NEAR_SHARE * size)) return 0;
      const gap = Math.abs(f(x) + sign * f(-x));
      const blur = gap > 1e-12 * size ? blurAt(x) : 0;
      isBlurred ||= blur > gap;
      worst = Math.max(worst, (gap - blur) * (weight?.(x) ?? 1));
      return Math.max(0, gap - blur);
    }, overlap);
    // The mean of the two sides is off by half as much as either. It would blunt a cusp that they place differently.
    return isBalanced && !isBlurred ? [mismatch / 2, mismatch > 0] : [mismatch, false];
  });
  const allowed = { even: even <= tolerance, odd: odd <= tolerance };
  if (!allowed.even && !allowed.odd) {
    const least = Math.min(even, odd);
    const right = rightOf(domain).map((ends) => ends.join(":"));
    const advice =
      least < NEAR_SHARE * size
        ? `It is ${even < odd ? "even" : "odd"} to within ${figure(least, 2)}. Use --epsilon ${roundUp(4 * least, 1)}, or --gqsp.`
        : "Use --gqsp, which gives all of it in one sequence. Or ask for each part with part even and part odd, " +
          `or keep to one side with --intervals ${right}.`;
    throw new InputError(`The function is neither even nor odd, and real QSP gives only those. ${advice}`, "part");
  }
  if (asked && !allowed[asked]) {
    const other = asked === "odd" ? "even" : "odd";
    throw new InputError(`The function is not ${asked} on its intervals. Use --parity ${other}.`, "parity");
  }
  const isOdd = asked ? asked === "odd" : odd < even || (allowed.odd && looksOdd(f, half));
  const [asymmetry, parity] = isOdd ? [odd, 1] : [even, 0];
  const mirror: RealFunction = (x) => (isOdd ? -f(-x) : f(-x));
  if (isOdd ? mayAverageOdd : mayAverageEven) return { f: (x) => (f(x) + mirror(x)) / 2, parity, asymmetry };
  const isNegative = domain[domain.length - 1][1] <= 0;
  return { f: (x) => (!covers(domain, x) && (isNegative || covers(domain, -x)) ? mirror(x) : f(x)), parity, asymmetry };
}
