import fc from "fast-check";
import { expect, test } from "vitest";
import { readAngles, readPolynomial, writeDocument } from "../../src/io/index.js";
import { fromCanonical } from "../../src/qsp/conventions/index.js";
import { distance, gqspValue, polar, product, qspValue } from "../conventions/products.js";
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

const O = [0, 0];
const STANDARD_GATES = {
  x: () => [O, [1, 0], [1, 0], O],
  z: () => [[1, 0], O, O, [-1, 0]],
  p: (a) => [[1, 0], O, O, polar(1, a)],
  rz: (a) => [polar(1, -a / 2), O, O, polar(1, a / 2)],
  rx: (a) => [
    [Math.cos(a / 2), 0],
    [0, -Math.sin(a / 2)],
    [0, -Math.sin(a / 2)],
    [Math.cos(a / 2), 0],
  ],
  ry: (a) => [
    [Math.cos(a / 2), 0],
    [-Math.sin(a / 2), 0],
    [Math.sin(a / 2), 0],
    [Math.cos(a / 2), 0],
  ],
};

/** The matrix of a circuit, by the definitions in stdgates.inc. */
function runCircuit(text, theta) {
  const gates = { ...STANDARD_GATES };
  const run = (body, scope) => {
    const factor = (word) => (word.startsWith("-") ? -factor(word.slice(1)) : (scope[word] ?? Number(word)));
    const value = (expression) => expression.split(" * ").reduce((total, word) => total * factor(word), 1);
    const calls = Array.from(body.matchAll(/(\w+)(?:\((.*?)\))? [qr];/g));
    return product(calls.map(([, name, list]) => gates[name](...(list?.split(", ").map(value) ?? []))).reverse());
  };
  for (const [, name, names, body] of text.matchAll(/gate (\w+)\((.*?)\) r \{(.*)\}/g)) {
    gates[name] = (...values) => run(body, Object.fromEntries(names.split(", ").map((key, k) => [key, values[k]])));
  }
  return run(text.split("qubit q;")[1], { theta });
}

test.each([0, 1, 2, 3, 4])("circuits of degree %i give the polynomial where their comment says", (degree) => {
  const sigma = Float64Array.from({ length: degree + 1 }, (_, j) => 0.2 + 0.1 * j * (degree - j));
  const conventions = ["wx-im", "wx-re", "reduced", "pennylane-qsvt", "nlft-qsp", "classiq", "pyliqtr", "cudaq"];
  for (const convention of degree > 0 ? [...conventions, "gslw"] : conventions) {
    const text = bytesOf(resultOf(convention, fromCanonical(sigma, convention), degree), "qasm").toString();
    const part = Number(text.includes("Im <0|U|0>"));
    const sign = /-(Re|Im) </.test(text) ? -1 : 1;
    expect(sign * runCircuit(text, 0.7)[0][part]).toBeCloseTo(qspValue("wx-im", sigma, Math.cos(0.7)), 14);
  }
  const angles = { psi: noise(degree + 1, 3), phi: noise(degree + 1, 4, 3) };
  for (const convention of ["gqsp", "qualtran", "qrisp"]) {
    const text = bytesOf(resultOf(convention, fromCanonical(angles, convention)), "qasm").toString();
    const entry = Number(text.includes("<0|U|1>"));
    expect(distance(runCircuit(text, 0.7)[entry], gqspValue(angles, 0.7))).toBeLessThan(1e-14);
  }
});
