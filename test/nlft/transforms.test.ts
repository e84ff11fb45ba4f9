// The public layers beneath `solve`.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complete, fft, InputError, inverseNlft, nlft, ToleranceError } from "../../src/index.js";
import { polynomialValue } from "../support/oracle.js";
import { randomComplex } from "../support/polynomials.js";
import { maxDifference, noise } from "../support/random.js";

const distance = (x, y) => Math.max(maxDifference(x.re, y.re), maxDifference(x.im, y.im));
const sequenceOf = (length, seed, size) => ({ re: noise(length, seed, size), im: noise(length, seed + 1, size) });

describe("nlft", () => {
  it("matches the closed form for two layers, on any support", async () => {
    // With gamma = (p, q): a = (1 - p conj(q) / z) / N and b = (p + q z) z^start / N.
    const { a, b } = await nlft({ coefficients: [2, [0, 3]], lowestPower: -7 });
    const norm = Math.sqrt(5 * 10);
    expect([a.lowestPower, b.lowestPower]).toEqual([-1, -7]);
    expect(distance(a.coefficients, { re: [0, 1 / norm], im: [6 / norm, 0] })).toBeLessThan(1e-15);
    expect(distance(b.coefficients, { re: [2 / norm, 0], im: [0, 3 / norm] })).toBeLessThan(1e-15);
  });

  it("stays unitary where the layers' norms would overflow", async () => {
    const { a, b } = await nlft(sequenceOf(3000, 1, 1e3));
    const [x, y] = [a, b].map((series) => polynomialValue(series.coefficients, 0.9));
    expect(Math.hypot(x.re, x.im, y.re, y.im)).toBeCloseTo(1, 12);
  });
});

describe("inverseNlft", () => {
  const shapes = [fc.integer({ min: 1, max: 1500 }), fc.nat(), fc.integer({ min: -99, max: 99 })];

  it("is undone by nlft, for a completed pair", async () => {
    const property = fc.asyncProperty(...shapes, async (length, seed, lowestPower) => {
      const pair = await complete({ coefficients: await randomComplex(length - 1, 0.95, seed), lowestPower });
      const again = await nlft(await inverseNlft(pair));
      expect([again.a.lowestPower, again.b.lowestPower]).toEqual([1 - length, lowestPower]);
      expect(distance(again.a.coefficients, pair.a.coefficients)).toBeLessThan(1e-13);
      expect(distance(again.b.coefficients, pair.b.coefficients)).toBeLessThan(1e-13);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("gives back any sequence, outer or not, or says that it cannot", async () => {
    const seen = new Set();
    const property = fc.asyncProperty(...shapes, fc.integer({ min: 1, max: 40 }), async (length, seed, _, size) => {
      const sequence = sequenceOf(length, seed, size / 10 / Math.sqrt(length));
      const outcome = await inverseNlft(await nlft(sequence)).catch((error) => error);
      seen.add(outcome instanceof Error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ToleranceError);
      else expect(distance(outcome.coefficients, sequence)).toBeLessThan(1e-10);
    });
    await fc.assert(property, { seed: 2, numRuns: 100 });
    expect(seen.size).toBe(2);
  });

  it("refuses a sequence that gives the pair back but is not the one", async () => {
    await expect(inverseNlft(await nlft([1, 1e5, 1e5, 1, 2, 1e5, 1e5, 1]))).rejects.toThrow(/uncertain/);
    for (let seed = 0; seed < 300; seed++) {
      const sequence = noise(30 + (seed % 2) * 30, seed, 3);
      const outcome = await inverseNlft(await nlft(sequence)).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ToleranceError);
      else expect(maxDifference(outcome.coefficients.re.map(Math.atan), sequence.map(Math.atan))).toBeLessThan(1e-9);
    }
  });

  it("notices the paper's pair whose a* is not outer", async () => {
    const { a, b } = await complete(noise(80, 3, 0.03));
    const sign = Math.sign(a.coefficients.re[0]);
    const flipped = { coefficients: a.coefficients.re.toReversed().map((x) => sign * x), lowestPower: -79 };
    await expect(inverseNlft({ a: flipped, b })).rejects.toThrow(/outer/);
  });

  it.each([
    [{ a: [0.9], b: [0.6] }, /not unitary/],
    [{ a: [-0.8], b: [0.6] }, /positive/],
    [{ a: [0.8, 0], b: [0.6, 0] }, /lowestPower: -1/],
    [{ b: [0.6] }, /list/],
  ])("refuses %j", async (pair, message) => {
    await expect(inverseNlft(pair)).rejects.toThrow(message);
  });
});

describe("complete", () => {
  it.each([0.5, 1 - 1e-8])("finds the outer factor of %d (1 + z) / 2", async (size) => {
    const { a } = await complete([size / 2, size / 2]);
    const root = Math.sqrt((1 - size) * (1 + size));
    expect(maxDifference(a.coefficients.re, [(root - 1) / 2, (root + 1) / 2])).toBeLessThan(1e-9);
  });

  it("refuses a polynomial above 1", async () => {
    await expect(complete([0.6, 0.6])).rejects.toThrow(/exceeds 1/);
  });
});

describe("fft", () => {
  it("transforms each row, and back", async () => {
    const data = sequenceOf(3 * 64, 5, 1);
    const spectrum = await fft(data, { length: 64 });
    const expected = polynomialValue({ re: data.re.slice(128), im: data.im.slice(128) }, (-2 * Math.PI * 5) / 64);
    expect(Math.hypot(spectrum.re[133] - expected.re, spectrum.im[133] - expected.im)).toBeLessThan(1e-13);
    expect(distance(await fft(spectrum, { length: 64, inverse: true }), data)).toBeLessThan(1e-14);
  });

  it("refuses other lengths than powers of two, and data that overflows", async () => {
    await expect(fft([1e308, 1e308])).rejects.toThrow(/overflows/);
    await expect(fft([1, 2, 3])).rejects.toThrow(InputError);
  });
});
