// Long solves on the host: lengths just past a power of two, GQSP from both ends, and verification from kept products.
import { describe, expect, it, vi } from "vitest";
import { Control } from "../../src/control.js";
import { CpuEngine, leaseCpuEngine } from "../../src/engine/cpu/index.js";
import { Workspace } from "../../src/engine/rows.js";
import { complete, convert, inverseNlft, nlft, response, solve, targets, verify } from "../../src/index.js";
import { chebyshevToCircle } from "../../src/poly/chebyshev.js";
import { measure } from "../../src/qsp/measure.js";
import { readProblem } from "../../src/qsp/problem.js";
import { circuitsOf } from "../../src/qsp/response.js";
import { gqspError, qspError, somePoints } from "../support/oracle.js";
import { chebyshevT, randomComplex } from "../support/polynomials.js";
import { maxDifference, noise } from "../support/random.js";

const POWER = 2 ** 14;
/** Either side of where the layers over a power of two are taken apart, for a half and for the whole. */
const DEGREES = [POWER - 1, POWER, POWER + 1, POWER + 2, POWER + 301, POWER + 2047, POWER + 2048, POWER + 2050];
const cpu = { backend: "cpu" };

describe.each(DEGREES)("degree %i", (degree) => {
  it("real QSP agrees with layer stripping, and with a verification from scratch", async () => {
    const target = await targets.random({ degree, seed: degree });
    const result = await solve(target, { ...cpu, scale: 1.8 });
    const coefficients = target.coefficients.map((c) => 1.8 * c);
    expect(qspError(result.phases, coefficients, somePoints(4))).toBeLessThanOrEqual(result.error);
    const plain = await solve(target, { ...cpu, scale: 1.8, method: "layer-stripping" });
    expect(maxDifference(result.phases, plain.phases)).toBeLessThan(1e-14);
    const { error } = await verify(result, target, cpu);
    expect(Math.abs(result.error / error - 1)).toBeLessThan(0.25);
  });

  it.each(["complex", "real"])("GQSP with %s coefficients", async (field) => {
    const { re, im } = await randomComplex(degree, 0.9);
    const gqsp = { re, im: field === "complex" ? im : new Float64Array(degree + 1) };
    const result = await solve({ gqsp }, cpu);
    expect(gqspError(result.phases, gqsp, [0, 0.7, -2.6])).toBeLessThanOrEqual(result.error);
    expect((await verify(result, { gqsp }, cpu)).error).toBeLessThan(1.25 * result.error);
  });

  it("the transform, completion and the inverse undo each other", async () => {
    const sequence = { re: noise(degree + 1, 1, 1e-3), im: noise(degree + 1, 2, 1e-3) };
    const pair = await complete((await nlft(sequence, cpu)).b, cpu);
    expect(maxDifference((await inverseNlft(pair, cpu)).coefficients.im, sequence.im)).toBeLessThan(1e-14);
    const phases = noise(degree + 1, 3, 3);
    expect(qspError(phases, (await response({ phases }, cpu)).chebyshev, somePoints(3))).toBeLessThan(1e-11);
  });
});

it.each([
  ["0.9 cos", () => targets.cos({ tau: 2e4 })],
  ["0.999 cos", () => targets.cos({ tau: 2e4, scale: 0.999 })],
  ["sign at 0.999", () => targets.sign({ delta: 5e-4, scale: 0.999 })],
])("%s needs no correction of its completion", async (_, build) => {
  const [target, stages] = [await build(), []];
  const onProgress = ({ stage }) => stage !== stages.at(-1) && stages.push(stage);
  const result = await solve(target, { ...cpu, onProgress });
  expect(stages.filter((stage) => stage !== "starting")).toEqual(["completing", "inverting", "verifying"]);
  expect(qspError(result.phases, target.coefficients, somePoints(4))).toBeLessThanOrEqual(result.error);
});

it.each([0, 0.7])("tiny layers of one modulus, turning by %d, do not hide their rounding", async (turn) => {
  const layers = Array.from({ length: 2 ** 17 + 1 }, (_, k) => [Math.cos(turn * k), Math.sin(turn * k)]);
  const gqsp = (
    await nlft(
      layers.map((layer) => layer.map((x) => (1.2 * x) / layers.length)),
      cpu,
    )
  ).b.coefficients;
  const nearPeak = [0, 1e-5, -2e-5].map((offset) => offset - turn);
  for (const convention of ["gqsp", "qualtran"]) {
    const result = await solve({ gqsp }, { ...cpu, convention, tolerance: 5e-14 });
    expect(
      gqspError((await convert(result, "gqsp", cpu).catch(({ best }) => best)).phases, gqsp, nearPeak),
    ).toBeLessThan(result.error);
    expect((await verify(result, { gqsp }, cpu)).ok).toBe(true);
  }
});

it.each([1 - 1e-3, 1 - 1e-6, 1])("exp with the scale %d is as accurate as any", async (scale) => {
  expect((await solve(await targets.exp({ tau: 8300, scale }), cpu)).error).toBeLessThan(1e-13);
});

it("GQSP with a narrow dip of 1 - |b|^2 has its completion measured", async () => {
  const { coefficients } = await targets.heaviside({ delta: 2.4e-3, epsilon: 1e-12, scale: 1 - 1e-7 });
  const gqsp = chebyshevToCircle(coefficients);
  expect((await solve({ gqsp }, cpu)).error).toBeLessThan(1e-12);
});

it("a polynomial that exceeds 1 everywhere is refused", async () => {
  await expect(solve({ gqsp: chebyshevT(POWER, 2) }, cpu)).rejects.toThrow(/exceeds 1/);
});

it("a completion that was not measured and is far off is done again", async () => {
  const lease = leaseCpuEngine();
  const spoilt = vi.spyOn(lease.engine.shortcuts, "damp").mockImplementation(() => {});
  const exponential = vi
    .spyOn(lease.engine.shortcuts, "exponential")
    .mockImplementation((to) => lease.engine.fill(to, 0.01));
  const target = await targets.random({ degree: 40000 });
  const { phases } = await solve(target, cpu).finally(() => lease.release());
  expect(exponential).toHaveBeenCalled();
  for (const spy of [spoilt, exponential]) spy.mockRestore();
  expect(qspError(phases, target.coefficients, somePoints(3))).toBeLessThan(1e-12);
});

describe("a known distance", async () => {
  const lease = leaseCpuEngine();
  const context = { engine: lease.engine, host: lease.engine, hostBelow: 0, control: new Control() };
  const target = await targets.random({ degree: 2000 });
  const [{ phases }, problem] = [await solve(target, cpu), await readProblem(target, 1, context.control)];
  const knownOf = async (angles) => ({
    gamma: (await circuitsOf([angles], context.control)).layers[0].gamma,
    b: problem.b,
    bound: 1e-15,
    bias: 0,
  });
  const moved = (by) => phases.map((phase, k) => (k === 7 || k === 1993 ? phase + by : phase));
  const errorOf = async (angles, known) => (await measure(context, [{ angles, problem, known }]))[0];

  it("is used for its own layers and polynomial, and for no other polynomial", async () => {
    const known = { ...(await knownOf(phases)), bound: 0.25 };
    expect(await errorOf(phases, known)).toBeGreaterThan(0.25);
    expect(await errorOf(phases, { ...known, b: { re: problem.b.re.slice() } })).toBeLessThan(1e-13);
  });

  it("counts a small bias of its products, and is not used with a large one", async () => {
    expect(await errorOf(phases, { ...(await knownOf(phases)), bias: 2e-13 })).toBeGreaterThan(2e-13);
    expect(await errorOf(phases, { ...(await knownOf(phases)), bias: 1e-12 })).toBeLessThan(1e-13);
  });

  it("of other layers is not used", async () => {
    expect(await errorOf(moved(1e-9), await knownOf(phases))).toBeGreaterThan(1.9e-9);
  });

  it("of layers that differ by rounding counts their difference", async () => {
    expect(await errorOf(moved(5e-14), await knownOf(phases))).toBeGreaterThan(1e-13);
  });

  it("that is too small is found out by the direct product", async () => {
    const angles = moved(1e-9);
    expect(await errorOf(angles, await knownOf(angles))).toBeGreaterThan(1.9e-9);
  });
});

describe("a long transform", () => {
  const size = 2 ** 23;
  const withEngine = (work) => {
    const engine = new CpuEngine(2);
    return new Workspace(engine, "real", 1)
      .use((space) => {
        const [rows, spectra, peak] = [space.rows(1), space.spectra(size), space.rows(1)];
        engine.fill(rows, 3);
        const held = engine.heldBytes;
        engine.transform({ to: spectra, from: rows }, { to: space.spectra(size), from: rows });
        return work({ engine, spectra, peak, held: held + 8 * size });
      })
      .finally(() => engine.dispose());
  };

  it("passes checkpoints, and is dropped when one throws", () =>
    withEngine(async ({ engine, held }) => {
      let passed = 0;
      const checkpoint = async () => {
        if (++passed === 3) throw new Error("enough");
      };
      await expect(engine.pace({ checkpoint })).rejects.toThrow("enough");
      expect(engine.heldBytes - held).toBeLessThan(1024);
    }));

  it("is finished by the next operation if nobody waits for it", () =>
    withEngine(async ({ engine, spectra, peak }) => {
      engine.peak(peak, spectra);
      expect((await engine.read(peak))[0].re[0]).toBeCloseTo(3, 14);
    }));
});
