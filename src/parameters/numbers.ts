// Checks on the lists of numbers that callers pass in. Inputs are never modified.
import type { Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { InputError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";

function asList(value: unknown, name: string, limit: number): ArrayLike<unknown> {
  const list = value as ArrayLike<unknown> | null;
  if (typeof list !== "object" || list === null || !Number.isInteger(list.length) || list.length < 0) {
    throw new InputError(`${name} must be a list of numbers.`, name);
  }
  if (list.length === 0) throw new InputError(`${name} is empty: it needs at least one number.`, name);
  if (list.length > limit + 1) {
    throw new InputError(`${name} has ${list.length} numbers, and the degree limit is ${limit}.`, name);
  }
  return list;
}

function notFinite(value: unknown, name: string, index: number): InputError {
  const what = typeof value === "number" ? String(value) : "not a real number";
  return new InputError(`${name}[${index}] is ${what}; every entry must be finite.`, name);
}

function copyOf(list: ArrayLike<unknown>, name: string): Float64Array {
  const copy = new Float64Array(list.length);
  for (let k = 0; k < copy.length; k++) {
    const entry = list[k];
    if (!Number.isFinite(entry)) throw notFinite(entry, name, k);
    copy[k] = entry as number;
  }
  return copy;
}

/** The place of the first NaN or infinity, or -1. Finite sums of absolute values show at once that there is none. */
export function firstNotFinite(
  list: Float64Array,
  sums: [number, number] = passesFor(list.length).absoluteSums(list),
): number {
  if (sums[0] + sums[1] < Infinity) return -1;
  for (let k = 0; k < list.length; k++) if (!Number.isFinite(list[k])) return k;
  return -1;
}

/**
 * As `readReal`, but a Float64Array comes back as it is: use it before waiting for anything, and do not change it.
 * `sums` are those of the absolute values at even and at odd places.
 */
export function borrowReal(
  value: unknown,
  name: string,
  limit: number = MAX_DEGREE,
): { list: Float64Array; sums: [even: number, odd: number] } {
  const given = asList(value, name, limit);
  const list = given instanceof Float64Array ? given : copyOf(given, name);
  const sums = passesFor(list.length).absoluteSums(list);
  const k = firstNotFinite(list, sums);
  if (k >= 0) throw notFinite(list[k], name, k);
  return { list, sums };
}

export function readReal(value: unknown, name: string, limit: number = MAX_DEGREE): Float64Array {
  const { list } = borrowReal(value, name, limit);
  return list === value ? new Float64Array(list) : list;
}

const isSplit = (value: unknown): value is { re: unknown; im: unknown } =>
  typeof value === "object" && value !== null && "re" in value && "im" in value;

/** Whether a ComplexInput is in a form that has imaginary parts. */
export function isComplex(value: unknown): boolean {
  return isSplit(value) || (Array.isArray(value) && value.length <= MAX_DEGREE + 1 && value.some(Array.isArray));
}

/** Reads a ComplexInput. Numbers that are all real come back as real, since they cost half as much. */
export function readComplex(value: unknown, name: string, limit: number = MAX_DEGREE): Values {
  let re: Float64Array;
  let im: Float64Array;
  if (isSplit(value)) {
    [re, im] = [readReal(value.re, `${name}.re`, limit), readReal(value.im, `${name}.im`, limit)];
    if (re.length !== im.length) {
      throw new InputError(`${name} has ${re.length} real parts but ${im.length} imaginary ones.`, name);
    }
  } else {
    const list = asList(value, name, limit);
    [re, im] = [new Float64Array(list.length), new Float64Array(list.length)];
    for (let k = 0; k < list.length; k++) {
      const entry = list[k];
      const parts: unknown[] = Array.isArray(entry) && entry.length === 2 ? entry : [entry, 0];
      for (const part of parts) if (!Number.isFinite(part)) throw notFinite(part, name, k);
      [re[k], im[k]] = parts as number[];
    }
  }
  return im.some((part) => part !== 0) ? { re, im } : { re };
}

export function readInteger(value: unknown, name: string, least: number = Number.MIN_SAFE_INTEGER): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  const range = least > Number.MIN_SAFE_INTEGER ? ` of at least ${least}` : "";
  throw new InputError(`${name} must be a whole number${range}, not ${describe(value)}.`, name);
}

export function readPositive(value: unknown, name: string): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw new InputError(`${name} must be a positive number, not ${describe(value)}.`, name);
}

export function readChoice<T extends string>(value: unknown, name: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`Unknown ${name} ${describe(value)}. Choose from: ${choices.join(", ")}.`, name);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
