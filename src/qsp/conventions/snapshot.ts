// The copy of a caller's angles that is taken before any waiting, since the caller may then reuse its arrays.
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../../limits.js";
import type { Angles } from "../../types.js";

export function isList(value: unknown): value is ArrayLike<unknown> {
  const list = value as ArrayLike<unknown> | null;
  return typeof list === "object" && list !== null && Number.isInteger(list.length) && list.length >= 0;
}

/** Nothing is checked here. What is no list, or too long a one, is left as it is for the checks to refuse. */
export function snapshot<A extends Angles>(angles: A): A {
  const phases: unknown = angles?.phases;
  if (typeof phases !== "object" || phases === null) return angles;
  if (isList(phases)) return { ...angles, phases: copyOf(phases, MAX_QSP_DEGREE) };
  const fields = phases as Record<string, unknown>;
  const names = ["psi", "theta", "phi", "lambda"].filter((name) => name in fields);
  return { ...angles, phases: Object.fromEntries(names.map((name) => [name, copyOf(fields[name], MAX_DEGREE)])) };
}

/** An entry that is not a number becomes NaN. */
function copyOf(list: unknown, limit: number): unknown {
  if (!isList(list) || list.length > limit + 1) return list;
  if (list instanceof Float64Array || list instanceof Float32Array) return new Float64Array(list);
  const copy = new Float64Array(list.length);
  for (let j = 0; j < copy.length; j++) {
    const angle = list[j];
    copy[j] = typeof angle === "number" ? angle : Number.NaN;
  }
  return copy;
}
