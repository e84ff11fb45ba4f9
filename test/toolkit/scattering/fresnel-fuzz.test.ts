// The reader of Fresnel files. For a long run: FUZZ_RUNS=200000 npx vitest run fresnel-fuzz
import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../../src/errors.js";
import { readFresnel } from "../../../src/toolkit/scattering/medium-image/fresnel.js";
import { FRESNEL_ROD, fresnelLines, ring, rodSeries } from "./medium-series.js";

const SEEDED = { seed: Number(process.env.FUZZ_SEED ?? 8), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const NO_TIMEOUT = 0;

const ALL = fresnelLines([3]);
/** Two sources, whose opposite receivers are in lines 24 and 73. */
const LINES = ALL.slice(0, 98);
const TEXT = `${LINES.join("\n")}\n`;

function read(text) {
  const warnings = [];
  return { ...readFresnel(text, undefined, 64, (message) => warnings.push(message)), warnings };
}
const measured = ({ data }) => data[0].re.filter(Number.isFinite).length;

it("conjugates and calibrates the fields into those of point sources", () => {
  const result = read(ALL.join("\n"));
  const exact = rodSeries({ k: result.k[0], ...FRESNEL_ROD, sources: ring(36, 0.72), receivers: ring(72, 0.76) });
  const { re, im } = result.data[0];
  const gaps = re.map((x, k) => Math.hypot(x - exact.re[k], im[k] - exact.im[k])).filter(Number.isFinite);
  expect(result.k[0]).toBeCloseTo(62.8753506586, 9);
  expect(gaps.length).toBe(36 * 49);
  expect(Math.max(...gaps)).toBeLessThan(1e-7);
});

it.each([
  ["a header", `# Institut Fresnel\nTM, 36 views\n1 2 3\n\ni j f re im re im\n${TEXT}`],
  ["a byte order mark and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}\x1a`],
  ["CR alone, and no last line ending", TEXT.trim().replaceAll("\n", "\r")],
  ["tabs and blank lines", TEXT.replaceAll("  ", "\t").replaceAll("\n", "\n \t\n")],
  ["commas", TEXT.replaceAll("  ", ",")],
  ["commas and spaces", TEXT.replaceAll("  ", ", ")],
  ["quotes, semicolons and decimal commas", TEXT.replace(/\S+/g, '"$&"').replaceAll("  ", ";").replaceAll(".", ",")],
  ["Fortran's exponents and typeset minus signs", TEXT.replaceAll("E", "D").replaceAll("-", "\u2212")],
  ["rows in another order", LINES.toReversed().join("\n")],
])("reads the same with %s", (_, text) => {
  expect(read(text)).toEqual(read(TEXT));
});

it("leaves gaps for missing rows, and warns where it drops some", () => {
  const without = (line) => read(LINES.toSpliced(line, 1).join("\n"));
  expect([measured(without(5)), without(5).warnings]).toEqual([97, []]);
  expect([measured(without(73)), without(73).warnings]).toEqual([49, [expect.stringMatching(/left out: 2\.$/)]]);
  expect(measured(read(`${TEXT}1 1 3 NaN NaN 1 1\n`))).toBe(98);
  for (const cut of [2, 6]) {
    const result = read(TEXT.slice(0, -cut));
    expect([measured(result), result.warnings]).toEqual([97, [expect.stringContaining("middle of a number")]]);
  }
});

it.each([
  ["", /no line of 7 numbers/],
  ["1 37 3 1 2 3\n", /no line of 7 numbers/],
  [`${TEXT}1 1 3 1 2 3\n`, /line 99, "1 1 3 1 2 3", is not 7 numbers/],
  [`n/a${TEXT.slice(1)}`, /line 1, /],
  [`${TEXT}1 1 3 1 2 3 1e999\n`, /line 99/],
  [`${TEXT}1 1 3 1 2 3 ${"4".repeat(1e6)}\n`, /line 99/],
  [`${TEXT}${LINES[3]}\n`, /lines 4 and 99/],
  ["1 241 3 1 2 3 4", /receiver 241, and the 2001 layout numbers them 1 to 72/],
  ["0 37 3 1 2 3 4", /source 0/],
  ["1 37 3e9 1 2 3 4", /not in GHz/],
  ["1 36 3 1 2 3 4", /opposite/],
  ["1 37 3 1 2 0 0", /opposite/],
  [Array.from({ length: 65 }, (_, k) => `1 37 ${k + 1} 1 2 3 4`).join("\n"), /65 frequencies/],
])("refuses a bad file by name: %#", (text, message) => {
  expect(() => read(text)).toThrow(
    expect.objectContaining({ parameter: "fresnel", message: expect.stringMatching(message) }),
  );
});

const PIECES = [..."\"',;|\t\n\r #%+-.0159eED−\ufeff\0\x1a", "1e999", "1e-320", "nan", " 37 ", "1 37 3 1 2 3 4\n"];
const junk = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""));

it(
  "gives data or an InputError, whatever is done to a file",
  () => {
    const sample = LINES.slice(22, 27).join("\n");
    const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(20), junk), { maxLength: 4 });
    const damaged = edits.map((list) =>
      list.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample),
    );
    const property = fc.property(fc.oneof(damaged, junk, fc.string({ unit: "binary" })), (text) => {
      let result: ReturnType<typeof read>;
      try {
        result = read(text);
      } catch (error) {
        return error instanceof InputError && error.parameter === "fresnel";
      }
      return result.k.length > 0 && result.data.length === result.k.length && result.k.every((k) => k > 2 && k < 2100);
    });
    fc.assert(property, SEEDED);
  },
  NO_TIMEOUT,
);
