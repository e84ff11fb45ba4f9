// MATLAB's level 5 MAT-file, which `save` writes up to -v7: a header, then one tagged element for each variable,
// deflated or not. Listing unpacks only the start of an array, so that its shape is checked before its data.
import { type Items, readItems, tableOfShape } from "../array.js";
import { ByteStream } from "../bytes.js";
import { MAX_NESTING, type SizeLimit } from "../limits.js";
import type { Table } from "../table.js";
import { quote } from "../text/scanner.js";
import { asciiOf, isConvention, LONGEST_NAME } from "./descriptions.js";
import {
  checkEntryCount,
  cutShort,
  damaged,
  type Entry,
  matlabRefusal,
  matlabShape,
  OVER_BUDGET,
  type Unpacking,
} from "./entry.js";
import { Inflater } from "./inflate.js";

const FILE = "The MAT-file";
const HEADER_BYTES = 128;

const [MATRIX, COMPRESSED] = [14, 15];
/** The types of element that hold numbers. An array of doubles may be stored in any that holds it exactly. */
const CODES: Record<number, string> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
};

enum Class {
  Cell = 1,
  Struct = 2,
  Char = 4,
  Sparse = 5,
  FirstNumeric = 6,
  LastNumeric = 15,
  Function = 16,
  Opaque = 17,
}
const CLASS_NAMES: Record<number, string> = {
  [Class.Cell]: "cell",
  [Class.Char]: "char",
  [Class.Sparse]: "sparse",
  [Class.Function]: "function_handle",
};
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
/** For flags, dimensions and names. */
const LONGEST_FIELD = 1 << 20;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).split("\0", 1)[0];

/** Reads one variable's elements in order. */
class Elements {
  position = 0;

  constructor(
    readonly stream: ByteStream,
    readonly little: boolean,
  ) {}

  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.stream.take(count);
    if (bytes.length < count) throw cutShort(FILE);
    this.position += count;
    return bytes;
  }

  async skipTo(position: number): Promise<void> {
    if (position < this.position) throw damaged(FILE, "an array is larger than its stated size");
    while (this.position < position) await this.take(Math.min(position - this.position, 1 << 18));
  }

  /** An element of up to four bytes shares eight with its tag. `end` is after the padding. */
  async tag(): Promise<{ type: number; size: number; end: number }> {
    const word = async (): Promise<number> => viewOf(await this.take(4)).getUint32(0, this.little);
    const first = await word();
    if (first > 0xffff) return { type: first & 0xffff, size: first >>> 16, end: this.position + 4 };
    const size = await word();
    return { type: first, size, end: this.position + 8 * Math.ceil(size / 8) };
  }

  async field(): Promise<Uint8Array> {
    const { size, end } = await this.tag();
    if (size > LONGEST_FIELD) throw damaged(FILE, "the description of an array is too long");
    const bytes = await this.take(size);
    await this.skipTo(end);
    return bytes;
  }

  async words(): Promise<number[]> {
    const view = viewOf(await this.field());
    return Array.from({ length: view.byteLength >> 2 }, (_, k) => view.getUint32(4 * k, this.little));
  }
}

/** A variable of the file, which can be read from its start any number of times. */
interface Variable {
  open(): Elements;
  packed: number;
  /** Its unpacked size, once its tag is read. */
  end: number;
}

interface NumericArray {
  name: string;
  shape: number[];
  complex: boolean;
  /** Where its numbers lie in the variable. */
  start: number;
  end: number;
}

async function readArray(variable: Variable, array: NumericArray, limit: SizeLimit): Promise<Table> {
  const what = `the variable ${quote(array.name)}`;
  const table = tableOfShape(array.shape, array.complex, limit, what);
  if (array.end - array.start > 16 * table.re.length + 32) throw damaged(FILE, `${what} is larger than its shape`);
  const elements = variable.open();
  await elements.skipTo(array.start);
  for (const part of table.im ? [table.re, table.im] : [table.re]) {
    const { type, size, end } = await elements.tag();
    const code = CODES[type];
    const items: Items = { code, little: elements.little, itemBytes: Number(code?.[1]), fortranOrder: true };
    if (size !== part.length * items.itemBytes) throw damaged(FILE, `${what} does not match its shape`);
    if (!(await readItems(elements.stream, items, table, [[0, part]], what))) throw cutShort(FILE);
    elements.position += size;
    await elements.skipTo(end);
  }
  // The checksum comes last.
  await elements.skipTo(variable.end);
  if ((await elements.stream.peek(1)).length > 0) throw damaged(FILE, `${what} is larger than its stated size`);
  return table;
}

class Lister {
  readonly entries: Entry[] = [];

  constructor(private readonly unpacking: Unpacking) {}

  /** Lists the array at the cursor, and says where it ends. A struct's field has its name in `path`. */
  async list(variable: Variable, elements: Elements, path: string[]): Promise<number> {
    const { type, size, end } = await elements.tag();
    if (type !== MATRIX) throw damaged(FILE, "a variable is not an array");
    if (path.length === 0) variable.end = end;
    if (end > variable.end) throw damaged(FILE, "a field is larger than its struct");
    if (size === 0) return end;
    const [flags = 0] = await elements.words();
    const kind = flags & 0xff;
    // Objects, such as strings and tables, have their name where arrays have dimensions.
    const dimensions = kind < Class.Opaque ? await elements.words() : [];
    const own = textOf(await elements.field());
    const names = path.length === 0 ? [own] : path;
    const name = names.join("/");
    // MATLAB keeps the insides of objects in a variable without a name.
    if (name === "") return end;

    const shape = matlabShape(dimensions);
    if (kind === Class.Struct && dimensions.every((length) => length === 1) && path.length < MAX_NESTING) {
      // The fields before the one that is wanted have to be unpacked too.
      if (path.length > 0 || this.unpacking.budget.take(end, variable.packed))
        await this.listFields(variable, elements, names);
      else
        this.add({ name, refusal: `is a struct that ${OVER_BUDGET}; save the field as a variable`, mayBeList: true });
    } else if (kind >= Class.FirstNumeric && kind <= Class.LastNumeric && !(flags & LOGICAL_FLAG)) {
      const array = { name, shape, complex: (flags & COMPLEX_FLAG) !== 0, start: elements.position, end };
      this.add({ name, shape, read: (limit) => readArray(variable, array, limit) });
    } else if (dimensions.includes(0) || flags & LOGICAL_FLAG) {
      this.add({ name, ...matlabRefusal(flags & LOGICAL_FLAG ? "logical" : "empty") });
    } else if (kind === Class.Opaque) {
      // The name of its class follows that of its type system.
      await elements.field();
      this.add({ name, ...matlabRefusal(textOf(await elements.field())) });
    } else {
      const isName = kind === Class.Char && isConvention(name) && size <= LONGEST_NAME;
      const text = isName ? asciiOf(await elements.field()) : "";
      this.add({ name, ...matlabRefusal(CLASS_NAMES[kind] ?? "object"), text: () => text });
    }
    return end;
  }

  private async listFields(variable: Variable, elements: Elements, path: string[]): Promise<void> {
    const [length = 0] = await elements.words();
    const names = await elements.field();
    for (let at = 0; length > 0 && at < names.length; at += length) {
      await elements.skipTo(await this.list(variable, elements, [...path, textOf(names.subarray(at, at + length))]));
    }
  }

  private add(entry: Entry): void {
    checkEntryCount(this.entries.push(entry));
  }
}

export async function listMat(bytes: Uint8Array, unpacking: Unpacking): Promise<Entry[]> {
  if (bytes.length < HEADER_BYTES) throw cutShort(FILE);
  const little = bytes[HEADER_BYTES - 2] === "I".charCodeAt(0);
  const view = viewOf(bytes);
  const lister = new Lister(unpacking);
  for (let at = HEADER_BYTES, count = 1; at < bytes.length; count++) {
    checkEntryCount(count);
    const end = at + 8 > bytes.length ? Infinity : at + 8 + view.getUint32(at + 4, little);
    if (end > bytes.length) throw cutShort(FILE);
    const [element, isPacked] = [bytes.subarray(at, end), view.getUint32(at, little) === COMPRESSED];
    const open = (): Elements => {
      const chunks = isPacked ? new Inflater("zlib", FILE).all([element.subarray(8)]) : [element];
      return new Elements(new ByteStream({ chunks }, unpacking.control), little);
    };
    await lister.list({ open, packed: element.length, end: 0 }, open(), []);
    at = end;
  }
  return lister.entries;
}
