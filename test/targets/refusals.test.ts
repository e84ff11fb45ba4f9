import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { unreachable } from "../../src/targets/family.js";
import { buildTarget, estimateDegree, targets } from "../../src/targets/index.js";
import { chebyshevValue } from "../support/oracle.js";

const refusalOf = (name, parameters) =>
  buildTarget(name, parameters).then(
    () => expect.unreachable(),
    (error) => error,
  );

test.each([
  ["nope", {}, "target", /Choose from: cos/],
  ["constructor", {}, "target", /no target/],
  ["cos", {}, "tau", /needs tau/],
  ["cos", { tau: 1, kappa: 2 }, "kappa", /takes tau/],
  ["cos", { tau: Number.NaN }, "tau", /finite/],
  ["cos", { tau: "" }, "tau", /finite/],
  ["cos", { tau: [1] }, "tau", /finite/],
  ["cos", { tau: 1e15 }, "tau", /limit/],
  ["cos", { tau: 1, epsilon: 1e-16 }, "epsilon", /Float64/],
  ["cos", { tau: 1, epsilon: 0.1, degree: 4 }, "degree", /not both/],
  ["cos", { tau: 1, scale: 0 }, "scale", /above 0/],
  ["sin", { tau: 1, degree: 0 }, "degree", /at least 1/],
  ["random", { degree: 2 ** 26 + 1 }, "degree", /at most/],
  ["exp", { tau: 1, degree: 2 ** 24 + 1 }, "degree", /at most/],
  ["exp", { tau: 2 ** 24 }, "tau", /limit of 16777216/],
  ["cos", { tau: 2 ** 26 }, "tau", /limit of 67108864/],
  ["random", { degree: 2.5 }, "degree", /whole/],
  ["inverse", { kappa: 0.5 }, "kappa", /at least 1/],
  ["inverse", { kappa: 1e9 }, "kappa", /limit/],
  ["inverse", { kappa: 1e4, epsilon: 1e-12 }, "epsilon", /Float64/],
  ["sign", { delta: 0 }, "delta", /above 0/],
  ["sign", { delta: 1e-9 }, "delta", /limit/],
  ["heaviside", { edge: 0.1, delta: 0.3 }, "delta", /too wide/],
  ["rect", { low: 0.5, high: 0.4, delta: 0.01 }, "high", /above low/],
  ["gaussian", { sigma: 0.1, part: "both" }, "part", /even or odd/],
  ["gaussian", { sigma: 0.3, mu: 0.5, epsilon: 1e-12 }, "epsilon", /limit/],
  ["function", { expr: "exp(x)" }, "part", /part even and part odd/],
  ["function", { expr: "x", parity: "even" }, "parity", /not even/],
  ["function", { expr: "1/x" }, "expr", /finite/],
  ["function", { expr: "sqrt(x)" }, "expr", /finite/],
  ["function", { expr: "1/(x^2 - 0.3)^2", peak: 0.9 }, "expr", /pole at \|x\| = 0.5477/],
  ["function", { expr: "abs(x) > 0.3" }, "intervals", /jumps.* 0.3/],
  ["function", { expr: "sign(x)" }, "intervals", /jumps/],
  ["function", { expr: "abs(x)", epsilon: 1e-12 }, "epsilon", /limit/],
  ["function", { expr: "cos(1e5*x)/2", epsilon: 1e-13 }, "epsilon", /Float64/],
  ["function", { expr: "x", intervals: "0.5:0.1" }, "intervals", /low to high/],
  ["function", { expr: "x", intervals: "0, 0.5, 1" }, "intervals", /pairs/],
  ["function", { expr: "x", weight: "x" }, "weight", /positive/],
])("%s %j is refused in the name of %s", async (name, parameters, parameter, message) => {
  const error = await refusalOf(name, parameters);
  expect(error).toBeInstanceOf(InputError);
  expect(error.parameter).toBe(parameter);
  expect(error.message).toMatch(message);
  expect(error.message).toMatch(new RegExp(`^([A-Z]|${parameter} ).*\\.$`));
});

test.each([
  ["cos", { tau: 10, scale: 1.5 }],
  ["inverse", { kappa: 10, scale: 0.1 }],
  ["inverse", { kappa: 1.5, scale: 1, epsilon: 0.1 }],
  ["sign", { delta: 0.1, scale: 0.9, peak: 0.5 }],
  ["negative-power", { power: 0.5, kappa: 10, scale: 1 }],
  ["function", { expr: "exp(x)", part: "odd" }],
  ["function", { expr: "1/x", intervals: "0.1:1" }],
])("the refusal of %s %j names a scale that works", async (name, parameters) => {
  const error = await refusalOf(name, parameters);
  expect(error.parameter).toBe("scale");
  const scale = Number(/Use scale (\S+),/.exec(error.message)[1]);
  expect((await buildTarget(name, { ...parameters, scale })).scale).toBe(scale);
});

test.each([
  ["function", { expr: "0.1/x", intervals: "0.1:1" }, /with a slope, at \|x\| = 0.1,/],
  ["inverse", { kappa: 1e5, epsilon: 1e-9 }, /Float64.*3e-9/],
  ["amplify", { gain: 2, scale: 1.25, epsilon: 1e-7 }, /with a slope, at \|x\| = 0.4,/],
  ["function", { expr: "sqrt(x - 0.5)", intervals: "0.5:1" }, /No bounded polynomial/],
])("%s %j is refused before any fitting", (name, parameters, message) => {
  expect(() => estimateDegree(name, parameters)).toThrow(message);
});

test("a family that meets 1 with a slope is fitted where epsilon allows", async () => {
  const { coefficients } = await targets.negativePower({ power: 1, kappa: 10, scale: 0.1, epsilon: 0.1 });
  for (const x of [0.1, 0.11, 0.3, 1]) expect(Math.abs(10 * chebyshevValue(coefficients, x) - 1 / x)).toBeLessThan(0.1);
});

test("the floor that a refusal names is above the epsilon refused", () => {
  expect(unreachable(1e-14, 1.3e-14).message).toMatch(/about 2e-14/);
});

test("a long build can be aborted", async () => {
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort(new Error("stop")));
  await expect(targets.cos({ tau: 1e7, signal: controller.signal, onProgress })).rejects.toThrow("stop");
});

test("any filter is bounded by 1 and within epsilon", async () => {
  const between = (min, max) => fc.integer({ min, max }).map((value) => value / 100);
  const sizes = fc.constantFrom({ scale: 0.5 }, { scale: 1 }, { peak: 0.99 });
  const property = fc.asyncProperty(
    between(10, 40),
    between(55, 90),
    between(4, 14),
    fc.integer({ min: 1, max: 11 }),
    sizes,
    async (low, high, delta, digits, size) => {
      const epsilon = 10 ** -digits;
      const { coefficients, scale } = await targets.rect({ low, high, delta, epsilon, ...size });
      let [peak, miss] = [0, 0];
      for (let j = 0; j <= 1500; j++) {
        const x = Math.sin((Math.PI * j) / 3000);
        const value = chebyshevValue(coefficients, x);
        peak = Math.max(peak, Math.abs(value));
        const inGap = Math.min(Math.abs(x - low), Math.abs(x - high)) < delta / 2;
        if (!inGap) miss = Math.max(miss, Math.abs(value / scale - Number(x > low && x < high)));
      }
      expect(peak).toBeLessThanOrEqual(1);
      expect(miss).toBeLessThanOrEqual(epsilon);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 25 });
});
