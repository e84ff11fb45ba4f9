// What `verify` says of other people's angles: another degree, few digits, an unknown convention or factor.
import { describe, expect, it } from "vitest";
import { convert, InputError, solve, targets, verify } from "../../src/index.js";
import { qspResponse } from "../support/oracle.js";
import { randomComplex } from "../support/polynomials.js";
import { noise } from "../support/random.js";

const printed = (phases) => phases.map((angle) => Number(angle.toPrecision(5)));
const target = await targets.sin({ tau: 300 });
const polynomial = { chebyshev: target.coefficients };

describe("against a polynomial", () => {
  it.each(["wx-re", "reflection", "classiq", "reduced"])("names %s from five digits", async (convention) => {
    const phases = printed((await solve(polynomial, { convention })).phases);
    const { fits } = await verify({ phases }, polynomial);
    expect(fits).toEqual({ convention, error: expect.closeTo(0, 1.5) });
    expect((await verify({ phases, convention }, polynomial, { tolerance: 1.05 * fits.error })).ok).toBe(true);
  });

  it("names nothing where few digits are all that is wrong", async () => {
    const verification = await verify({ phases: printed((await solve(polynomial)).phases) }, target);
    expect(verification).toMatchObject({ ok: false, error: expect.closeTo(0, 3) });
    expect(verification.fits).toBeUndefined();
  });

  it.each([
    [0.9756, "wx-im"],
    [-1, "wx-im"],
    [0.5, "reflection"],
  ])("finds the factor %d in %s", async (factor, convention) => {
    const { phases } = await solve({ chebyshev: target.coefficients.map((c) => factor * c) }, { convention });
    const { fits } = await verify({ phases }, polynomial);
    expect(fits).toEqual({ convention, factor, error: expect.closeTo(0, 12) });
  });

  it("finds a sign or a phase in GQSP", async () => {
    const gqsp = await randomComplex(20, 0.7);
    const times = async (re, im) => {
      const turned = {
        re: gqsp.re.map((x, k) => re * x - im * gqsp.im[k]),
        im: gqsp.im.map((y, k) => re * y + im * gqsp.re[k]),
      };
      return (await verify(await solve({ gqsp: turned }, { convention: "qualtran" }), { gqsp })).fits;
    };
    expect(await times(-1, 0)).toEqual({ convention: "qualtran", factor: -1, error: expect.closeTo(0, 12) });
    expect(await times(0, 0.5)).toMatchObject({ factor: 0.5, phase: expect.closeTo(Math.PI / 2, 12) });
  });

  it.each([3, 4, 30, 301])("names nothing for %i random angles", async (length) => {
    const small = await targets.sin({ tau: length / 2, degree: length - 1, scale: 0.01 });
    for (let seed = 1; seed <= 3; seed++) {
      const { fits } = await verify({ phases: noise(length + 4, seed, 3) }, small);
      expect(fits).toBeUndefined();
    }
  });
});

describe("against a function", async () => {
  const asked = { kappa: 10, epsilon: 1e-6 };
  const ours = await targets.inverse(asked);
  const theirs = await solve(await targets.inverse({ kappa: 10, epsilon: 1e-9, scale: ours.scale / 2 }));
  const alike = await targets.inverse({ ...asked, scale: theirs.scale });

  it("says that angles of another degree meet epsilon", async () => {
    const verification = await verify({ phases: theirs.phases }, alike);
    expect(verification).toMatchObject({ ok: false, meetsEpsilon: true });
    expect(verification.fits).toBeUndefined();
    const points = [0.1, 0.11, 0.3, 1];
    const misses = qspResponse(theirs.phases, points).map((value, j) => Math.abs(value / theirs.scale - 1 / points[j]));
    expect(verification.approximationError).toBeGreaterThanOrEqual(0.999 * Math.max(...misses));
    expect(verification.approximationError).toBeLessThan(1.01e-9);
  });

  it("says that angles of too low a degree do not", async () => {
    const rough = await solve(await targets.inverse({ kappa: 10, epsilon: 1e-3, scale: alike.scale }));
    expect(await verify(rough, alike)).toMatchObject({
      meetsEpsilon: false,
      approximationError: expect.closeTo(1e-3, 3),
    });
  });

  it("finds their convention and factor", async () => {
    const { phases } = await convert(theirs, "reflection");
    expect((await verify({ phases }, ours)).fits).toMatchObject({
      convention: "reflection",
      factor: expect.closeTo(0.5, 6),
      approximationError: expect.closeTo(0, 6),
    });
  });

  it("lines up a Laurent series of another degree", async () => {
    const { phases } = await solve(await targets.exp({ tau: 9, epsilon: 1e-11 }));
    expect(await verify({ phases }, await targets.exp({ tau: 9, epsilon: 1e-5 }))).toMatchObject({
      error: expect.closeTo(0, 4),
      meetsEpsilon: true,
    });
  });

  it("does not believe what a target says of itself", async () => {
    const halved = { ...target, coefficients: target.coefficients.map((c) => c / 2) };
    expect(await verify(await solve(halved), halved)).toMatchObject({
      ok: true,
      approximationError: expect.closeTo(0.5, 6),
      meetsEpsilon: false,
    });
  });

  it("needs no polynomial for a result that records its target", async () => {
    const result = await solve(ours, { scale: 0.5 });
    expect(result).toMatchObject({ family: "inverse", parameters: asked });
    expect(await verify(result)).toMatchObject({ ok: true, factor: 0.5, meetsEpsilon: true });
    expect((await verify({ ...result, parameters: { ...result.parameters, kappa: 11 } })).ok).toBe(false);
    expect((await verify({ ...(await solve(ours)), scale: 1 })).ok).toBe(false);
    await expect(verify({ phases: result.phases })).rejects.toThrow(InputError);
  });
});

it("convert says that it does not know the scale of a bare list", async () => {
  expect((await convert({ phases: [0.1, 0.2] }, "wx-re")).warnings).toEqual([
    expect.stringMatching(/scale is unknown/),
  ]);
  expect((await convert({ phases: [0.1, 0.2], scale: 1 }, "wx-re")).warnings).toBeUndefined();
});
