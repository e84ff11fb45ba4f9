// Files that hold other data: gzip, .npz, .xlsx, MAT-files and HDF5. All this loads only when such a file is met.
import { InputError } from "../../errors.js";
import type { ByteStream } from "../bytes.js";
import { type Request, readPlain } from "../document.js";
import { HEAD_BYTES, kindOf } from "../kinds.js";
import { MAX_CONTAINER_BYTES } from "../limits.js";
import { Table } from "../table.js";
import type { JsonObject } from "../text/json.js";
import { readWithAxis } from "./axis.js";
import { pathOf, readChosen } from "./choose.js";
import { Budget, type Entry, type Unpacking } from "./entry.js";
import { gunzip } from "./gzip.js";
import { listHdf5 } from "./hdf5.js";
import { listMat } from "./mat.js";
import { listFields, pickColumn } from "./named.js";
import { listNpz } from "./npz.js";
import { listSheets } from "./xlsx.js";
import { listZip } from "./zip.js";

function listArchive(bytes: Uint8Array, unpacking: Unpacking): Promise<Entry[]> {
  const members = listZip(bytes);
  const has = (path: string): boolean => members.some(({ name }) => name === path);
  if (has("xl/workbook.bin") || has("content.xml")) {
    throw new InputError("The file is a workbook in .xlsb or .ods form. Save it as .xlsx or CSV.");
  }
  return has("xl/workbook.xml") ? listSheets(members, unpacking) : listNpz(members, unpacking);
}

const readEntries = (entries: Entry[], request: Request): Promise<Table | JsonObject> =>
  (request.wanted === "signal" ? readWithAxis : readChosen)(entries, request);

/** Reads one list of a JSON object. */
export const readFields = (object: JsonObject, request: Request): Promise<Table | JsonObject> =>
  readEntries(listFields(object), request);

/** Reads a container, or any file in which `request.key` names a part. */
export async function readPart(file: ByteStream, request: Request): Promise<Table | JsonObject> {
  const unpacking = { control: file.control, budget: new Budget() };
  const stream = kindOf(await file.peek(HEAD_BYTES)) === "gzip" ? await gunzip(file, unpacking) : file;
  const kind = kindOf(await stream.peek(HEAD_BYTES));
  const { key } = request;
  if (kind === "gzip") throw new InputError("The file is under gzip twice, and the limit is once. Unpack it first.");
  if (kind === "text" || kind === "npy") {
    const document = await readPlain(stream, request.limit);
    if (key === undefined) return document;
    if (document instanceof Table) return pickColumn(document, key, request.wanted);
    if (document.has("format") && request.wanted !== "signal")
      throw new InputError("The file is one result or target: leave out the key.", "key");
    return readFields(document, request);
  }
  // Containers point back and forth within themselves, so they are held whole.
  const bytes = await stream.takeAll(MAX_CONTAINER_BYTES, " for its kind. Save the one array as .npy");
  const listing =
    kind === "zip"
      ? listArchive(bytes, unpacking)
      : kind === "mat"
        ? listMat(bytes, unpacking)
        : listHdf5(bytes, key && pathOf(key), unpacking);
  return readEntries(await listing, request);
}
