// `response`, `verify` and `convert`, on our angles and on others'.
import { describe, expect, it } from "vitest";
import { convert, InputError, response, solve, targets, verify } from "../../src/index.js";
import { gqspError, qspEntries, qspError } from "../support/oracle.js";
import { maxDifference, noise } from "../support/random.js";

describe("response", () => {
  it.each([1, 2, 5, 64, 300, 3001])("of %i arbitrary phases is their product", async (length) => {
    for (const size of [0.01, 4]) {
      const phases = noise(length, length, size);
      expect(qspError(phases, (await response({ phases })).chebyshev)).toBeLessThan(1e-13);
      const symmetric = phases.map((phase, k) => phase + phases[length - 1 - k]);
      expect(qspError(symmetric, (await response({ phases: symmetric })).chebyshev)).toBeLessThan(1e-13);
      const angles = { psi: phases, phi: noise(length, 7, 3) };
      expect(gqspError(angles, (await response({ phases: angles })).gqsp)).toBeLessThan(1e-13);
    }
  });

  it("of zero phases in wx-re is T_d", async () => {
    const { chebyshev } = await response({ phases: [0, 0, 0, 0], convention: "wx-re" });
    expect(maxDifference(chebyshev, [0, 0, 0, 1])).toBeLessThan(1e-15);
  });
});

describe("verify", () => {
  const polynomial = { chebyshev: [0, 0.5, 0, 0.3] };

  it("sees one phase in a hundred thousand that is off by 1e-11", async () => {
    const target = await targets.random({ degree: 1e5, seed: 4 });
    const result = await solve(target);
    expect((await verify(result, target)).ok).toBe(true);
    result.phases[77777] += 1e-11;
    expect(await verify(result, target)).toMatchObject({ ok: false, error: expect.closeTo(1.2e-11, 11) });
  });

  it.each(["wx-re", "reflection", "classiq", "reduced"])("recognises %s angles given as wx-im", async (convention) => {
    const { phases } = await solve(polynomial, { convention });
    expect(await verify({ phases }, polynomial)).toMatchObject({ ok: false, fits: { convention } });
    expect((await verify({ phases }, polynomial, { convention })).ok).toBe(true);
  });

  it("names no convention for angles that are simply wrong", async () => {
    expect((await verify({ phases: [0.1, 0.2, 0.3, 0.4] }, polynomial)).fits).toBeUndefined();
  });

  it("compares polynomials of different degrees", async () => {
    const result = await solve(polynomial);
    expect((await verify(result, { chebyshev: [0, 0.5, 0, 0.3, 0, 0] })).ok).toBe(true);
    expect((await verify(result, { chebyshev: [0, 0.5] })).error).toBeCloseTo(0.3, 1);
    expect((await verify(result, { chebyshev: [0.1] })).error).toBeGreaterThanOrEqual(0.9);
    await expect(verify(result, { gqsp: [0, 0.5] })).rejects.toThrow(InputError);
  });

  it.each([
    [[0.7], 60001],
    [[0.01], 300000],
    [[0.3, -0.2, 0.9], 30000],
  ])("allows for %j repeated to %i", async (pattern, length) => {
    const phases = Float64Array.from({ length }, (_, k) => pattern[k % pattern.length]);
    const produced = await response({ phases });
    const { error } = await verify({ phases }, produced);
    expect(error).toBeGreaterThanOrEqual(qspError(phases, produced.chebyshev, [1, 0.9, -0.5]));
  });

  it("lines Laurent polynomials up by their powers", async () => {
    const result = await solve({ gqsp: [0.1, 0.2, 0.3], lowestPower: -1 });
    expect((await verify(result, { gqsp: [0, 0.1, 0.2, 0.3], lowestPower: -2 })).ok).toBe(true);
    expect((await verify(result, { gqsp: [0.1, 0.2, 0.3], lowestPower: -2 })).ok).toBe(false);
  });

  it("judges the angles as they were when it was called", async () => {
    const phases = new Float64Array(4);
    const right = (await solve(polynomial)).phases;
    const pending = verify({ phases }, polynomial);
    phases.set(right);
    expect((await pending).ok).toBe(false);
  });

  it("allows for the scale, and says how", async () => {
    expect(await verify(await solve(polynomial, { scale: 0.5 }), polynomial)).toMatchObject({ ok: true, factor: 0.5 });
    const target = await targets.cos({ tau: 20 });
    const result = await solve(target);
    expect(await verify(result, target)).toMatchObject({ ok: true, factor: 1 });
    expect(await verify(result, { chebyshev: target.coefficients })).toMatchObject({ ok: true, factor: 1 });
    expect((await verify(await convert({ phases: result.phases }, "qsppack"), target)).ok).toBe(true);
    expect((await verify(result, { chebyshev: target.coefficients }, { scale: 0.9 })).ok).toBe(false);
    expect((await verify({ ...result, scale: 0.45 }, target)).ok).toBe(false);
  });
});

describe("convert", () => {
  it("keeps the polynomial and the other fields", async () => {
    const result = await solve(await targets.sin({ tau: 40 }));
    const converted = await convert(result, "wx-re");
    const [[before], [after]] = [qspEntries(result.phases, [0.3]), qspEntries(converted.phases, [0.3])];
    expect(after.re).toBeCloseTo(before.im, 14);
    expect(converted).toMatchObject({ convention: "wx-re", scale: 0.9, method: result.method });
    expect(converted.error).toBeGreaterThan(result.error);
  });

  it("takes a bare list", async () => {
    const converted = await convert({ phases: [0.1, 0.7, -0.4], convention: "qsppack" }, "wx-im");
    expect(qspEntries(converted.phases, [0.3])[0].im).toBeCloseTo(qspEntries([0.1, 0.7, -0.4], [0.3])[0].re, 14);
    expect(converted.method).toBe("given");
  });
});
