// Columns and JSON, as a series of chunks: the largest are longer than the longest string.
import { decimal, joined } from "./decimal.js";

/** Text or bytes, to be written one after another, or passed to `new Blob`. */
export type Chunk = string | Uint8Array;

/** One column needs no header, and without one every tool reads it. */
export function* writeColumns(
  columns: Record<string, Float64Array>,
  separator: string,
  headerMark: string,
): Generator<string> {
  const [first, ...others] = Object.values(columns);
  if (others.length > 0) yield `${headerMark}${Object.keys(columns).join(separator)}\n`;
  const row = (k: number): string =>
    others.reduce((text, list) => text + separator + decimal(list[k]), decimal(first[k]));
  yield* joined(first.length, row, "\n");
  if (first.length > 0) yield "\n";
}

/** A field to a line, so that the head and the tail of a long file show all but its numbers. */
export function* writeJson(document: object): Generator<string> {
  yield* jsonValue(document, "");
  yield "\n";
}

const jsonNumber = (value: number): string => (Number.isFinite(value) ? decimal(value) : "null");

function* jsonValue(value: unknown, indent: string): Generator<string> {
  const inner = `${indent}  `;
  const list = function* (count: number, item: (k: number) => string): Generator<string> {
    if (count === 0) return yield "[]";
    yield `[\n${inner}`;
    yield* joined(count, item, `,\n${inner}`);
    yield `\n${indent}]`;
  };
  if (value instanceof Float64Array) return yield* list(value.length, (k) => jsonNumber(value[k]));
  const isRecord = (entry: unknown): boolean => typeof entry === "object" && entry !== null && !Array.isArray(entry);
  if (Array.isArray(value) && value.some(isRecord)) {
    for (const [k, entry] of value.entries()) {
      yield `${k === 0 ? "[" : ","}\n${inner}`;
      yield* jsonValue(entry ?? null, inner);
    }
    return yield `\n${indent}]`;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    const text = typeof value === "number" ? jsonNumber(value) : JSON.stringify(value);
    return yield text.replace(/[\u007f-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, "0")}`);
  }
  const { re, im, shape } = value as Record<string, unknown>;
  if (re instanceof Float64Array && im instanceof Float64Array && shape === undefined) {
    return yield* list(re.length, (k) => `[${jsonNumber(re[k])}, ${jsonNumber(im[k])}]`);
  }
  yield "{";
  let separator = "";
  for (const [key, field] of Object.entries(value)) {
    if (field === undefined) continue;
    yield `${separator}\n${inner}${JSON.stringify(key)}: `;
    yield* jsonValue(field, inner);
    separator = ",";
  }
  yield `\n${indent}}`;
}
