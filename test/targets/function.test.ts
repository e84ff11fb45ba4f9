// The family `function`: cusps, near symmetry, and complex functions for GQSP.
import { expect, test } from "vitest";
import { solve, targets } from "../../src/index.js";
import { buildTarget } from "../../src/targets/index.js";
import { chebyshevValue, gqspResponse } from "../support/oracle.js";

const { abs, cos, exp, PI, sin, sqrt } = Math;

test.each([
  ["0.9*abs(abs(x)-0.3)^0.1", { degree: 200 }, 0.3, 0.259],
  ["0.9*abs(abs(x)-0.3)^0.25", { epsilon: 0.1 }, 0.3, 0.1],
  ["0.9*abs(cos(3*acos(x)))^0.1", { degree: 20 }, 0, 0.45],
])("the error of %s counts the bottom of its cusp", async (expr, goal, bottom, most) => {
  const { coefficients, approximationError } = await targets.function({ expr, ...goal });
  expect(abs(chebyshevValue(coefficients, bottom))).toBeLessThanOrEqual(approximationError);
  expect(approximationError).toBeLessThanOrEqual(most);
});

test.each([
  [{ expr: "0.2 + 0.5*exp(-1e12*cos(220*x)^2)" }, PI / 440, 0.7],
  [{ expr: "0.2*sin(2*x)^1e12" }, PI / 4, 0.2],
  [{ expr: "abs(x^2 - 0.3)^0.02 + abs(3*x^2 - 0.9)^0.02" }, sqrt(0.3), 0],
  [{ expr: "abs(x)^0.01*sin(x)/x" }, 0, 0],
  [{ f: (x) => cos((PI * x) / 2) ** 0.1 }, 1, 0],
  [{ f: (x) => abs(x * x - 0.3) ** 0.1, intervals: [[sqrt(0.3), 1]] }, sqrt(0.3), 0],
])("the error of %o holds at a point that samples miss", async (options, x, value) => {
  const { coefficients, approximationError } = await targets.function({ ...options, degree: 10, scale: 0.3 });
  expect(abs(chebyshevValue(coefficients, x) / 0.3 - value)).toBeLessThanOrEqual(approximationError);
});

test.each([
  { expr: "x^2*sin(1/x)", epsilon: 1e-2, scale: 0.9 },
  { expr: "abs(x)^0.001", degree: 10, scale: 0.1 },
  { expr: "abs(x)^0.05*log(abs(x))", degree: 10, scale: 0.1 },
  { expr: "abs(x)", weight: "1/(0.01 + abs(x)^0.1)", degree: 10, peak: 0.9 },
  { expr: "log(exp(3*i*x))", gqsp: true, peak: 0.9 },
  { f: (x) => 1 - sqrt(abs(x * x - 0.3)), degree: 10 },
])("the bounded function %o is built", async (options) => {
  const { coefficients, approximationError } = await targets.function(options);
  expect((coefficients.re ?? coefficients).length).toBeLessThan(40);
  expect(approximationError).toBeLessThan(options.epsilon ?? 8);
});

test.each([
  ["single precision", (x) => Math.fround(cos(3 * x) / 2)],
  ["noise", (x) => cos(3 * x) / 2 + 1e-8 * sin(1e30 * x * x)],
])("%s is allowed for in the error, and not searched", async (_, f) => {
  let calls = 0;
  const counted = (x) => {
    calls++;
    return f(x);
  };
  const { coefficients, approximationError, warnings } = await targets.function({ f: counted, degree: 20 });
  const misses = Array.from({ length: 5000 }, (_, j) => abs(chebyshevValue(coefficients, sin(j)) - f(sin(j))));
  expect(Math.max(...misses)).toBeLessThanOrEqual(approximationError);
  expect([approximationError < 1e-7, calls < 400_000, warnings]).toEqual([true, true, undefined]);
});

test("a staircase, with a step at a power of two, is fitted to half a step", async () => {
  const { approximationError } = await targets.function({
    f: (x) => Math.floor(8 * abs(x)) / 10,
    degree: 40,
    peak: 0.9,
  });
  expect(approximationError).toBeCloseTo(0.05, 2);
});

test("asymmetry from rounding is none", async () => {
  for (const goal of [{}, { degree: 30 }]) {
    const { coefficients } = await targets.function({ expr: "0.5*cos(30*acos(x))", ...goal });
    expect([coefficients.length, coefficients[30]]).toEqual([31, expect.closeTo(0.5, 12)]);
  }
});

test.each(["-1:1", "-0.5:1"])("asymmetry below epsilon is counted in the error, on %s", async (intervals) => {
  const target = await targets.function({ expr: "sin(3*x)/2 + 3e-5", intervals, epsilon: 1e-4 });
  const points = Array.from({ length: 301 }, (_, j) => j / 200 - 0.5);
  const miss = Math.max(...points.map((x) => abs(chebyshevValue(target.coefficients, x) - sin(3 * x) / 2 - 3e-5)));
  expect(miss).toBeLessThanOrEqual(target.approximationError);
  expect(target.approximationError).toBeLessThanOrEqual(1e-4);
});

test.each([
  [{ expr: "(1 - cos(x))/x" }],
  [{ f: (x) => (1 - cos(x)) / x }],
  [{ expr: "(exp(x - 0.3) - 1)/(x - 0.3)/3", gqsp: true }],
  [{ expr: "x/2", weight: "abs(x - 0.3)" }],
])("a harmless zero or 0/0 is not taken for a singular point: %j", async (options) => {
  const { coefficients, warnings } = await targets.function({ ...options, epsilon: 1e-8 });
  expect([(coefficients.re ?? coefficients).length < 20, warnings]).toEqual([true, undefined]);
});

test.each([
  [{ expr: "exp(i*x)" }, "gqsp", /complex values.*--gqsp/],
  [{ f: (x) => [x, 0.1] }, "gqsp", /complex values.*--gqsp/],
  [{ expr: "x/2", weight: "1 + i" }, "weight", /must be real/],
  [{ expr: "x", gqsp: true, part: "odd" }, "part", /does not apply with gqsp/],
  [{ expr: "x", gqsp: "yes" }, "gqsp", /true or false/],
  [{ expr: "x/2 + 1e-9*x/(x^2 - 0.3)", epsilon: 1e-3 }, "expr", /pole at \|x\| = 0.5477/],
  [{ f: (x) => [0, 1e-3 / (x + 0.3001)], gqsp: true }, "expr", /pole at x = -0.3001/],
])("%j is refused", async (options, parameter, message) => {
  await expect(targets.function(options)).rejects.toMatchObject({ parameter, message: expect.stringMatching(message) });
});

// biome-ignore format: one case to a line
test.each([
  [{ expr: "exp(-7*i*x^3)", scale: 0.9 }, [-1, 1], (x) => [cos(7 * x ** 3), -sin(7 * x ** 3)]],
  [{ expr: "exp(-x)", intervals: "0:1", scale: 0.8 }, [0, 1], (x) => [exp(-x), 0]],
  [{ expr: "1/(x + 0.3*i)", peak: 0.9 }, [-1, 1], (x) => [x / (x * x + 0.09), -0.3 / (x * x + 0.09)]],
  [{ f: (x) => [Math.log(x), x], intervals: [[0.3, 0.8]], weight: (x) => 1 / x, peak: 0.9 }, [0.3, 0.8], (x) => [Math.log(x), x]],
])("GQSP angles for %j produce the function", async (options, [low, high], f) => {
  const target = await targets.function({ ...options, gqsp: true, epsilon: 1e-7 });
  expect(target.approximationError).toBeLessThanOrEqual(1e-7);
  const { phases, scale, lowestPower } = await solve(target);
  const angles = Array.from({ length: 61 }, (_, j) => (j % 2 ? -1 : 1) * Math.acos(low + ((high - low) * j) / 60));
  const misses = gqspResponse(phases, angles).map(({ re, im }, j) => {
    // The angles produce z^(-lowestPower) times the target.
    const [x, turn] = [cos(angles[j]), lowestPower * angles[j]];
    const [real, imaginary] = f(x);
    const miss = Math.hypot((re * cos(turn) - im * sin(turn)) / scale - real, (re * sin(turn) + im * cos(turn)) / scale - imaginary);
    return miss * (options.weight?.(x) ?? 1);
  });
  expect(Math.max(...misses)).toBeLessThanOrEqual(target.approximationError + 1e-11);
  expect(Math.max(...misses)).toBeGreaterThan(target.approximationError / 2);
});

test("exp as a formula has the coefficients of the Jacobi-Anger series", async () => {
  const [own, named] = await Promise.all([
    targets.function({ expr: "exp(-5*i*x)", gqsp: true, degree: 25, scale: 0.9 }),
    targets.exp({ tau: 5, degree: 25 }),
  ]);
  expect(own.lowestPower).toBe(-25);
  for (const part of ["re", "im"]) {
    own.coefficients[part].forEach((value, k) => {
      expect(value).toBeCloseTo(named.coefficients[part][k], 14);
    });
  }
});

test("a build tells its degree first, and its progress rises", async () => {
  const events = [];
  const onProgress = ({ fraction }) => {
    events.push(fraction);
    // Reports come once in a time slice. Using one up makes the next checkpoint report, on any machine.
    const until = performance.now() + 51;
    while (events.length < 6 && performance.now() < until);
  };
  const { coefficients } = await buildTarget(
    "sign",
    { delta: 1e-3 },
    { onDegree: (degree) => events.push(degree), onProgress },
  );
  const [expected, ...fractions] = events;
  expect(expected / coefficients.length).toBeCloseTo(1, 1);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(new Set(fractions).size).toBeGreaterThan(3);
  expect(fractions.at(-1)).toBeLessThanOrEqual(1);
});

test("a 0/0 at an end is filled in, unless the function grows without bound there", async () => {
  const entropy = await targets.function({ expr: "-x*log(x)-(1-x)*log(1-x)", intervals: "0:1", degree: 30 });
  expect(abs(chebyshevValue(entropy.coefficients, 1))).toBeLessThanOrEqual(entropy.approximationError);
  expect(entropy.approximationError).toBeLessThan(0.05);
  await expect(targets.function({ expr: "sqrt(1-x^2)/(1-x^2)", degree: 10, peak: 0.9 })).rejects.toThrow(/finite/);
});

test.each([(x) => 1 / x, (x) => Math.log(abs(x))])("a pole that a callback guards is named", async (f) => {
  const building = targets.function({ f: (x) => (x === 0 ? 0 : f(x)), degree: 21, peak: 0.9 });
  await expect(building).rejects.toThrow(/pole at \|x\| = 0/);
});

test("cancellation that a fit may have followed is named, and the advice cures it", async () => {
  const { warnings } = await targets.function({ expr: "(1-exp(-10*x^2))/x^2", degree: 30, peak: 0.9 });
  expect(warnings.join()).toMatch(/cancellation near x = 0.*expm1/);
  const cured = await targets.function({ expr: "-expm1(-10*x^2)/x^2", degree: 30, peak: 0.9 });
  expect(cured.warnings).toBeUndefined();
  expect(cured.approximationError).toBeLessThan(1e-8);
});
