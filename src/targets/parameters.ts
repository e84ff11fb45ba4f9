// The description of a family's parameters, and the check of given values against it.
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import { constantOf } from "./expression.js";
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

/** Checked values, with the defaults filled in. Text parameters are left for their family to read. */
export type Settings = Readonly<Record<string, unknown>>;

/** Rounding the coefficients to Float64 leaves about this error, relative to the function's size. */
export const LEAST_EPSILON = 1e-14;

export const epsilonParameter = (fallback: number): Parameter => ({
  name: "epsilon",
  kind: "number",
  description: "largest error allowed between the polynomial divided by the scale and the function",
  default: fallback,
  example: 1e-4,
  range: { above: 0 },
});

export const DEGREE: Parameter = {
  name: "degree",
  kind: "integer",
  description: "the degree, in place of epsilon (one less if the parity demands it)",
  example: 101,
  range: { atLeast: 0, atMost: MAX_QSP_DEGREE },
};

export const PART: Parameter = {
  name: "part",
  kind: "choice",
  choices: ["even", "odd"],
  description: "approximate this part of the function on all of [-1, 1]; the two parts add up to it",
  example: "even",
};

export const PARITY: Parameter = {
  ...PART,
  name: "parity",
  description: "the polynomial's parity, where the intervals leave it open",
};

/** `scale` and `peak`, of which one has a default. */
export const sizeParameters = (fallback: { scale?: number; peak?: number }): Parameter[] => [
  {
    name: "scale",
    kind: "number",
    description: "the polynomial approximates this multiple of the function",
    default: fallback.scale,
    example: 0.01,
    range: { above: 0 },
  },
  {
    name: "peak",
    kind: "number",
    description: "choose the scale that makes max|polynomial| this; beside a scale, the bound to keep in place of 1",
    default: fallback.peak,
    example: 0.99,
    range: { above: 0, atMost: 1 },
  },
];

/** The parameters of every family that approximates a function. */
export const commonParameters = (epsilon: number, size: { scale?: number; peak?: number }): Parameter[] => [
  epsilonParameter(epsilon),
  DEGREE,
  ...sizeParameters(size),
];

/** Giving one of a pair switches off the other's default. */
const RIVALS: Record<string, string> = { epsilon: "degree", scale: "peak", peak: "scale" };

function checkNumber({ name, kind, range = {} }: Parameter, given: unknown): number {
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

function checkValue(parameter: Parameter, value: unknown): unknown {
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

export function checkParameters(family: string, parameters: readonly Parameter[], given: object): Settings {
  const values = new Map(Object.entries(given).filter(([, value]) => value !== undefined && value !== null));
  const names = parameters.map(({ name }) => name);
  for (const name of values.keys()) {
    if (!names.includes(name)) {
      throw new InputError(`The target ${family} has no parameter ${quote(name)}. It takes ${names.join(", ")}.`, name);
    }
  }
  if (values.has("epsilon") && values.has("degree") && !parameters.some(({ unless }) => unless)) {
    throw new InputError("Give epsilon or degree, not both.", "degree");
  }
  const settings: Record<string, unknown> = {};
  for (const parameter of parameters) {
    const { name, unless } = parameter;
    if (values.has(name)) settings[name] = checkValue(parameter, values.get(name));
    else if (parameter.required && !unless?.every((other) => values.has(other))) {
      const instead = unless ? `, or else ${unless.join(" and ")}` : "";
      throw new InputError(`The target ${family} needs ${name} (${parameter.description})${instead}.`, name);
    } else if (!values.has(RIVALS[name])) settings[name] = parameter.default;
  }
  return settings;
}
