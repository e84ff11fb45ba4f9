// A target's origin, and the comparison of any polynomial with its function.
import { expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { compareWithFunction } from "../../src/targets/against.js";
import { buildTarget, FAMILIES, targets } from "../../src/targets/index.js";
import { chebyshevValue } from "../support/oracle.js";

const times = (list, factor) => list.map((value) => value * factor);
const responseOf = ({ basis, coefficients, lowestPower }, factor) =>
  basis === "chebyshev"
    ? times(coefficients, factor)
    : { coefficients: { re: times(coefficients.re, factor), im: times(coefficients.im, factor) }, lowestPower };
const compare = (origin, response) => compareWithFunction(origin, response, new Control());

const EXAMPLES = FAMILIES.map(({ name, parameters }) => [
  name,
  Object.fromEntries(parameters.filter((p) => p.required).map((p) => [p.name, String(p.example)])),
]);

test.each([
  ...EXAMPLES.filter(([name]) => !["gibbs", "relu"].includes(name)),
  ["gibbs", { beta: 2, degree: 30 }],
  ["relu", { edge: 0.3, degree: 30 }],
  ["inverse", { kappa: 10, relative: "true" }],
  ["fixed-point", { degree: 19, epsilon: 0.5 }],
  ["function", { expr: "log(-x)", intervals: [[-1, -1 / 3]], weight: "2 - x", peak: 0.9, epsilon: 1e-6 }],
  ["function", { expr: "exp(i*x)/(2 + x)", intervals: "-0.5:1", gqsp: true, epsilon: 1e-6 }],
])("%s %j is built again from its origin, and is as far from its function as it says", async (name, given) => {
  const target = await buildTarget(name, given);
  const { family, parameters } = JSON.parse(JSON.stringify(target));
  expect(await buildTarget(family, parameters)).toEqual(target);
  const comparison = compare(target, responseOf(target, -0.7));
  if (name === "random") return expect(comparison).toBeUndefined();
  expect(comparison.epsilon).toBe(parameters.epsilon);
  const distance = await comparison.distance(-0.7 * target.scale);
  expect(distance).toBeLessThan(1.001 * target.approximationError + 2e-14);
  expect(distance).toBeGreaterThan(0.7 * target.approximationError);
  const likely = (await comparison.likelyScale()) / (-0.7 * target.scale);
  expect(Math.abs(likely - 1)).toBeLessThan(3 * target.approximationError + 1e-14);
});

test("an origin has the defaults, and a callback has no origin", async () => {
  const { family, parameters } = await buildTarget("cos", { tau: "2*pi" });
  expect({ family, parameters }).toEqual({
    family: "cos",
    parameters: { tau: 2 * Math.PI, epsilon: 1e-12, scale: 0.9 },
  });
  for (const options of [{ f: (x) => x / 2 }, { expr: "x/2", weight: () => 1 }]) {
    const target = await targets.function(options);
    expect("family" in target || "parameters" in target).toBe(false);
    expect(compare(target, target.coefficients)).toBeUndefined();
  }
});

test.each([
  ["cos", { tau: 3 }, -1, (x) => Math.cos(3 * x)],
  ["sin", { tau: 3 }, -1, (x) => Math.sin(3 * x)],
  ["sign", { delta: 0.25 }, 0.25, Math.sign],
  ["inverse", { kappa: 4 }, 0.25, (x) => 1 / x],
  ["inverse", { kappa: 4, relative: true }, 0.25, (x) => 1 / x, Math.abs],
  ["function", { expr: "cos(x)/2", weight: "2 + x" }, -1, (x) => Math.cos(x) / 2, (x) => 2 + x],
  ["function", { expr: "exp(x)/4", intervals: "-1:-0.25" }, 0.25, (x) => Math.exp(x) / 4, (x) => +(x < 0)],
])("nonsense of either parity is measured against %s %j", async (family, parameters, from, f, weight = () => 1) => {
  const points = Array.from({ length: 1001 }, (_, j) => from + ((1 - from) * j) / 1000).flatMap((x) => [x, -x]);
  for (const response of [Float64Array.of(0.1, 0, -0.4, 0, 0.3), Float64Array.of(0, -0.2, 0, 0.5)]) {
    const misses = points.map((x) => weight(x) * Math.abs(chebyshevValue(response, x) / 0.5 - f(x)));
    expect(await compare({ family, parameters }, response).distance(0.5)).toBeCloseTo(Math.max(...misses), 3);
  }
});

test.each([
  ["exp", { tau: 2 }],
  ["function", { expr: "exp(-2*i*x)", gqsp: true }],
])("a lopsided Laurent series is measured against %s on the whole circle", async (family, parameters) => {
  const coefficients = { re: Float64Array.of(0.3, 0.1), im: Float64Array.of(0, -0.5) };
  const misses = Array.from({ length: 4000 }, (_, j) => {
    const t = (Math.PI * j) / 2000;
    const re = 0.3 * Math.cos(t) + 0.1 * Math.cos(2 * t) + 0.5 * Math.sin(2 * t);
    const im = 0.3 * Math.sin(t) + 0.1 * Math.sin(2 * t) - 0.5 * Math.cos(2 * t);
    return Math.hypot(re - Math.cos(2 * Math.cos(t)), im + Math.sin(2 * Math.cos(t)));
  });
  const comparison = compare({ family, parameters }, { coefficients, lowestPower: 1 });
  expect(await comparison.distance(1)).toBeCloseTo(Math.max(...misses), 4);
  expect(await comparison.distance(0)).toBe(Infinity);
  expect(compare({ family, parameters }, Float64Array.of(1))).toBeUndefined();
});

test("a long simulation is compared more finely than Float64 can evaluate it", async () => {
  const target = await targets.cos({ tau: 3e4, epsilon: 1e-13 });
  expect(await compare(target, target.coefficients).distance(0.9)).toBeLessThan(1e-13);
});
