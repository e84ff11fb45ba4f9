import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { MAX_FILE_BYTES } from "../../src/io/limits.js";
import { readAngles, readPolynomial, writeDocument } from "../../src/io/phases/index.js";
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../../src/limits.js";
import { COMPLEX_LISTS, npy, REAL_LISTS } from "./samples.js";

const f64 = (...values) => Float64Array.from(values);
const REAL = { chebyshev: f64(0, 0.5, 0, -0.25) };
const COMPLEX = { gqsp: { re: f64(0.1, 0, 0.3), im: f64(0, 0.2, -0.25) } };

async function expectRefusal(source, message, options = {}) {
  const error = await readPolynomial(source, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
}

test.each(Object.entries(REAL_LISTS))("real list: %s", async (_, text) => {
  expect(await readPolynomial(text)).toEqual(REAL);
});

test.each(Object.entries(COMPLEX_LISTS))("complex list: %s", async (_, text) => {
  expect(await readPolynomial(text, { gqsp: true })).toEqual(COMPLEX);
});

describe("encodings", () => {
  const text = "Koeffizienten für T\r\n0\r\n0.5\r\n0\r\n\u22120.25\r\n";
  const utf16 = (string) => Buffer.from(string, "utf16le");
  const utf32 = (string) => Buffer.from(Uint32Array.from(string, (c) => c.charCodeAt(0)).buffer);
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
    ["UTF-16BE without a mark", utf16(text).swap16()],
    ["UTF-32LE", utf32(`\ufeff${text}`)],
    ["UTF-32BE", utf32(`\ufeff${text}`).swap32()],
    ["Latin-1", Buffer.from(text.replace("\u2212", "-"), "latin1")],
  ])("%s, a byte at a time too", async (_, bytes) => {
    expect(await readPolynomial(bytes)).toEqual(REAL);
    expect(await readPolynomial({ chunks: Array.from(bytes, (byte) => Uint8Array.of(byte)) })).toEqual(REAL);
  });

  test("a dash from a code page does not turn the first number into a title", () =>
    expectRefusal(Buffer.from("\x960.5\n0\n0.3", "latin1"), /Line 1: .* not UTF-8/));
});

describe(".npy", () => {
  test.each([
    ["<f8", "4,", REAL.chebyshev],
    [">f8", "4,", REAL.chebyshev],
    ["<f4", "4, 1", Float32Array.from(REAL.chebyshev)],
    [">f4", "1, 4", Float32Array.from(REAL.chebyshev)],
    [">c8", "4L,", Float32Array.of(0, 0, 0.5, 0, 0, 0, -0.25, 0)],
  ])("%s (%s)", async (descr, shape, data) => {
    expect(await readPolynomial(npy(descr, shape, data))).toEqual(REAL);
    expect(await readPolynomial(npy(descr, shape, data, { version: 2 }))).toEqual(REAL);
  });

  // 0, 0.5, 0 and -1/3, most significant byte first. The x87's padding holds whatever was in memory.
  const zero = "0".repeat(32);
  const x87 = [
    "7f3a5c00ffee00000000000000000000",
    "00007f3a11223ffe8000000000000000",
    zero,
    "000000000000bffdaaaaaaaaaaaaaaab",
  ];
  const quadruple = [zero, "3ffe".padEnd(32, "0"), zero, "bffd".padEnd(32, "5")];
  test.each([
    ["<f16", x87],
    ["<f16", quadruple],
    ["<c32", x87.flatMap((re) => [re, zero])],
    ["<f12", x87.map((number) => number.slice(8))],
  ])("long doubles, %s", async (descr, numbers) => {
    const data = Uint8Array.from(numbers.flatMap((number) => [...Buffer.from(number, "hex").reverse()]));
    expect(await readPolynomial(npy(descr, "4,", data))).toEqual({ chebyshev: f64(0, 0.5, 0, -1 / 3) });
  });

  test("half precision", async () =>
    expect(await readPolynomial(npy("<f2", "4,", Uint16Array.of(0, 0x3800, 0, 0xb400)))).toEqual(REAL));

  test.each([
    ["|i1", Int8Array.of(0, -1)],
    [">i2", Int16Array.of(0, -1)],
    ["<i4", Int32Array.of(0, -1)],
    [">i8", BigInt64Array.of(0n, -1n)],
    ["|u1", Uint8Array.of(0, 200)],
    [">u4", Uint32Array.of(0, 3e9)],
  ])("integers, %s", async (descr, data) => {
    expect(await readPolynomial(npy(descr, "2,", data))).toEqual({ chebyshev: f64(0, Number(data[1])) });
  });

  test.each([
    npy("<c16", "3,", f64(0.1, 0, 0, 0.2, 0.3, -0.25)),
    npy("<f8", "3, 2", f64(0.1, 0, 0, 0.2, 0.3, -0.25)),
    npy("<f8", "3, 2", f64(0.1, 0, 0.3, 0, 0.2, -0.25), { fortran: true }),
  ])("complex %#", async (bytes) => expect(await readPolynomial(bytes, { gqsp: true })).toEqual(COMPLEX));

  test.each([
    [npy("<f8", "125000000000,", f64(0)), /degree limit/],
    [npy("<f8", "16000000,", f64(0)), /cut short/],
    [npy("<f8", "1,", f64(0, 0)), /goes on after/],
    [npy("<f8", "0,", f64()), /empty/],
    [npy("<f8", "1, 1, 1", f64(0)), /one or two dimensions/],
    [npy("<f8", "2,", f64(0, Number.NaN)), /Entry 1 .* NaN/],
    [npy("|O", "1,", f64(0)), /dtype O/],
    [npy("[('a', '<f8')]", "1,", f64(0)), /structured/],
    [Buffer.from("\x93NUMPY\x02\x00\xff\xff\xff\xff", "latin1"), /damaged/],
  ])("refuses %#", (bytes, message) => expectRefusal(bytes, message));
});

test.each([
  ["0.5", {}, { chebyshev: f64(0.5) }],
  ["0,1", {}, { chebyshev: f64(0, 1) }],
  ["# degree 1\n0 0.5", {}, { chebyshev: f64(0, 0.5) }],
  ["Degree 1\n0 0.5", {}, { chebyshev: f64(0, 0.5) }],
  [",k,c\n0,0,0.5", {}, { chebyshev: f64(0.5) }],
  ["0.5+1e-17j, 0.3", { parity: "odd" }, { chebyshev: { re: f64(0.5, 0.3), im: f64(1e-17, 0) }, parity: "odd" }],
  ["1,0.5j\n3,2", { basis: "monomial" }, { monomial: { re: f64(0, 0, 0, 2), im: f64(0, 0.5, 0, 0) } }],
  ['{"chebyshev": [0, [0.5, 1e-17]]}', {}, { chebyshev: { re: f64(0, 0.5), im: f64(0, 1e-17) } }],
  ["k,c\n0,0.5", {}, { chebyshev: f64(0.5) }],
  ["0.5 0.3", { parity: "odd" }, { chebyshev: f64(0.5, 0.3), parity: "odd" }],
  ["1 0.5\n3 0.3", { parity: "odd" }, { chebyshev: f64(0, 0.5, 0, 0.3) }],
  ["0 0 1", { basis: "monomial" }, { monomial: f64(0, 0, 1) }],
  ["monomial\n0\n1", {}, { monomial: f64(0, 1) }],
  ["Polynomial([0., 1.])", {}, { monomial: f64(0, 1) }],
  ['{"monomial": [1], "parity": "odd"}', {}, { monomial: f64(1), parity: "odd" }],
  ["[0.1, 0.2]", { gqsp: true, lowestPower: -1 }, { gqsp: { re: f64(0.1, 0.2), im: f64(0, 0) }, lowestPower: -1 }],
  ["[[0.1, 0.2]]", { gqsp: true }, { gqsp: { re: f64(0.1), im: f64(0.2) } }],
  ["[[0, 0], [1, 0]]", { gqsp: true }, { gqsp: { re: f64(0, 1), im: f64(0, 0) } }],
  ["-1 0.1 0\n0 0 0.2\n1 0.3 -0.25", { gqsp: true }, { ...COMPLEX, lowestPower: -1 }],
  [
    '{"@type": "@qspx/polynomial", "support_start": 2, "coeffs": [1]}',
    { basis: "monomial" },
    { monomial: f64(0, 0, 1) },
  ],
  [
    '{"@type": "@qspx/polynomial", "support_start": -1, "coeffs": [1]}',
    {},
    { gqsp: { re: f64(1), im: f64(0) }, lowestPower: -1 },
  ],
])("meaning of %j with %j", async (text, options, expected) => {
  expect(await readPolynomial(text, options)).toEqual(expected);
});

test.each([
  ["[[0.1, 0.2], [0.3, 0.4]]", /Each row was read as the real and imaginary part.*"re,im"/],
  [npy("<f8", "2, 2", f64(0.1, 0.2, 0.3, 0.4)), /Each row was read/],
  ["re,im\n0.1,0.2\n0.3,0.4"],
  ['{"gqsp": [[0.1, 0.2], [0.3, 0.4]]}'],
  ['{"re": [0.1, 0.3], "im": [0.2, 0.4]}'],
  ["re,im,note\n0.1,0.2,a\n0.3,0.4,b", /ignored: "note"/],
])("a square table warns unless it has names: %#", async (source, warning) => {
  const warnings = [];
  const read = await readPolynomial(source, { gqsp: true, onWarning: (message) => warnings.push(message) });
  expect(read).toEqual({ gqsp: { re: f64(0.1, 0.3), im: f64(0.2, 0.4) } });
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([",", ""])("pandas' one row, however long, with the index %j", async (index) => {
  const values = Float64Array.from({ length: 50_000 }, (_, k) => 1 / (k + 2));
  const text = `${index}${[...values.keys()]}\n${index && "0,"}${values}\n`;
  expect(Buffer.from((await readPolynomial(text)).chebyshev.buffer).equals(Buffer.from(values.buffer))).toBe(true);
});

test("an index from 1 is read as row numbers, with a warning", async () => {
  const warnings = [];
  const text = '"","x"\n"1",0\n"2",0.5\n"3",0\n"4",-0.25\n';
  expect(await readPolynomial(text, { onWarning: (message) => warnings.push(message) })).toEqual(REAL);
  expect(warnings).toEqual([expect.stringMatching(/row numbers/)]);
});

test.each([
  ["", /empty/],
  [" \n\n", /empty/],
  ["[]", /empty/],
  ["just words\n", /no numbers/],
  ["array([0.1, 0.2, 0.3, ..., 0.4, 0.5, 0.6])", /Line 1: .* shortened/],
  ["[0.1 0.2 0.3 ... 0.4 0.5 0.6]", /Line 1: .* shortened/],
  ["\n[0.1 0.2 0.3 ...\n 0.4 0.5 0.6]", /Line 2: .* shortened/],
  ["9-element Vector{Float64}:\n 0.1\n ⋮\n 0.2", /Line 3: .* shortened/],
  ["[0, NaN]", /Line 1: "NaN" is not finite/],
  ["nan\n0.5", /Line 1: "nan" is not finite/],
  ["0\n1e999", /Line 2: .* not finite/],
  ["0, 1/0", /not finite/],
  ["[0, null]", /"null" is not a number/],
  ["#N/A\n0.5", /Line 1/],
  ["0\n#DIV/0!\n0.3", /Line 2/],
  ['0\n""\n0.3', /Line 2/],
  ["O.5\n0\n0.3", /Line 1/],
  ["sqrt(2)/2\n0\n0.1", /Line 1/],
  ["0\n0.5x\n0.3", /Line 2: "0.5x" is not a number/],
  ["0\n50%", /Line 2/],
  ["0\n50 %", /Line 2/],
  ["0,0.5,,0.3", /Line 1: a value is missing/],
  [",0.5,0,0.3", /first cell is empty/],
  ["0\t\t0.3", /a value is missing/],
  ["0,0\n1,\n2,0.3", /Line 2: a cell is empty/],
  ["0\t0\n1\t\n2\t0.3", /Line 2: a cell is empty/],
  ["0,0,\n1,,\n2,0.3,", /Line 2: a cell is empty/],
  ["0,0\n1\n2,0.3", /Line 2: this row has 1 number/],
  ["0,0\n1,0.5\n3,0.3", /3 rows of 2/],
  ["k,c\n0,\n1,\n", /Line 2: the header names 2 columns/],
  ["about 0\n0.5", /Line 1: .* mixes words and numbers/],
  ["power,coefficient\n0,0\n1,0\n2,0.5", /--basis monomial/],
  ["5,0.1\n6,0.2", /starts at 5/],
  ["0.5 0\n0.3 0", /From line 1: .* 2 rows of 2/],
  ["0 0,5 0 0,3", /both by spaces and by commas/],
  ["0,05", /decimal or thousands/],
  ["0;1.234,5", /both by/],
  ["0.1 - 0.2", /"-" is not a number/],
  ["0.1 -0.2j 0.3", /one number or two/],
  ["0, 1/3j", /not a number/],
  ["k,c\n0,\n1,0.5\n2,0", /Line 2: a value is missing/],
  [",k,c\n0,0,\n1,1,0.5", /Line 2: a value is missing/],
  ["k\tc\n0\t\n1\t0.5", /Line 2: a value is missing/],
  ["c,k\n,0\n0.5,1", /Line 2: a value is missing/],
  [",c\n0,\n1,\n", /Line 2: the header names 2 columns/],
  ["term,c\nT0,\nT1,0.5", /Line 2: the value of "c" is missing/],
  ["term,c\nT0,0\nT1,O.5", /Line 3: "O.5" is not a number/],
  ["k,weight\n0,sqrt(2)\n1,sqrt(3)", /no column holds values/],
  [",k,c\n0,0,\n1,1,\n", /Line 2: the header names 3 columns/],
  [",k\n0,0\n1,1\n", /both columns are indices/],
  ["a,b,d\n0,,0.3", /Line 2: a value is missing/],
  ["c0,c1,c2\n0,oops,0.3", /Line 2: "oops" is not a number/],
  ["a,b\n0.1,0.5x\n0.2,nan", /Line 2: "0.5x" is not a number/],
  ["k,re,im\n0,0.1,a\n1,0.2,b", /Line 2: "a" is not a number/],
  ['[{"k":0,"c":0},\n{"k":1,"c":null},\n{"k":2,"c":0}]', /Line 2: in record 2, the value of "c" is missing/],
  ['[{"k":0,"c":0},{"k":1,"c":0.5}', /cut short/],
  ["[[0.1, 0, 0.3], [0, 0.2, 0]]", /not one list/],
  ["0\n0.0\n0.5\n0.0\n0.3\n", /Line 1: .* pandas/],
  ["degree: 3\n0\n0.5", /Line 1: .* mixes words and numbers/],
  ["c = 0, 0.5,\n0, 0.3", /Line 1: .* mixes words and numbers/],
  ["c =\n\n   1.0e-03 *\n\n   0.1   0.2", /Line 3: .* MATLAB/],
  ["[0, 0.5] / 2", /follows the closing bracket/],
  ["0.5 * np.array([0, 1])", /Line 1/],
  ["poly1d([1, 0])", /Line 1/],
  ["Chebyshev([0, 1], domain=[0., 2.])", /"domain/],
  ["[0.1, 0.2i]'", /conjugate/],
  ["[0,\n0.5,\n0", /Line 3: .* cut short/],
  ["[0, 0.5)", /where ] is due/],
  ['{"chebyshev": [0, 1]', /cut short/],
  ['{"chebyshev": [0], "chebyshev": [1]}', /twice/],
  ['{"chebyshev": [0], "monomial": [1]}', /exactly one/],
  ['{"format": "phasewright/2", "coefficients": [0]}', /"phasewright\/2".*Upgrade/],
  ['{"chebyshev": [0, 1], "scale": 0.5}', /use --scale/],
  [`{${"/**/".repeat(500)}x`, /not a number/],
  [`a${"1.".repeat(2000)} b,c`, /no numbers/],
  ['{"phases": [0.1]}', /holds angles/],
  ['{"@type": "@qspx/polynomial", "coeffs": [0.5]}', /--gqsp or --basis monomial/],
  ["PK\x03\x04", /zip archive.*cut short/],
  ["0.5 \0\0\0", /binary/],
])("refuses %j", (text, message) => expectRefusal(text, message));

test.each([
  ['{"chebyshev": [0, 1]}', { basis: "monomial" }, /basis as chebyshev/],
  ['{"chebyshev": [0, 1]}', { gqsp: true }, /basis as chebyshev/],
  ["0 1", { gqsp: true, parity: "odd" }, /--gqsp/],
  ["abs,arg\n0.1,0.2\n0.3,0.4", { gqsp: true }, /polar form/],
  ["0 1", { lowestPower: 1 }, /--gqsp/],
  ["0 0.1\n1 0", { gqsp: true }, /Add a header/],
  ["0 0.1\n2 0.2", { parity: "odd" }, /not the odd ones/],
])("refuses %j with %j", (text, options, message) => expectRefusal(text, message, options));

describe("limits", () => {
  function* endless(text) {
    const chunk = Buffer.from(text.repeat(1 << 16));
    for (;;) yield chunk;
  }

  test("a file that is too large is not opened", () =>
    expectRefusal({ chunks: { [Symbol.iterator]: () => expect.unreachable() }, size: 1e12 }, /limit of 4 GiB/));

  test.each([
    ["[", /nest too deeply/],
    ['{"a":', /limit of 16 levels/],
    ["1", /not a number/],
    ["a", /not a list of numbers/],
  ])("endless %j", (text, message) => expectRefusal({ chunks: endless(text) }, message));

  test("an endless list", () => expectRefusal({ chunks: endless("0,") }, `limit of ${MAX_DEGREE}`, { gqsp: true }));

  test.each([
    [`${MAX_QSP_DEGREE + 1},`, {}, "cut short"],
    [`${MAX_QSP_DEGREE + 1}, 2`, {}, "cut short"],
    [`${MAX_QSP_DEGREE + 2},`, {}, `limit of ${MAX_QSP_DEGREE}`],
    [`${MAX_DEGREE + 1},`, { gqsp: true }, "cut short"],
    [`${MAX_DEGREE + 2},`, { gqsp: true }, `limit of ${MAX_DEGREE}`],
    [`${MAX_DEGREE + 1}, 4`, {}, "cut short"],
    [`2, ${MAX_DEGREE + 2}`, {}, `limit of ${MAX_DEGREE}`],
  ])("a .npy header of shape (%s) with %j: %s", (shape, options, message) =>
    expectRefusal(npy("<f8", shape, f64(0)), message, options),
  );

  test("a GQSP convention lowers the limit for angles", () =>
    expect(readAngles(npy("<f8", `${MAX_DEGREE + 2}, 2`, f64(0)), { convention: "gqsp" })).rejects.toThrow(
      `limit of ${MAX_DEGREE}`,
    ));

  test("orders may reach the limit of their kind", async () => {
    const text = (order) => `order,c\n${order},0.5`;
    expect((await readPolynomial(text(MAX_QSP_DEGREE))).chebyshev.length).toBe(MAX_QSP_DEGREE + 1);
    await expectRefusal(text(MAX_QSP_DEGREE + 1), `limit is ${MAX_QSP_DEGREE}`);
  });

  test("the longest target that is written fits the size limit", () => {
    const sizeAt = (length) => {
      const list = new Float64Array(length).fill(-1.2345678901234567e-6);
      return [...writeDocument({ basis: "chebyshev", coefficients: list, closedForm: list }, "json")].join("").length;
    };
    expect((sizeAt(2) - sizeAt(1)) * MAX_QSP_DEGREE + 10_000).toBeLessThan(MAX_FILE_BYTES);
  });

  test("a long .npy is read from chunks that share their memory, and written without a copy", async () => {
    const coefficients = new Float64Array(600_001).map((_, k) => k);
    const write = () => [...writeDocument({ basis: "chebyshev", coefficients }, "npy")];
    expect(
      write()
        .slice(1)
        .every((chunk) => chunk.buffer === coefficients.buffer),
    ).toBe(true);
    function* chunks() {
      const [bytes, shared] = [Buffer.concat(write()), Buffer.alloc(100_003)];
      for (let at = 0; at < bytes.length; at += shared.length) yield shared.subarray(0, bytes.copy(shared, 0, at));
    }
    const { chebyshev } = await readPolynomial({ chunks: chunks() });
    expect(Buffer.from(chebyshev.buffer).equals(Buffer.from(coefficients.buffer))).toBe(true);
    coefficients[590_000] = Infinity;
    await expectRefusal({ chunks: chunks() }, /Entry 590000 /);
  });

  test("line numbers hold across chunks", () => expectRefusal(`${"0.125\r\n".repeat(200_000)}oops`, /^Line 200001:/));

  test("reading can be aborted", async () => {
    const reading = readPolynomial({ chunks: endless("0.5\n# note\n") }, { signal: AbortSignal.timeout(20) });
    await expect(reading).rejects.toMatchObject({ name: "TimeoutError" });
  });
});
