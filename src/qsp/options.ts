// The options of the calls that find and check phases.
import { InputError } from "../errors.js";
import { readChoice, readInteger, readPositive } from "../parameters/numbers.js";
import { type Checks, CONTROL_OPTIONS, checkOptions, expectThat } from "../parameters/options.js";
import { METHODS, type SolveOptions } from "../types.js";
import { findConvention } from "./conventions/index.js";

/** With more, Float64 could not tell neighbouring multiples of 2 pi / 2^bits apart. */
export const MOST_BITS = 52;

export const SOLVE_OPTIONS: readonly (keyof SolveOptions)[] = [
  "method",
  "convention",
  "tolerance",
  "scale",
  "maxIterations",
  "bits",
  ...CONTROL_OPTIONS,
];

const CHECKS: Checks = {
  method: (value, name) => readChoice(value, name, METHODS),
  convention: (value) => findConvention(value as string),
  maxIterations: (value, name) => readInteger(value, name, 1),
  scale: readPositive,
};

export function checkSolverOptions(options: object, allowed: readonly string[]): void {
  checkOptions(options, allowed, CHECKS);
  checkBits(options);
}

export function checkBits({ bits, tolerance }: Pick<SolveOptions, "bits" | "tolerance">): void {
  if (bits === "auto" && tolerance === undefined) {
    throw new InputError("--bits auto finds the fewest bits that meet a tolerance: give --tolerance too.", "bits");
  }
  if (bits === undefined || bits === "auto") return;
  const isCount = Number.isInteger(bits) && bits >= 1 && bits <= MOST_BITS;
  expectThat(isCount, "bits", `"auto" or a whole number from 1 to ${MOST_BITS}`);
}

/** Rounding grows with the degree, and past a million it sets the default. */
export function defaultTolerance(degree: number): number {
  return Math.max(1e-12, degree / 1e18);
}
