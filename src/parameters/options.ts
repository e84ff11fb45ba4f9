// Checks on options. A misspelt one is refused, since ignoring `convention` or `tolerance` would mislead.
import { InputError } from "../errors.js";
import { BACKENDS } from "../types.js";
import { readChoice, readInteger, readPositive } from "./numbers.js";

const MOST_THREADS = 256;

export const BACKEND_OPTIONS = ["backend", "hostBelow", "threads", "adapter"] as const;
export const CONTROL_OPTIONS = ["onProgress", "signal"] as const;

export function expectThat(holds: boolean, name: string, what: string): void {
  if (!holds) throw new InputError(`${name} must be ${what}.`, name);
}

export type Checks = Readonly<Record<string, ((value: unknown, name: string) => unknown) | undefined>>;

const CHECKS: Checks = {
  backend: (value, name) => readChoice(value, name, BACKENDS),
  hostBelow: (value, name) => readInteger(value, name, 0),
  threads: (value, name) => expectThat(readInteger(value, name, 1) <= MOST_THREADS, name, `at most ${MOST_THREADS}`),
  tolerance: readPositive,
  adapter: (value, name) =>
    expectThat(typeof value === "string" || "requestDevice" in Object(value), name, "a name or a GPUAdapter"),
  onProgress: (value, name) => expectThat(typeof value === "function", name, "a function"),
  signal: (value, name) => expectThat("throwIfAborted" in Object(value), name, "an AbortSignal"),
};

export function requireObject(options: unknown): void {
  expectThat(typeof options === "object" && options !== null, "options", "an object");
}

/** Allowed options that have no check, here or in `more`, are left for the caller to check. */
export function checkOptions(options: object, allowed: readonly string[], more: Checks = {}): void {
  requireObject(options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!allowed.includes(name)) {
      throw new InputError(`Unknown option "${name.slice(0, 40)}". This call takes: ${allowed.join(", ")}.`, name);
    }
    (CHECKS[name] ?? more[name])?.(value, name);
  }
}
