// The degrees that the families choose, against published optima and closed forms.
import { expect, test } from "vitest";
import { solve, targets } from "../../src/index.js";
import { buildTarget, estimateDegree } from "../../src/targets/index.js";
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

test.each([
  [100, 1e-3, 761],
  [3, 1e-12, 81],
  [3000, 1e-3, 22803],
])(
  "relative inverse at kappa %d and epsilon %d has the degree and error of the optimum",
  async (kappa, epsilon, degree) => {
    const target = await targets.inverse({ kappa, epsilon, relative: true });
    expect(degreeOf(target)).toBe(degree);
    // 1 - x p(x) is a Chebyshev polynomial of degree m in x^2, moved to [1 / kappa^2, 1].
    const optimum = 1 / Math.cosh(((degree + 1) / 2) * Math.log((kappa + 1) / (kappa - 1)));
    const missAt = (x) => Math.abs((x * chebyshevValue(target.coefficients, x)) / target.scale - 1);
    for (const error of [target.approximationError, missAt(1 / kappa), missAt(-1)])
      expect(error / optimum).toBeCloseTo(1, 2);
    for (const x of [1.01 / kappa, 0.4, 0.77]) expect(missAt(x)).toBeLessThanOrEqual(epsilon);
  },
);

test("a short sign is the unconstrained optimum where its scale leaves room", async () => {
  const { coefficients, approximationError } = await targets.sign({ delta: 0.1, degree: 25, scale: 0.95 });
  expect(0.95 * approximationError).toBeCloseTo(0.035, 2);
  const errors = Array.from({ length: 2001 }, (_, j) => chebyshevValue(coefficients, 0.1 + 0.00045 * j) / 0.95 - 1);
  const signs = errors.filter((error) => Math.abs(error) > 0.99 * approximationError).map(Math.sign);
  // By Chebyshev's theorem, 13 terms are optimal when the error alternates at 14 points.
  expect(signs.filter((sign, j) => sign !== signs[j - 1]).length).toBe(14);
});

test("epsilon may be anything below the function's largest value", async () => {
  expect(estimateDegree("inverse", { kappa: 1e6, epsilon: 1000 }) / (1e6 * Math.log(1000))).toBeCloseTo(1, 5);
  for (const [name, parameters] of [
    ["inverse", { kappa: 100 }],
    ["negative-power", { power: 2, kappa: 10 }],
    ["function", { expr: "100*cos(5*x)", peak: 0.9 }],
  ]) {
    const { approximationError, warnings } = await buildTarget(name, { ...parameters, epsilon: 10 });
    expect([approximationError > 1 && approximationError <= 10, warnings]).toEqual([true, undefined]);
  }
});

test("fixed-point search takes any two of overlap, degree and epsilon", async () => {
  const target = await targets.fixedPoint({ degree: 19, epsilon: 0.5 });
  const { overlap } = target.parameters;
  // T_19(1 / g) = 1 / epsilon, with g^2 = 1 - overlap^2.
  expect(Math.cosh(19 * Math.acosh(1 / Math.sqrt(1 - overlap ** 2)))).toBeCloseTo(2, 8);
  expect([degreeOf(target), target.warnings, (await solve(target)).method]).toEqual([19, undefined, "closed-form"]);
  expect((await targets.fixedPoint({ overlap, degree: 19 })).approximationError).toBeCloseTo(0.5, 8);
  expect(degreeOf(await targets.fixedPoint({ overlap: 1.001 * overlap, epsilon: 0.5 }))).toBe(19);
});
