// Whole solves on every adapter, against the double-double product.
import { afterAll, describe, expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { openGpu } from "../../src/engine/gpu/index.js";
import { Scheduler } from "../../src/engine/scheduler.js";
import { fft, nlft, response, solve, targets, verify } from "../../src/index.js";
import { solverOn } from "../../src/library/solver.js";
import { measure } from "../../src/qsp/measure.js";
import { readProblem } from "../../src/qsp/problem.js";
import { ADAPTERS } from "../support/adapters.js";
import { gqspError, qspError } from "../support/oracle.js";
import { chebyshevT, randomComplex } from "../support/polynomials.js";
import { maxDifference, noise } from "../support/random.js";

const DIRECT = ["nlfft", "nlfft-split", "layer-stripping", "half-cholesky", "riemann-hilbert"];

describe.each(ADAPTERS)("on %s", (adapter) => {
  // One device serves all three, so that the shaders are compiled once.
  let opening: ReturnType<typeof openGpu>;
  const source = { open: () => (opening ??= openGpu({ adapter, allowSoftware: true })) };
  const solvers = {
    gpu: solverOn(new Scheduler({ backend: "gpu" }, source)),
    hybrid: solverOn(new Scheduler({ backend: "hybrid" }, source)),
    "hybrid above 64": solverOn(new Scheduler({ backend: "hybrid", hostBelow: 64 }, source)),
  };
  afterAll(() => Promise.all(Object.values(solvers).map((solver) => solver.dispose())));

  it.each([
    ["gpu", 0],
    ["gpu", 1],
    ["gpu", 4096],
    ["gpu", 4097],
    ["hybrid", 33001],
  ])("%s solves degree %i", async (backend, degree) => {
    const target = await targets.random({ degree, seed: degree });
    const result = await solvers[backend].solve(target);
    expect(qspError(result.phases, target.coefficients)).toBeLessThanOrEqual(Math.min(1e-12, result.error));
    expect(result.backend).toBe(backend);
    expect(result.stats.gpu.dispatches).toBeGreaterThan(0);
  });

  it.runIf(adapter === ADAPTERS.at(-1))("does not blame the device for a modulus of 1 all round", async () => {
    const { coefficients: gqsp } = await targets.exp({ tau: 20, epsilon: 1e-8, peak: 1 });
    const result = await solvers.gpu.solve({ gqsp }, { tolerance: 1e-4, scale: 1 + 1e-8 });
    expect(gqspError(result.phases, gqsp)).toBeLessThan(1e-4);
  });

  describe.each(["gpu", "hybrid above 64"])("%s agrees with cpu", (name) => {
    it.each([
      ["random, even", () => targets.random({ degree: 120, seed: 1 }), ["ffpi"]],
      ["random, odd", () => targets.random({ degree: 131, seed: 2 }), ["ffpi"]],
      ["0.999 cos", () => targets.cos({ tau: 20, scale: 0.999 }), []],
      ["0.999 sin", () => targets.sin({ tau: 20, scale: 0.999 }), []],
    ])("by every method: %s", async (_, build, iterative) => {
      const target = await build();
      const { phases } = await solve(target, { backend: "cpu" });
      for (const method of [...DIRECT, ...iterative]) {
        expect(maxDifference((await solvers[name].solve(target, { method })).phases, phases), method).toBeLessThan(
          1e-11,
        );
      }
    });
  });

  it.each(["nlfft", "nlfft-split", "layer-stripping", "half-cholesky"])("%s spans workgroups", async (method) => {
    const target = await targets.cos({ tau: method === "nlfft-split" ? 9000 : 1900 });
    expect(qspError((await solvers.gpu.solve(target, { method })).phases, target.coefficients)).toBeLessThan(1e-12);
  });

  it.each([
    ["gpu", 1000, "nlfft"],
    ["gpu", 4096, "nlfft-split"],
    ["hybrid above 64", 500, "nlfft"],
  ])("%s solves GQSP at degree %i by %s", async (name, degree, method) => {
    const gqsp = await randomComplex(degree, 0.9);
    const result = await solvers[name].solve({ gqsp }, { method });
    expect(gqspError(result.phases, gqsp)).toBeLessThanOrEqual(Math.min(1e-12, result.error));
  });

  it("multiplies layers out within the rounding that it allows for", async () => {
    const target = await targets.cos({ tau: 16000 });
    const result = await solve(target, { backend: "cpu" });
    // As for a solver's own angles, which get no allowance for the worst case.
    const [control, job] = [new Control(), { length: result.degree + 1, count: 1 }];
    const claim = { angles: result.phases, problem: await readProblem(target, 1, control) };
    const [error] = await new Scheduler({ backend: "gpu" }, source).run(job, control, (on) => measure(on, [claim]));
    const onHost = await verify(result, await solvers.gpu.response(result));
    expect(onHost.error).toBeLessThan(error);
    expect(error).toBeLessThan(3e-13);
  });

  // Repeated or slowly drifting layers round alike, and their errors add up in narrow peaks.
  it.runIf(adapter === ADAPTERS.at(-1)).each([
    ["period 32", (k) => ((0.03 * ((k * k * 7 + 3 * k) % 32)) / 32) * (1 + (k % 32) / 97)],
    ["period 11", (k) => (k % 11) / 200],
  ])("does not vouch for its own rounding, nor take it for a fault: %s", async (_, phase) => {
    const angles = { phases: Float64Array.from({ length: 40000 }, (_, k) => phase(k)) };
    const [own, accurate] = [await solvers.gpu.response(angles), await response(angles)];
    const distance = Math.max(...[0.9999994183323877, 0.3].map((x) => qspError(angles.phases, own.chebyshev, [x])));
    expect((await solvers.gpu.verify(angles, own, { tolerance: 1e-9 })).error).toBeGreaterThan(distance);
    expect((await solvers.gpu.verify(angles, accurate)).ok).toBe(true);
  });

  it("leaves a conversion to the host where its own allowance is too large", async () => {
    const angles = { phases: noise(1000, 5, 3), tolerance: 1e-12 };
    expect((await solvers.gpu.convert(angles, "wx-re")).error).toBeLessThan(1e-12);
  });

  it("solves targets at and near 1", async () => {
    for (const chebyshev of [chebyshevT(51), chebyshevT(20, 1 - 1e-7)]) {
      expect(qspError((await solvers.gpu.solve({ chebyshev })).phases, chebyshev)).toBeLessThan(1e-12);
    }
  });

  it("shares dispatches among the targets of a batch", async () => {
    const list = await Promise.all(Array.from({ length: 100 }, (_, k) => targets.random({ degree: 130 + k, seed: k })));
    const alone = await solvers.gpu.solve(list[99]);
    const outcomes = await solvers.gpu.solveMany([{ chebyshev: chebyshevT(200, 1e30) }, ...list]);
    expect(outcomes[0].error.message).toMatch(/exceeds 1/);
    outcomes.slice(1).forEach(({ result }, k) => {
      expect(qspError(result.phases, list[k].coefficients, [0.3])).toBeLessThan(1e-12);
      expect(result.stats.gpu.dispatches).toBeGreaterThan(0);
      expect(result.stats.gpu.dispatches).toBeLessThan(3 * alone.stats.gpu.dispatches);
    });
  });

  it("keeps a row that cannot be completed from holding up the splits of its batch", async () => {
    const list = await Promise.all([1, 2].map((seed) => targets.random({ degree: 5000, seed })));
    const outcomes = await solvers.gpu.solveMany([{ chebyshev: chebyshevT(5000, 3) }, ...list]);
    expect(outcomes[0].error.message).toMatch(/exceeds 1/);
    outcomes.slice(1).forEach(({ result }, k) => {
      expect(qspError(result.phases, list[k].coefficients, [0.3])).toBeLessThan(1e-12);
      expect(result.stats.gpu.dispatches).toBeLessThan(700);
    });
  });

  it("serves the layers beneath", async () => {
    const sequence = { re: noise(1024, 1, 0.01), im: noise(1024, 2, 0.01) };
    const pair = await solvers.gpu.nlft(sequence);
    expect(maxDifference(pair.a.coefficients.im, (await nlft(sequence)).a.coefficients.im)).toBeLessThan(1e-13);
    const completed = await solvers.gpu.complete(pair.b);
    expect(maxDifference((await solvers.gpu.inverseNlft(completed)).coefficients.re, sequence.re)).toBeLessThan(1e-12);
    const huge = noise(512, 3, 1e100);
    for (const options of [{ length: 128 }, { inverse: true }]) {
      expect(maxDifference((await solvers.gpu.fft(huge, options)).im, (await fft(huge, options)).im)).toBeLessThan(
        1e88,
      );
    }
    expect((await solvers.gpu.fft([1, 2, 1e-40, 2e-40], { length: 2 })).re[2] * 1e40).toBeCloseTo(3, 12);
    const equal = new Float64Array(16000).fill(0.8);
    const [onGpu, onCpu] = [await solvers.gpu.nlft(equal), await nlft(equal)];
    expect(maxDifference(onGpu.b.coefficients.re, onCpu.b.coefficients.re)).toBeLessThan(1e-11);
    const phases = noise(2000, 4, 3);
    expect(qspError(phases, (await solvers.gpu.response({ phases })).chebyshev)).toBeLessThan(1e-11);
  });
});
