import { describe, expect, it, vi } from "vitest";
import { GpuEngine } from "../../../src/engine/gpu/engine.js";
import { ToleranceError } from "../../../src/errors.js";
import { mediumImage, mediumScattering } from "../../../src/toolkit/scattering/index.js";
import { mediumImageTool } from "../../../src/toolkit/scattering/medium-image/tool.js";
import { ADAPTERS } from "../../support/adapters.js";
import { uniform } from "../../support/random.js";
import {
  ballSeries,
  cellMeans,
  relativeError,
  ring,
  rodSeries,
  sphere,
  withNoise,
} from "../scattering/medium-series.js";

const FAR = { size: 2, incidence: "plane", measure: "far" };

async function onBoth(tool, parameters, options) {
  const product = vi.spyOn(GpuEngine.prototype, "product");
  const results = [await tool(parameters, options), await tool(parameters)];
  expect([results[0].backend, product.mock.calls.length > 0]).toEqual([options.backend, options.backend === "gpu"]);
  product.mockRestore();
  return results;
}

const REFERENCE = { backend: "reference" };
const GPUS = ADAPTERS.map((adapter) => ({ backend: "gpu", adapter }));

// 3-D runs the same shaders, so one adapter is enough for it.
it.each([
  ...[REFERENCE, ...GPUS].map((options) => [2, options]),
  ...[REFERENCE, GPUS.at(-1)].map((options) => [3, options]),
])("mediumScattering in %i-D agrees with cpu: %o", async (dimension, options) => {
  const points = (dimension === 2 ? ring(3) : sphere(3)).map((direction) => direction.map((x) => 1e4 * x));
  const contrast = cellMeans((x, y) => 0.5 + 0.2 * x * y + 0.1 * x, 2, dimension === 2 ? 12 : 4, dimension, 1);
  const parameters = { k: 2, size: 2, contrast, sources: points, receivers: points.slice(1), fields: true };
  const [found, cpu] = await onBoth(mediumScattering, parameters, options);
  expect(relativeError(found.scattered, cpu.scattered)).toBeLessThan(1e-11);
  expect(relativeError(found.fields, cpu.fields)).toBeLessThan(1e-11);
});

it.each([REFERENCE, ...GPUS])("mediumImage agrees with cpu: %o", async (options) => {
  const layout = { ...FAR, k: 2, sources: ring(2), receivers: ring(5) };
  const data = rodSeries({ ...layout, radius: 0.5, q: 0.1, centre: [0.2, 0.1] });
  const [found, cpu] = await onBoth(mediumImage, { ...layout, data, grid: 6 }, options);
  expect(relativeError(found.contrast, cpu.contrast)).toBeLessThan(1e-3);
  expect(found.error).toBeCloseTo(cpu.error, 4);
});

describe("mediumScattering", () => {
  it("has an error that covers the true one, for random rods", async () => {
    const random = uniform(5);
    for (let run = 0; run < 21; run++) {
      const [k, radius, q] = [0.3 + 9 * random() ** 2, 0.05 + 0.7 * random(), 4 * random() ** 2 - 0.9];
      const centre = [0, 1].map(() => (2 * random() - 1) * (1 - radius));
      const angle = 7 * random();
      const layout = { ...FAR, k, sources: [[1, 0]], receivers: [[Math.cos(angle), Math.sin(angle)]] };
      const contrast = (x, y) => ((x - centre[0]) ** 2 + (y - centre[1]) ** 2 < radius ** 2 ? q : 0);
      const result = await mediumScattering({ ...layout, contrast, grid: [24, 32, 50][run % 3] });
      expect(relativeError(result.scattered, rodSeries({ ...layout, radius, q, centre }))).toBeLessThan(result.error);
    }
  });

  it("solves many sources in several batches", async () => {
    const layout = { k: 6, sources: ring(37, 2), receivers: ring(5, 3) };
    const result = await mediumScattering({ ...layout, size: 2, contrast: "(x - 0.2)^2 + y^2 < 0.25", grid: 64 });
    const exact = rodSeries({ ...layout, radius: 0.5, q: 1, centre: [0.2, 0] });
    expect(relativeError(result.scattered, exact)).toBeLessThan(Math.min(result.error, 1e-4));
  });

  it("gives up on a scatterer that stalls GMRES", async () => {
    const parameters = {
      ...FAR,
      k: 19,
      sources: [[1, 0]],
      receivers: [[1, 0]],
      contrast: "11*(x^2 + y^2 < 0.96)",
      grid: 48,
    };
    const miss = await mediumScattering(parameters, { threads: 1 }).catch((caught) => caught);
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.message).toContain("GMRES stalled");
  });
});

describe("mediumImage", () => {
  it("finds a ball from its Mie series with 1% noise", async () => {
    const layout = { ...FAR, k: 4, sources: sphere(16), receivers: sphere(24) };
    const data = withNoise(ballSeries({ ...layout, radius: 0.6, q: 0.8 }), 0.01, 1);
    const result = await mediumImage({ ...layout, data, grid: 16, noise: 0.01 });
    const truth = cellMeans((x, y, z) => (Math.hypot(x, y, z) < 0.6 ? 0.8 : 0), 2, 16, 3, 6);
    expect(relativeError(result.contrast, truth)).toBeLessThan(0.25);
    expect([result.shape, result.warnings]).toEqual([[16, 16, 16], []]);
    const labels = mediumImageTool.figure(result, layout).panels.map(({ label }) => label);
    expect(labels).toEqual(["Re q at z = 0", "Re q at y = 0", "Re q at x = 0", "Im q at z = 0"]);
  });

  it("finds a strong, wide rod from a low first k, and says that it has not without", async () => {
    const layout = { ...FAR, sources: ring(12), receivers: ring(20) };
    const imageAt = (k) => {
      const parts = k.map((each) => rodSeries({ ...layout, k: each, radius: 0.7, q: 1.5 }));
      const [re, im] = ["re", "im"].map((name) => parts.flatMap((part) => [...part[name]]));
      return mediumImage({ ...layout, k, data: { re, im, shape: [k.length, 12, 20] }, grid: 24, noise: 0.02 });
    };
    const truth = cellMeans((x, y) => (Math.hypot(x, y) < 0.7 ? 1.5 : 0), 2, 24, 2, 8);
    const result = await imageAt([1.5, 3, 6]);
    expect(relativeError(result.contrast, truth)).toBeLessThan(0.15);
    expect(result.warnings).toEqual([]);
    expect((await imageAt([6])).warnings).toContainEqual(expect.stringContaining("lower first k"));
  });
});
