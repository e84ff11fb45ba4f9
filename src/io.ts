// The entry point phasewright/io. Whatever is exported here is supported for good.
import { InputError } from "./errors.js";
import type { Source } from "./io/bytes.js";
import type { ReadOptions } from "./io/document.js";
import * as angles from "./io/phases/read-angles.js";
import * as polynomials from "./io/phases/read-polynomial.js";
import * as writer from "./io/phases/write.js";
import { readChoice, readInteger } from "./parameters/numbers.js";
import { CONTROL_OPTIONS } from "./parameters/options.js";
import { checkSolverOptions } from "./qsp/options.js";
import {
  type Angles,
  type BackendOptions,
  type ControlOptions,
  FORMAT,
  type Polynomial,
  type Result,
  type Target,
} from "./types.js";

/** A file's content, and never its name: text, bytes, a `Blob` or `File`, or a stream of bytes. */
type Content = string | Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array>;

const READ_OPTIONS = ["key", "onWarning", ...CONTROL_OPTIONS];

async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const step = 1 << 22;
  for (let at = 0; at < blob.size; at += step) yield new Uint8Array(await blob.slice(at, at + step).arrayBuffer());
}

async function* bytesOnly(stream: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  for await (const chunk of stream) {
    if (!(chunk instanceof Uint8Array)) throw new InputError("The stream must give bytes. Open it with no encoding.");
    yield chunk;
  }
}

function sourceOf(content: Content): Source {
  if (typeof content === "string" || content instanceof Uint8Array) return content;
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  if (content instanceof Blob) return { chunks: chunksOf(content), size: content.size };
  if (Symbol.asyncIterator in Object(content)) return { chunks: bytesOnly(content) };
  throw new InputError("Give a file's content: a string, a Uint8Array, an ArrayBuffer, a Blob or a stream of bytes.");
}

/** Without `onWarning`, a doubtful reading goes to the console, so that it is never made in silence. */
function checked<T extends ReadOptions>(options: T, own: string[]): T {
  checkSolverOptions(options, [...own, ...READ_OPTIONS]);
  const { key = "", onWarning = console.warn } = options;
  if (typeof key !== "string") throw new InputError("key must be a string.", "key");
  if (typeof onWarning !== "function") throw new InputError("onWarning must be a function.", "onWarning");
  return { ...options, onWarning };
}

/** Reads a polynomial or a saved target, for `solve` and `verify`. */
export async function readPolynomial(
  content: Content,
  options: polynomials.PolynomialOptions = {},
): Promise<Polynomial> {
  const settled = checked(options, ["basis", "parity", "gqsp", "lowestPower"]);
  const { basis, parity, gqsp = false, lowestPower } = settled;
  if (basis !== undefined) readChoice(basis, "basis", ["chebyshev", "monomial"]);
  if (parity !== undefined) readChoice(parity, "parity", ["even", "odd"]);
  if (lowestPower !== undefined) readInteger(lowestPower, "lowestPower");
  if (typeof gqsp !== "boolean") throw new InputError("gqsp must be true or false.", "gqsp");
  return polynomials.readPolynomial(sourceOf(content), settled);
}

/** Reads angles or a saved result. They name the convention that the file states, or else the one in `options`. */
export async function readAngles(content: Content, options: angles.AnglesOptions = {}): Promise<Angles | Result> {
  const read = await angles.readAngles(sourceOf(content), checked(options, ["convention"]));
  return read.convention || !options.convention ? read : { ...read, convention: options.convention };
}

function isDocument(document: Result | Target): boolean {
  if (Object(document).format !== FORMAT) return false;
  const numbers = "phases" in document ? document.phases : document.coefficients;
  const lists = numbers instanceof Float64Array ? [numbers] : Object.values(numbers ?? {}).slice(0, 2);
  return lists.length > 0 && lists.every((list) => list instanceof Float64Array);
}

/** A result or a target as the pieces of a file, for `writeFile` or `new Blob`. The format `qasm` is a result's circuit. */
export function writeDocument(document: Result | Target, format: "npy"): Iterable<Uint8Array<ArrayBuffer>>;
export function writeDocument(document: Result | Target, format: "json" | "csv" | "txt" | "qasm"): Iterable<string>;
export function writeDocument(
  document: Result | Target,
  format: writer.FileFormat,
): Iterable<string | Uint8Array<ArrayBuffer>>;
export function writeDocument(document: Result | Target, format: writer.FileFormat): Iterable<writer.Chunk> {
  if (!isDocument(document)) {
    throw new InputError(
      "Only a result or a target can be written, as the library returns it. For bare angles, use convert.",
    );
  }
  return writer.writeDocument(document, readChoice(format, "format", writer.FILE_FORMATS));
}

/** An SVG picture of angles, against the polynomial if one is given; or of a polynomial or target alone. */
export async function plotSvg(
  subject: Angles | Polynomial,
  polynomial?: Polynomial,
  options: BackendOptions & ControlOptions = {},
): Promise<string> {
  const plot = await import("./library/pictures/index.js");
  if ("phases" in Object(subject)) return plot.plotSvg(subject as Angles, polynomial, options);
  if (polynomial !== undefined) throw new InputError("Give the angles first, and then their polynomial.");
  return plot.plotTargetSvg(subject as Polynomial, options);
}
