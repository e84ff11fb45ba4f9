// NumPy's .npy format (numpy.lib.format): a magic string, a Python dict that describes the array, then its bytes.
import { InputError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";
import type { ByteStream } from "./bytes.js";
import { MAX_LENGTH, MAX_NUMBERS } from "./limits.js";
import { Table } from "./table.js";

export const NPY_MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 1 << 16;
const BLOCK = 1 << 15;

type Getter = (view: DataView, offset: number, little: boolean) => number;

const GETTERS: Record<string, Getter> = {
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u1: (view, offset) => view.getUint8(offset),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
};

interface Header {
  get: Getter;
  itemBytes: number;
  little: boolean;
  complex: boolean;
  fortranOrder: boolean;
  shape: number[];
}

async function takeExactly(stream: ByteStream, count: number): Promise<DataView> {
  const bytes = await stream.take(count);
  if (bytes.length < count) throw new InputError("The .npy file is cut short: it holds less than its header says.");
  return new DataView(bytes.buffer, bytes.byteOffset, count);
}

async function readHeader(stream: ByteStream): Promise<Header> {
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
  const get = GETTERS[complex ? `f${Number(size) / 2}` : `${kind}${size}`];
  if (!get) {
    const type = kind ? `dtype ${kind}${size}` : "a structured dtype";
    throw new InputError(`The .npy file has ${type}. Save it with astype(float) or astype(complex).`);
  }
  return {
    get,
    itemBytes: Number(size),
    little: endian !== ">",
    complex,
    fortranOrder: order[1] === "True",
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
  };
}

export async function readNpy(stream: ByteStream): Promise<Table> {
  const { get, itemBytes, little, complex, fortranOrder, shape } = await readHeader(stream);
  const [rows = 1, columns = 1] = shape;
  const count = rows * columns;
  const described = `The .npy array has shape (${shape.slice(0, 8).join(", ")})`;
  if (shape.length > 2) throw new InputError(`${described}. It must have one or two dimensions.`);
  if (Math.max(rows, columns) > MAX_LENGTH || count > MAX_NUMBERS) {
    throw new InputError(`${described}, past the degree limit of ${MAX_DEGREE}.`);
  }
  if (count === 0) throw new InputError(`${described}: it is empty.`);

  // Pages of these are not touched until data arrives, so a header that lies costs no memory.
  const re = new Float64Array(count);
  const im = complex ? new Float64Array(count) : undefined;
  for (let start = 0; start < count; start += BLOCK) {
    const length = Math.min(BLOCK, count - start);
    const view = await takeExactly(stream, length * itemBytes);
    for (let k = 0; k < length; k++) {
      const item = start + k;
      const place = fortranOrder ? (item % rows) * columns + Math.floor(item / rows) : item;
      re[place] = get(view, k * itemBytes, little);
      if (im) im[place] = get(view, (k + 0.5) * itemBytes, little);
      if (!Number.isFinite(re[place]) || (im && !Number.isFinite(im[place]))) {
        throw new InputError(`Entry ${place} of the .npy array is NaN or infinite. Every number must be finite.`);
      }
    }
  }
  if ((await stream.peek(1)).length > 0) {
    throw new InputError("The .npy file goes on after its array. Save one array to a file.");
  }
  return new Table(shape.length === 2 ? "array" : "list", columns, re, im);
}

/** Version 1.0, little-endian Float64. A complex array takes two parts, which are interleaved; others are stacked. */
export function* writeNpy(parts: Float64Array[], complex: boolean): Generator<Uint8Array> {
  const { length } = parts[0];
  const shape = complex || parts.length === 1 ? `${length},` : `${parts.length}, ${length}`;
  const dict = `{'descr': '${complex ? "<c16" : "<f8"}', 'fortran_order': False, 'shape': (${shape}), }`;
  // The data starts at byte 128, a multiple of 64 as the format asks.
  const header = `${NPY_MAGIC}\x01\x00${String.fromCharCode(118, 0)}${dict.padEnd(117)}\n`;
  yield Uint8Array.from(header, (character) => character.charCodeAt(0));

  for (const group of complex ? [parts] : parts.map((part) => [part])) {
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
