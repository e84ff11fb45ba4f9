// evolve against closed forms and published values. The slow cases and the GPU are in ../long/.
import { afterEach, describe, expect, it, vi } from "vitest";
import { CpuEngine } from "../../../src/engine/cpu/cpu-engine.js";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { attempt } from "../../../src/toolkit/call.js";
import { evolveTool } from "../../../src/toolkit/waves/evolve/tool.js";
import { evolve } from "../../../src/toolkit/waves/index.js";
import { plainSolution } from "./evolve-plain.js";
import {
  boosted,
  brightSoliton,
  darkSoliton,
  errorAgainst,
  initialOf,
  kdvSolitons,
  REFERENCES,
  range,
} from "./evolve-solutions.js";
import { checkCase } from "./evolve-sweep.js";

afterEach(() => vi.restoreAllMocks());

const x = range(-10, 10, 21);
const soliton = kdvSolitons([0.6], [0]);
const kdv = (more) => ({ equation: "kdv", initial: initialOf(soliton), x, t: 1, ...more });

it.each(["kawahara", "eckhaus", "dark", "periodic"])("meets the reference values: %s", async (name) => {
  const { parameters, tolerance, errorOf } = REFERENCES[name];
  expect(errorOf(await evolve(parameters, { tolerance }))).toBeLessThan(tolerance);
});

it.each([0, 1, 2, 3, 4, 5])("is within the tolerance on seeded problem %i", checkCase);

it("finds a soliton that starts far outside the window", async () => {
  const solution = boosted(brightSoliton(1), 3, -120);
  const result = await evolve({ equation: "nls", initial: initialOf(solution), x, t: 20 }, { tolerance: 1e-3 });
  expect(Math.hypot(result.q.re[10], result.q.im[10])).toBeCloseTo(1, 2);
  expect(errorAgainst(result, solution)).toBeLessThan(1e-3);
});

it("keeps the harmonics of a carrier, beyond the empty stretch of its spectrum", async () => {
  const initial = (place) => 0.5 * Math.cos(20 * place);
  const [a, b, time] = [1, 0.01, 0.1];
  const plain = { isReal: true, a, b, c: 0, initial, from: 0, length: Math.PI / 10, modes: 64, steps: 2000, time };
  const result = await evolve(kdv({ initial, nonlinearity: a, dispersion: b, period: [0, 2 * Math.PI], t: time }));
  expect(errorAgainst(result, plainSolution(plain))).toBeLessThan(1e-6);
});

describe("a batch", () => {
  it("has a row for each member, with its own levels", async () => {
    const lifted = (place, t) => 0.2 + soliton(place - 1.2 * t, t);
    const solutions = [soliton, lifted, () => 0];
    const result = await evolve(kdv({ initial: solutions.map(initialOf), t: [0, 0.5, 1] }));
    expect(result.shape).toEqual([3, 3, 21]);
    expect(errorAgainst(result, ...solutions)).toBeLessThan(1e-6);
  });

  it("turns each level of NLS at its own rate", async () => {
    const level = (_, t) => [0.5 * Math.cos(t / 2), -0.5 * Math.sin(t / 2)];
    const result = await evolve({ equation: "nls", nonlinearity: -2, initial: ["tanh(x)", 0.5], x, t: 1 });
    expect(errorAgainst(result, darkSoliton(0), level)).toBeLessThan(1e-6);
  });

  it("of one keeps its axis, and at t = 0 is the data", async () => {
    const { q, shape, error, steps } = await evolve(kdv({ initial: ["sech(x)"], x: [1, 0], t: 0 }));
    expect([shape, error, steps]).toEqual([[1, 1, 2], 0, 0]);
    expect(q).toEqual(Float64Array.of(1 / Math.cosh(1), 1));
  });
});

it("reads the state back only at the snapshots", async () => {
  const read = vi.spyOn(CpuEngine.prototype, "read");
  const stages = new Set<string>();
  const { steps } = await evolve(kdv({ t: [0.5, 1] }), { onProgress: ({ stage }) => stages.add(stage) });
  const runs = [...stages].filter((stage) => stage.startsWith("run")).length;
  // For each run: two snapshots, and four interpolations on the host. The survey of the data takes a few more.
  expect(read.mock.calls.length).toBeLessThan(6 * runs + 10);
  expect(steps).toBeGreaterThan(100);
});

describe("samples", () => {
  it("of a step are level beyond their ends", async () => {
    const solution = darkSoliton(0.6);
    const initial = { values: range(-20, 20, 201).map(initialOf(solution)), from: -20, to: 20 };
    const result = await evolve({ equation: "nls", nonlinearity: -2, initial, x: range(-30, 30, 61), t: 1 });
    expect(errorAgainst(result, solution)).toBeLessThan(1e-6);
    expect(result.warnings).toEqual([]);
  });

  it.each([150, 151])("of a period may number %i", async (count) => {
    const values = range(-20, 20, count + 1)
      .slice(0, -1)
      .map(initialOf(soliton));
    const result = await evolve(kdv({ initial: { values }, period: [-20, 20], x: [0.3, 41.3, -79] }));
    expect(errorAgainst(result, (place, t) => soliton(place - 40 * Math.round(place / 40), t))).toBeLessThan(1e-6);
    expect(result.warnings).toEqual([]);
  });

  it("that repeat the left end get a warning", async () => {
    const values = range(0, 2 * Math.PI, 33).map(Math.sin);
    const { warnings } = await evolve(kdv({ initial: { values }, period: [0, 2 * Math.PI], t: 0 }));
    expect(warnings).toEqual([expect.stringContaining("repeat the left end")]);
  });
});

it("takes a formula that overflows long after it has settled, and says so", async () => {
  const result = await evolve(kdv({ initial: "2.88*exp(1.2*x)/(1 + exp(1.2*x))^2" }));
  expect(errorAgainst(result, soliton)).toBeLessThan(1e-6);
  expect(result.warnings).toEqual([expect.stringContaining("taken as level")]);
});

it.each([
  [{ initial: "sech(x + 1500)^2" }, "initial", /within 1000 of the points x/],
  [{ initial: ["0", "cos(x)"] }, "initial", /initial\[1\] must settle/],
  [{ initial: "sign(x)" }, "initial", /must be smooth/],
  [{ initial: "x", period: [0, 1] }, "initial", /ends that do not join/],
  [{ initial: "1/x" }, "initial", /not finite at x = 0/],
  [{ initial: "i*sech(x)" }, "initial", /must be real for kdv/],
  [{ initial: "1e70*sech(x)" }, "initial", /the reach is/],
  [{ initial: "tanh(x)", equation: "eckhaus" }, "initial", /must die out/],
  [{ initial: { values: [0, 1, 0] } }, "initial", /need from and to/],
  [{ initial: { values: [0, 1, 0], from: 0, to: 1 }, period: [0, 1] }, "initial", /no from or to/],
  [{ initial: { values: range(-1, 1, 41).map(Math.cos), from: -1, to: 1 } }, "initial", /must level off/],
  [{ initial: "exp(-1e6*(x - 500)^2)" }, "x", /2\^20 modes/],
  [{ x: [-1e7, 1e7] }, "x", /2\^20 modes/],
  [{ x: new Float64Array(2 ** 20), t: range(0, 1, 17) }, "x", /limit is 8388608/],
  [{ t: 1e7 }, "t", /out of reach/],
  [{ t: [-1] }, "t", /from 0/],
  [{ t: [1, 1] }, "t", /must ascend/],
  [{ fifth: 1 }, "fifth", /does not apply to kdv/],
  [{ equation: "eckhaus", nonlinearity: 2 }, "nonlinearity", /does not apply/],
  [{ dispersion: 0 }, "dispersion", /must not be 0/],
])("refuses by name: %#", async (more, parameter, message) => {
  const error = await evolve(kdv(more)).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});

it("misses a tolerance below its rounding, with an error that covers the truth", async () => {
  const solution = (_, t) => [Math.cos(2 * t), Math.sin(2 * t)];
  const parameters = { equation: "nls", initial: 1, period: [0, 1], x: 0, t: 0.1 };
  const miss = await evolve(parameters, { tolerance: 1e-16 }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss.best.error).toBeLessThan(1e-11);
  expect(errorAgainst(miss.best, solution)).toBeLessThan(miss.best.error);
});

it("stops when it is aborted", async () => {
  const controller = new AbortController();
  const onProgress = ({ stage, fraction }) => stage.startsWith("run") && fraction > 0 && controller.abort();
  const running = evolve(REFERENCES.kdv.parameters, { signal: controller.signal, onProgress });
  await expect(running).rejects.toMatchObject({ name: "AbortError" });
});

it("draws space and time, and the last snapshot, with the points in order", async () => {
  const { result, settings } = await attempt(evolveTool, kdv({ x: [2, 0, 1], t: [0, 1] }));
  const [heat, curve] = (await evolveTool.figure(result, settings)).panels;
  const { q } = result;
  expect(heat).toMatchObject({ kind: "heat", shape: [2, 3], xRange: [-0.5, 2.5], yRange: [-0.5, 1.5] });
  expect([...heat.values]).toEqual([1, 2, 0, 4, 5, 3].map((k) => q[k]));
  expect([...curve.lines[0].y]).toEqual([4, 5, 3].map((k) => q[k]));
  const [{ columns }] = evolveTool.tables(result, settings);
  expect(columns.map(({ name, values }) => [name, values.re[3]])).toEqual([
    ["t", 1],
    ["x", 2],
    ["q", q[3]],
  ]);
});
