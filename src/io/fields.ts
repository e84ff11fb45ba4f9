// The fields of a JSON object, with their types checked.
import { InputError } from "../errors.js";
import { Table } from "./table.js";
import type { Json, JsonObject } from "./text/json.js";

export function numberField(object: JsonObject, key: string): number | undefined {
  const value = object.get(key) ?? undefined;
  if (value === undefined || (typeof value === "number" && Number.isFinite(value))) return value;
  throw new InputError(`The field "${key}" must be a finite number.`);
}

export function choiceField<T extends string>(object: JsonObject, key: string, choices: readonly T[]): T | undefined {
  const value = object.get(key) ?? undefined;
  const choice = choices.find((each) => typeof value === "string" && each === value.trim().toLowerCase());
  if (value === undefined || choice) return choice;
  throw new InputError(`The field "${key}" must be one of: ${choices.join(", ")}.`);
}

/** The numbers under `key`: a list, nlft-qsp's array, { re, im } lists, or a typed array as JSON.stringify writes it. */
export function tableField(object: JsonObject, key: string): Table {
  const table = asTable(object.get(key));
  if (!table) throw new InputError(`The field "${key}" must be a list of finite numbers.`);
  if (table.rows === 0) throw new InputError(`The field "${key}" is empty.`);
  return table;
}

export function asTable(value: Json | undefined): Table | undefined {
  if (value instanceof Table) return value;
  if (!(value instanceof Map)) return undefined;
  if (String(value.get("@type")).startsWith("@qspx/ndarray/")) return asTable(value.get("values"));
  if (value.has("re") || value.has("real")) {
    const re = asTable(value.get("re") ?? value.get("real"));
    const im = asTable(value.get("im") ?? value.get("imag"));
    if (re?.layout !== "list" || im?.layout !== "list" || re.rows !== im.rows || re.im || im.im) return undefined;
    return new Table("list", 1, re.re, im.re);
  }
  const entries = Array.from({ length: value.size }, (_, k) => value.get(String(k)));
  return entries.every(Number.isFinite) ? new Table("list", 1, Float64Array.from(entries as number[])) : undefined;
}
