// The refusal of a polynomial that exceeds 1 by more than rounding.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";
import { isVeryLong } from "../nlft/weiss.js";
import { circlePeak, type Peak } from "../poly/peak.js";
import { isRounding, LARGEST_ADVISED, toleranceFor } from "./noise.js";
import type { Problem } from "./problem.js";

export type Bounded = Pick<Problem, "kind" | "degree" | "b" | "factor" | "stray" | "noiseTolerance" | "warnings">;

/** Up to this peak, Weiss's method always has an affordable grid. At the highest degrees no other fits in memory. */
const FAR_ENOUGH = 0.9999;

/** A scale is advised to so many digits that it gives away at most this share of the excess beyond what it must. */
const SHARE_GIVEN_AWAY = 0.1;

export const excessOf = ({ value }: Peak): number => Math.max(0, value - 1);

/** Returns a sharp bound on the sup norm, which may pass 1 by rounding alone. Throws if it does so by more. */
export async function requireBounded(problem: Bounded, control: Control): Promise<number> {
  const peak = await circlePeak(problem.b, control);
  const { value, at, bound } = peak;
  const noise = { excess: excessOf(peak), stray: problem.stray };
  const veryLong = isVeryLong(problem.degree + 1);
  const scale = (): number => scaleWithin(problem.factor, value / (veryLong ? FAR_ENOUGH : 1));
  if (isRounding(noise, problem.noiseTolerance)) {
    if (!veryLong || value < FAR_ENOUGH) return bound;
    throw new InputError(
      `Above degree ${MAX_DEGREE} the polynomial must stay below ${FAR_ENOUGH}, and it reaches ${value.toFixed(6)}. ` +
        `It can be solved with --scale ${scale()}.`,
      "scale",
    );
  }

  const height = value < 1.001 ? `1 + ${noise.excess.toExponential(2)}` : String(Number(value.toPrecision(5)));
  const place =
    problem.kind === "qsp"
      ? `|f| reaches ${height} at x = ${Number(Math.abs(Math.cos(at / 2)).toFixed(6))}`
      : `|P| reaches ${height} at z = exp(${Number(at.toFixed(6))}i)`;
  const mayBeNoise = noise.excess <= LARGEST_ADVISED && !veryLong;
  const otherwise = mayBeNoise ? `, or with ${toleranceFor(noise)}, which counts the excess in the error` : "";
  const advice = scale() > 0 ? ` It can be solved with --scale ${scale()}${otherwise}.` : "";
  throw new InputError([`The polynomial exceeds 1: ${place}.${advice}`, ...problem.warnings].join(" "));
}

/** `factor / peak`, rounded down to four digits or more. */
function scaleWithin(factor: number, peak: number): number {
  const largest = factor / peak;
  const step = Math.min(1e-3, Math.max(1e-14, SHARE_GIVEN_AWAY * (1 - 1 / peak))) * largest;
  const digit = 10 ** Math.floor(Math.log10(step));
  return Number((Math.floor(largest / digit) * digit).toPrecision(15));
}
