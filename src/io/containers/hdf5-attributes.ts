// The attributes of an HDF5 file, and its short texts.
import { asciiOf, LONGEST_NAME } from "./descriptions.js";
import type { Description } from "./entry.js";
import type { Hdf5File } from "./hdf5-file.js";
import type { Library } from "./hdf5-library.js";

export type Metadata = ReturnType<Library["get_dataset_metadata"]>;

export const STRING = 3;

/** One string, or MATLAB's array of characters. Anything else gives "". */
function textOf(file: Hdf5File, metadata: Metadata, fill: Parameters<Hdf5File["bytes"]>[1]): string {
  const { type, vlen, size, total_size: count } = metadata;
  const isText = type === STRING ? count === 1 : size === 2;
  if (!isText || count === 0 || size * count > LONGEST_NAME) return "";
  const bytes = file.bytes(size * count, fill);
  if (!vlen) return asciiOf(bytes);
  return file.call((library) => library.UTF8ToString(new DataView(bytes.buffer).getUint32(0, true)));
}

export function datasetText(file: Hdf5File, path: string): string {
  const metadata = file.call((library, id) => library.get_dataset_metadata(id, path));
  return textOf(file, metadata, (library, id, to) => library.get_dataset_data(id, path, null, null, null, to));
}

export function attributeText(file: Hdf5File, path: string, name: string): string {
  const metadata = file.call((library, id) => library.get_attribute_metadata(id, path, name));
  return textOf(file, metadata, (library, id, to) => library.get_attribute_data(id, path, name, to));
}

/** Those of the dataset, of each group above it, and of the root. */
export function attributesOf(file: Hdf5File, dataset: string): Description[] {
  const steps = dataset.split("/");
  return ["/", ...steps.map((_, k) => steps.slice(0, k + 1).join("/"))].flatMap((path) =>
    file
      .call((library, id) => library.get_attribute_names(id, path))
      .map((name) => ({ name, text: () => attributeText(file, path, name) })),
  );
}
