// Angles rounded to multiples of 2 pi / 2^bits.
import { expect, it } from "vitest";
import { convert, InputError, solve, solveMany, ToleranceError, targets, verify } from "../../src/index.js";
import { CONVENTIONS } from "../../src/qsp/conventions/index.js";
import { gqspError, qspError } from "../support/oracle.js";
import { randomComplex, rejection } from "../support/polynomials.js";

const anglesOf = (phases) =>
  phases instanceof Float64Array
    ? [...phases]
    : Object.values(phases).flatMap((part) => (part.length ? [...part] : part));
const grid = (count, span) => Array.from({ length: count + 1 }, (_, k) => (span * k) / count);

const real = await targets.sin({ tau: 8, epsilon: 1e-6 });
const gqsp = await randomComplex(12, 0.8);

/** The largest distance from the polynomial on a fine grid, by the double-double product. */
async function trueError(result) {
  if (result.phases instanceof Float64Array) {
    const { phases } = await convert(result, "wx-im");
    return qspError(phases, real.coefficients, grid(400, Math.PI / 2).map(Math.cos));
  }
  return gqspError((await convert(result, "gqsp")).phases, gqsp, grid(600, 2 * Math.PI));
}

it.each(CONVENTIONS.map(({ name, kind }) => [name, kind]))(
  "rounds and measures %s angles",
  async (convention, kind) => {
    const polynomial = kind === "qsp" ? real : { gqsp };
    const result = await solve(polynomial, { convention, bits: 10 });
    const exact = anglesOf((await solve(polynomial, { convention })).phases);
    const step = (2 * Math.PI) / 1024;
    for (const [k, angle] of anglesOf(result.phases).entries()) {
      expect(angle / step).toBeCloseTo(Math.round(angle / step), 10);
      expect(Math.abs(angle - exact[k])).toBeLessThanOrEqual(0.5001 * step);
    }
    expect(result.bits).toBe(10);
    const seen = await trueError(result);
    expect(seen).toBeLessThanOrEqual(result.error);
    expect(seen).toBeGreaterThan(0.998 * result.error);
    expect((await verify(result, polynomial)).ok).toBe(true);
  },
);

it.each([
  ["wx-im", 1e-2],
  ["reflection", 1e-5],
  ["classiq", 1e-9],
  ["gqsp", 1e-3],
  ["qualtran", 1e-7],
])("finds the fewest bits for %s at %d", async (convention, tolerance) => {
  const polynomial = ["gqsp", "qualtran"].includes(convention) ? { gqsp } : real;
  const result = await solve(polynomial, { convention, tolerance, bits: "auto" });
  expect(await trueError(result)).toBeLessThanOrEqual(tolerance);
  for (const fewer of [1, 2]) {
    const miss = await rejection(solve(polynomial, { convention, tolerance, bits: result.bits - fewer }));
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.message).toContain(`--bits ${result.bits}`);
    expect(await trueError({ ...miss.best, tolerance: 1 })).toBeGreaterThan(tolerance);
  }
});

it("rounds what only a loose tolerance lets through", async () => {
  const chebyshev = [1e-7, 1 + 1e-7];
  const result = await solve({ chebyshev }, { tolerance: 1e-3, bits: "auto" });
  // A quarter turn shared between two angles gives x itself.
  expect(result.bits).toBe(3);
  expect(qspError(result.phases, chebyshev)).toBeLessThanOrEqual(result.error);
  await expect(solve({ chebyshev }, { bits: 20 })).rejects.toThrow(InputError);
});

it("rounds each of a batch", async () => {
  const outcomes = await solveMany([real, real], { bits: 8 });
  expect(outcomes[1].result.phases).toEqual((await solve(real, { bits: 8 })).phases);
});

it("keeps bits through a conversion only while they hold", async () => {
  const result = await solve(real, { convention: "classiq", bits: 10 });
  expect((await convert(result, "wx-im")).bits).toBeUndefined();
  expect((await convert(await solve(real, { bits: 10 }), "reflection")).bits).toBe(10);
});

it.each([0, 53, 1.5, "12", "auto"])("refuses bits %j alone", async (bits) => {
  expect(await rejection(solve(real, { bits }))).toMatchObject({ name: "InputError", parameter: "bits" });
});

it("says when no number of bits is enough", async () => {
  const { message } = await rejection(solve(real, { bits: "auto", tolerance: 1e-17 }));
  expect(message).toMatch(/No number of bits/);
});
