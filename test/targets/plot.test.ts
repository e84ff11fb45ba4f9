import { expect, test } from "vitest";
import { solve, targets } from "../../src/index.js";
import { plotSvg } from "../../src/io/plot.js";
import { chartsSvg } from "../../src/io/plot-chart.js";
import { plotData } from "../../src/io/plot-data.js";
import { trueFunction } from "../../src/targets/index.js";

const largest = (trace, from, to) => Math.max(...trace.envelope(from, to, 50).high.filter(Number.isFinite));

test("envelopes hold every ripple when zoomed out, and follow the curve when zoomed in", async () => {
  const target = await targets.sin({ tau: 20_000 });
  const result = await solve(target);
  const { response, errors } = await plotData(result, target);
  const wide = response[0].envelope(-1, 1, 100);
  expect(Math.min(...wide.high)).toBeGreaterThan(0.89);
  expect(Math.max(...wide.low)).toBeLessThan(-0.89);
  const { x, low, high } = response[0].envelope(-0.3001, -0.3, 1000);
  x.forEach((at, j) => {
    expect(Math.abs((low[j] + high[j]) / 2 - 0.9 * Math.sin(20_000 * at))).toBeLessThan(1e-5);
  });
  expect(largest(errors[0], -1, 1)).toBeLessThanOrEqual(result.error);

  const svg = await plotSvg(result, target);
  expect(svg).toContain("close-up");
  expect(svg).not.toMatch(/NaN|Infinity/);
  expect(svg.length).toBeLessThan(100_000);
});

test("the error traces show wrong angles, and leave out the gaps", async () => {
  const parameters = { delta: 0.2, epsilon: 1e-3 };
  const target = await targets.sign(parameters);
  const result = await solve(target);
  const { errors } = await plotData(result, target, { truth: trueFunction("sign", parameters) });
  expect(largest(errors[1], -1, 1) / target.approximationError).toBeCloseTo(1, 2);
  expect(errors[1].envelope(-0.1, 0.1, 4).high.every(Number.isNaN)).toBe(true);
  result.phases[3] += 1e-6;
  expect(largest((await plotData(result, target)).errors[0], -1, 1)).toBeGreaterThan(1e-7);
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
  },
);

test("text in a chart stays text", () => {
  const label = '</text><script>"&\u0000';
  const lines = [{ label, x: [1, 10, 100], y: [0, 1e-3, 5], style: "markers" }];
  const svg = chartsSvg(label, [{ xLabel: label, yLabel: label, xLog: true, yLog: true, lines }]);
  expect(svg).not.toContain("<script");
  expect(svg).not.toContain("\u0000");
  expect(svg).not.toMatch(/&(?!#\d+;)|NaN/);
});
