// Reads a file of any accepted format, telling them apart by content.
import { Control } from "../control.js";
import { InputError } from "../errors.js";
import { type ControlOptions, type Convention, FORMAT } from "../types.js";
import { ByteStream, type Source } from "./bytes.js";
import { HEAD_BYTES, kindOf } from "./kinds.js";
import type { SizeLimit } from "./limits.js";
import { readNpy } from "./npy.js";
import type { Table } from "./table.js";
import { readText } from "./text/index.js";
import type { Json, JsonObject } from "./text/json.js";
import { quote } from "./text/scanner.js";

export interface ReadOptions extends ControlOptions {
  /** The array, variable, dataset, sheet, field or column to read, in a file that has several. */
  key?: string;
  /** Told of a reading that is the usual one, but not the only one possible. */
  onWarning?: (message: string) => void;
}

export interface Request extends ReadOptions {
  wanted: "polynomial" | "angles" | "signal";
  limit: SizeLimit;
  /** Of angles, if the caller names it. */
  convention?: Convention;
}

/** Files that users may well try, by how they start. */
const FOREIGN: [magic: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", "an Excel workbook in the old format, or one with a password. Save it as .xlsx or CSV"],
  ["BZh", "compressed with bzip2. Unpack it first"],
  ["\xfd7zXZ", "compressed with xz. Unpack it first"],
  ["(\xb5/\xfd", "compressed with zstd. Unpack it first"],
  ["OPENQASM", "a circuit, which is only written. Use the result saved as .json"],
];

/** Reads .npy or any text. */
export async function readPlain(stream: ByteStream, limit: SizeLimit): Promise<Table | JsonObject> {
  const head = await stream.peek(16);
  const foreign = FOREIGN.find(([magic]) => String.fromCharCode(...head).startsWith(magic));
  if (foreign) throw new InputError(`The file is ${foreign[1]}.`);
  return kindOf(head) === "npy" ? readNpy(stream, limit) : readText(stream, limit);
}

export async function readDocument(source: Source, request: Request): Promise<Table | JsonObject> {
  const control = new Control(request);
  control.begin("reading");
  const stream = new ByteStream(source, control);
  try {
    const kind = kindOf(await stream.peek(HEAD_BYTES));
    const document = await ((kind === "text" || kind === "npy") && request.key === undefined
      ? readPlain(stream, request.limit)
      : (await import("./containers/index.js")).readPart(stream, request));
    if (document instanceof Map) {
      checkFormat(document.get("format"));
      if (document.has("format") && document.has("tool") && request.wanted !== "signal") {
        throw new InputError("The file is a result of a tool of the toolkit, and holds no polynomial or angles.");
      }
    } else for (const note of document.notes) request.onWarning?.(note);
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
