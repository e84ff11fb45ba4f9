// nft for the NLS equations, against closed forms.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { exp, over, times } from "../../../src/numeric/complex.js";
import { attempt } from "../../../src/toolkit/call.js";
import { parametersFromFile } from "../../../src/toolkit/files/read.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { nft } from "../../../src/toolkit/scattering/index.js";
import { nftTool } from "../../../src/toolkit/scattering/nft/tool.js";
import { noise, uniform } from "../../support/random.js";
import {
  continuousError,
  entry,
  gap,
  sechData,
  sechSamples,
  sechStatesError,
  solitonError,
  solitonSignal,
  stepData,
} from "./nls-closed-forms.js";

const interval = [-32, 32];
const xi = spaced(-8, 8, 65);
const caught = (call) => call.catch((error) => error);

/** The true error is covered by the result's, which meets the default tolerance. */
function expectCovered(result, trueError) {
  expect(trueError).toBeLessThanOrEqual(result.error);
  expect(result.error).toBeLessThanOrEqual(1e-10);
}

describe("A sech t", () => {
  it.each([
    ["a formula", "5.4*sech(t)"],
    ["512 samples", sechSamples(5.4, 512)],
    ["4096 samples", sechSamples(5.4, 4096)],
  ])("has both spectra from %s", async (_, q) => {
    const result = await nft({ q, interval, xi });
    expectCovered(
      result,
      continuousError(result, xi, (x) => sechData(5.4, x)),
    );
    expectCovered(result, sechStatesError(result, 5.4));
    const half = xi.indexOf(0.5);
    expect(gap(entry(result.a, half), [0.351454236276, -0.856046373832])).toBeLessThan(1e-11);
    expect(gap(entry(result.reflection, half), over(entry(result.b, half), entry(result.a, half)))).toBeLessThan(1e-15);
    expect(result.warnings).toEqual([]);
  });

  it.each([0.3, 0.500001, 12.3])("has every bound state at A = %d", async (amplitude) => {
    const result = await nft({ q: `${amplitude}*sech(t)`, interval });
    expectCovered(result, sechStatesError(result, amplitude));
    expect(result.a.re).toHaveLength(0);
  });

  it("keeps a and b at a zero on the axis, and does not list that zero", async () => {
    const result = await nft({ q: "2.5*sech(t)", interval, xi });
    expectCovered(
      result,
      continuousError(result, xi, (x) => sechData(2.5, x)),
    );
    expectCovered(result, sechStatesError(result, 2.5));
    expect(result.warnings).toEqual([
      expect.stringContaining("error of reflection"),
      expect.stringContaining("not listed"),
    ]);
  });

  it("drops a state that is lower than the tolerance", async () => {
    const { boundStates, warnings } = await nft({ q: "1.5001*sech(t)", interval }, { tolerance: 1e-3 });
    expect(boundStates.im).toHaveLength(1);
    expect(warnings).toEqual([expect.stringContaining("not listed")]);
  });

  it.each([1.5, 20])("defocuses at A = %d, where |a| spans many decades", async (amplitude) => {
    const result = await nft({ equation: "defocusing", q: `${amplitude}*sech(t)`, interval: [-36, 36], xi });
    expectCovered(
      result,
      continuousError(result, xi, (x) => sechData(amplitude, x, -1)),
    );
    expect(result.boundStates.re).toHaveLength(0);
  });

  it("takes xi in any order, and leaves out the bound states when told to", async () => {
    const some = noise(40, 3, 30);
    const result = await nft({ q: "1.2*sech(t - 3)*exp(5*i*t)", interval: [-30, 37], xi: some, discrete: false });
    const exact = (x) => {
      const { a, b } = sechData(1.2, x + 2.5);
      return { a, b: times(b, exp([0, -6 * (x + 2.5)])) };
    };
    expectCovered(result, continuousError(result, some, exact));
    expect(result).not.toHaveProperty("boundStates");
  });

  it.each([1e-12, 1e12])("finds the same states in a time unit of %d", async (unit) => {
    const found = await nft({ q: (t) => 2.2 / unit / Math.cosh(t / unit), interval: [-32 * unit, 32 * unit] });
    const { re, im } = found.boundStates;
    const boundStates = { re: re.map((x) => x * unit), im: im.map((y) => y * unit) };
    expect(sechStatesError({ ...found, boundStates }, 2.2)).toBeLessThan(1e-10);
  });
});

describe("solitons", () => {
  it("gives one soliton its place and phase, far from t = 0", async () => {
    const [x, eta, logSize, angle] = [0.8, 1.3, 100, 2];
    const q = `${-2 * eta}*exp(-i*(${angle} + ${2 * x}*t))*sech(${2 * eta}*t - ${logSize})`;
    const result = await nft({ q, interval: [0, 80] });
    expectCovered(result, solitonError(result, [{ zeta: [x, eta], norming: exp([logSize, angle]) }]));
  });

  it("tells apart states of one height, and lists them from left to right", async () => {
    const solitons = [-2, -0.7, 0.7, 2].map((x, j) => ({ zeta: [x, 0.75], norming: exp([j - 2, j]) }));
    const q = Array.from(spaced(-30, 30, 1500), solitonSignal(solitons));
    const result = await nft({ q, interval: [-30, 30] });
    expectCovered(result, solitonError(result, solitons));
    expect(Array.from(result.boundStates.re, (x) => Number(x.toFixed(9)))).toEqual([-2, -0.7, 0.7, 2]);
  });

  it("fails where the zeros cannot be counted, and gives no list", async () => {
    const miss = await caught(nft({ q: "14*sech(t)*exp(20*i*log(cosh(t)))", interval, xi: 1 }, { tolerance: 1e-6 }));
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.message).toMatch(/could not be counted/);
    expect(miss.best.a.re).toHaveLength(1);
    expect(miss.best.boundStates).toBeUndefined();
  });

  it("covers the error of ill-conditioned states", async () => {
    // Tovbis and Venakides: the states of A sech t exp(i m ln cosh t) are those of sqrt(A^2 - m^2 / 4) sech t.
    const { best } = await caught(nft({ q: "8*sech(t)*exp(10*i*log(cosh(t)))", interval: [-40, 40] }));
    expect(best.boundStates.re).toHaveLength(6);
    for (let j = 0; j < 6; j++) {
      expect(gap(entry(best.boundStates, j), [0, Math.sqrt(39) - 0.5 - j])).toBeLessThan(best.error);
    }
    expect(best.error).toBeLessThan(1e-6);
  });
});

describe("what coarse cells would miss", () => {
  // At xi = 0, b of a real signal is -sin of its integral.
  const area = Math.sqrt(Math.PI);

  it("finds jumps, even beside the edge of a cell", async () => {
    const random = uniform(7);
    for (const sign of [1, -1]) {
      const edges = [-2, -1.00001, random(), 1.5];
      const heights = edges.slice(1).map(() => [2 * random() - 1, 2 * random() - 1]);
      const q = (t) => heights[edges.findLastIndex((edge) => edge <= t)] ?? 0;
      const equation = sign > 0 ? "focusing" : "defocusing";
      const result = await nft({ equation, q, interval: [-2, 2], xi, discrete: false });
      expectCovered(
        result,
        continuousError(result, xi, (x) => stepData(edges, heights, x, sign)),
      );
    }
  });

  it.each([
    ["beside both ends", [-5 + 1e-7, 5 - 3e-4]],
    ["beside each other", [-1, 0, 1e-5, 1e-3, 1]],
    ["of 300 symbols", Array.from(spaced(-4, 4.5, 301))],
  ])("finds jumps %s", async (_, edges) => {
    const heights = edges.slice(1).map((_, k) => [Math.cos(k * k), Math.sin(k * k)] as const);
    const q = (t) => heights[edges.filter((edge) => edge <= t).length - 1] ?? 0;
    const result = await nft({ q, interval: [-5, 5], xi: [0, 3], discrete: false });
    expectCovered(
      result,
      continuousError(result, [0, 3], (x) => stepData(edges, heights, x)),
    );
  });

  it("finds a kink", async () => {
    const result = await nft({ q: "exp(-abs(t - 0.1))", interval: [-40, 40], xi: 0 });
    expectCovered(result, gap(entry(result.b, 0), [-Math.sin(2), 0]));
    expect(result.boundStates.re).toHaveLength(1);
  });

  it("finds a narrow spike, in a function and in samples", async () => {
    const spiked = (t) => Math.exp(-t * t) + 1e-3 * Math.exp(-(((t - 1.3) * 500) ** 2));
    for (const q of [spiked, spaced(-8, 8, 2 ** 16).map(spiked)]) {
      const result = await nft({ q, interval: [-8, 8], xi: 0, discrete: false });
      expectCovered(result, gap(entry(result.b, 0), [-Math.sin(area * (1 + 2e-6)), 0]));
    }
  });

  it("is not fooled by a carrier that is constant on the first meshes", async () => {
    const q = (t) => times([Math.exp(-t * t), 0], exp([0, 128 * Math.PI * t]));
    const result = await nft({ q, interval: [-8, 8], xi: 0 }, { tolerance: 1e-6 });
    expect(Math.hypot(...entry(result.b, 0))).toBeLessThan(1e-6);
    const plain = await nft({ q: "exp(-t^2)", interval: [-8, 8] });
    expect(gap(entry(result.boundStates, 0), [-64 * Math.PI, plain.boundStates.im[0]])).toBeLessThan(1e-6);
  });

  it("counts what a singular end leaves", async () => {
    const result = await nft({ q: "0.3/sqrt(t)", interval: [0, 1], xi: 0, discrete: false }, { tolerance: 1e-3 });
    expect(gap(entry(result.b, 0), [-Math.sin(0.6), 0])).toBeLessThan(result.error);
  });

  it("counts the rounding that a resonance magnifies", async () => {
    const parameters = { equation: "defocusing", q: "8*(abs(t) > 1)", interval: [-2, 2], xi: spaced(1.39, 1.4, 101) };
    const { result } = await attempt(nftTool, parameters);
    const heights = [8, 0, 8].map((height) => [height, 0]);
    const trueError = continuousError(result, parameters.xi, (x) => stepData([-2, -1, 1, 2], heights, x, -1));
    expect(trueError).toBeLessThan(result.error);
  });

  it("converges on noisy samples, and warns of them", async () => {
    const jitter = noise(300, 5, 0.05);
    const q = spaced(-4, 4, 300).map((t, k) => 2 / Math.cosh(t) + jitter[k]);
    const { a, b, boundStates, warnings } = await nft({ q, interval: [-4, 4], xi: [-1, 1] });
    expect(Math.abs(Math.hypot(...entry(a, 0), ...entry(b, 0)) - 1)).toBeLessThan(1e-10);
    expect(gap(entry(a, 0), [a.re[1], -a.im[1]])).toBeLessThan(1e-10);
    expect(boundStates.re).toHaveLength(2);
    expect(warnings).toEqual([expect.stringContaining("noisy"), expect.stringContaining("cut off")]);
  });

  it("warns if it has seen nothing of a function", async () => {
    const { warnings } = await nft({ q: "1e12*sech(1e12*t)", interval: [-1, 1] });
    expect(warnings).toEqual([expect.stringContaining("q is zero")]);
  });
});

it.each([
  [{ q: 1, interval: [0, 1], discrete: false }, "xi", /needs xi/],
  [{ q: 1, interval: [0, 1], xi: 1e9 }, "xi", /reach is 8388608/],
  [{ q: 1e308, interval: [0, 1] }, "q", /reach is 8388608/],
  [{ q: 100, interval: [0, 3] }, "q", /about 95 bound states, and the reach is 64/],
  [{ q: 800, interval: [0, 1], xi: 0, equation: "defocusing" }, "q", /passes 1e300/],
  [{ q: "2*sech(t - 400)", interval: [370, 430] }, "interval", /soliton near t = 400/],
  [{ q: { re: new Float64Array(2 ** 22 + 2) }, interval }, "q", /limit is/],
])("refuses what is out of reach: %#", async (parameters, parameter, message) => {
  const error = await caught(nft(parameters));
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});

it("stops at rounding when the tolerance is below it", async () => {
  const miss = await caught(nft({ q: "2.2*sech(t)", interval: [-40, 40] }, { tolerance: 1e-16 }));
  expect(miss.message).toMatch(/Rounding limits it/);
  expectCovered(miss.best, sechStatesError(miss.best, 2.2));
});

it("can be aborted", async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "bound states" && controller.abort();
  const call = nft({ q: "40*sech(t)", interval }, { signal: controller.signal, onProgress });
  await expect(call).rejects.toMatchObject({ name: "AbortError" });
});

it("reads a signal's file, and lays out its tables and figure", async () => {
  const rows = Array.from(spaced(-32, 32, 513), (t) => `${t},0,${2 / Math.cosh(t)}`);
  const parameters = await parametersFromFile(nftTool, `t,re,im\n${rows.join("\n")}`, { name: "pulse.csv" });
  expect(parameters.interval).toEqual(interval);
  const { result, settings } = await attempt(nftTool, { ...parameters, xi: [1, -1, 0] });
  expect(gap(entry(result.normingConstants, 0), [0, 1])).toBeLessThan(1e-10);
  const tables = nftTool.tables(result, settings).map(({ name, columns }) => [name, columns[0].values.re.length]);
  expect(tables).toEqual([
    ["continuous-spectrum", 3],
    ["bound-states", 2],
  ]);
  const [curves, plane] = (await nftTool.figure(result, settings)).panels;
  expect(curves.lines.map(({ label, x }) => [label, ...x])).toEqual([
    ["|a|", -1, 0, 1],
    ["|b|", -1, 0, 1],
  ]);
  expect(plane.sets[0].points).toBe(result.boundStates);
});
