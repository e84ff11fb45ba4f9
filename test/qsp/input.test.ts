// What `solve` accepts, what it refuses, and what it says.
import { describe, expect, it } from "vitest";
import { createSolver, InputError, solve, ToleranceError, targets } from "../../src/index.js";
import { chebyshevValue, gqspResponse, qspError, qspResponse } from "../support/oracle.js";
import { chebyshevT, rejection } from "../support/polynomials.js";

describe("refusals", () => {
  it.each([
    [{ chebyshev: [] }, {}, /empty/],
    [{ chebyshev: [0, Number.NaN] }, {}, /\[1\] is NaN/],
    [{ chebyshev: [0, "0.5"] }, {}, /\[1\] is not a real number/],
    [{ chebyshev: "0, 0.5" }, {}, /list of numbers/],
    [{ chebyshev: { length: 2 ** 40 } }, {}, /degree limit/],
    [{ gqsp: [[0.1, Infinity]] }, {}, /Infinity/],
    [{ gqsp: { re: [0.1], im: [0, 0] } }, {}, /1 real parts but 2/],
    [[0, 0.5], {}, /one of/],
    [null, {}, /one of/],
    [Promise.resolve({}), {}, /await/],
    [{ chebyshev: [0.5], monomial: [0.5] }, {}, /one of/],
    [{ chebyshev: [0.2, 0.3, 0.1] }, {}, /mixed parity.*GQSP/],
    [{ chebyshev: [0.5, 1e-9, 0.1] }, {}, /mixed parity/],
    [{ chebyshev: [0, 1.1] }, {}, /1\.1 at x = 1\b/],
    [{ chebyshev: [0, 1e200] }, {}, /exceeds 1/],
    [{ chebyshev: chebyshevT(77, 1 + 1e-9) }, {}, /1 \+ 1\.00e-9/],
    [{ monomial: [0, 3, 0, -3] }, {}, /1\.1547 at x = 0\.57735/],
    [{ chebyshev: [0, 0.6] }, { scale: 2 }, /exceeds 1/],
    [{ chebyshev: [0.5] }, { tolerence: 1e-3 }, /Unknown option "tolerence"/],
    [{ chebyshev: [0.5] }, { tolerance: 0 }, /positive/],
    [{ chebyshev: [0.5] }, { threads: 0 }, /at least 1/],
    [{ chebyshev: [0.5] }, { method: "fast" }, /Choose from/],
    [{ chebyshev: [0.5] }, { convention: "qualtran" }, /GQSP/],
    [{ chebyshev: [0.5], scale: 0.5 }, {}, /no "scale"/],
    [{ chebyshev: [0.5] }, { threads: 1000 }, /at most 256/],
    [{ chebyshev: [0.5] }, null, /object/],
  ])("%j with %j", async (polynomial, options, message) => {
    const error = await rejection(solve(polynomial, options));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it("suggest a scale that works", async () => {
    const polynomial = { monomial: [0, 3, 0, -3] };
    const scale = Number(/--scale ([\d.]*\d)/.exec((await rejection(solve(polynomial))).message)[1]);
    const result = await solve(polynomial, { scale });
    expect(result.scale).toBe(scale);
    expect(qspResponse(result.phases, [0.5])[0]).toBeCloseTo(scale * (1.5 - 0.375), 12);
  });

  it("include a tolerance that Float64 cannot meet, with the best attempt kept", async () => {
    const error = await rejection(solve({ chebyshev: [0, 0.5, 0, 0.3] }, { tolerance: 1e-18 }));
    expect(error).toBeInstanceOf(ToleranceError);
    expect(error.message).toMatch(/raise --tolerance/);
    expect(qspError(error.best.phases, [0, 0.5, 0, 0.3])).toBeLessThan(1e-14);
  });
});

describe("forms of a polynomial", () => {
  it("agree", async () => {
    const { phases } = await solve({ chebyshev: [0, 0.5, 0, 0.25] });
    expect((await solve({ chebyshev: [0.5, 0.25], parity: "odd" })).phases).toEqual(phases);
    expect((await solve({ monomial: [0, -0.25, 0, 1] })).phases).toEqual(phases);
    expect((await solve({ monomial: Float32Array.of(-0.25, 1), parity: "odd" })).phases).toEqual(phases);
  });

  it("include monomials that cancel, scaled or not", async () => {
    const next = (now, before) => [0, ...now].map((value, k) => 2 * value - (before[k] ?? 0));
    let [before, monomial] = [[1], [0, 1]];
    for (let n = 1; n < 21; n++) [before, monomial] = [monomial, next(monomial, before)];
    const result = await solve({ monomial }, { scale: 0.9 });
    expect(qspError(result.phases, chebyshevT(21, 0.9))).toBeLessThanOrEqual(result.error);
  });

  it("keep the degree given, where parity allows", async () => {
    expect((await solve({ chebyshev: [0, 0.5, 0, 0, 0, 0] })).degree).toBe(5);
    expect(await solve({ chebyshev: [0, 0.5, 0] })).toMatchObject({
      degree: 1,
      warnings: [expect.stringMatching(/odd/)],
    });
  });

  it("count noise of the other parity in the error", async () => {
    const chebyshev = [0.2, 2e-13, 0.3];
    const result = await solve({ chebyshev });
    expect(result.error).toBeGreaterThanOrEqual(
      Math.abs(qspResponse(result.phases, [1])[0] - chebyshevValue(chebyshev, 1)),
    );
    expect(result.error).toBeGreaterThan(2e-13);
  });

  it("include Laurent polynomials", async () => {
    const result = await solve({ gqsp: [0.3, [0, 0.2], 0.3], lowestPower: -1 });
    const [{ re, im }] = gqspResponse(result.phases, [0.4]);
    expect(result.lowestPower).toBe(-1);
    // Divided by z, the response is 0.6 cos t + 0.2i.
    expect(re * Math.cos(0.4) + im * Math.sin(0.4)).toBeCloseTo(0.6 * Math.cos(0.4), 13);
    expect(im * Math.cos(0.4) - re * Math.sin(0.4)).toBeCloseTo(0.2, 13);
  });

  it("are neither modified nor read after the call returns", async () => {
    const chebyshev = Float64Array.of(0, 0.5, 0, 0.3);
    const pending = solve({ chebyshev }, { scale: 0.5 });
    expect([...chebyshev]).toEqual([0, 0.5, 0, 0.3]);
    chebyshev.fill(Number.NaN);
    expect(qspError((await pending).phases, [0, 0.25, 0, 0.15])).toBeLessThan(1e-15);
    expect(chebyshev.every(Number.isNaN)).toBe(true);
  });
});

it("widens the default tolerance, and no other, to what a convention's angles can hold", async () => {
  const target = await targets.cos({ tau: 100, degree: 100000 });
  const result = await solve(target, { convention: "reflection" });
  expect(result.error).toBeGreaterThan(1e-12);
  expect(result.tolerance).toBeLessThan(2 * result.error);
  expect(result.warnings[0]).toMatch(/reflection/);
  await expect(solve(target, { convention: "reflection", tolerance: 1e-12 })).rejects.toThrow(ToleranceError);
});

it("reads a call's options when it is made", async () => {
  const [solver, options] = [createSolver(), { convention: "wx-re" }];
  const pending = solver.solve({ chebyshev: [0, 0.5] }, options);
  options.convention = "classiq";
  expect((await pending).convention).toBe("wx-re");
});

it("refuses calls on a solver that has been disposed of", async () => {
  const solver = createSolver();
  const pending = solver.solve({ chebyshev: [0, 0.5] });
  await solver.dispose();
  expect((await pending).degree).toBe(1);
  await expect(solver.solve({ chebyshev: [0, 0.5] })).rejects.toThrow(/disposed/);
});
