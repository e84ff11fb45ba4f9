// Checks on options. A misspelt one is refused, since ignoring `convention` or `tolerance` would mislead.
import { InputError } from "../errors.js";
import { BACKENDS, METHODS, type SolveOptions } from "../types.js";
import { findConvention } from "./conventions/index.js";
import { readChoice, readInteger, readPositive } from "./input.js";

const MOST_THREADS = 256;
/** With more, Float64 could not tell neighbouring multiples of 2 pi / 2^bits apart. */
export const MOST_BITS = 52;

type OptionName = keyof SolveOptions;

export const BACKEND_OPTIONS: readonly OptionName[] = ["backend", "hostBelow", "threads", "adapter"];
export const CONTROL_OPTIONS: readonly OptionName[] = ["onProgress", "signal"];
export const SOLVE_OPTIONS: readonly OptionName[] = [
  "method",
  "convention",
  "tolerance",
  "scale",
  "maxIterations",
  "bits",
  ...CONTROL_OPTIONS,
];

function expectThat(holds: boolean, name: string, what: string): void {
  if (!holds) throw new InputError(`${name} must be ${what}.`, name);
}

const CHECKS: Partial<Record<OptionName, (value: unknown, name: string) => unknown>> = {
  backend: (value, name) => readChoice(value, name, BACKENDS),
  method: (value, name) => readChoice(value, name, METHODS),
  convention: (value) => findConvention(value as string),
  hostBelow: (value, name) => readInteger(value, name, 0),
  threads: (value, name) => expectThat(readInteger(value, name, 1) <= MOST_THREADS, name, `at most ${MOST_THREADS}`),
  maxIterations: (value, name) => readInteger(value, name, 1),
  tolerance: readPositive,
  scale: readPositive,
  adapter: (value, name) =>
    expectThat(typeof value === "string" || "requestDevice" in Object(value), name, "a name or a GPUAdapter"),
  onProgress: (value, name) => expectThat(typeof value === "function", name, "a function"),
  signal: (value, name) => expectThat("throwIfAborted" in Object(value), name, "an AbortSignal"),
};

export function requireObject(options: unknown): void {
  expectThat(typeof options === "object" && options !== null, "options", "an object");
}

/** Allowed options that have no check here are left for the caller to check. */
export function checkOptions(options: object, allowed: readonly string[]): void {
  requireObject(options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!allowed.includes(name)) {
      throw new InputError(`Unknown option "${name.slice(0, 40)}". This call takes: ${allowed.join(", ")}.`, name);
    }
    CHECKS[name as OptionName]?.(value, name);
  }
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
