// The headline accuracy, against the double-double product.
import { describe, expect, it } from "vitest";
import { response, solve, targets, verify } from "../../src/index.js";
import { gqspError, qspError, somePoints } from "../support/oracle.js";
import { chebyshevT, randomComplex } from "../support/polynomials.js";

async function expectWithin(target, limit, options = {}, points = 6) {
  const result = await solve(target, options);
  const error = qspError(result.phases, target.coefficients ?? target.chebyshev, somePoints(points));
  expect(error).toBeLessThanOrEqual(limit);
  expect(error).toBeLessThanOrEqual(result.error);
  return result;
}

describe("cpu", () => {
  it.each([0, 1, 2, 3, 31, 32, 33, 255, 256, 1000, 4097, 65535, 65536, 99999])("random, degree %i", async (degree) => {
    const result = await expectWithin(await targets.random({ degree, seed: degree }), 1e-12, { backend: "cpu" });
    expect(result).toMatchObject({ degree, backend: "cpu", method: "nlfft", convention: "wx-im" });
    expect(result.phases).toEqual(result.phases.toReversed());
  });

  it.each([1e6, 1e6 + 1])("random, degree %i", async (degree) => {
    await expectWithin(await targets.random({ degree, seed: 1 }), 1e-12, { backend: "cpu" }, 3);
  });

  it.each(["cos", "sin"])("0.999 %s(1000x)", async (name) => {
    await expectWithin(await targets[name]({ tau: 1000, scale: 0.999 }), 1e-12, { backend: "cpu" }, 40);
  });

  it("0.999 cos(10^6 x)", async () => {
    await expectWithin(await targets.cos({ tau: 1e6, scale: 0.999 }), 1e-11, { tolerance: 1e-11 }, 3);
  });

  it("GQSP at degree 10^5", async () => {
    const gqsp = await randomComplex(1e5, 0.9);
    const result = await solve({ gqsp }, { backend: "cpu" });
    expect(gqspError(result.phases, gqsp)).toBeLessThanOrEqual(Math.min(1e-12, result.error));
  });

  it("matches the closed form at degrees 0 and 1", async () => {
    expect((await solve({ chebyshev: [0.5] })).phases[0]).toBeCloseTo(Math.asin(0.5), 15);
    expect((await solve({ chebyshev: [0, 0.3] })).phases[1]).toBeCloseTo(Math.asin(0.3) / 2, 15);
  });

  it("gives the same bits on any number of threads", async () => {
    const target = await targets.random({ degree: 300000, seed: 2 });
    const [one, three] = [await solve(target, { threads: 1 }), await solve(target, { threads: 3 })];
    expect(Buffer.from(one.phases.buffer).equals(Buffer.from(three.phases.buffer))).toBe(true);
  });
});

describe("near and at 1, with auto", () => {
  it("(1 - 1e-9) cos(1000x)", async () => {
    const target = await targets.cos({ tau: 1000, scale: 1 - 1e-9, epsilon: 1e-13 });
    expect((await expectWithin(target, 1e-12, {}, 40)).stats.completion).toBe("wilson");
  });

  it("(1 - 1e-9) cos(100000x)", async () => {
    await expectWithin(await targets.cos({ tau: 1e5, scale: 1 - 1e-9, epsilon: 1e-12 }), 1e-10, { tolerance: 1e-10 });
  });

  it.each([
    ["sign, which touches 1 at every ripple", () => targets.sign({ delta: 0.02, epsilon: 1e-7, scale: 1 })],
    ["a filter that is flat at 1 to rounding", () => targets.heaviside({ delta: 0.4, epsilon: 1e-12, scale: 1 })],
  ])("%s, with no dense step", async (_, build) => {
    expect((await expectWithin(await build(), 1e-12, {}, 40)).method).toBe("nlfft");
  });

  it.each([
    ["T_51", chebyshevT(51)],
    ["x^4", [3 / 8, 0, 1 / 2, 0, 1 / 8]],
    ["the constant 1", [1]],
    ["the constant -1 at degree 4", [-1, 0, 0, 0, 0]],
    ["1 - x^8, flat where it touches", [93 / 128, 0, -7 / 16, 0, -7 / 32, 0, -1 / 16, 0, -1 / 128]],
    ["T_5, past 1 by rounding", chebyshevT(5, 1 + 4e-16)],
  ])("%s", async (_, chebyshev) => {
    expect((await expectWithin({ chebyshev }, 1e-12, {}, 40)).scale).toBe(1);
  });

  it.each([
    [
      [0.5, 0, 0.5],
      [0, 0, 0],
    ],
    [
      [0, 0, 0],
      [0, 1, 0],
    ],
    [
      [0.5, 0.5 * Math.SQRT1_2],
      [0, 0.5 * Math.SQRT1_2],
    ],
  ])("GQSP %j + i %j", async (re, im) => {
    expect(gqspError((await solve({ gqsp: { re, im } })).phases, { re, im })).toBeLessThanOrEqual(1e-12);
  });
});

it.each([9, 11, 32, 256])("allows for the rounding of phases with period %i", async (period) => {
  const phases = Float64Array.from({ length: 8192 }, (_, k) => (0.1 * (k % period)) / period);
  const polynomial = await response({ phases });
  // The errors gather near the points at which the period is a whole number of turns.
  const points = [1, 0.9999, 0.999, 0.9988, Math.cos(Math.PI / period), Math.cos((2 * Math.PI) / period)];
  expect((await verify({ phases }, polynomial)).error).toBeGreaterThan(qspError(phases, polynomial.chebyshev, points));
});
