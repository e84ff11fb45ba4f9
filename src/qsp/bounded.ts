// The refusal of a polynomial that exceeds 1.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { circlePeak } from "../poly/peak.js";
import { defaultTolerance } from "./options.js";
import type { Problem } from "./problem.js";

export type Bounded = Pick<Problem, "kind" | "degree" | "b" | "scale" | "warnings">;

/** Returns a sharp bound on the sup norm, which may pass 1 by rounding alone. Throws if it does so by more. */
export async function requireBounded(problem: Bounded, control: Control): Promise<number> {
  const { value, at, bound } = await circlePeak(problem.b, control);
  if (value <= 1 + defaultTolerance(problem.degree) / 2) return bound;

  const peak = value < 1.001 ? `1 + ${(value - 1).toExponential(2)}` : String(Number(value.toPrecision(5)));
  const place =
    problem.kind === "qsp"
      ? `|f| reaches ${peak} at x = ${Number(Math.abs(Math.cos(at / 2)).toFixed(6))}`
      : `|P| reaches ${peak} at z = exp(${Number(at.toFixed(6))}i)`;
  // Rounded down, and short of 1 by enough to keep the solve cheap.
  const works = Number(((0.999 * problem.scale) / bound).toPrecision(4));
  const advice = works > 0 ? ` It can be solved with --scale ${works}.` : "";
  throw new InputError([`The polynomial exceeds 1: ${place}.${advice}`, ...problem.warnings].join(" "));
}
