import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { InputError } from "../../src/errors.js";
import { chebyshevToCircle, circleToChebyshev } from "../../src/poly/chebyshev.js";
import { ChebyshevGrid } from "../../src/poly/grid.js";
import { monomialToChebyshev } from "../../src/poly/monomial.js";
import { chebyshevPeak, circlePeak } from "../../src/poly/peak.js";
import { interpolate } from "../../src/poly/transforms.js";
import { maxDifference, noise } from "../support/random.js";

const ofOneParity = (degree, seed) => noise(degree + 1, seed).map((c, k) => ((degree - k) % 2 ? 0 : c));
const cosineSum = (c, t) => c.reduce((sum, value, k) => sum + value * Math.cos(k * t), 0);

function modulus({ re, im }, t) {
  let [x, y] = [0, 0];
  for (let k = 0; k < re.length; k++) {
    x += re[k] * Math.cos(k * t) - im[k] * Math.sin(k * t);
    y += re[k] * Math.sin(k * t) + im[k] * Math.cos(k * t);
  }
  return Math.hypot(x, y);
}

/** The maximum of f over [-pi, pi], by a dense scan and a ternary search around every local maximum. */
function searchMaximum(f, points) {
  const step = (2 * Math.PI) / points;
  let best = 0;
  for (let j = 0; j < points; j++) {
    let [low, high] = [(j - 1) * step - Math.PI, (j + 1) * step - Math.PI];
    const middle = f(low + step);
    if (middle < f(low) || middle < f(high) || middle < 0.9 * best) continue;
    for (let i = 0; i < 50; i++) {
      const third = (high - low) / 3;
      if (f(low + third) < f(high - third)) low += third;
      else high -= third;
    }
    best = Math.max(best, f(low));
  }
  return best;
}

describe("Chebyshev series", () => {
  test("map to the circle and back", () => {
    expect([...chebyshevToCircle(Float64Array.of(0.2, 9, 0.6))]).toEqual([0.3, 0.2, 0.3]);
    expect([...chebyshevToCircle(Float64Array.of(0, 0.5, 0, 0.3))]).toEqual([0.15, 0.25, 0.25, 0.15]);
    for (const degree of [0, 1, 6, 7]) {
      const c = ofOneParity(degree, 1);
      expect(circleToChebyshev(chebyshevToCircle(c))).toEqual(c);
    }
  });

  test.each([0, 1, 2, 7, 64, 301])("are sampled and interpolated at degree %i", async (degree) => {
    const c = ofOneParity(degree, degree);
    const grid = await ChebyshevGrid.of(c, new Control());
    for (const x of [0, 1e-3, 0.3, 0.77, 1]) {
      const expected = cosineSum(c, Math.acos(x));
      expect(Math.abs(grid.at(Math.asin(x)) - expected)).toBeLessThan(1e-12);
    }
    const back = await interpolate((u) => grid.at(u), 256, degree % 2, new Control());
    expect(maxDifference(back.subarray(0, degree + 1), c)).toBeLessThan(1e-13);
  });
});

describe("the peak", () => {
  const cases = [fc.integer({ min: 0, max: 40 }), fc.nat()];

  function expectTight(peak, truth, attained) {
    expect(peak.bound).toBeGreaterThanOrEqual(truth);
    expect(peak.bound).toBeLessThanOrEqual(truth * (1 + 3e-14));
    expect(Math.abs(attained - peak.value)).toBeLessThanOrEqual(1e-12 * truth);
  }

  test("of a Chebyshev series is never above its bound", async () => {
    const property = fc.asyncProperty(...cases, fc.boolean(), async (degree, seed, mixed) => {
      const c = mixed ? noise(degree + 1, seed) : ofOneParity(degree, seed);
      const f = (t) => Math.abs(cosineSum(c, t));
      const peak = await chebyshevPeak(c);
      expectTight(peak, searchMaximum(f, 32 * (degree + 1)), f(Math.acos(peak.at)));
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  test("on the circle is never above its bound", async () => {
    const property = fc.asyncProperty(...cases, async (degree, seed) => {
      const p = { re: noise(degree + 1, seed), im: noise(degree + 1, seed + 1) };
      const peak = await circlePeak(p);
      expectTight(
        peak,
        searchMaximum((t) => modulus(p, t), 16 * (degree + 1)),
        modulus(p, peak.at),
      );
    });
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });

  test("is found among 10^5 near-equal ones", async () => {
    // T_n (1 + 1e-10 (1 - x^2)) has its peak at x = 0.
    const n = 100_000;
    const c = new Float64Array(n + 3);
    c[n] = 1 + 0.5e-10;
    c[n - 2] = c[n + 2] = -0.25e-10;
    const peak = await chebyshevPeak(c);
    expectTight(peak, 1 + 1e-10, 1 + 1e-10);
    expect(peak.at).toBeLessThan(0.01);
  });

  test("of a flat top is tight", async () => {
    const flat = await interpolate((u) => 1 - Math.sin(u) ** 400, 256, 0, new Control());
    expectTight(await chebyshevPeak(flat), 1, 1);
    const power = new Float64Array(5001);
    power[5000] = 1;
    expectTight(await circlePeak({ re: power }), 1, 1);
  });

  test("is seen between samples, at any size", async () => {
    for (const size of [1.001, 1e-200, 1e200]) {
      const part = (size / 2) * Math.SQRT1_2;
      const peak = await circlePeak({ re: Float64Array.of(size / 2, part), im: Float64Array.of(0, part) });
      expectTight(peak, size, size);
      expect(peak.at).toBeCloseTo(1.75 * Math.PI, 6);
    }
    expect((await chebyshevPeak(Float64Array.of(0))).bound).toBe(0);
  });
});

describe("monomial coefficients", () => {
  test("convert exactly through cancellation, and report the digits at risk", () => {
    // The coefficients of T_40 are integers that Float64 holds exactly.
    let [previous, current] = [[1], [0, 1]];
    for (let n = 2; n <= 40; n++) {
      [previous, current] = [current, [0, ...current].map((value, k) => 2 * value - (previous[k] ?? 0))];
    }
    const { coefficients, uncertainty } = monomialToChebyshev(Float64Array.from(current));
    expect([...coefficients]).toEqual([...new Array(40).fill(0), 1]);
    expect(uncertainty).toBeGreaterThan(0.1);
    expect([...monomialToChebyshev(Float64Array.of(1, 0, 0, 1)).coefficients]).toEqual([1, 0.75, 0, 0.25]);
  });

  test("are refused at a hopeless degree", () => {
    expect(() => monomialToChebyshev(new Float64Array(20_000))).toThrow(InputError);
  });
});
