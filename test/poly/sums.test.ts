// Sampled sums and the search for their peak, against sums written out term by term.
import { expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { CpuEngine, leaseCpuEngine } from "../../src/engine/cpu/index.js";
import { findPeak, withSamples } from "../../src/engine/host-sums.js";
import { chebyshevToCircle } from "../../src/poly/chebyshev.js";
import { chebyshevPeak, circlePeak } from "../../src/poly/peak.js";
import { anglesFor } from "../../src/poly/sampling.js";
import { interpolate } from "../../src/poly/transforms.js";
import { maxDifference, noise } from "../support/random.js";

const termsOf = (list) => list && ((to, first) => to.set(list.subarray(first, first + to.length)));

/** The sum at `turns / period` of a turn. Whole turns are dropped before they can cost digits. */
function direct(re, im, lowest, turns, period) {
  let [x, y] = [0, 0];
  re.forEach((a, k) => {
    const angle = (2 * Math.PI * (((lowest + k) * turns) % period)) / period;
    x += a * Math.cos(angle) - (im?.[k] ?? 0) * Math.sin(angle);
    y += a * Math.sin(angle) + (im?.[k] ?? 0) * Math.cos(angle);
  });
  return { re: x, im: y };
}

const KINDS = [
  { only: "cosines", lowest: 0 },
  { only: "cosines", lowest: 0.5 },
  { only: "sines", lowest: 0 },
  { only: "sines", lowest: 0.5 },
  { lowest: -150 },
  { lowest: 0.5 },
  { lowest: -7, complex: true },
];

test.each(KINDS)("samples of %j are right, within the first turn and beyond it", async ({ complex, ...kind }) => {
  const [re, im] = [noise(301, 1), complex ? noise(301, 2) : undefined];
  const sum = { count: re.length, re: termsOf(re), im: termsOf(im), ...kind };
  for (const [copies, length] of [
    [1, 2],
    [2, 4],
    [10, 16],
    [12, 1024],
  ]) {
    for (const halfStep of [0, 1]) {
      await withSamples(sum, { copies, length, halfStep }, new Control(), async (samples) => {
        for (const first of [-25, samples.points / 2 - 25, samples.points - 25]) {
          const expected = Array.from({ length: 51 }, (_, j) =>
            direct(re, im, kind.lowest, first + j + halfStep / 2, samples.points),
          );
          for (const part of kind.only ? ["re"] : ["re", "im"]) {
            const wanted = expected.map((value) => value[kind.only === "sines" ? "im" : part]);
            expect(maxDifference(samples.read(first, 51, part), wanted)).toBeLessThan(1e-13);
          }
        }
      });
    }
  }
});

test.each([0, 1])("a long series of parity %i is interpolated, and cut", async (parity) => {
  const k = 20_000 + parity;
  const c = await interpolate(
    (u) => (parity ? Math.sin(k * u) : Math.cos(k * u)),
    2 ** 15,
    parity,
    new Control(),
    12_000,
  );
  expect(c.length).toBe(23_999 + parity);
  expect(maxDifference(c, new Float64Array(c.length).fill(1, k, k + 1))).toBeLessThan(1e-12);
});

test.each([0, 1, 2, 5, 40_000, 40_001])(
  "real and complex coefficients agree on the peak at degree %i",
  async (degree) => {
    const c = noise(degree + 1, degree).map((value, k) => ((degree - k) % 2 ? 0 : value));
    const symmetric = chebyshevToCircle(c);
    for (const re of [symmetric, noise(degree + 1, 9)]) {
      const peak = await circlePeak({ re });
      const complex = await circlePeak({ re, im: new Float64Array(degree + 1) });
      expect(peak.value / complex.value).toBeCloseTo(1, 14);
      expect(peak.bound).toBeGreaterThanOrEqual(complex.value);
      const there = direct(re, undefined, 0, peak.at, 2 * Math.PI);
      expect(Math.hypot(there.re, there.im) / peak.value).toBeCloseTo(1, 10);
      if (re === symmetric) expect((await chebyshevPeak(c)).value / peak.value).toBeCloseTo(1, 14);
    }
  },
);

test("a ripple on a plateau is found between samples, where other samples are higher", async () => {
  // Two bumps of Gaussian spectrum on the constant 1: one on a sample, and a slightly higher one half a step off.
  const degree = 2 ** 15;
  const step = Math.PI / (4 * degree);
  const [lower, higher] = [10_000 * step, 100_000.5 * step];
  const shape = Float64Array.from({ length: 2 * degree + 1 }, (_, k) => Math.exp(-((6 * (k / degree - 1)) ** 2)));
  const area = shape.reduce((sum, value) => sum + value);
  const part = (f) =>
    shape.map((value, k) => ((1e-6 * value) / area) * (f((degree - k) * lower) + 1.0005 * f((degree - k) * higher)));
  const p = { re: part(Math.cos), im: part(Math.sin) };
  p.re[degree] += 1;
  const peak = await circlePeak(p);
  expect(peak.value).toBeCloseTo(1 + 1.0005e-6, 14);
  expect(peak.at).toBeCloseTo(higher, 7);
});

test("a sum that is not finite has an infinite peak", async () => {
  for (const bad of [Number.NaN, Infinity]) {
    expect((await circlePeak({ re: Float64Array.of(1, bad, 2) })).bound).toBe(Infinity);
    expect((await chebyshevPeak(Float64Array.of(1, 0, bad))).bound).toBe(Infinity);
  }
});

test("samples and peaks do not depend on the number of threads", async () => {
  const terms = noise(200_000, 3);
  const run = async (engine, sum, trend) => {
    const samples = engine.allocateSamples(sum, anglesFor(terms.length, 1));
    await samples.compute(engine, new Control());
    const peak = await findPeak(samples, { from: 200, to: samples.points / 2, share: 0.5, trend }, new Control());
    const some = samples.read(123_456, 2000).slice();
    samples.release();
    return { peak, some };
  };
  const [one, three] = [new CpuEngine(1), new CpuEngine(3)];
  const real = { count: terms.length, re: termsOf(terms), lowest: 0.5, only: "sines" };
  const complex = { count: terms.length, re: termsOf(terms), im: termsOf(noise(terms.length, 4)), lowest: 0 };
  // Workers start during the first rounds.
  for (let round = 0; round < 3; round++) {
    expect(await run(three, real, { pole: 1e-3, slope: 2 })).toEqual(await run(one, real, { pole: 1e-3, slope: 2 }));
    expect(await run(three, complex)).toEqual(await run(one, complex));
  }
  for (const engine of [one, three]) engine.dispose();
});

test("an abort, or a function that throws, leaves no memory held", async () => {
  const { engine, release } = leaseCpuEngine();
  const control = new Control({ signal: AbortSignal.abort(new Error("stop")) });
  await new Promise((resolve) => setTimeout(resolve, 60));
  await expect(circlePeak({ re: noise(10, 1), im: noise(10, 2) }, control)).rejects.toThrow("stop");
  const refuse = () => {
    throw new Error("no value");
  };
  await expect(interpolate(refuse, 64, 0, new Control())).rejects.toThrow("no value");
  expect(engine.heldBytes).toBe(0);
  release();
});
