// Every family, from its parameters to final phases, against its function written out again here.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { chebyshevPeak } from "../../src/poly/peak.js";
import { buildTarget, estimateDegree, FAMILIES, targets, trueFunction } from "../../src/targets/index.js";
import { chebyshevValue, gqspResponse, qspEntries, qspResponse } from "../support/oracle.js";

const { abs, exp, max, sqrt } = Math;
const WHOLE = [[0, 1]];

/** Points on both sides of 0 that crowd towards the ends of each interval, and include them. */
const pointsOn = (intervals, count) =>
  intervals.flatMap(([low, high]) =>
    Array.from({ length: count + 1 }, (_, j) => {
      const x = Math.min(high, low + (high - low) * Math.sin((Math.PI * j) / (2 * count)) ** 2);
      return j % 3 === 1 ? -x : x;
    }),
  );

const largestMiss = (values, points, scale, f) => max(...points.map((x, j) => abs(values[j] / scale - f(x))));

// biome-ignore format: one case to a line
const CASES = [
  ["cos", { tau: 150, epsilon: 5e-4 }, WHOLE, (x) => Math.cos(150 * x)],
  ["cos", { tau: -20, epsilon: 1e-8, scale: 1 }, WHOLE, (x) => Math.cos(20 * x)],
  ["sin", { tau: -75.5, epsilon: 1e-10, peak: 0.99 }, WHOLE, (x) => Math.sin(-75.5 * x)],
  ["inverse", { kappa: 10, epsilon: 1e-3 }, [[0.1, 1]], (x) => 1 / x],
  ["inverse", { kappa: 50, epsilon: 1e-8, scale: 0.005 }, [[0.02, 1]], (x) => 1 / x],
  ["negative-power", { power: 0.5, kappa: 20, epsilon: 1e-6 }, [[0.05, 1]], (x) => abs(x) ** -0.5],
  ["negative-power", { power: 3, kappa: 4, epsilon: 1e-4 }, [[0.25, 1]], (x) => x ** -3],
  ["negative-power", { power: 0.5, kappa: 1000, epsilon: 1e-2, parity: "odd" }, [[0.001, 1]], (x) => x / abs(x) ** 1.5],
  ["sign", { delta: 0.1, epsilon: 1e-4, scale: 1 }, [[0.1, 1]], Math.sign],
  ["sign", { delta: 0.0005, epsilon: 1e-5 }, [[0.0005, 0.002], [0.002, 1]], Math.sign],
  ["heaviside", { edge: 0.5, delta: 0.1, epsilon: 1e-7, scale: 0.99 }, [[0, 0.45], [0.55, 1]], (x) => +(abs(x) < 0.5)],
  ["heaviside", { edge: 0.25, delta: 0.001, epsilon: 1e-4 }, [[0, 0.2495], [0.2505, 1]], (x) => +(abs(x) < 0.25)],
  ["rect", { low: 0.3, high: 0.9, delta: 0.1, epsilon: 1e-6 }, [[0, 0.25], [0.35, 0.85], [0.95, 1]], (x) => +(abs(x) > 0.3 && abs(x) < 0.9)],
  ["rect", { low: 0.5, high: 1, delta: 0.2, epsilon: 1e-6 }, [[0, 0.4], [0.6, 1]], (x) => +(abs(x) > 0.5)],
  ["amplify", { gain: 5, delta: 0.1, epsilon: 1e-8 }, [[0, 0.18]], (x) => 5 * x],
  ["amplify", { gain: 1000, epsilon: 1e-4 }, [[0, 0.0008]], (x) => 1000 * x],
  ["gaussian", { mu: 0.5, sigma: 0.1, epsilon: 1e-8, scale: 0.99 }, WHOLE, (x) => exp(-100 * (abs(x) - 0.5) ** 2)],
  ["gaussian", { mu: -0.1, sigma: 0.2, epsilon: 1e-9, part: "odd" }, WHOLE, (x) => (exp(-25 * (x + 0.1) ** 2) - exp(-25 * (x - 0.1) ** 2)) / 2],
  ["gibbs", { beta: 2, epsilon: 1e-3 }, WHOLE, (x) => exp(-2 * abs(x))],
  ["gibbs", { beta: 8, delta: 0.1, epsilon: 1e-8 }, [[0.1, 1]], (x) => exp(-8 * abs(x))],
  ["gibbs", { beta: 30, part: "odd", epsilon: 1e-9 }, WHOLE, (x) => -exp(-30) * Math.sinh(30 * x)],
  ["relu", { edge: 0.25, epsilon: 1e-3 }, [[0, 0.25], [0.25, 1]], (x) => max(0, abs(x) - 0.25)],
  ["relu", { edge: 0.5, delta: 0.1, epsilon: 1e-8, part: "odd" }, [[0, 0.45], [0.55, 1]], (x) => (max(0, x - 0.5) - max(0, -x - 0.5)) / 2],
  ["eigenstate-filter", { delta: 0.05, epsilon: 1e-8 }, [[0, 0], [0.05, 1]], (x) => +(x === 0)],
  ["fixed-point", { overlap: 0.05, epsilon: 1e-4 }, [[0, sqrt(1 - 0.0025)], [1, 1]], (x) => (abs(x) === 1 ? x : 0)],
  ["function", { expr: "0.8*tanh(20*x)", epsilon: 1e-10 }, WHOLE, (x) => 0.8 * Math.tanh(20 * x)],
  ["function", { expr: "sin(x)/x", epsilon: 1e-9, scale: 0.5 }, WHOLE, (x) => (x === 0 ? 1 : Math.sin(x) / x)],
  ["function", { expr: "exp(x)", part: "even", peak: 0.9, epsilon: 1e-10 }, WHOLE, Math.cosh],
  ["function", { expr: "0.5/(1 + 1e8*x^2)", epsilon: 1e-3 }, [[0, 0.001], [0.001, 1]], (x) => 0.5 / (1 + 1e8 * x * x)],
  ["function", { expr: "0.09/x", intervals: "0.1:1", epsilon: 1e-8 }, [[0.1, 1]], (x) => 0.09 / x],
  ["function", { expr: "sqrt(-x)", intervals: "-0.6:-0.2", epsilon: 1e-8 }, [[0.2, 0.6]], (x) => sqrt(abs(x))],
  ["function", { expr: "sqrt(x - 0.5)", intervals: "0.5:1", epsilon: 1e-2 }, [[0.5, 1]], (x) => sqrt(abs(x) - 0.5)],
  ["function", { expr: "0.9*(x > 0.3)*(x < 0.6)", intervals: "0:0.1, 0.4:0.5, 0.7:0.75", epsilon: 1e-9 }, [[0, 0.1], [0.4, 0.5], [0.7, 0.75]], (x) => 0.9 * +(abs(x) > 0.3 && abs(x) < 0.6)],
];

describe("final phases match the true function", () => {
  test.each(CASES)("%s %j", async (name, parameters, intervals, f) => {
    const target = await buildTarget(name, parameters);
    const { phases, scale, error } = await solve(target);
    const points = pointsOn(intervals, phases.length > 5000 ? 12 : 60);
    const miss = largestMiss(qspResponse(phases, points), points, scale, f);
    expect(miss).toBeLessThanOrEqual(parameters.epsilon);
    expect(target.approximationError).toBeLessThanOrEqual(parameters.epsilon);
    expect(miss).toBeLessThanOrEqual(target.approximationError * (1 + 1e-6) + error / scale + 1e-14);

    const peak = await chebyshevPeak(target.coefficients);
    expect(peak.value).toBeLessThanOrEqual(parameters.peak ?? 1);
    if (parameters.peak) expect(peak.value).toBeCloseTo(parameters.peak, 12);
    if (parameters.scale) expect(scale).toBe(parameters.scale);
    const truth = trueFunction(name, parameters);
    expect(largestMiss(points.map(truth.f), points, 1, f)).toBeLessThan(1e-12);
  });

  test.each([30, -7.5])("exp at tau %d", async (tau) => {
    const target = await targets.exp({ tau, epsilon: 1e-9 });
    const { phases, scale, lowestPower } = await solve(target);
    const angles = Array.from({ length: 50 }, (_, j) => 0.13 * j);
    gqspResponse(phases, angles).forEach(({ re, im }, j) => {
      // The angles produce z^(-lowestPower) times the target.
      const phase = -tau * Math.cos(angles[j]) - lowestPower * angles[j];
      expect(Math.hypot(re / scale - Math.cos(phase), im / scale - Math.sin(phase))).toBeLessThanOrEqual(
        target.approximationError,
      );
    });
    expect(target.approximationError).toBeLessThanOrEqual(1e-9);
  });

  test("and no family is left out", () => {
    expect(new Set([...CASES.map(([name]) => name), "exp", "random"])).toEqual(
      new Set(FAMILIES.map(({ name }) => name)),
    );
  });
});

describe("the table of families", () => {
  test.each(FAMILIES.map((family) => [family.name, family]))("has a working example of %s", async (name, family) => {
    const example = Object.fromEntries(family.parameters.filter((p) => p.required).map((p) => [p.name, p.example]));
    const method = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const target = await targets[method](example);
    expect(target).toEqual(await buildTarget(name, example));
    if (name === "function") return;
    const degree = target.basis === "laurent" ? -target.lowestPower : target.coefficients.length - 1;
    expect(abs(Math.log2(estimateDegree(name, example) / degree))).toBeLessThan(1.5);
  });
});

test("random is seeded, of one parity, and peaks at its scale", async () => {
  const { coefficients } = await targets.random({ degree: 1001, seed: 3 });
  expect(coefficients).toEqual((await targets.random({ degree: 1001, seed: 3 })).coefficients);
  expect(coefficients).not.toEqual((await targets.random({ degree: 1001, seed: 4 })).coefficients);
  expect(coefficients.every((value, k) => (value === 0) === (k % 2 === 0))).toBe(true);
  const { at } = await chebyshevPeak(coefficients);
  const [value] = qspResponse((await solve({ chebyshev: coefficients })).phases, [at]);
  expect(abs(value)).toBeCloseTo(0.5, 12);
});

test("fixed-point search returns its closed form, and succeeds for every larger overlap", async () => {
  const result = await solve(await targets.fixedPoint({ overlap: 0.001, epsilon: 0.01 }));
  expect(result.method).toBe("closed-form");
  const starts = [0.001, 0.0013, 0.01, 0.3, 1].map((overlap) => sqrt(1 - overlap ** 2));
  for (const { re, im } of qspEntries(result.phases, starts)) expect(Math.hypot(re, im)).toBeLessThanOrEqual(0.01);
});

test("a callback is fitted with a weight", async () => {
  const f = (x) => 0.05 / x;
  const target = await targets.function({ f, intervals: [[0.1, 1]], weight: (x) => 1 / f(x), epsilon: 1e-6 });
  const relative = pointsOn([[0.1, 1]], 400).map((x) => abs(chebyshevValue(target.coefficients, x) / f(x) - 1));
  expect(max(...relative)).toBeLessThanOrEqual(1e-6);
  // Only an optimal weighted fit uses its allowance at both ends.
  expect(Math.min(relative[0], relative[400])).toBeGreaterThan(0.99 * target.approximationError);
});

test("a steep 0/0 at x = 0 is filled in, also where x^2 would underflow", async () => {
  const { coefficients } = await targets.function({ expr: "sin(1e5*x)^2/(1e5*x)^2", epsilon: 0.01, scale: 0.5 });
  expect(abs(chebyshevValue(coefficients, 0) - 0.5)).toBeLessThanOrEqual(0.005);
});
