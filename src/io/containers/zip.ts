// The directory of a zip archive (PKWARE's APPNOTE, with Zip64), and its members as streams held to their stated sizes.
import { InputError } from "../../errors.js";
import { quote } from "../text/scanner.js";
import { checkEntryCount, cutShort, damaged } from "./entry.js";
import { Inflater } from "./inflate.js";

const FILE = "The zip archive (.npz or .xlsx)";

enum Signature {
  Member = 0x04034b50,
  Directory = 0x02014b50,
  End = 0x06054b50,
  End64Locator = 0x07064b50,
}
const [STORED, DEFLATED] = [0, 8];
/** Stands for a number that is in the Zip64 field. */
const ELSEWHERE = 0xffffffff;

export interface Member {
  name: string;
  /** In bytes, as the directory states them. */
  size: number;
  packed: number;
  /** The checksum is checked when the last has been read. */
  chunks(): Generator<Uint8Array>;
}

class Fields {
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  slice(at: number, count: number): Uint8Array {
    if (at + count > this.bytes.length) throw damaged(FILE, "its directory points past its end");
    return this.bytes.subarray(at, at + count);
  }

  number(at: number, width: 2 | 4 | 8): number {
    this.slice(at, width);
    if (width === 8) return Number(this.view.getBigUint64(at, true));
    return width === 2 ? this.view.getUint16(at, true) : this.view.getUint32(at, true);
  }
}

/** The record that ends an archive is followed only by a comment of up to 65535 bytes. */
function findDirectory(file: Fields): { count: number; at: number } {
  const last = file.bytes.length - 22;
  for (let end = last; end >= Math.max(0, last - 0xffff); end--) {
    if (file.number(end, 4) !== Signature.End) continue;
    if (end < 20 || file.number(end - 20, 4) !== Signature.End64Locator) {
      return { count: file.number(end + 10, 2), at: file.number(end + 16, 4) };
    }
    const end64 = file.number(end - 12, 8);
    return { count: file.number(end64 + 32, 8), at: file.number(end64 + 48, 8) };
  }
  throw cutShort(FILE);
}

/** The size, packed size and offset in the directory's record at `at`. */
function placeOf(file: Fields, at: number): number[] {
  let field = at + 46 + file.number(at + 28, 2);
  const end = field + file.number(at + 30, 2);
  while (field < end && file.number(field, 2) !== 1) field += 4 + file.number(field + 2, 2);
  let wide = 0;
  return [24, 20, 42].map((offset) => {
    const value = file.number(at + offset, 4);
    return value === ELSEWHERE && field < end ? file.number(field + 4 + 8 * wide++, 8) : value;
  });
}

/** A member as a gzip stream, whose trailer is zip's own checksum and size. Stored bytes become stored blocks. */
function* asGzip(data: Uint8Array, method: number, checksum: number, size: number): Generator<Uint8Array> {
  yield Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
  if (method === DEFLATED) yield data;
  else {
    for (let at = 0; at <= data.length; at += 0xffff) {
      const { length } = data.subarray(at, at + 0xffff);
      yield Uint8Array.of(Number(length < 0xffff), length, length >> 8, ~length, ~length >> 8);
      yield data.subarray(at, at + length);
    }
  }
  yield Uint8Array.from([checksum, size].flatMap((word) => [0, 8, 16, 24].map((shift) => word >>> shift)));
}

function memberAt(file: Fields, at: number): Member {
  const name = new TextDecoder().decode(file.slice(at + 46, file.number(at + 28, 2)));
  const [size, packed, offset] = placeOf(file, at);
  const method = file.number(at + 10, 2);
  function* chunks(): Generator<Uint8Array> {
    if (file.number(at + 8, 2) & 1) throw new InputError(`${FILE} is encrypted. Save it without a password.`);
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(`${FILE} is packed by another method than deflate. Save it with numpy.savez.`);
    }
    if (file.number(offset, 4) !== Signature.Member) throw damaged(FILE, `${quote(name)} is not where it should be`);
    const data = file.slice(offset + 30 + file.number(offset + 26, 2) + file.number(offset + 28, 2), packed);
    const inflater = new Inflater("gzip", FILE);
    for (const chunk of inflater.all(asGzip(data, method, file.number(at + 16, 4), size))) {
      if (inflater.unpacked > size) throw damaged(FILE, `${quote(name)} is larger than its stated size`);
      yield chunk;
    }
  }
  return { name, size, packed, chunks };
}

export function listZip(bytes: Uint8Array): Member[] {
  const file = new Fields(bytes);
  let { count, at } = findDirectory(file);
  checkEntryCount(count);
  const members: Member[] = [];
  while (members.length < count) {
    if (file.number(at, 4) !== Signature.Directory) throw damaged(FILE, "its directory cannot be read");
    members.push(memberAt(file, at));
    at += 46 + file.number(at + 28, 2) + file.number(at + 30, 2) + file.number(at + 32, 2);
  }
  // Members that share their bytes would multiply the work.
  if (members.reduce((sum, { packed }) => sum + packed, 0) > bytes.length) throw damaged(FILE, "its members overlap");
  return members;
}
