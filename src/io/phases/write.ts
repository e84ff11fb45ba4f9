// Writes results and targets, as a series of chunks: the largest are longer than the longest string.
import { InputError } from "../../errors.js";
import { findConvention } from "../../qsp/conventions/table.js";
import type { Result, Target } from "../../types.js";
import { decimal, joined } from "../decimal.js";
import { writeNpy } from "../npy.js";
import { writeQasm } from "./qasm.js";

export const FILE_FORMATS = ["json", "npy", "csv", "txt", "qasm"] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

/** Text or bytes, to be written one after another, or passed to `new Blob`. */
export type Chunk = string | Uint8Array;

export function writeDocument(document: Result | Target, format: FileFormat): Generator<Chunk> {
  if (format === "json") return writeJson(document);
  if (format === "qasm") {
    if ("phases" in document) return writeQasm(document);
    throw new InputError("A polynomial has no circuit until it is solved. Write it as .json, .npy, .csv or .txt.");
  }
  if (format === "npy" && !("phases" in document) && document.basis === "laurent") {
    return writeNpy([document.coefficients.re, document.coefficients.im], true);
  }
  const columns = columnsOf(document);
  if (format === "npy") return writeNpy(Object.values(columns), false);
  return format === "csv" ? writeColumns(columns, ",", "") : writeColumns(columns, " ", "# ");
}

/** All but the angles or coefficients: what a file of numbers alone leaves out. */
export function otherFields(document: Result | Target): object {
  return Object.fromEntries(
    Object.entries(document).filter(([key]) => !["phases", "coefficients", "closedForm"].includes(key)),
  );
}

function columnsOf(document: Result | Target): Record<string, Float64Array> {
  if ("phases" in document) {
    const { phases } = document;
    if (phases instanceof Float64Array) return { phases };
    if ("psi" in phases) return { psi: phases.psi, phi: phases.phi };
    const lambda = new Float64Array(phases.phi.length);
    lambda[0] = phases.lambda;
    // The plain names are read as Qualtran's angles.
    const prefix = findConvention(document.convention).name === "qrisp" ? "qrisp_" : "";
    return { [`${prefix}theta`]: phases.theta, [`${prefix}phi`]: phases.phi, [`${prefix}lambda`]: lambda };
  }
  if (document.basis === "chebyshev") return { coefficients: document.coefficients };
  const { re, im } = document.coefficients;
  const power = new Float64Array(re.length);
  for (let k = 0; k < power.length; k++) power[k] = document.lowestPower + k;
  return { power, re, im };
}

/** One column needs no header, and without one every tool reads it. */
function* writeColumns(
  columns: Record<string, Float64Array>,
  separator: string,
  headerMark: string,
): Generator<string> {
  const [first, ...others] = Object.values(columns);
  if (others.length > 0) yield `${headerMark}${Object.keys(columns).join(separator)}\n`;
  const row = (k: number): string =>
    others.reduce((text, list) => text + separator + decimal(list[k]), decimal(first[k]));
  yield* joined(first.length, row, "\n");
  yield "\n";
}

/** A field to a line, so that the head and the tail of a long file show all but its numbers. */
function* writeJson(document: object): Generator<string> {
  yield* jsonValue(document, "");
  yield "\n";
}

function* jsonValue(value: unknown, indent: string): Generator<string> {
  const inner = `${indent}  `;
  const list = function* (count: number, item: (k: number) => string): Generator<string> {
    yield `[\n${inner}`;
    yield* joined(count, item, `,\n${inner}`);
    yield `\n${indent}]`;
  };
  if (value instanceof Float64Array) return yield* list(value.length, (k) => decimal(value[k]));
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    const text = typeof value === "number" && Number.isFinite(value) ? decimal(value) : JSON.stringify(value);
    return yield text.replace(/[\u007f-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, "0")}`);
  }
  const { re, im } = value as Record<string, unknown>;
  if (re instanceof Float64Array && im instanceof Float64Array) {
    return yield* list(re.length, (k) => `[${decimal(re[k])}, ${decimal(im[k])}]`);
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
