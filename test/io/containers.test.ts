// For a long run of the fuzz tests here: FUZZ_RUNS=200000 npx vitest run test/io/containers.test.ts
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { readAngles, readPolynomial } from "../../src/io/phases/index.js";
import { hdf5, mat, matArray, matStruct, xlsx, zip } from "./archives.js";
import { npy } from "./samples.js";

const f64 = (...values) => Float64Array.from(values);
const LIST = f64(0, 0.5, 0, -0.25);
const array = (list) => npy("<f8", `${list.length},`, list);
const [NPY, OTHER] = [array(LIST), array(f64(1, 2, 3))];
const COLUMN = [["c"], ...Array.from(LIST, (value) => [value])];

async function expectRefusal(source, message, options = {}) {
  const error = await readPolynomial(source, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
}

const ONE_LIST = {
  gzip: gzipSync("0, 0.5, 0, -0.25"),
  "gzip of .npy": gzipSync(NPY),
  ".npz": zip({ "c.npy": NPY, "n.npy": npy("<f8", "", f64(3)), "note.npy": npy("<U1", "2,", f64(0)) }),
  ".npz, stored": zip({ "c.npy": NPY }, { stored: true }),
  "gzip of .npz": gzipSync(zip({ "c.npy": NPY })),
  ".xlsx": xlsx({ About: [["A fit"]], Fit: [["Fit &amp; more"], [], ...COLUMN] }),
  ".xlsx, a table": xlsx({
    Fit: [
      [null, "k", "c", "note"],
      [null, 1, 0.5, "a;b"],
      [null, 3, "-0.25", null],
    ],
  }),
  ".xlsx, an index and a gap": xlsx({ Fit: [["k", "c"], [1, 0.5], [], [3, -0.25]] }),
  ".mat": mat([matArray("c", [1, 4], LIST)]),
  ".mat, plain": mat([matArray("n", [1, 1], Int16Array.of(3)), matArray("c", [4, 1], LIST)], { packed: false }),
  ".mat, a struct": mat([matStruct("fit", { n: matArray("", [1, 1], f64(3)), c: matArray("", [4, 1], LIST) })]),
};
const HDF5 = await hdf5((file) => file.create_dataset({ name: "c", data: LIST, chunks: [3], compression: "gzip" }));

test.each([...Object.entries(ONE_LIST), ["HDF5", HDF5]])("one list needs no key: %s", async (_, bytes) => {
  expect(await readPolynomial(bytes)).toEqual({ chebyshev: LIST });
});

test("gzip files joined end to end are one file, in chunks of any size", async () => {
  const bytes = Buffer.concat([gzipSync("0, 0.5,"), gzipSync(" 0, -0.25"), Buffer.alloc(3)]);
  expect(await readPolynomial({ chunks: Array.from(bytes, (byte) => Uint8Array.of(byte)) })).toEqual({
    chebyshev: LIST,
  });
});

test.each([65_535, 65_536, 200_000])("a stored member of %i bytes", async (size) => {
  const header = npy("|u1", `${size - 70},`, new Uint8Array(0));
  const bytes = npy("|u1", `${size - header.length},`, new Uint8Array(size - header.length).fill(1));
  const { chebyshev } = await readPolynomial(zip({ "c.npy": bytes }, { stored: true }));
  expect([bytes.length, chebyshev.length, chebyshev.at(-1)]).toEqual([size, size - header.length, 1]);
});

test.each([
  [zip({ "a.npy": OTHER, "c.npy": NPY }), "c", /"a" \(3\), "c" \(4\)/],
  [
    mat([matArray("a", [1, 2], f64(1, 2)), matStruct("s", { c: matArray("", [1, 4], LIST) })]),
    "s.c",
    /"a" \(2\), "s\/c"/,
  ],
  [xlsx({ A: [[1], [2]], "B 2": COLUMN }), "B 2", /"A", "B 2"/],
  [
    xlsx({
      A: [
        ["k", "a", "c"],
        [1, 7, 0.5],
        [3, 7, -0.25],
      ],
    }),
    "c",
    /"k", "a", "c"/,
  ],
  [",k,a,C\n0,1,7,0.5\n1,3,7,-0.25", "C", /"k", "a", "c"/],
  ['{"a": [1, 2], "fit": {"c": [0, 0.5, 0, -0.25]}}', "fit/c", /"a", "fit"/],
])("a key picks one of several lists: %#", async (source, key, names) => {
  expect(await readPolynomial(source, { key })).toEqual({ chebyshev: LIST });
  await expectRefusal(source, names);
  await expectRefusal(source, /--key/);
  await expectRefusal(source, /named "absent"/, { key: "absent" });
});

test("names say what they do in JSON, and what is left unread is told", async () => {
  const warnings = [];
  const bytes = zip({ "monomial.npy": NPY, "parity.npy": npy("<f8", "", f64(1)) });
  expect(await readPolynomial(bytes, { onWarning: (message) => warnings.push(message) })).toEqual({ monomial: LIST });
  expect(warnings).toEqual([expect.stringMatching(/not "parity"/)]);
});

test.each([
  zip({ "re.npy": array(f64(1, 2)), "im.npy": array(f64(3, 4)) }),
  mat([matArray("p", [1, 2], Int16Array.of(1, 2), f64(3, 4))]),
  xlsx({ P: [["1+3i"], ["(2+4j)"]] }),
])("complex coefficients: %#", async (bytes) => {
  expect(await readPolynomial(bytes, { gqsp: true })).toEqual({ gqsp: { re: f64(1, 2), im: f64(3, 4) } });
});

test("GQSP angles are named arrays, or a matrix by MATLAB's columns", async () => {
  const [first, phi] = [f64(1, 2, 3), f64(4, 5, 6)];
  const named = zip({ "c.npy": NPY, "phi.npy": array(phi), "psi.npy": array(first) });
  expect(await readAngles(named)).toEqual({ phases: { psi: first, phi }, convention: "gqsp" });
  const fields = {
    theta: matArray("", [3, 1], first),
    phi: matArray("", [1, 3], phi),
    lambda: matArray("", [1, 1], f64(7)),
  };
  const structs = mat([matStruct("a", fields), matStruct("b", fields)]);
  await expect(readAngles(structs)).rejects.toThrow('"a" (theta, phi, lambda), "b"');
  expect((await readAngles(structs, { key: "b" })).phases).toEqual({ theta: first, phi, lambda: 7 });
  const columns = mat([matArray("m", [3, 2], f64(...first, ...phi))]);
  expect((await readAngles(columns, { convention: "gqsp" })).phases).toEqual({ psi: first, phi });
});

test.each([
  [[[0.5], [], [0.3]], /Sheet "S": Row 2: the row is empty/],
  [[["c"], [], [0.5], [0.3]], /Row 2: the row is empty/],
  [[["c"], [""], [0.3]], /Row 2: a cell is empty/],
  [
    [
      ["k", "c"],
      [0, null],
      [1, 0.3],
    ],
    /Row 2: a value is missing/,
  ],
  [[[0.5], [{ xml: ' t="e"><v>#DIV/0!</v></c>' }]], /Row 2: "#DIV/],
  [[[0.5], [{ xml: "><f>A1/2</f><v/></c>" }]], /2: a formula has no saved value/],
])("a sheet's lost value is refused: %#", (rows, message) => expectRefusal(xlsx({ S: rows }), message));

async function warningsOf(source, options = {}, read = readPolynomial) {
  const warnings = [];
  await read(source, { ...options, onWarning: (message) => warnings.push(message) });
  return warnings.join("\n");
}

test("a list is not passed over in silence", async () => {
  await expectRefusal(
    zip({ "c.npy": npy("|O", "4,", LIST), "x.npy": OTHER }),
    /"c" is an object array.*"x" \(3\).*--key/,
  );
  expect(await warningsOf(zip({ "c.npy": array(f64(0.5)), "x.npy": OTHER }))).toMatch(
    '"x" (3) was read, and not "c" (1)',
  );
  for (const name of [".npz", ".mat, plain"]) expect(await warningsOf(ONE_LIST[name])).toBe("");
});

test("attributes that describe a polynomial are told", async () => {
  const bytes = await hdf5((file) => {
    file.create_attribute("parity", "odd");
    file.create_dataset({ name: "c", data: LIST }).create_attribute("basis", "monomial");
  });
  expect(await warningsOf(bytes)).toMatch('not "parity", "basis"');
});

test("columns of angles are read as coefficients only with a warning", async () => {
  expect(await warningsOf("psi,phi\n0.1,0.2\n0.3,0.1", { gqsp: true })).toMatch("named like angles");
});

describe("a convention beside angles", () => {
  const arrays = (prefix) => ({
    [`${prefix}theta.npy`]: NPY,
    [`${prefix}phi.npy`]: NPY,
    [`${prefix}lambda.npy`]: npy("<f8", "", f64(1)),
  });
  const stating = (text) =>
    zip({ ...arrays(""), "convention.npy": npy(`|S${text.length}`, "", new TextEncoder().encode(text)) });

  test.each([
    [stating("Qrisp"), undefined],
    [zip(arrays("qrisp_")), undefined],
    ["theta,phi,lambda,convention\n0.1,0.2,1,qrisp\n0.3,0.4,0,qrisp", undefined],
    ['{"run": {"theta": [0.1], "phi": [0.2], "lambda": 1, "convention": "qrisp"}}', "run"],
  ])("is heeded: %#", async (source, key) => {
    expect(await readAngles(source, { key })).toMatchObject({ convention: "qrisp", phases: { lambda: 1 } });
  });

  test.each([stating("mine"), stating("wx-im"), zip({ ...arrays(""), "convention.npy": npy("<f8", "", f64(2)) })])(
    "that settles nothing has to be named: %#",
    async (bytes) => {
      await expect(readAngles(bytes)).rejects.toThrow("Name their convention");
      expect(await warningsOf(bytes, { convention: "qrisp" }, readAngles)).toMatch("read as qrisp");
    },
  );
});

test("a first row that may be pandas' header is read with a warning", async () => {
  const warnings = [];
  await readPolynomial(xlsx({ S: [[0], [0.5], [0]] }), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/pandas heads columns so/)]);
});

describe("a file that is cut short is refused by name", () => {
  test.each([
    [ONE_LIST.gzip, 2, /gzip file is cut short/],
    [ONE_LIST[".npz"], 4, /zip archive .* is cut short/],
    [ONE_LIST[".mat"], 129, /MAT-file is cut short/],
  ])("%#", async (bytes, shortest, message) => {
    for (let length = shortest; length < bytes.length; length += 3)
      await expectRefusal(bytes.subarray(0, length), message);
  });

  test("HDF5", () => expectRefusal(HDF5.subarray(0, -9), /HDF5 file is cut short/));
});

describe("bombs", () => {
  const TERABYTE = 2 ** 40;

  test.each(["0\n", "\n", "PK\x03\x04"])("endless gzip of %j is dropped after a few kilobytes", async (text) => {
    const member = gzipSync(text.repeat(2 ** 20 / text.length));
    let given = 0;
    function* chunks() {
      for (; ; given += member.length) yield member;
    }
    await expectRefusal({ chunks: chunks() }, /unpacks to more than the limit/);
    expect(given).toBeLessThan(2 ** 19);
  });

  const huge = npy("<f8", `${TERABYTE / 8},`, f64(0));
  const hugeStruct = matStruct("s", {});
  hugeStruct.writeUInt32LE(2 ** 32 - 8, 4);
  test.each([
    ["gzip twice", gzipSync(gzipSync("0")), /gzip twice/],
    ["a zip in a zip", zip({ "inner.zip": zip({ "c.npy": NPY }) }), /"inner.zip" is no .npy array/],
    [".npz, by its shape", zip({ "c.npy": huge }), /degree limit/],
    [".npz, by its size", zip({ "c.npy": NPY }, { size: { "c.npy": TERABYTE } }), /limit of 4 GiB/],
    [".npz that hides its size", zip({ "c.npy": Buffer.alloc(2 ** 20) }, { size: { "c.npy": 9 } }), /stated size/],
    ["a sheet", xlsx({ S: COLUMN }, { size: { "xl/0.xml": TERABYTE } }), /unpacks to more than the limit/],
    ["shared texts", xlsx({ S: COLUMN }, { size: { "xl/strings.xml": 2 ** 26 } }), /unpacks to more than the limit/],
    ["a cell", xlsx({ S: [[" ".repeat(2 ** 21)]] }), /not well-formed/],
    [".mat, by its shape", mat([matArray("c", [2 ** 31 - 1, 1], LIST)]), /degree limit/],
    [".mat, a struct", mat([hugeStruct]), /unpacks to more than the limit/],
  ])("%s", (_, bytes, message) => expectRefusal(bytes, message));

  test("HDF5 of fill values", async () => {
    const bytes = await hdf5((file) => {
      file.create_dataset({ name: "c", data: LIST, chunks: [4], maxshape: [null] }).resize([TERABYTE / 8]);
    });
    await expectRefusal(bytes, /degree limit/);
  });
});

describe("fuzz", { timeout: 0 }, () => {
  const runs = Number(process.env.FUZZ_RUNS ?? 600);
  const seed = Number(process.env.FUZZ_SEED ?? 8);
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 255))), {
    minLength: 1,
    maxLength: 3,
  });
  const damage = (sample, changes) => {
    const bytes = Buffer.from(sample);
    for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
    return bytes;
  };
  const outcome = (bytes) =>
    readPolynomial(bytes).catch((error) => expect(error).toBeInstanceOf(InputError) && undefined);

  test("damage under a checksum never changes the numbers", async () => {
    const samples = ["gzip", ".npz, stored", ".xlsx", ".mat"].map((name) => ONE_LIST[name]);
    const property = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
      // Without its first bytes, a file is of another kind.
      const read = await outcome(Buffer.concat([sample.subarray(0, 4), damage(sample.subarray(4), changes)]));
      expect(read ?? { chebyshev: LIST }).toEqual({ chebyshev: LIST });
    });
    await fc.assert(property, { seed, numRuns: runs / 2 });
  });

  test("damage inside a container gives numbers or an InputError", async () => {
    const struct = matStruct("s", {
      n: matArray("", [1, 1], f64(3)),
      c: matArray("", [1, 2], f64(1, 2), Int16Array.of(3, 4)),
    });
    const cell = ' t="inlineStr"><is><t>0.5</t></is></c></row><row r="3"><c r="B3" t="s"><f>A1</f><v>0</v></c>';
    const sources = fc.oneof(
      edits.map((changes) => mat([damage(struct, changes)], { packed: changes.length > 1 })),
      edits.map((changes) => zip({ "c.npy": damage(NPY, changes) })),
      edits.map((changes) => xlsx({ S: [["c"], [{ xml: damage(cell, changes).toString() }]] })),
    );
    await fc.assert(
      fc.asyncProperty(sources, async (bytes) => void (await outcome(bytes))),
      { seed, numRuns: runs / 2 },
    );
  });

  test("damaged HDF5 does too", async () => {
    const property = fc.asyncProperty(edits, async (changes) => void (await outcome(damage(HDF5, changes))));
    await fc.assert(property, { seed, numRuns: Math.ceil(runs / 300) });
  });
});
