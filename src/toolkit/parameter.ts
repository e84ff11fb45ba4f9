// A tool's parameters as data, and the check of given values against them.
import type { Values } from "../engine/engine.js";
import { InputError } from "../errors.js";
import { checkValue, type Parameter } from "../parameters/parameter.js";
import { quote } from "../parameters/wording.js";
import { type FunctionForm, readBatch, readFunction } from "./function.js";
import { readInterval, readList, readPoints } from "./lists.js";

interface Named {
  /** The library's name, in camelCase. */
  readonly name: string;
  readonly description: string;
  readonly required?: boolean;
  /** Used when the parameter is left out, and checked like a given value. */
  readonly default?: number | string | boolean | readonly number[];
}

interface Sized extends Named {
  /** The most entries that it may have. */
  readonly most: number;
  /** The field that fills it, when it is read from another tool's saved result. Default: its own name. */
  readonly field?: string;
}

/** Each kind is followed by what `run` gets for it. A parameter that is left out and has no default is undefined. */
export type ToolParameter =
  /** number, number, boolean, string. */
  | (Named & Pick<Parameter, "range" | "choices"> & { readonly kind: "number" | "integer" | "boolean" | "choice" })
  /** [from, to], with from < to. */
  | (Named & { readonly kind: "interval" })
  /** Float64Array. One number is a list of one. `unbounded` allows infinities. */
  | (Sized & { readonly kind: "list"; readonly mayBeEmpty?: boolean; readonly unbounded?: boolean })
  /** ShapedValues. `gaps` allows NaN. */
  | (Sized & { readonly kind: "complexList"; readonly mayBeEmpty?: boolean; readonly gaps?: boolean })
  /** UserFunction, or with `batch` a Batch. A number is a constant function. With `most` 0 it takes no samples. */
  | (Sized & FunctionForm & { readonly kind: "function" })
  /** Points. With `orCount` it may be a whole number instead, which `run` gets as it is. */
  | (Sized & { readonly kind: "points"; readonly orCount?: boolean })
  /** A list of Settings, each checked against `fields`. */
  | (Sized & { readonly kind: "records"; readonly fields: readonly ToolParameter[] })
  /** string: the text of a file, of at most `most` characters. The command takes the file's name. */
  | (Sized & { readonly kind: "fileText" });

/** Checked values, with the defaults filled in. They share no memory with the caller's. */
export type Settings = Readonly<Record<string, unknown>>;

/** `im` is absent if every number is real. `shape` is there if the caller's array had several dimensions. */
export interface ShapedValues extends Values {
  readonly shape?: readonly number[] | undefined;
}

export interface Points {
  readonly count: number;
  readonly dimension: number;
  /** One point after another. */
  readonly coordinates: Float64Array;
}

/** Stands for a parameter that a saved result had and could not hold. Without it, the problem would be another. */
export const UNSAVED = Symbol("unsaved");

function readRecords(name: string, fields: readonly ToolParameter[], most: number, value: unknown): Settings[] {
  if (!Array.isArray(value) || value.length === 0 || value.length > most) {
    const names = fields.map((field) => field.name).join(", ");
    throw new InputError(`${name} must be a list of 1 to ${most} objects { ${names} }.`, name);
  }
  return Array.from(value, (record, index) => {
    try {
      return readSettings("It", fields, record);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}[${index}]: ${error.message}`, name) : error;
    }
  });
}

function readValue(parameter: ToolParameter, value: unknown): unknown {
  const { name } = parameter;
  if (value === UNSAVED) {
    throw new InputError(`${name} must be given again: a saved result holds no callback and no file's text.`, name);
  }
  switch (parameter.kind) {
    case "interval":
      return readInterval(value, name);
    case "list":
      return readList(value, { ...parameter, complex: false }).re;
    case "complexList":
      return readList(value, { ...parameter, complex: true });
    case "function":
      return parameter.batch ? readBatch(value, parameter) : readFunction(value, parameter);
    case "points":
      return parameter.orCount && typeof value === "number"
        ? checkValue({ name, kind: "integer", range: { atLeast: 1, atMost: parameter.most } }, value)
        : readPoints(value, parameter);
    case "records":
      return readRecords(name, parameter.fields, parameter.most, value);
    case "fileText":
      if (typeof value !== "string") throw new InputError(`${name} must be a file's text, not ${quote(value)}.`, name);
      if (value.length <= parameter.most) return value;
      throw new InputError(`${name} has ${value.length} characters, and the limit is ${parameter.most}.`, name);
    default:
      return checkValue(parameter, value);
  }
}

/** `owner` is the subject of the messages. */
export function readSettings(owner: string, parameters: readonly ToolParameter[], given: unknown): Settings {
  const names = parameters.map(({ name }) => name);
  if (typeof given !== "object" || given === null || Array.isArray(given) || ArrayBuffer.isView(given)) {
    throw new InputError(`${owner} takes an object of parameters: { ${names.join(", ")} }.`);
  }
  const values = new Map(Object.entries(given).filter(([, value]) => value !== undefined && value !== null));
  for (const name of values.keys()) {
    if (!names.includes(name)) {
      throw new InputError(`${owner} has no parameter ${quote(name)}. It takes ${names.join(", ")}.`, name);
    }
  }
  return Object.fromEntries(
    parameters.map((parameter) => {
      const { name, required, description } = parameter;
      const value = values.get(name) ?? parameter.default;
      if (value === undefined && required) throw new InputError(`${owner} needs ${name} (${description}).`, name);
      return [name, value === undefined ? undefined : readValue(parameter, value)];
    }),
  );
}

/**
 * Which of several ways to give the input was taken. Each way lists the parameters that it needs, and exactly one way
 * must be complete and alone. Returns the first name of that way.
 */
export function chooseWay<Name extends string>(
  owner: string,
  settings: Partial<Record<Name, unknown>>,
  ...ways: (readonly Name[])[]
): Name {
  const isGiven = (name: Name): boolean => settings[name] !== undefined;
  const choices = ways.map((way) => way.join(" with ")).join("; or ");
  const [way, rival] = ways.filter((each) => each.some(isGiven));
  if (!way) throw new InputError(`${owner} needs ${choices}.`, ways[0][0]);
  if (rival) {
    const [one, other] = [way.find(isGiven), rival.find(isGiven)];
    throw new InputError(`${one} and ${other} do not go together. Give ${choices}.`, other);
  }
  const missing = way.find((name) => !isGiven(name));
  if (missing) throw new InputError(`${way.find(isGiven)} needs ${missing} too.`, missing);
  return way[0];
}
