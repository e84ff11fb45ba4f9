// NumPy's .npy format (numpy.lib.format): a magic string, a Python dict that describes the array, then its bytes.
import { InputError } from "../errors.js";
import { firstNotFinite } from "../qsp/input.js";
import type { ByteStream } from "./bytes.js";
import { GQSP_SIZE, type SizeLimit } from "./limits.js";
import { GETTERS, type Getter, LONG_DOUBLE, longDoubleOf } from "./scalars.js";
import { Table } from "./table.js";

export const NPY_MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 1 << 16;
const BLOCK = 1 << 15;
/** Numbers read at a time, where their bytes in the file are their bytes in memory. */
const RAW_BLOCK = 1 << 19;
const LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

interface Header {
  get: Getter;
  isLongDouble: boolean;
  itemBytes: number;
  little: boolean;
  complex: boolean;
  fortranOrder: boolean;
  shape: number[];
}

const cutShort = (): InputError => new InputError("The .npy file is cut short: it holds less than its header says.");
const notFinite = (place: number): InputError =>
  new InputError(`Entry ${place} of the .npy array is NaN or infinite. Every number must be finite.`);
const bytesOf = (list: Float64Array): Uint8Array => new Uint8Array(list.buffer, list.byteOffset, list.byteLength);

async function takeExactly(stream: ByteStream, count: number): Promise<DataView> {
  const bytes = await stream.take(count);
  if (bytes.length < count) throw cutShort();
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
  const code = complex ? `f${Number(size) / 2}` : `${kind}${size}`;
  const get = GETTERS[code];
  if (!get) {
    const type = kind ? `dtype ${kind}${size}` : "a structured dtype";
    throw new InputError(`The .npy file has ${type}. Save it with astype(float) or astype(complex).`);
  }
  return {
    get,
    isLongDouble: code === LONG_DOUBLE,
    itemBytes: Number(size),
    little: endian !== ">",
    complex,
    fortranOrder: order[1] === "True",
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
  };
}

export async function readNpy(stream: ByteStream, limit: SizeLimit): Promise<Table> {
  const header = await readHeader(stream);
  const { get, little, complex, fortranOrder, shape } = header;
  const [rows = 1, columns = 1] = shape;
  const count = rows * columns;
  const described = `The .npy array has shape (${shape.slice(0, 8).join(", ")})`;
  if (shape.length > 2) throw new InputError(`${described}. It must have one or two dimensions.`);
  // Only GQSP has a use for more than one list and its index.
  const { degree, numbers } = rows === 1 || columns <= 2 ? limit : GQSP_SIZE;
  if (Math.max(rows, columns) > degree + 1 || count > numbers) {
    throw new InputError(`${described}, past the degree limit of ${degree}.`);
  }
  if (count === 0) throw new InputError(`${described}: it is empty.`);

  // Pages of these are not touched until data arrives, so a header that lies costs no memory.
  const re = new Float64Array(count);
  const im = complex ? new Float64Array(count) : undefined;
  const inOrder = !fortranOrder || rows === 1 || columns === 1;
  if (get === GETTERS.f8 && little === LITTLE_ENDIAN && !complex && inOrder) await readRaw(stream, re);
  else await readItems(stream, header, re, im);
  if ((await stream.peek(1)).length > 0) {
    throw new InputError("The .npy file goes on after its array. Save one array to a file.");
  }
  return new Table(shape.length === 2 ? "array" : "list", columns, re, im);
}

async function readRaw(stream: ByteStream, to: Float64Array): Promise<void> {
  for (let start = 0; start < to.length; start += RAW_BLOCK) {
    const block = to.subarray(start, start + RAW_BLOCK);
    if (!(await stream.fill(bytesOf(block)))) throw cutShort();
    const k = firstNotFinite(block);
    if (k >= 0) throw notFinite(start + k);
  }
}

async function readItems(stream: ByteStream, header: Header, re: Float64Array, im?: Float64Array): Promise<void> {
  const { itemBytes, little, fortranOrder, shape } = header;
  let found = header.isLongDouble ? undefined : header.get;
  const [rows = 1, columns = 1] = shape;
  const bytes = new Uint8Array(Math.min(BLOCK, re.length) * itemBytes);
  const view = new DataView(bytes.buffer);
  for (let start = 0; start < re.length; start += BLOCK) {
    const length = Math.min(BLOCK, re.length - start);
    if (!(await stream.fill(bytes.subarray(0, length * itemBytes)))) throw cutShort();
    found ??= longDoubleOf(new DataView(bytes.buffer, 0, length * itemBytes), little);
    const get = found ?? header.get;
    for (let k = 0; k < length; k++) {
      const item = start + k;
      const place = fortranOrder ? (item % rows) * columns + Math.floor(item / rows) : item;
      re[place] = get(view, k * itemBytes, little);
      if (im) im[place] = get(view, (k + 0.5) * itemBytes, little);
      if (!Number.isFinite(re[place]) || (im && !Number.isFinite(im[place]))) throw notFinite(place);
    }
  }
}

/**
 * Version 1.0, little-endian Float64. A complex array takes two parts, which are interleaved. Others are stacked, and
 * their chunks may be views of the parts themselves.
 */
export function* writeNpy(parts: Float64Array[], complex: boolean): Generator<Uint8Array> {
  const { length } = parts[0];
  const shape = complex || parts.length === 1 ? `${length},` : `${parts.length}, ${length}`;
  const dict = `{'descr': '${complex ? "<c16" : "<f8"}', 'fortran_order': False, 'shape': (${shape}), }`;
  // The data starts at byte 128, a multiple of 64 as the format asks.
  const header = `${NPY_MAGIC}\x01\x00${String.fromCharCode(118, 0)}${dict.padEnd(117)}\n`;
  yield Uint8Array.from(header, (character) => character.charCodeAt(0));

  if (!complex && LITTLE_ENDIAN) {
    for (const part of parts) {
      for (let start = 0; start < length; start += BLOCK) yield bytesOf(part.subarray(start, start + BLOCK));
    }
    return;
  }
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
