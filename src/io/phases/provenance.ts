// The fields of a saved result or target that say where it came from and what to beware of.
import { InputError } from "../../errors.js";
import type { Origin } from "../../types.js";
import { Table } from "../table.js";
import type { Json, JsonObject } from "../text/json.js";

type Parameter = NonNullable<Origin["parameters"]>[string];

const isParameter = (value: Json): value is Parameter =>
  typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);

function originOf(object: JsonObject): Origin {
  const [family, parameters] = [object.get("family") ?? undefined, object.get("parameters") ?? undefined];
  if (family === undefined && parameters === undefined) return {};
  if (typeof family !== "string") throw new InputError('The field "family" must be the name of a target.');
  if (parameters === undefined) return { family };
  if (!(parameters instanceof Map) || ![...parameters.values()].every(isParameter)) {
    throw new InputError('The field "parameters" must be an object of finite numbers, strings, true and false.');
  }
  return { family, parameters: Object.fromEntries(parameters) as Origin["parameters"] };
}

function warningsOf(object: JsonObject): { warnings?: string[] } {
  const warnings = object.get("warnings") ?? undefined;
  if (warnings === undefined) return {};
  // The JSON reader takes [] for a list of numbers.
  if (warnings instanceof Table && warnings.rows === 0) return { warnings: [] };
  if (Array.isArray(warnings) && warnings.every((each) => typeof each === "string")) return { warnings };
  throw new InputError('The field "warnings" must be a list of strings.');
}

/** Only for files with our format tag: in others these names may mean anything. */
export function provenanceOf(object: JsonObject): Origin & { warnings?: string[] } {
  return { ...originOf(object), ...warningsOf(object) };
}
