// The datasets of an HDF5 file, as h5py writes them, and as MATLAB does with `save -v7.3`.
import { InputError } from "../../errors.js";
import { type Part, readItems, tableOfShape } from "../array.js";
import { ByteStream } from "../bytes.js";
import { type SizeLimit, UNPACKED_ALLOWANCE } from "../limits.js";
import { GETTERS } from "../scalars.js";
import type { Table } from "../table.js";
import { quote } from "../text/scanner.js";
import { isDescription } from "./descriptions.js";
import {
  checkEntryCount,
  type Entry,
  groupOf,
  matlabRefusal,
  matlabShape,
  NOT_NUMBERS,
  type Unpacking,
} from "./entry.js";
import { attributesOf, attributeText, datasetText, type Metadata, STRING } from "./hdf5-attributes.js";
import { Hdf5File } from "./hdf5-file.js";

const [INTEGER, FLOAT, ENUM] = [0, 1, 8];
/** Filters up to this one are part of the library. Later ones are plugins. */
const LAST_FILTER = 6;
/** A reading takes about so many items at a time, but no more than so many chunks. */
const [SLAB_ITEMS, SLAB_CHUNKS] = [1 << 17, 1 << 10];
/** Unpacking a chunk holds it several times over, in buffers that grow by doubling. */
const COPIES_OF_CHUNK = 6;

const product = (lengths: number[]): number => lengths.reduce((total, length) => total * length, 1);

function codeOf({ type, signed, size }: Metadata): string | undefined {
  const code = type === FLOAT ? `f${size}` : type === INTEGER ? `${signed ? "i" : "u"}${size}` : "";
  return code in GETTERS ? code : undefined;
}

/** The type of the numbers, and the offsets of the real and any imaginary part. A complex number is a struct of two. */
function numbersOf(metadata: Metadata): { code: string; offsets: number[] } | undefined {
  const members = metadata.compound_type?.members;
  if (!members) {
    const code = codeOf(metadata);
    return code ? { code, offsets: [0] } : undefined;
  }
  const [re, im] = [/^r(?:e|eal)?$/i, /^i(?:m|mag)?$/i].map((pattern) =>
    members.find(({ name }) => pattern.test(name)),
  );
  const code = re && codeOf(re);
  if (!re || !im || !code || code !== codeOf(im) || metadata.size !== 2 * re.size) return undefined;
  const offsets = [re.offset, im.offset];
  return offsets.includes(0) && offsets.includes(re.size) && re.littleEndian === im.littleEndian
    ? { code, offsets }
    : undefined;
}

/** The dataset's bytes in order, in slabs along its longest axis that split no chunk. */
function* slabsOf(file: Hdf5File, name: string, { shape, chunks, size }: Metadata): Generator<Uint8Array> {
  if (!shape || shape.length === 0) {
    return yield file.bytes(size, (library, id, address) =>
      library.get_dataset_data(id, name, null, null, null, address),
    );
  }
  const axis = shape.indexOf(Math.max(...shape));
  const inner = product(shape.slice(axis + 1));
  const chunk = chunks?.[axis] ?? 1;
  const step = chunk * Math.ceil(Math.min(SLAB_ITEMS / chunk, chunks ? SLAB_CHUNKS : Infinity) / inner);
  file.allowMemory(size * (COPIES_OF_CHUNK * product(chunks ?? []) + Math.min(step, shape[axis]) * inner));
  // Of the axes before the longest, at most one is longer than 1.
  for (let outer = 0; outer < product(shape.slice(0, axis)); outer++) {
    for (let start = 0; start < shape[axis]; start += step) {
      const count = shape.map((length, k) => (k < axis ? 1 : k > axis ? length : Math.min(step, length - start)));
      const offset = shape.map((length, k) => (k < axis ? outer % length : k > axis ? 0 : start));
      const [counts, offsets, strides] = [count, offset, shape.map(() => 1)].map((list) => list.map(BigInt));
      yield file.bytes(size * product(count), (library, id, address) =>
        library.get_dataset_data(id, name, counts, offsets, strides, address),
      );
    }
  }
}

/** The class of a MATLAB variable. Its texts, objects and empty arrays are datasets of integers too. */
function matlabClass(file: Hdf5File, name: string): string | undefined {
  const attributes = file.call((library, id) => library.get_attribute_names(id, name));
  if (attributes.includes("MATLAB_sparse")) return "sparse";
  if (attributes.includes("MATLAB_empty")) return "empty";
  if (!attributes.includes("MATLAB_class")) return undefined;
  return attributeText(file, name, "MATLAB_class") || undefined;
}

function datasetOf(file: Hdf5File, name: string, isMatlab: boolean, { control }: Unpacking): Entry {
  const metadata = file.call((library, id) => library.get_dataset_metadata(id, name));
  const numbers = numbersOf(metadata);
  if (metadata.type === STRING) return { name, refusal: NOT_NUMBERS, text: () => datasetText(file, name) };
  // h5py stores booleans as an enumeration.
  if (metadata.type === ENUM || !metadata.shape) return { name, refusal: NOT_NUMBERS };
  if (!numbers) return { name, refusal: NOT_NUMBERS, mayBeList: true };
  if (metadata.virtual_sources)
    return { name, refusal: "is a virtual dataset, whose sources are not read", mayBeList: true };
  // MATLAB stores its columns as HDF5's rows.
  const shape = isMatlab ? matlabShape([...metadata.shape].reverse()) : metadata.shape;

  async function read(limit: SizeLimit): Promise<Table> {
    const { code, offsets } = numbers as NonNullable<typeof numbers>;
    const what = `the dataset ${quote(name)}`;
    const table = tableOfShape(shape, offsets.length === 2, limit, what);
    if (metadata.size * (product(metadata.chunks ?? []) - 2 * table.re.length) > UNPACKED_ALLOWANCE / 2) {
      throw new InputError(
        `The chunks of ${what} are far larger than it is, and past the limit. Save it with smaller ones.`,
      );
    }
    const plugin = file.call((library, id) => library.get_dataset_filters(id, name)).find(({ id }) => id > LAST_FILTER);
    if (plugin) {
      throw new InputError(
        `The filter ${quote(plugin.name)} of ${what} cannot be undone. Save it with compression="gzip".`,
      );
    }
    const parts = offsets.map((offset, k): Part => [offset, (k === 1 && table.im) || table.re]);
    // The library turns every number little-endian.
    const items = { code, little: true, itemBytes: metadata.size, fortranOrder: isMatlab };
    await readItems(new ByteStream({ chunks: slabsOf(file, name, metadata) }, control), items, table, parts, what);
    return table;
  }
  return { name, shape, read, attributes: () => attributesOf(file, name) };
}

/** If the file has the path `key`, only what is at or under that, or may describe it, is looked at. */
export async function listHdf5(bytes: Uint8Array, key: string | undefined, unpacking: Unpacking): Promise<Entry[]> {
  const isMatlab = new TextDecoder().decode(bytes.subarray(0, 6)) === "MATLAB";
  const file = await Hdf5File.open(bytes);
  let names = file.call((library, id) => library.get_names(id, "/", true));
  if (isMatlab) names = names.filter((name) => !name.startsWith("#"));
  if (key !== undefined && names.includes(key) && names.length > 100)
    names = names.filter(
      (name) => `${name}/`.startsWith(`${key}/`) || (isDescription(name) && key.startsWith(groupOf(name))),
    );
  checkEntryCount(names.length);

  const entries: Entry[] = [];
  let skipped: string | undefined;
  for (const name of names) {
    await unpacking.control.checkpoint();
    if (skipped !== undefined && name.startsWith(`${skipped}/`)) continue;
    const link = file.call((library, id) => {
      if (library.get_symbolic_link(id, name) !== null)
        return { refusal: "is a link; name the dataset that it points to" };
      return library.get_external_link(id, name).filename === undefined
        ? undefined
        : { refusal: "is a link to another file, which is not read", mayBeList: true };
    });
    const kind = isMatlab && !link ? matlabClass(file, name) : undefined;
    if (link) entries.push({ name, ...link });
    else if (kind !== undefined && !/^(?:double|single|u?int\d+|struct)$/.test(kind)) {
      entries.push({ name, ...matlabRefusal(kind), text: () => (kind === "char" ? datasetText(file, name) : "") });
      skipped = name;
    } else if (file.call((library, id) => library.get_type(id, name) === library.H5G_DATASET)) {
      entries.push(datasetOf(file, name, isMatlab, unpacking));
    }
  }
  return entries;
}
