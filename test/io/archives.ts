// Containers with any content, written without the code under test. python/tests/test_saved_files.py has the real tools'.
import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import h5wasm from "h5wasm";

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const wide = (value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);

/** `size` makes the directory state another size than the true one, in a Zip64 field. */
export function zip(files, { stored = false, size = {} } = {}) {
  const [members, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const data = stored ? bytes : deflateRawSync(bytes);
    const checksum = gzipSync(bytes, { level: 0 }).subarray(-8, -4);
    const extra = path in size ? Buffer.concat([shorts(1, 8), wide(size[path])]) : Buffer.alloc(0);
    const sizes = words(data.length, path in size ? 0xffffffff : bytes.length);
    const common = Buffer.concat([
      shorts(45, 0, stored ? 0 : 8, 0, 0),
      checksum,
      sizes,
      shorts(name.length, extra.length),
    ]);
    members.push(Buffer.concat([words(0x04034b50), common, name, extra, data]));
    directory.push(
      Buffer.concat([words(0x02014b50), shorts(45), common, shorts(0, 0, 0), words(0, offset), name, extra]),
    );
    offset += members.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    words(0x06054b50),
    shorts(0, 0, members.length, members.length),
    words(listing.length, offset),
    shorts(0),
  ];
  return Buffer.concat([...members, listing, ...end]);
}

/** Sheets are lists of rows. A cell is a number, a text, null, or `{ xml }` for what follows `<c r="A1"`. */
export function xlsx(sheets, options) {
  const strings = [];
  const cell = (value, column, row) => {
    const start = `<c r="${"ABCDEFG"[column]}${row + 1}"`;
    if (value === null) return "";
    if (typeof value === "string") return `${start} t="s"><v>${strings.push(value) - 1}</v></c>`;
    return start + (value.xml ?? `><v>${value}</v></c>`);
  };
  const rowOf = (cells, row) => `<row r="${row + 1}">${cells.map((each, k) => cell(each, k, row)).join("")}</row>`;
  const names = Object.keys(sheets);
  const link = (id, type, path) => `<Relationship Id="${id}" Type="relationships/${type}" Target="${path}"/>`;
  const links = [
    link("s", "sharedStrings", "/xl/strings.xml"),
    ...names.map((_, k) => link(k, "worksheet", `${k}.xml`)),
  ];
  const parts = names.map((name, k) => [`xl/${k}.xml`, `<worksheet>${sheets[name].map(rowOf).join("")}</worksheet>`]);
  return zip(
    {
      "xl/workbook.xml": `<workbook>${names.map((name, k) => `<sheet name="${name}" r:id="${k}"/>`).join("")}</workbook>`,
      "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
      "xl/strings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
      ...Object.fromEntries(parts),
    },
    options,
  );
}

const element = (type, data) => Buffer.concat([words(type, data.length), data, Buffer.alloc(-data.length & 7)]);
const MAT_TYPES = { Int16Array: 3, Float64Array: 9 };
const matrix = (flags, shape, name, rest) =>
  element(
    14,
    Buffer.concat([element(6, words(flags, 0)), element(5, words(...shape)), element(1, Buffer.from(name)), ...rest]),
  );

/** An array of doubles, from its real and any imaginary parts. */
export function matArray(name, shape, ...parts) {
  const data = parts.map((part) => element(MAT_TYPES[part.constructor.name], Buffer.from(part.buffer)));
  return matrix(parts.length > 1 ? 0x806 : 6, shape, name, data);
}

export function matStruct(name, fields) {
  const names = Buffer.from(
    Object.keys(fields)
      .map((field) => field.padEnd(32, "\0"))
      .join(""),
  );
  return matrix(2, [1, 1], name, [words(0x40005, 32), element(1, names), ...Object.values(fields)]);
}

export function mat(variables, { packed = true } = {}) {
  const pack = (data) => Buffer.concat([words(15, data.length), data]);
  const header = Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`);
  return Buffer.concat([header, ...variables.map((variable) => (packed ? pack(deflateSync(variable)) : variable))]);
}

export async function hdf5(fill) {
  const { FS } = await h5wasm.ready;
  const file = new h5wasm.File("written.h5", "w");
  fill(file);
  file.close();
  return Buffer.from(FS.readFile("written.h5"));
}
