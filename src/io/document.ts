// Reads a file of any accepted format, telling them apart by content, and looks up the fields of JSON objects.
import { Control } from "../control.js";
import { InputError } from "../errors.js";
import { type ControlOptions, FORMAT } from "../types.js";
import { ByteStream, type Source } from "./bytes.js";
import type { SizeLimit } from "./limits.js";
import { NPY_MAGIC, readNpy } from "./npy.js";
import { Table } from "./table.js";
import { readText } from "./text/index.js";
import type { Json, JsonObject } from "./text/json.js";
import { quote } from "./text/scanner.js";

export interface ReadOptions extends ControlOptions {
  /** Told of a reading that is the usual one, but not the only one possible. */
  onWarning?: (message: string) => void;
}

/** Files that users may well try, by how they start. */
const FOREIGN: [magic: string, advice: string][] = [
  ["PK\x03\x04", "a zip archive, such as .npz or .xlsx. Save one array with numpy.save, or the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
  ["MATLAB 5.0 MAT", "a MAT-file. Save the array with writematrix"],
  ["MATLAB 7.3 MAT", "a MAT-file. Save the array with writematrix"],
  ["\x89HDF", "HDF5. Save the array as .npy or CSV"],
  ["OPENQASM", "a circuit, which is only written. Use the result saved as .json"],
];

export async function readDocument(
  source: Source,
  options: ReadOptions,
  limit: SizeLimit,
): Promise<Table | JsonObject> {
  const control = new Control(options);
  control.begin("reading");
  const stream = new ByteStream(source, control);
  try {
    const start = String.fromCharCode(...(await stream.peek(16)));
    const foreign = FOREIGN.find(([magic]) => start.startsWith(magic));
    if (foreign) throw new InputError(`The file is ${foreign[1]}.`);
    const document = await (start.startsWith(NPY_MAGIC) ? readNpy(stream, limit) : readText(stream, limit));
    if (document instanceof Map) checkFormat(document.get("format"));
    else for (const note of document.notes) options.onWarning?.(note);
    return document;
  } finally {
    await stream.close();
  }
}

function checkFormat(format: Json | undefined): void {
  if (format === undefined || format === FORMAT) return;
  const advice = /^phasewright\/\d/.test(String(format))
    ? "Upgrade phasewright to read it."
    : "Another program wrote it.";
  throw new InputError(`The file has format ${quote(String(format))}, and this version reads "${FORMAT}". ${advice}`);
}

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
