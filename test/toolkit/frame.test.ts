// The frame, through a tool that only samples its function.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../src/errors.js";
import { Romberg } from "../../src/numeric/romberg.js";
import { call } from "../../src/toolkit/call.js";
import { spaced } from "../../src/toolkit/lists.js";
import { chooseWay } from "../../src/toolkit/parameter.js";
import { midpoints, signalOn } from "../../src/toolkit/signal.js";

const sampler = {
  name: "sampler",
  tolerance: 1e-10,
  onEngines: false,
  parameters: [
    { name: "f", kind: "function", variables: ["t|x"], complex: true, most: 5000, required: true, description: "f" },
    { name: "interval", kind: "interval", default: [-32, 32], description: "" },
    { name: "claim", kind: "number", default: 0, description: "" },
    { name: "g", kind: "function", variables: ["x", "y", "z"], most: 0, description: "" },
    { name: "parts", kind: "records", most: 2, fields: [{ name: "n", kind: "integer", required: true }] },
    { name: "where", kind: "points", most: 4, description: "" },
  ],
  async run({ f, interval, claim, g }, job) {
    const signal = await signalOn(job, f, interval);
    const t = midpoints(signal, 777);
    const plane = await g?.at(job.control, Float64Array.of(1, 2), Float64Array.of(10, 20));
    return { t, values: await signal.at(t), plane, error: claim };
  },
};

const gap = ({ t, values }, exact) =>
  Math.max(...Array.from(t, (x, k) => Math.hypot(values.re[k] - exact(x)[0], (values.im?.[k] ?? 0) - exact(x)[1])));
const chirp = (t) => [Math.cos(t) / Math.cosh(t), Math.sin(t) / Math.cosh(t)];

describe("functions", () => {
  it.each([
    ["a formula", "sech(t)*exp(i*x)"],
    ["a complex sech", "sech(t + 0*i)*exp(i*t)"],
    ["a callback", chirp],
    ["few samples", Array.from(spaced(-32, 32, 512), chirp)],
    ["many samples", Array.from(spaced(-32, 32, 4096), chirp)],
  ])("takes %s", async (_, f) => {
    const result = await call(sampler, { f });
    expect(gap(result, chirp)).toBeLessThan(1e-13);
    expect(result.warnings).toEqual([]);
  });

  it("interpolates cut-off samples up to their ends, and says that they are", async () => {
    const result = await call(sampler, { f: spaced(0, 2, 100).map(Math.exp), interval: [0, 2] });
    expect(gap(result, (t) => [Math.exp(t), 0])).toBeLessThan(1e-12);
    expect(result.warnings).toEqual([expect.stringContaining("cut off")]);
  });

  it("warns of coarse samples", async () => {
    const { warnings } = await call(sampler, { f: Array.from(spaced(-32, 32, 128), chirp) });
    expect(warnings).toEqual([expect.stringContaining("coarse")]);
  });

  it("gives each variable its own coordinate", async () => {
    for (const g of ["y - x", (x, y) => y - x]) {
      expect((await call(sampler, { f: 0, g })).plane.re).toEqual(Float64Array.of(9, 18));
    }
  });
});

it.each([
  [{}, "f", /needs f/],
  [{ f: 1, q: 1 }, "q", /no parameter "q"/],
  [{ f: "sech(u)" }, "f", /variable is t or x/],
  [{ f: "sqrt(t)" }, "f", /not finite at t = -31/],
  [{ f: () => "1" }, "f", /must return a number/],
  [{ f: [1] }, "f", /two samples/],
  [{ f: [1, Number.NaN] }, "f", /f\[1\] must be a finite/],
  [{ f: new Float64Array(5001) }, "f", /limit is 5000/],
  [{ f: { re: [1, 2], im: [1] } }, "f", /2 real parts but 1/],
  [{ f: { re: [1, 2, 3, 4], shape: [2, 2] } }, "f", /one list/],
  [{ f: 1, interval: [1, 1] }, "interval", /from below to/],
  [{ f: 1, g: "z" }, "g", /no such variable/],
  [{ f: 1, g: "i*x" }, "g", /not real at x = 1, y = 10/],
  [{ f: 1, g: [1, 2] }, "g", /a number, a formula or a callback/],
  [{ f: 1, parts: [{ n: 1 }, { n: 0.5 }] }, "parts", /parts\[1\]: n must be a whole/],
  [{ f: 1, where: [[1, 2], [3]] }, "where", /where\[1\] must have 2/],
])("refuses bad parameters by name: %#", async (parameters, parameter, message) => {
  const error = await call(sampler, parameters).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});

it("refuses backend options for a tool that runs on no engine", async () => {
  await expect(call(sampler, { f: 1 }, { backend: "gpu" })).rejects.toThrow(/Unknown option "backend"/);
});

it("holds error to the tolerance, where that binds", async () => {
  const miss = await call(sampler, { f: 1, claim: 1e-3 }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss.best.error).toBe(1e-3);
  const lenient = { ...sampler, binds: () => false };
  expect((await call(lenient, { f: 1, claim: 1e-3 })).error).toBe(1e-3);
  await expect(call(lenient, { f: 1, claim: 1e-3 }, { tolerance: 1e-4 })).rejects.toThrow(ToleranceError);
  const unmeasured = { ...lenient, run: async () => ({ error: Number.NaN }) };
  await expect(call(unmeasured, { f: 1 })).rejects.toThrow(ToleranceError);
});

it("takes exactly one way of giving the input", () => {
  const ways = [["a", "b"], ["c"]];
  expect(chooseWay("It", { c: 1 }, ...ways)).toBe("c");
  expect(() => chooseWay("It", {}, ...ways)).toThrow("It needs a with b; or c.");
  expect(() => chooseWay("It", { b: 1 }, ...ways)).toThrow("b needs a too.");
  expect(() => chooseWay("It", { b: 1, c: 1 }, ...ways)).toThrow("b and c do not go together");
});

it("extrapolates the midpoint rule to rounding", () => {
  const romberg = new Romberg();
  for (let cells = 1; cells <= 32; cells *= 2) {
    romberg.add(Float64Array.of(midpoints({ from: 0, to: 1 }, cells).reduce((sum, x) => sum + Math.exp(x) / cells, 0)));
  }
  expect(Math.abs(romberg.best[0] - (Math.E - 1))).toBeLessThan(2e-15);
  expect(Math.abs(romberg.before[0] - (Math.E - 1))).toBeLessThan(1e-12);
});
