// Every input gives a value or an InputError. For a long run: FUZZ_RUNS=200000 npx vitest run test/io/fuzz.test.ts
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { readAngles, readPolynomial } from "../../src/io/phases/index.js";
import { toCanonical } from "../../src/qsp/conventions/index.js";
import { COMPLEX_LISTS, npy, REAL_LISTS } from "./samples.js";

const SEEDED = { seed: Number(process.env.FUZZ_SEED ?? 8), numRuns: Number(process.env.FUZZ_RUNS ?? 600) };
const NO_TIMEOUT = 0;

const PIECES = [
  ..."[](){}\"',;:\t\n\r #%*/+-.`^\\=0159eDjiI−…\ufeff\0",
  ...[
    "...",
    "0.5",
    "1e999",
    "nan",
    "pi",
    "*^",
    "(*",
    "*)",
    "/*",
    "array(",
    "c = ",
    "re",
    "im",
    "psi",
    "phi",
    "theta",
    "lambda",
    "power",
  ],
];
const KEYS = [
  "chebyshev",
  "monomial",
  "gqsp",
  "coefficients",
  "coeffs",
  "basis",
  "parity",
  "lowestPower",
  "support_start",
  "scale",
  "format",
  "@type",
  "values",
  "phases",
  "convention",
  "degree",
  "psi",
  "phi",
  "theta",
  "lambda",
  "re",
  "im",
  "stats",
  "0",
  "__proto__",
];
const WORDS = [
  "phasewright/1",
  "laurent",
  "odd",
  "reduced",
  "qualtran",
  "@qspx/polynomial",
  "@qspx/chebyshev_t",
  "@qspx/ndarray/float",
];
const SAMPLES = [
  ...[...Object.values(REAL_LISTS), ...Object.values(COMPLEX_LISTS)].map((text) => Buffer.from(text)),
  Buffer.from('{"format": "phasewright/1", "convention": "gqsp", "phases": {"psi": [0.1], "phi": [2]}, "stats": {}}'),
  Buffer.from("theta,phi,lambda\n0.1,0.2,0.3\n0.4,0.5,0\n"),
];
const NPY_SAMPLES = [npy("<f8", "2, 2", new Float64Array(4)), npy(">c8", "3,", new Float32Array(6), { version: 2 })];

const piece = fc.constantFrom(...PIECES);
const insertion = fc.oneof(
  piece.map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 2 }),
);
const mutated = (samples) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.nat(2), insertion), { minLength: 1, maxLength: 3 }),
    )
    .map(([sample, edits]) =>
      edits.reduce((bytes, [place, cut, added]) => {
        const at = place % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
      }, sample),
    );
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.integer({ min: -3, max: 3 }),
    fc.double(),
    fc.constantFrom(...WORDS, null),
    fc.array(fc.nat(3), { maxLength: 3 }),
    fc.array(tie("value"), { maxLength: 3 }),
    tie("object"),
  ),
  object: fc.dictionary(fc.constantFrom(...KEYS), tie("value"), { maxKeys: 4 }),
}));

function allFinite(value) {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(allFinite);
}

test.each([
  ["random bytes", fc.uint8Array({ maxLength: 40 })],
  ["random pieces", fc.array(piece, { maxLength: 20 }).map((pieces) => pieces.join(""))],
  ["damaged text", mutated(SAMPLES)],
  ["damaged .npy", mutated(NPY_SAMPLES)],
  ["JSON of any shape", object.map((value) => JSON.stringify(value))],
])("%s", { timeout: NO_TIMEOUT }, async (_, sources) => {
  const options = fc.constantFrom({}, { gqsp: true }, { parity: "odd" }, { basis: "monomial" });
  const convention = fc.constantFrom(undefined, "wx-re", "gqsp", "qualtran");
  const property = fc.asyncProperty(sources, options, convention, async (source, options, convention) => {
    for (const read of [
      () => readPolynomial(source, options),
      () => readAngles(source, { convention }).then(toCanonical),
    ]) {
      await read().then(
        (value) => expect(allFinite(value)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    }
  });
  await fc.assert(property, SEEDED);
});

test("any list, in any layout and spelling, is read exactly", { timeout: NO_TIMEOUT }, async () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, min: -1e300, max: 1e300 }),
    fc.integer().map((n) => n / 1000),
  );
  const spellings = [
    String,
    (x) => x.toExponential(17),
    (x) => x.toExponential().replace("e", "D"),
    (x) => x.toExponential().replace("e", "*^"),
    (x) => `"${x}"`,
  ];
  const layouts = [
    ...[",", ", ", " ", "\t", ";", "\n", "\r\n"].map((separator) => (words) => words.join(separator)),
    ...[", ", " ", ";", ",\n"].map((separator) => (words) => `c = [${words.join(separator)}]`),
    (words) => `k,c\n${words.map((word, k) => `${k},${word}`).join("\n")}`,
    (words) => `k;c\n${words.map((word, k) => `${k};${word.replace(".", ",")}`).join("\n")}`,
  ];
  const property = fc.asyncProperty(
    fc.array(number, { minLength: 1 }),
    fc.constantFrom(...spellings),
    fc.constantFrom(...layouts),
    async (values, spell, layOut) => {
      const { chebyshev } = await readPolynomial(layOut(values.map((x) => spell(x))));
      expect(Array.from(chebyshev, (x) => x + 0)).toEqual(values.map((x) => x + 0));
    },
  );
  await fc.assert(property, SEEDED);
});
