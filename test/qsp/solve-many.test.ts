import { expect, it } from "vitest";
import { InputError, solve, solveMany, targets } from "../../src/index.js";
import { gqspError, qspError } from "../support/oracle.js";
import { chebyshevT, randomComplex } from "../support/polynomials.js";
import { maxDifference } from "../support/random.js";

it("solves thousands of targets, in order", async () => {
  const list = await Promise.all(Array.from({ length: 2000 }, (_, k) => targets.cos({ tau: 1 + k / 10 })));
  const outcomes = await solveMany(list);
  expect(outcomes).toHaveLength(2000);
  outcomes.forEach(({ result }, k) => {
    expect(qspError(result.phases, list[k].coefficients, [0.37])).toBeLessThanOrEqual(Math.min(1e-12, result.error));
  });
});

it("loses nothing to bad, hard or unlike neighbours", async () => {
  const gqsp = await randomComplex(9, 0.7);
  const good = [[0, 0.5, 0, 0.3], chebyshevT(7), [0.4], chebyshevT(12, 0.999)];
  const bad = [{ chebyshev: [0, 1.5] }, { chebyshev: [Number.NaN] }, { chebyshev: [0, 1e300] }, null];
  const outcomes = await solveMany([...bad, ...good.map((chebyshev) => ({ chebyshev })), { gqsp }, { gqsp }]);
  for (const outcome of outcomes.slice(0, 4)) expect(outcome).toEqual({ ok: false, error: expect.any(InputError) });
  good.forEach((chebyshev, k) => {
    expect(qspError(outcomes[4 + k].result.phases, chebyshev)).toBeLessThan(1e-12);
  });
  expect(gqspError(outcomes[9].result.phases, gqsp)).toBeLessThan(1e-12);
});

it.each(["nlfft", "nlfft-split", "half-cholesky", "riemann-hilbert", "newton"])(
  "agrees with solve by %s",
  async (method) => {
    const list = await Promise.all([520, 777, 1023].map((degree) => targets.random({ degree, seed: degree })));
    const outcomes = await solveMany(list, { method, convention: "reflection" });
    for (const [k, { result }] of outcomes.entries()) {
      expect(result.method).toBe(method);
      expect(maxDifference(result.phases, (await solve(list[k], { convention: "reflection" })).phases)).toBeLessThan(
        1e-12,
      );
    }
  },
);

it("takes an empty list, and refuses what is no list", async () => {
  expect(await solveMany([])).toEqual([]);
  await expect(solveMany({ chebyshev: [0.5] })).rejects.toThrow(InputError);
});
