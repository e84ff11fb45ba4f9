// NumPy's .npz: a zip archive of .npy files.
import { InputError } from "../../errors.js";
import { ByteStream } from "../bytes.js";
import { HEAD_BYTES, kindOf } from "../kinds.js";
import { MAX_FILE_BYTES, type SizeLimit } from "../limits.js";
import { readNpy, readNpyHeader } from "../npy.js";
import type { Table } from "../table.js";
import { quote } from "../text/scanner.js";
import { asciiOf, LONGEST_NAME } from "./descriptions.js";
import { type Entry, NOT_NUMBERS, type Unpacking } from "./entry.js";
import type { Member } from "./zip.js";

async function entryOf(member: Member, { control }: Unpacking): Promise<Entry> {
  const name = member.name.replace(/\.npy$/, "");
  if (member.size > MAX_FILE_BYTES) {
    return { name, refusal: `unpacks to more than the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB`, mayBeList: true };
  }
  const open = (): ByteStream => new ByteStream({ chunks: member.chunks(), size: member.size }, control);
  const head = open();
  if (kindOf(await head.peek(HEAD_BYTES)) !== "npy") {
    return { name, refusal: "is no .npy array; unpack it first", mayBeList: true };
  }
  const { shape, items, bytes, kind } = await readNpyHeader(head);
  if (kind === "O") return { name, refusal: "is an object array; save it with astype(float)", mayBeList: true };
  if (kind === "U" || kind === "S") {
    const isName = shape.every((length) => length === 1) && member.size - bytes <= LONGEST_NAME;
    const text = async (): Promise<string> => (isName ? asciiOf((await open().take(member.size)).subarray(bytes)) : "");
    return { name, refusal: NOT_NUMBERS, text };
  }
  if (!items) return { name, refusal: NOT_NUMBERS, mayBeList: kind === undefined };
  const read = (limit: SizeLimit): Promise<Table> => {
    if (member.size > bytes + shape.reduce((product, length) => product * length, items.itemBytes)) {
      throw new InputError(`${quote(member.name)} goes on after its array.`);
    }
    return readNpy(open(), limit, `the array ${quote(name)}`);
  };
  return { name, shape, read };
}

export async function listNpz(members: Member[], unpacking: Unpacking): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const member of members) if (!member.name.endsWith("/")) entries.push(await entryOf(member, unpacking));
  return entries;
}
