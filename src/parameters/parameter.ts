// A parameter as data, and the check of a given value against it.
import { InputError } from "../errors.js";
import { constantOf } from "./formula/parse.js";
import { quote } from "./wording.js";

export interface Parameter {
  /** The library's name, in camelCase. The flag is its kebab-case. */
  readonly name: string;
  /** A boolean is a flag without a value, and false when left out. */
  readonly kind: "number" | "integer" | "text" | "choice" | "boolean";
  readonly description: string;
  readonly required?: boolean;
  /** A required parameter may still be left out when all of these are given, since it follows from them. */
  readonly unless?: readonly string[];
  /** Used when the parameter is left out. Front ends show it and need not pass it. */
  readonly default?: number | string;
  /** The examples of a family's required parameters make a quick job together. */
  readonly example: number | string;
  readonly choices?: readonly string[];
  /** The limits of a number. */
  readonly range?: { above?: number; atLeast?: number; below?: number; atMost?: number };
}

type Rule = Pick<Parameter, "name" | "kind" | "range" | "choices">;

function checkNumber({ name, kind, range = {} }: Rule, given: unknown): number {
  const value = typeof given === "string" ? constantOf(given) : given;
  const refuse = (rule: string): never => {
    throw new InputError(`${name} must be ${rule}, not ${quote(Number.isFinite(value) ? value : given)}.`, name);
  };
  if (typeof value !== "number" || !Number.isFinite(value)) return refuse("a finite number");
  if (kind === "integer" && !Number.isSafeInteger(value)) refuse("a whole number");
  if (range.above !== undefined && value <= range.above) refuse(`above ${range.above}`);
  if (range.atLeast !== undefined && value < range.atLeast) refuse(`at least ${range.atLeast}`);
  if (range.below !== undefined && value >= range.below) refuse(`below ${range.below}`);
  if (range.atMost !== undefined && value > range.atMost) refuse(`at most ${range.atMost}`);
  return value;
}

export function checkValue(parameter: Rule, value: unknown): unknown {
  const { name, kind, choices = [] } = parameter;
  if (kind === "number" || kind === "integer") return checkNumber(parameter, value);
  if (kind === "boolean") {
    if (typeof value === "boolean" || value === "true" || value === "false") return String(value) === "true";
    throw new InputError(`${name} must be true or false, not ${quote(value)}.`, name);
  }
  if (kind === "choice" && !choices.includes(value as string)) {
    throw new InputError(`${name} must be ${choices.join(" or ")}, not ${quote(value)}.`, name);
  }
  return value;
}
