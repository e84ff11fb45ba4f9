// NumPy's .npy format (numpy.lib.format): a magic string, a Python dict that describes the array, then its bytes.
import { InputError } from "../errors.js";
import { bytesOf, type Items, LITTLE_ENDIAN, type Part, readItems, tableOfShape } from "./array.js";
import type { ByteStream } from "./bytes.js";
import type { SizeLimit } from "./limits.js";
import { GETTERS } from "./scalars.js";
import type { Table } from "./table.js";

export const NPY_MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 1 << 16;
const BLOCK = 1 << 15;

interface Header {
  /** Absent if the array is not of numbers. */
  items?: Items;
  /** For messages. */
  type: string;
  /** NumPy's letter for the type, unless that is structured. */
  kind?: string;
  complex: boolean;
  shape: number[];
  /** The header's own length. */
  bytes: number;
}

const cutShort = (): InputError => new InputError("The .npy file is cut short: it holds less than its header says.");

async function takeExactly(stream: ByteStream, count: number): Promise<DataView> {
  const bytes = await stream.take(count);
  if (bytes.length < count) throw cutShort();
  return new DataView(bytes.buffer, bytes.byteOffset, count);
}

export async function readNpyHeader(stream: ByteStream): Promise<Header> {
  const version = (await takeExactly(stream, 8)).getUint8(6);
  if (version < 1 || version > 3) throw new InputError(`Version ${version} of the .npy format is not supported.`);
  const length =
    version === 1
      ? (await takeExactly(stream, 2)).getUint16(0, true)
      : (await takeExactly(stream, 4)).getUint32(0, true);
  if (length > MAX_HEADER_BYTES) throw new InputError(`The .npy header is damaged: it claims ${length} bytes.`);
  const text = new TextDecoder().decode(await takeExactly(stream, length));

  const order = /['"]fortran_order['"]: *(True|False)/.exec(text);
  const shape = /['"]shape['"]: *\(((?: *\d+L? *,)*(?: *\d+L?)?) *\)/.exec(text);
  if (!order || !shape) throw new InputError("The .npy header is damaged: it gives no shape or no order.");
  const [, endian, kind, size] = /['"]descr['"]: *['"]([<>|=]?)([A-Za-z])(\d{0,4})['"]/.exec(text) ?? [];
  const complex = kind === "c";
  const code = complex ? `f${Number(size) / 2}` : `${kind}${Number(size)}`;
  const items = { code, little: endian !== ">", itemBytes: Number(size), fortranOrder: order[1] === "True" };
  return {
    items: code in GETTERS ? items : undefined,
    type: kind ? `dtype ${kind}${size}` : "a structured dtype",
    kind,
    complex,
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    bytes: (version === 1 ? 10 : 12) + length,
  };
}

export async function readNpy(stream: ByteStream, limit: SizeLimit, what = "the .npy array"): Promise<Table> {
  const { items, type, complex, shape } = await readNpyHeader(stream);
  if (!items) throw new InputError(`The .npy file has ${type}. Save it with astype(float) or astype(complex).`);
  const table = tableOfShape(shape, complex, limit, what);
  const parts: Part[] = [[0, table.re]];
  if (table.im) parts.push([items.itemBytes / 2, table.im]);
  if (!(await readItems(stream, items, table, parts, what))) throw cutShort();
  if ((await stream.peek(1)).length > 0) {
    throw new InputError("The .npy file goes on after its array. Save one array to a file.");
  }
  return table;
}

/**
 * Version 1.0, little-endian Float64. The parts are the rows of the array, whose chunks may be views of them; or its
 * columns; or the real and imaginary parts of one complex list.
 */
export function* writeNpy(parts: Float64Array[], as: "rows" | "columns" | "complex"): Generator<Uint8Array> {
  const { length } = parts[0];
  const sides = as === "rows" ? [parts.length, length] : [length, parts.length];
  const shape = as === "complex" || parts.length === 1 ? `${length},` : sides.join(", ");
  const dict = `{'descr': '${as === "complex" ? "<c16" : "<f8"}', 'fortran_order': False, 'shape': (${shape}), }`;
  // The data starts at byte 128, a multiple of 64 as the format asks.
  const header = `${NPY_MAGIC}\x01\x00${String.fromCharCode(118, 0)}${dict.padEnd(117)}\n`;
  yield Uint8Array.from(header, (character) => character.charCodeAt(0));

  if (as === "rows" && LITTLE_ENDIAN) {
    for (const part of parts) {
      for (let start = 0; start < length; start += BLOCK) yield bytesOf(part.subarray(start, start + BLOCK));
    }
    return;
  }
  for (const group of as === "rows" ? parts.map((part) => [part]) : [parts]) {
    for (let start = 0; start < length; start += BLOCK) {
      const count = Math.min(BLOCK, length - start);
      const view = new DataView(new ArrayBuffer(8 * count * group.length));
      group.forEach((part, p) => {
        for (let k = 0; k < count; k++) view.setFloat64(8 * (k * group.length + p), part[start + k], true);
      });
      yield new Uint8Array(view.buffer);
    }
  }
}
