// The parameters that families share, and the check of given values against a family's.
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import { checkValue, type Parameter } from "../parameters/parameter.js";
import { quote } from "../parameters/wording.js";

export type { Parameter };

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
