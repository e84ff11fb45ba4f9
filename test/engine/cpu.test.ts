// What is particular to the cpu engine's arithmetic: every size and path of its transforms and sweeps.
import { afterAll, describe, expect, it } from "vitest";
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { slice } from "../../src/engine/rows.js";
import { exercise, joined, noiseRows, spectraOf, workspace } from "../support/cpu.js";
import { maxDifference, noise } from "../support/random.js";

const engine = new CpuEngine(2);
afterAll(() => engine.dispose());

const FIELDS = ["real", "complex"];
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);

describe.each(FIELDS)("in the %s field", (field) => {
  it.each(range(5, 15))("agrees with the reference on all that transforms at size 2^%i", async (bits) => {
    const count = bits < 11 ? 3 : 1;
    const expected = await exercise(new ReferenceEngine(), field, 2 ** bits, count);
    const actual = await exercise(engine, field, 2 ** bits, count);
    for (const name in expected) expect(maxDifference(actual[name], expected[name]), name).toBeLessThan(2e-14);
  });

  it.each(range(16, 22))("multiplies by a sparse polynomial at size 2^%i", async (bits) => {
    const half = 2 ** (bits - 1);
    await workspace(engine, field, 1).use(async (space) => {
      const x = noiseRows(space, half, bits);
      const y = space.rows(half);
      const shift = 12345;
      engine.write(slice(y, 0, 1), { re: Float64Array.of(2) });
      engine.write(slice(y, shift, shift + 1), { re: Float64Array.of(-1) });
      const [xs, ys] = [x, y].map((rows) => spectraOf(space, rows, 2 * half));
      const [plain, sharp] = [space.rows(half), space.rows(half)];
      engine.product(
        { to: plain, start: 1, terms: [{ x: ys, y: xs }] },
        { to: sharp, start: half, terms: [{ x: ys, y: xs, sharp: true }] },
      );
      const [input, ...outputs] = await engine.read(x, plain, sharp);
      for (const plane of field === "real" ? ["re"] : ["re", "im"]) {
        const at = (k) => (k >= 0 && k < half ? input[plane][k] : 0);
        const expected = [(_, k) => 2 * at(k + 1) - at(k + 1 - shift), (_, k) => 2 * at(k) - at(k + shift)];
        for (const j of [0, 1]) expect(maxDifference(outputs[j][plane], input.re.map(expected[j]))).toBeLessThan(8e-15);
      }
    });
  });

  it.each([17, 20, 21])("finds the series of log |1 - r z^p|^2 at size 2^%i", async (bits) => {
    const [size, r, p] = [2 ** bits, 0.5, 1001];
    await workspace(engine, field, 1).use(async (space) => {
      const [from, to, lowest] = [space.rows(p + 1), space.rows(size / 2), space.rows(1)];
      engine.write(slice(from, 0, 1), { re: Float64Array.of(1 + r * r) });
      engine.write(slice(from, p), { re: Float64Array.of(-r) });
      engine.write(lowest, { re: Float64Array.of(9) });
      engine.addLogSeries({ to, lowest, from, size, shifts: [0, 3], period: 8, weight: 0.5 });
      const [series, least] = await engine.read(to, lowest);
      const expected = series.re.map((_, k) => (k > 0 && k % p === 0 ? -(r ** (k / p)) / (k / p) : 0));
      expect(maxDifference(series.re, expected)).toBeLessThan(3e-16);
      expect(least.re[0]).toBeCloseTo((1 - r) ** 2, 14);
    });
  });

  it.each([2001, 16500])("strips the %i layers that it has stacked", async (length) => {
    await workspace(engine, field, 2).use(async (space) => {
      const gamma = noiseRows(space, length, 3, 0.1 / Math.sqrt(length));
      const [a, b, found] = [space.rows(length), space.rows(length), space.rows(length)];
      engine.stack({ a, b, gamma, sign: 1 });
      engine.strip({ a, b, gamma: found, sign: 1 });
      expect(maxDifference(joined(await engine.read(found)), joined(await engine.read(gamma)))).toBeLessThan(1e-16);
    });
  });

  it.each([
    [1, 1],
    [127, 127],
    [129, 129],
    [130, 1],
    [300, 300],
    [3300, 131],
    [1700, 257],
  ])("strips a pair of length %i by %i layers", async (length, steps) => {
    const stripOn = (on) =>
      workspace(on, field, 2).use(async (space) => {
        const [a, b] = [1, 2].map((seed) => noiseRows(space, length, seed, 0.2 / Math.sqrt(length)));
        const gamma = space.rows(steps);
        on.write(slice(a, 0, 1), { re: Float64Array.of(1, 2) });
        on.strip({ a, b, gamma, sign: steps % 2 ? 1 : -1 });
        return joined(await on.read(gamma, slice(a, 0, length - steps), slice(b, steps)));
      });
    expect(maxDifference(await stripOn(engine), await stripOn(new ReferenceEngine()))).toBeLessThan(1e-14);
  });
});

it("takes logarithms to within two ulps over the whole range", async () => {
  const values = noise(4000, 7).map((x, k) => (k % 2 ? 2 ** (59 * x) : 1 + x * 2 ** -(1 + (k % 40))));
  await workspace(engine, "real", values.length).use(async (space) => {
    const [from, to, lowest] = [space.rows(1), space.rows(1), space.rows(1)];
    engine.write(from, { re: values });
    engine.addLogSeries({ to, lowest, from, size: 32, shifts: [0], period: 1, weight: 1 });
    const [{ re }] = await engine.read(to);
    expect(Math.max(...re.map((y, k) => Math.abs(y / Math.log(values[k]) - 1)))).toBeLessThan(2 * Number.EPSILON);
  });
});

it.each([1e-250, 1e250])("finds a peak of %d, whose square is out of range", async (size) => {
  await workspace(engine, "complex", 1).use(async (space) => {
    const rows = space.rows(1);
    engine.write(rows, { re: Float64Array.of(0.6 * size), im: Float64Array.of(0.8 * size) });
    engine.peak(rows, spectraOf(space, rows, 64));
    expect((await engine.read(rows))[0].re[0] / size).toBeCloseTo(1, 14);
  });
});

it.each(range(0, 21))("fft turns an impulse into roots of unity, and back, at length 2^%i", async (bits) => {
  const n = 2 ** bits;
  const place = Math.floor(0.618 * n) | (n > 1 ? 1 : 0);
  const impulse = new Float64Array(n).fill(1, place, place + 1);
  const data = { re: impulse.slice(), im: new Float64Array(n) };
  const angle = (k) => -2 * Math.PI * (((k * place + n / 2) % n) / n - 0.5);
  const transform = (inverse) =>
    workspace(engine, "complex", 1).use(async (space) => {
      const rows = space.rows(n);
      engine.write(rows, data);
      engine.fft(rows, inverse);
      engine.readInto(data, rows);
    });
  await transform(false);
  expect(
    maxDifference(
      data.re,
      impulse.map((_, k) => Math.cos(angle(k))),
    ),
  ).toBeLessThan(1.5e-15);
  expect(
    maxDifference(
      data.im,
      impulse.map((_, k) => Math.sin(angle(k))),
    ),
  ).toBeLessThan(1.5e-15);
  await transform(true);
  expect(maxDifference(data.re, impulse)).toBeLessThan(1e-15);
});

it("works at addresses beyond 2 GiB", async () => {
  const high = new CpuEngine(2);
  // Pages that are never touched cost nothing.
  high.allocate("real", 3 * 2 ** 27);
  for (const field of FIELDS) {
    for (const size of [64, 2 ** 17]) {
      const [actual, expected] = [await exercise(high, field, size, 2), await exercise(engine, field, size, 2)];
      for (const name in expected) expect(maxDifference(actual[name], expected[name]), name).toBe(0);
    }
  }
  const solution = await high.solveDense(Float64Array.of(0, 2, 4, 0), Float64Array.of(6, 8));
  expect([...solution]).toEqual([2, 3]);
  high.dispose();
});

describe("solveDense", () => {
  it.each([1, 2, 5, 63, 64, 65, 130, 601])("leaves a residual of rounding size for n = %i", async (n) => {
    const [matrix, rhs] = [noise(n * n, n), noise(n, n + 1)];
    // Only pivoting gets past a zero diagonal.
    if (n > 1) for (let k = 0; k < n; k++) matrix[k * n + k] = 0;
    const x = await engine.solveDense(matrix, rhs);
    const product = rhs.map((_, row) => x.reduce((sum, value, k) => sum + matrix[row * n + k] * value, 0));
    expect(maxDifference(product, rhs)).toBeLessThan(1e-15 * n * Math.max(...x.map(Math.abs)));
  });

  it("gives undefined for a singular or non-finite matrix", async () => {
    const rhs = Float64Array.of(1, 1);
    expect(await engine.solveDense(Float64Array.of(1, 2, 2, 4), rhs)).toBeUndefined();
    expect(await engine.solveDense(Float64Array.of(1, Number.NaN, 2, 4), rhs)).toBeUndefined();
  });

  it("stops, and frees its memory, when the checkpoint throws", async () => {
    const stop = () => Promise.reject(new Error("stopped"));
    await expect(engine.solveDense(noise(200 * 200, 1), noise(200, 2), stop)).rejects.toThrow("stopped");
    expect(engine.heldBytes).toBe(0);
  });
});
