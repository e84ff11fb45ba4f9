import { expect, test } from "vitest";
import { convert, solve, targets } from "../../src/index.js";
import { plotData, targetCurves } from "../../src/library/pictures/data.js";
import { plotSvg, plotTargetSvg } from "../../src/library/pictures/index.js";
import { axisOf } from "../../src/plot/axis.js";
import { chartsSvg } from "../../src/plot/chart.js";
import { CONVENTIONS } from "../../src/qsp/conventions/table.js";
import { buildTarget } from "../../src/targets/index.js";

const valueAt = (trace, place) => trace.envelope(place, place, 1).high[0];
const textsOf = (svg) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);
const largest = (trace, from, to) => Math.max(...trace.envelope(from, to, 50).high.filter(Number.isFinite));

test("envelopes hold every ripple when zoomed out, and follow the curve when zoomed in", async () => {
  const target = await targets.sin({ tau: 20_000 });
  const result = await solve(target);
  const { response, solveError } = await plotData(result, target);
  const wide = response[0].envelope(-1, 1, 100);
  expect(Math.min(...wide.high)).toBeGreaterThan(0.89);
  expect(Math.max(...wide.low)).toBeLessThan(-0.89);
  const { x, low, high } = response[0].envelope(-0.3001, -0.3, 1000);
  x.forEach((at, j) => {
    expect(Math.abs((low[j] + high[j]) / 2 - 0.9 * Math.sin(20_000 * at))).toBeLessThan(1e-5);
  });
  expect(largest(solveError, -1, 1)).toBeLessThanOrEqual(result.error);

  const svg = await plotSvg(result, target);
  expect(svg).toContain("close-up");
  expect(svg).not.toMatch(/NaN|Infinity/);
  expect(svg.length).toBeLessThan(100_000);
});

test("the error traces show wrong angles, and leave out the gaps", async () => {
  const target = await targets.sign({ delta: 0.2, epsilon: 1e-3 });
  const result = await solve(target);
  const { functionError } = await plotData(result, target);
  expect(largest(functionError, -1, 1) / target.approximationError).toBeCloseTo(1, 2);
  expect(functionError.envelope(-0.1, 0.1, 4).high.every(Number.isNaN)).toBe(true);
  result.phases[3] += 1e-6;
  expect(largest((await plotData(result, target)).solveError, -1, 1)).toBeGreaterThan(1e-7);
});

test("the target of a useless fit is the function, for a result, its polynomial, or both", async () => {
  const target = await targets.cos({ tau: 100, degree: 50 });
  const result = await solve(target);
  for (const curves of [await plotData(result, target), await plotData(result), await targetCurves(target)]) {
    for (const x of [-0.77, 0.03, 0.5]) expect(valueAt(curves.target[0], x)).toBeCloseTo(0.9 * Math.cos(100 * x), 12);
    expect(largest(curves.functionError, -1, 1)).toBeCloseTo(1.19, 1);
  }
  for (const svg of [await plotSvg(result), await plotTargetSvg(target)]) {
    expect(textsOf(svg)).toEqual(expect.arrayContaining(["scale × function", expect.stringMatching(/^Warning: /)]));
  }
  // Bare coefficients name no function, and a later release may name one that this does not know.
  expect((await plotData(result, { ...target, family: "later" })).target[0].label).toBe("polynomial");
  expect((await plotData(result, { chebyshev: target.coefficients })).target[0].label).toBe("polynomial");
});

test("a function is drawn whole where it is far faster than its polynomial, or a single point", async () => {
  const [fast] = (await targetCurves(await targets.cos({ tau: 1e5, degree: 10 }))).target;
  const { low, high } = fast.envelope(-1, 1, 660);
  expect(Math.min(...high)).toBeGreaterThan(0.85);
  expect(Math.max(...low)).toBeLessThan(-0.85);
  const [spike] = (await targetCurves(await targets.eigenstateFilter({ delta: 0.3 }))).target;
  expect([...spike.envelope(-0.2, 0.25, 3).high]).toEqual([Number.NaN, 0.9, Number.NaN]);
});

test.each([
  ["inverse", { kappa: 10, relative: true }, "|x polynomial / scale - 1|"],
  ["function", { expr: "0.5*cos(9*x)", weight: "1+9*x^2", degree: 10 }, "weight × |polynomial - function|"],
  ["function", { expr: "0.9*abs(abs(x)-0.3)^0.1", degree: 20 }, "|polynomial - function|"],
  ["function", { expr: "0.5*exp(i*x)*x", gqsp: true, intervals: "0:1", weight: "2+x", degree: 3 }, /^weight × /],
])("the error curve of %s %j peaks at its approximationError", async (family, parameters, label) => {
  const target = await buildTarget(family, parameters);
  const { functionError, domain } = await targetCurves(target);
  expect(functionError.label).toMatch(label);
  expect(largest(functionError, ...domain) / target.approximationError).toBeCloseTo(1, 1);
});

test("GQSP angles of another degree are compared power by power", async () => {
  const [short, long] = [await targets.exp({ tau: 3, epsilon: 1e-4 }), await targets.exp({ tau: 3 })];
  const { solveError, target } = await plotData(await solve(short), long);
  expect(largest(solveError, -Math.PI, Math.PI)).toBeLessThan(1e-4);
  expect(valueAt(target[1], 2)).toBeCloseTo(-0.9 * Math.sin(3 * Math.cos(2)), 12);
});

test.each([20, 21, 22, 23])("at degree %i no convention's offset hides the phases", async (degree) => {
  const result = await solve(await targets.random({ degree, scale: 0.1 }));
  const size = Math.abs(result.phases[5]);
  for (const { name, product } of CONVENTIONS.filter(({ kind, name }) => kind === "qsp" && name !== "reduced")) {
    const [trace] = (await plotData(await convert(result, name))).phases;
    const { low, high } = trace.envelope(0, trace.lastIndex, 1);
    expect(Math.max(high[0], -low[0]), name).toBeLessThan(0.1);
    expect(Math.abs(valueAt(trace, 5)), name).toBeCloseTo(product.doubled ? 2 * size : size, 14);
  }
});

test.each([
  ["wx-im", [0.1, 0.2, 0.2, 0.1], undefined],
  ["qsppack", [0.7, 0.1, 0.1, 0.7], "π/4 at both ends"],
  ["pennylane-qsvt", [-1.7, 1.3, 1.3, -0.2], "π/2 inside, -π/2 at the first"],
  ["pennylane-qsvt", [4.6, -1.8, -1.8, 3], "-π/2 inside, 3π/2 at the first, π at the last"],
])("the offset of %s angles %j is named", async (convention, phases, offset) => {
  expect((await plotData({ phases, convention })).phases[0].offset).toBe(offset);
});

test("the index axis has whole ticks, and the picture names the offset", async () => {
  const texts = textsOf(await plotSvg(await solve({ chebyshev: [0, 0.5, 0, 0.3] }, { convention: "pennylane-qsvt" })));
  const start = texts.indexOf("phases, less their offset: π/2 inside, -π/2 at the first");
  expect(texts.slice(start + 1, start + 5)).toEqual(["0", "1", "2", "3"]);
});

test.each([
  [1e-18, 1e-18],
  [1e-16, 1e-16],
  [1.1e-16, 8e-4],
  [1e-18, 1.19],
])("errors from %s to %s keep clear of the frame", (low, high) => {
  const { place } = axisOf(low, high, "log", 0.06);
  expect(place(low)).toBeGreaterThan(0.04);
  expect(place(high)).toBeLessThan(0.96);
});

test("a Laurent target is drawn with its own powers", async () => {
  const result = await solve(await targets.exp({ tau: 5 }));
  const { response, phases } = await plotData(result);
  const [re, im] = response.map((trace) => trace.envelope(-2, -2 + 1e-9, 1).high[0]);
  expect(re).toBeCloseTo(0.9 * Math.cos(5 * Math.cos(2)), 7);
  expect(im).toBeCloseTo(-0.9 * Math.sin(5 * Math.cos(2)), 7);
  expect(phases.map(({ label }) => label)).toEqual(["psi", "phi"]);
});

test.each([{ chebyshev: [0] }, { chebyshev: [0, 0.3] }, { gqsp: [0.5] }, { gqsp: [0.3, [0, 0.2], 0.1] }])(
  "%j can be drawn",
  async (polynomial) => {
    expect(await plotSvg(await solve(polynomial), polynomial)).not.toMatch(/NaN|Infinity|undefined/);
    expect(await plotTargetSvg(polynomial)).not.toMatch(/NaN|Infinity|undefined/);
  },
);

test("text in a chart stays text", () => {
  const label = '</text><script>"&\u0000';
  const lines = [{ label, x: [1, 10, 100], y: [0, 1e-3, 5], style: "markers" }];
  const svg = chartsSvg(label, [{ xLabel: label, yLabel: label, xLog: true, yLog: true, lines }], [label]);
  expect(svg).not.toContain("<script");
  expect(svg).not.toContain("\u0000");
  expect(svg).not.toMatch(/&(?!#\d+;)|NaN/);
});
