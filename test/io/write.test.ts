import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readAngles, readPolynomial, writeDocument } from "../../src/io/phases/index.js";
import { noise } from "../support/random.js";

const FORMATS = ["json", "npy", "csv", "txt"];
const SEEDED = { seed: 11, numRuns: 40 };
const bytesOf = (document, format) =>
  Buffer.concat(Array.from(writeDocument(document, format), (chunk) => Buffer.from(chunk)));

const anyFloat = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(0, -0, 1, 2, 0.5));
const twoLists = fc
  .array(fc.tuple(anyFloat, anyFloat), { minLength: 1, maxLength: 6 })
  .map((pairs) => [0, 1].map((part) => Float64Array.from(pairs, (pair) => pair[part])));

function resultOf(convention, phases, degree = (phases.phi ?? phases).length - 1) {
  const stats = { seconds: 0.01, iterations: 2, residuals: [0.1, 1e-9, 0] };
  const fields = { scale: 0.9, error: 2e-16, tolerance: 1e-12, method: "newton", backend: "cpu" };
  return { format: "phasewright/1", convention, degree, phases, ...fields, warnings: ['1 − "x"\n'], stats };
}

test.each(FORMATS)("results round-trip bit for bit through %s", async (format) => {
  const property = fc.asyncProperty(twoLists, anyFloat, async ([first, phi], lambda) => {
    for (const result of [
      resultOf("wx-re", first),
      resultOf("gqsp", { psi: first, phi }),
      resultOf("pennylane-gqsp", { theta: first, phi, lambda }),
    ]) {
      const read = await readAngles(bytesOf(result, format), { convention: result.convention });
      expect(read.phases).toEqual(result.phases);
      if (format === "json") expect(read).toEqual(result);
    }
  });
  await fc.assert(property, SEEDED);
});

test.each(FORMATS)("targets round-trip bit for bit through %s", async (format) => {
  const fields = { format: "phasewright/1", scale: 0.5, approximationError: 1e-7 };
  const property = fc.asyncProperty(twoLists, fc.integer({ min: -3, max: 3 }), async ([re, im], lowestPower) => {
    const real = { ...fields, basis: "chebyshev", coefficients: re };
    expect(await readPolynomial(bytesOf(real, format))).toEqual(format === "json" ? real : { chebyshev: re });
    const laurent = { ...fields, basis: "laurent", coefficients: { re, im }, lowestPower };
    const read = await readPolynomial(bytesOf(laurent, format), { gqsp: true });
    if (format === "json") expect(read).toEqual(laurent);
    else expect([read.gqsp, read.lowestPower ?? 0]).toEqual([{ re, im }, format === "npy" ? 0 : lowestPower]);
  });
  await fc.assert(property, SEEDED);
});

test.each(FORMATS)("a long result is written in small chunks, and read again, as %s", async (format) => {
  const result = resultOf("gqsp", { psi: noise(100_000, 1, 1e-3), phi: noise(100_000, 2, 3) });
  expect(Math.max(...Array.from(writeDocument(result, format), (chunk) => chunk.length))).toBeLessThan(500_000);
  const { phases } = await readAngles(bytesOf(result, format));
  for (const key of ["psi", "phi"])
    expect(Buffer.from(phases[key].buffer).equals(Buffer.from(result.phases[key].buffer))).toBe(true);
});

test("the JSON is what JSON.parse takes", () => {
  const result = resultOf("qualtran", { theta: noise(3, 1), phi: noise(3, 2), lambda: 1 });
  const plain = (value) =>
    JSON.parse(JSON.stringify(value, (_, item) => (ArrayBuffer.isView(item) ? [...item] : item)));
  expect(JSON.parse(bytesOf(result, "json").toString())).toEqual(plain(result));
});

describe("where a document came from", () => {
  const origin = { family: "function", parameters: { expr: 'x "−" \\', degree: 5, epsilon: 1e-7, gqsp: true } };
  const result = { ...resultOf("wx-im", noise(2, 1)), ...origin, bits: 20 };
  const fields = { format: "phasewright/1", scale: 1, approximationError: 0, warnings: ["A kink."], ...origin };

  test("is read back", async () => {
    expect(await readAngles(bytesOf(result, "json"))).toEqual(result);
    for (const target of [
      { ...fields, basis: "chebyshev", coefficients: noise(2, 1), parameters: {}, warnings: [] },
      { ...fields, basis: "laurent", coefficients: { re: noise(2, 1), im: noise(2, 2) }, lowestPower: -1 },
    ]) {
      expect(await readPolynomial(bytesOf(target, "json"), { onWarning: expect.unreachable })).toEqual(target);
    }
  });

  test.each([
    [{ family: 3 }, /"family"/],
    [{ family: undefined }, /"family"/],
    [{ parameters: { tau: [1] } }, /"parameters"/],
    [{ parameters: "tau" }, /"parameters"/],
    [{ warnings: "none" }, /"warnings"/],
    [{ bits: 2.5 }, /"bits"/],
  ])("is checked: %j", (damage, message) =>
    expect(readAngles(bytesOf({ ...result, ...damage }, "json"))).rejects.toThrow(message),
  );
});
