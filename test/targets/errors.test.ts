// The error that the kernels measure, against a scan of the function itself and against direct evaluation.
import { expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { measureError } from "../../src/targets/fit/measure.js";
import { buildTarget } from "../../src/targets/index.js";
import { chebyshevValue } from "../support/oracle.js";

// biome-ignore format: one case to a line
const CASES = [
  ["inverse", { kappa: 1000 }, [[0.001, 1]], (x) => 1 / x],
  ["sign", { delta: 0.001 }, [[0.001, 1]], () => 1],
  ["rect", { low: 0.25, high: 0.75, delta: 2 ** -9 }, [[0, 0.25 - 2 ** -10], [0.25 + 2 ** -10, 0.75 - 2 ** -10], [0.75 + 2 ** -10, 1]], (x) => +(x > 0.25 && x < 0.75)],
  ["amplify", { gain: 2, delta: 0.01 }, [[0, 0.495]], (x) => 2 * x],
  ["relu", { edge: 0.5, delta: 2 ** -6, epsilon: 1e-6, part: "odd" }, [[0, 0.5 - 2 ** -7], [0.5 + 2 ** -7, 1]], (x) => Math.max(0, x - 0.5) / 2],
  ["eigenstate-filter", { delta: 0.002 }, [[0.002, 1]], () => 0],
  ["fixed-point", { overlap: 0.002 }, [[0, Math.sqrt(0.998 * 1.002)]], () => 0],
];

test.each(CASES)("%s %j reports the error of a full scan", async (name, parameters, intervals, f) => {
  const { coefficients, scale, approximationError } = await buildTarget(name, parameters);
  const unscaled = coefficients.map((c) => c / scale);
  const scanned = await measureError(unscaled, { f, intervals, smooth: true }, new Control());
  expect(approximationError / scanned).toBeCloseTo(1, 7);
});

test.each([
  [{ pole: 1 }, (x) => 1 / x, "inverse", { kappa: 1000, epsilon: 1e-6 }],
  [{ constant: 1 }, () => 1, "sign", { delta: 0.001 }],
])("a fault in the middle of an interval is measured against %j", async (trend, f, name, parameters) => {
  const { coefficients, scale } = await buildTarget(name, parameters);
  const degree = coefficients.length - 1;
  // A narrow bump at x = cos 1, far above the error elsewhere.
  const faulty = coefficients.map(
    (c, k) => c / scale + (k % 2) * 1e-6 * Math.exp(-(((5 * k) / degree) ** 2)) * Math.cos(k),
  );
  const error = await measureError(
    faulty,
    { f, intervals: [[0.001, 1]], trends: [trend], smooth: true },
    new Control(),
  );
  let largest = 0;
  for (let j = -400; j <= 400; j++) {
    const x = Math.cos(1 + j / (100 * degree));
    largest = Math.max(largest, Math.abs(chebyshevValue(faulty, x) - f(x)));
  }
  expect(largest).toBeGreaterThan(1e-4);
  expect(error).toBeGreaterThanOrEqual(largest * (1 - 1e-9));
  expect(error).toBeLessThan(largest * (1 + 1e-5));
});
