// An array of binary numbers with a stated shape, as .npy, HDF5 and MAT-files hold them.
import { InputError } from "../errors.js";
import { firstNotFinite } from "../parameters/numbers.js";
import type { ByteStream } from "./bytes.js";
import { GQSP_SIZE, limitInWords, type SizeLimit } from "./limits.js";
import { GETTERS, LONG_DOUBLE, longDoubleOf } from "./scalars.js";
import { Table } from "./table.js";

const BLOCK = 1 << 15;
/** Numbers read at a time, where their bytes in the file are their bytes in memory. */
const RAW_BLOCK = 1 << 19;
export const LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** How the items of an array are stored. */
export interface Items {
  /** Of each real number: a key of `GETTERS`. */
  code: string;
  little: boolean;
  itemBytes: number;
  fortranOrder: boolean;
}

/** Where a list's numbers are within each item. */
export type Part = [offset: number, to: Float64Array];

export const bytesOf = (list: Float64Array): Uint8Array =>
  new Uint8Array(list.buffer, list.byteOffset, list.byteLength);

/** A table of zeros, if `shape` is within the limits. `what` names the array, as in "the .npy array". */
export function tableOfShape(shape: number[], complex: boolean, limit: SizeLimit, what: string): Table {
  const count = shape.reduce((product, side) => product * side, 1);
  const columns = shape.length > 1 ? shape[shape.length - 1] : 1;
  const rows = count / columns || shape[0];
  const described = `${what[0].toUpperCase()}${what.slice(1)} has shape (${shape.slice(0, 8).join(", ")})`;
  if (shape.length > 2 && !limit.array) throw new InputError(`${described}. It must have one or two dimensions.`);
  // Only GQSP has a use for more than one list and its index.
  const held = limit.array || rows === 1 || columns <= 2 ? limit : GQSP_SIZE;
  if (Math.max(rows, columns) > held.degree + 1 || count > held.numbers) {
    throw new InputError(`${described}, past ${limitInWords(held)}.`);
  }
  if (count === 0) throw new InputError(`${described}: it is empty.`);
  // Pages of these are not touched until data arrives, so a header that lies costs no memory.
  const im = complex ? new Float64Array(count) : undefined;
  const table = new Table(shape.length > 1 ? "array" : "list", columns, new Float64Array(count), im);
  if (shape.length > 2) table.shape = shape;
  table.mayHaveGaps = limit.array?.gaps ?? false;
  return table;
}

/** Where an item of an array that is stored with its first index fastest goes, when the last is to be fastest. */
function rowMajorPlace(item: number, shape: readonly number[]): number {
  let [place, rest] = [0, item];
  for (const side of shape) {
    place = place * side + (rest % side);
    rest = Math.floor(rest / side);
  }
  return place;
}

/** Fills `parts`, which are lists of `table`, from as many items. False if the stream ends first. */
export async function readItems(
  stream: ByteStream,
  items: Items,
  table: Table,
  parts: Part[],
  what: string,
): Promise<boolean> {
  const { code, itemBytes, little } = items;
  const { rows, columns, shape = [rows, columns], mayHaveGaps } = table;
  const count = rows * columns;
  const inOrder = !items.fortranOrder || shape.includes(count);
  const notFinite = (place: number): InputError =>
    new InputError(`Entry ${place} of ${what} is NaN or infinite. Every number must be finite.`);

  if (code === "f8" && itemBytes === 8 && little === LITTLE_ENDIAN && inOrder && parts.length === 1 && !mayHaveGaps) {
    for (let start = 0; start < count; start += RAW_BLOCK) {
      const block = parts[0][1].subarray(start, start + RAW_BLOCK);
      if (!(await stream.fill(bytesOf(block)))) return false;
      const k = firstNotFinite(block);
      if (k >= 0) throw notFinite(start + k);
    }
    return true;
  }

  const bytes = new Uint8Array(Math.min(BLOCK, count) * itemBytes);
  let found = code === LONG_DOUBLE ? undefined : GETTERS[code];
  for (let start = 0; start < count; start += BLOCK) {
    const length = Math.min(BLOCK, count - start);
    const view = new DataView(bytes.buffer, 0, length * itemBytes);
    if (!(await stream.fill(bytes.subarray(0, view.byteLength)))) return false;
    found ??= longDoubleOf(view, little);
    const get = found ?? GETTERS[code];
    for (const [offset, to] of parts) {
      for (let k = 0; k < length; k++) {
        const item = start + k;
        const place = inOrder ? item : rowMajorPlace(item, shape);
        to[place] = get(view, k * itemBytes + offset, little);
        if (!Number.isFinite(to[place]) && !(mayHaveGaps && Number.isNaN(to[place]))) throw notFinite(place);
      }
    }
  }
  return true;
}
