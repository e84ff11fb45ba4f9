// The degrees that the families choose, against published optima and closed forms.
import { expect, test } from "vitest";
import { solve, targets } from "../../src/index.js";
import { buildTarget } from "../../src/targets/index.js";
import { chebyshevValue, qspResponse } from "../support/oracle.js";

const degreeOf = (target) => target.coefficients.length - 1;

test("inverse has the optimal degree and error", async () => {
  const target = await targets.inverse({ kappa: 10, epsilon: 1e-3 });
  expect(degreeOf(target)).toBe(93);
  expect(target.approximationError).toBeCloseTo(0.9 ** 47 / (0.1 * 1.1 ** 46), 12);
  expect(0.9 / target.scale).toBeCloseTo(14.65, 2);
  expect(degreeOf(await targets.inverse({ kappa: 100, epsilon: 1e-3 }))).toBe(1153);
  expect(degreeOf(await targets.inverse({ kappa: 1 }))).toBe(1);
});

test("inverse solves at kappa 10^4 and epsilon 1e-6", async () => {
  const { phases, scale } = await solve(await targets.inverse({ kappa: 1e4, epsilon: 1e-6 }));
  const points = [1e-4, -1.7e-4, 0.01, 0.6];
  qspResponse(phases, points).forEach((value, j) => {
    expect(Math.abs(value / scale - 1 / points[j])).toBeLessThanOrEqual(1e-6);
  });
});

const GAPS = [0.1, 0.05, 0.02, 0.01, 0.005, 0.002];

test.each([
  [1e-4, [87, 173, 429, 857, 1713, 4283]],
  [1e-7, [153, 305, 761, 1521, 3041, 7601]],
])("sign at scale 1 and epsilon %d has the least degrees, as qsppack publishes them", async (epsilon, degrees) => {
  for (const [index, delta] of GAPS.entries()) {
    const target = await targets.sign({ delta, epsilon, scale: 1 });
    expect(degreeOf(target)).toBe(degrees[index]);
    for (let j = 0; j < 200; j++) {
      const value = chebyshevValue(target.coefficients, delta * (1 + (j / 200) ** 2));
      expect(value >= 1 - epsilon && value <= 1).toBe(true);
    }
  }
});

test("sign beyond minimax stays within 15% of the table's trend", async () => {
  expect(degreeOf(await targets.sign({ delta: 0.0002, epsilon: 1e-7, scale: 1 }))).toBeLessThan(1.15 * 76010);
});

test("the minimax error for |x| is Bernstein's", async () => {
  const target = await targets.function({ expr: "abs(x)", degree: 400, scale: 0.5 });
  expect(400 * target.approximationError).toBeCloseTo(0.28017, 4);
});

test("cos at tau 10^6 has a degree close to tau, and phases within 1e-11", async () => {
  const target = await targets.cos({ tau: 1e6, epsilon: 1e-12 });
  expect(degreeOf(target)).toBeLessThan(1.002e6);
  const { phases, scale } = await solve(target);
  // These products with tau are exact, so Math.cos is right to rounding.
  const points = [0, 1 / 1024, 0.28125, -0.875, 1];
  qspResponse(phases, points).forEach((value, j) => {
    expect(Math.abs(value - scale * Math.cos(1e6 * points[j]))).toBeLessThan(1e-11);
  });
});

test("cos is not cut short by one small term, and needs every term it keeps", async () => {
  const target = await targets.cos({ tau: 150, epsilon: 5e-4 });
  expect(degreeOf(target)).toBeGreaterThan(160);
  const shorter = target.coefficients.subarray(0, -2);
  expect(Math.abs(chebyshevValue(shorter, 0) / target.scale - 1)).toBeGreaterThan(5e-4);
});

test.each([
  ["cos", { tau: 100, scale: 0.5 }, 61, 60, 0, (x) => Math.cos(100 * x)],
  ["sin", { tau: 10 }, 101, 101, 0, (x) => Math.sin(10 * x)],
  ["inverse", { kappa: 10 }, 50, 49, 0.1, (x) => 1 / x],
  ["sign", { delta: 0.1, scale: 1 }, 87, 87, 0.1, Math.sign],
  ["function", { expr: "0.09/x", intervals: "0.1:1" }, 151, 151, 0.1, (x) => 0.09 / x],
])("%s %j at degree %i reports the error that it has", async (name, parameters, degree, expected, low, f) => {
  const { coefficients, scale, approximationError } = await buildTarget(name, { ...parameters, degree });
  expect(coefficients.length - 1).toBe(expected);
  const points = Array.from({ length: 4001 }, (_, j) => low + ((1 - low) * j) / 4000);
  const miss = Math.max(...points.map((x) => Math.abs(chebyshevValue(coefficients, x) / scale - f(x))));
  expect(miss).toBeLessThanOrEqual(approximationError * (1 + 1e-6) + 1e-14);
  expect(miss).toBeGreaterThan(0.99 * approximationError - 1e-14);
});

test("a bell far too narrow for the degree is still counted in the error", async () => {
  const { approximationError } = await targets.gaussian({ mu: 0.37, sigma: 1e-8, degree: 100 });
  expect(approximationError).toBeGreaterThan(0.49);
});
