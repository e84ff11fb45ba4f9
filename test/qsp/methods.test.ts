import { describe, expect, it } from "vitest";
import { InputError, phasesAt, solve, ToleranceError, targets } from "../../src/index.js";
import { gqspError, qspError } from "../support/oracle.js";
import { chebyshevT, randomComplex, rejection } from "../support/polynomials.js";
import { maxDifference } from "../support/random.js";

const DIRECT = ["nlfft", "nlfft-split", "layer-stripping", "half-cholesky", "riemann-hilbert"];

describe.each(["cpu", "reference"])("on %s, the methods agree", (backend) => {
  const size = backend === "cpu" ? 600 : 80;
  it.each([
    ["random, even", () => targets.random({ degree: size, seed: 1 }), ["ffpi", "fpi", "newton", "lbfgs"]],
    ["random, odd", () => targets.random({ degree: size + 1, seed: 2 }), ["ffpi", "fpi", "newton", "lbfgs"]],
    ["0.999 cos", () => targets.cos({ tau: size / 3, scale: 0.999 }), ["newton", "lbfgs"]],
    ["0.999 sin", () => targets.sin({ tau: size / 3, scale: 0.999 }), ["newton", "lbfgs"]],
  ])("%s", async (_, build, iterative) => {
    const target = await build();
    const { phases } = await solve(target);
    expect(qspError(phases, target.coefficients)).toBeLessThan(1e-12);
    for (const method of [...DIRECT, ...iterative]) {
      const result = await solve(target, { method, backend });
      expect(result).toMatchObject({ method, backend });
      expect(maxDifference(result.phases, phases), method).toBeLessThan(1e-11);
    }
  });

  it.each(DIRECT)("GQSP by %s", async (method) => {
    const gqsp = await randomComplex(size, 0.9);
    expect(gqspError((await solve({ gqsp }, { method, backend })).phases, gqsp)).toBeLessThan(1e-12);
  });
});

it("strips layers in several sweeps at high degree", async () => {
  const target = await targets.random({ degree: 40001, seed: 3 });
  const { phases } = await solve(target);
  for (const method of ["layer-stripping", "half-cholesky", "nlfft-split", "ffpi"]) {
    expect(maxDifference((await solve(target, { method })).phases, phases), method).toBeLessThan(1e-11);
  }
});

describe("iterative methods", () => {
  it.each([
    [0.9, 1000, 7],
    [1 - 1e-9, 1000, 19],
    [0.999, 500, 10],
  ])("Newton solves %d cos(%ix) in at most %i steps", async (scale, tau, most) => {
    const target = await targets.cos({ tau, scale, epsilon: 1e-13 });
    const { stats, phases } = await solve(target, { method: "newton" });
    expect(stats.iterations).toBeLessThanOrEqual(most);
    expect(stats.residuals).toHaveLength(stats.iterations + 1);
    expect(stats.residuals.at(-1)).toBeLessThan(1e-12);
    expect(qspError(phases, target.coefficients)).toBeLessThan(1e-12);
  });

  it.each(["fpi", "ffpi"])("%s gives up early on 0.999 cos(500x), and names another method", async (method) => {
    const error = await rejection(solve(await targets.cos({ tau: 500, scale: 0.999 }), { method }));
    expect(error).toBeInstanceOf(ToleranceError);
    expect(error.message).toMatch(/does not converge.*nlfft/);
    expect(error.best.stats.iterations).toBeLessThan(100);
  });

  it("stops at the cap, and keeps the best attempt with its true error", async () => {
    const target = await targets.cos({ tau: 50 });
    const { best, message } = await rejection(solve(target, { method: "newton", maxIterations: 2 }));
    expect(message).toMatch(/cap of 2 steps/);
    expect(best.error).toBeGreaterThanOrEqual(qspError(best.phases, target.coefficients));
  });

  it.each([
    [{ chebyshev: chebyshevT(100000, 0.5) }, { method: "newton" }, /Jacobian.*nlfft/],
    [{ gqsp: [0.1, 0.2] }, { method: "ffpi" }, /real QSP only/],
    [{ chebyshev: [0, 0.5] }, { method: "lbfgs", backend: "gpu" }, /backend cpu/],
    [{ chebyshev: [0, 1.1] }, { method: "newton" }, /exceeds 1/],
  ])("refuses what is out of reach (%#)", async (polynomial, options, message) => {
    const error = await rejection(solve(polynomial, options));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe("chosen phases", () => {
  it("match those of the whole list, in the order asked for", async () => {
    const target = await targets.cos({ tau: 3000 });
    const { phases, degree } = await solve(target);
    const indices = [degree, 0, 700, 701, 702, 5, 5];
    const chosen = await phasesAt(target, indices);
    const expected = indices.map((k) => phases[k]);
    expect(maxDifference(chosen.phases, expected)).toBeLessThan(1e-12);
  });

  it("work for GQSP", async () => {
    const gqsp = await randomComplex(200, 0.8);
    const [{ phases }, chosen] = [await solve({ gqsp }), await phasesAt({ gqsp }, [150])];
    expect(chosen.phases.psi[0]).toBeCloseTo(phases.psi[150], 12);
    expect(chosen.phases.phi[0]).toBeCloseTo(phases.phi[150], 10);
  });

  it.each([0.999, 1 - 1e-9, 1])("of %d T_5 are as near the closed form as they say", async (size) => {
    const { phases, discrepancy } = await phasesAt({ chebyshev: chebyshevT(5, size) }, [0], { tolerance: 1e-6 });
    expect(Math.abs(phases[0] - Math.asin(size) / 2)).toBeLessThanOrEqual(discrepancy);
  });

  it("must exist, and meet the tolerance", async () => {
    await expect(phasesAt({ chebyshev: [0, 0.5] }, [2])).rejects.toThrow(/no phase 2/);
    const target = await targets.cos({ tau: 30 });
    await expect(phasesAt(target, [3], { tolerance: 1e-19 })).rejects.toThrow(ToleranceError);
  });
});
