import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { bessel } from "../../../src/numeric/bessel.js";
import { figureSvg } from "../../../src/plot/svg.js";
import { attempt } from "../../../src/toolkit/call.js";
import { mediumScattering } from "../../../src/toolkit/scattering/index.js";
import { mediumScatteringTool } from "../../../src/toolkit/scattering/medium-scattering/tool.js";
import { ballSeries, cellMeans, relativeError, ring, rodSeries, sphere } from "./medium-series.js";

const FAR = { k: 6, size: 2, sources: [[1, 0]], receivers: [[1, 0]], incidence: "plane", measure: "far" };
const FAR_3D = { ...FAR, k: 4, sources: [[1, 0, 0]], receivers: [[1, 0, 0]] };
const GAUSSIAN = "exp(-30*(x^2 + y^2))";
const distance = ({ scattered }, re, im) => Math.hypot(scattered.re[0] - re, scattered.im[0] - im);

function expectCovered(result, exact, most) {
  expect(relativeError(result.scattered, exact)).toBeLessThan(result.error);
  expect(result.error).toBeLessThan(most);
}

describe("known far fields", () => {
  it("of a Gaussian, on grid 32 and on the grid that a tolerance asks for", async () => {
    const known = [0.124360922472, 0.267568724234];
    expect(distance(await mediumScattering({ ...FAR, contrast: GAUSSIAN, grid: 32 }), ...known)).toBeLessThan(1e-10);
    const result = await mediumScattering({ ...FAR, contrast: GAUSSIAN }, { tolerance: 1e-10 });
    expect(distance(result, ...known)).toBeLessThan(1e-11);
    expect(result).toMatchObject({ shape: [1, 1], warnings: [], backend: "cpu" });
  });

  it("of a disc", async () => {
    const result = await mediumScattering({ ...FAR, contrast: "x^2 + y^2 < 0.25", grid: 128 });
    expect(distance(result, -0.533432, 1.672806)).toBeLessThan(2e-4);
    expectCovered(result, rodSeries({ ...FAR, radius: 0.5, q: 1 }), 2e-4);
  });

  it("of a ball", async () => {
    const parameters = { ...FAR_3D, receivers: [[1, 0, 0], ...sphere(5)] };
    const result = await mediumScattering({ ...parameters, contrast: "0.8*(x^2 + y^2 + z^2 < 0.36)", grid: 32 });
    expect(distance(result, 0.750016, 0.589858)).toBeLessThan(2e-3);
    expectCovered(result, ballSeries({ ...parameters, radius: 0.6, q: 0.8 }), 2e-3);
  });

  // From the series, with SciPy's Bessel functions of a complex argument.
  it("of a lossy disc", async () => {
    const result = await mediumScattering({ ...FAR, contrast: "(5 + 30*i)*(x^2 + y^2 < 0.25)", grid: 64 });
    expectCovered(result, { re: [-1.0803889416082724], im: [0.5772927744423861] }, 0.02);
  });
});

it.each([
  ["point", "near", 1],
  ["point", "far", 1e-9],
  ["plane", "near", 1e12],
])("takes %s sources and %s receivers, with lengths in units of %d", async (incidence, measure, unit) => {
  const sources = ring(3, incidence === "point" ? 1.6 * unit : 1);
  const receivers = ring(5, measure === "near" ? 9 * unit : 1);
  const layout = { k: 5 / unit, sources, receivers, incidence, measure };
  const contrast = (x, y) => (Math.hypot(x / unit - 0.3, y / unit + 0.2) < 0.4 ? -0.6 : 0);
  const result = await mediumScattering({ ...layout, size: 2 * unit, contrast });
  expectCovered(result, rodSeries({ ...layout, radius: 0.4 * unit, q: -0.6, centre: [0.3 * unit, -0.2 * unit] }), 1e-3);
  expect(result.shape).toEqual([3, 5]);
});

it("takes points in 3-D, which far away act as directions", async () => {
  const [r, directions] = [1e6, sphere(3)];
  const points = directions.map((direction) => direction.map((x) => r * x));
  const contrast = (x, y, z) => (Math.hypot(x - 0.2, y + 0.1, z - 0.3) < 0.6 ? 0.8 : 0);
  const result = await mediumScattering({ k: 2, size: 2, contrast, sources: points, receivers: points, grid: 14 });
  const sources = directions.map((direction) => direction.map((x) => -x));
  const far = ballSeries({ k: 2, radius: 0.6, q: 0.8, centre: [0.2, -0.1, 0.3], sources, receivers: directions });
  const [cos, sin] = [Math.cos(4 * r), Math.sin(4 * r)].map((part) => part / (4 * Math.PI * r * r));
  const re = far.re.map((x, k) => x * cos - far.im[k] * sin);
  expectCovered(result, { re, im: far.re.map((x, k) => x * sin + far.im[k] * cos) }, 1e-2);
});

it("gives the total fields, which outside a disc are the incident plus the scattered one", async () => {
  const parameters = { k: 4, size: 2, sources: ring(2, 3), receivers: [[5, 0]] };
  const contrast = "(x - 0.3)^2 + (y - 0.4)^2 < 0.16";
  const { fields, error } = await mediumScattering({ ...parameters, contrast, grid: 40, fields: true });
  const [x, y, at] = [-0.875, -0.325, 1600 + 13 * 40 + 2];
  const { re, im } = rodSeries({ ...parameters, radius: 0.4, q: 1, centre: [0.3, 0.4], receivers: [[x, y]] });
  const { j0, y0 } = bessel(4 * Math.hypot(x + 3, y));
  const found = { re: [fields.re[at]], im: [fields.im[at]] };
  expect(relativeError(found, { re: [re[1] - y0 / 4], im: [im[1] + j0 / 4] })).toBeLessThan(Math.min(error, 1e-3));
  expect(fields.re.length).toBe(3200);
});

it("takes samples with x fastest, on a grid of any size", async () => {
  const contrast = (x, y) => Math.exp(-50 * (x - 0.2) ** 2 - 40 * y * y);
  const parameters = { ...FAR, receivers: ring(4) };
  const exact = await mediumScattering({ ...parameters, contrast, grid: 64 });
  const samples = { ...cellMeans(contrast, 2, 45, 2, 1), shape: [45, 45] };
  const result = await mediumScattering({ ...parameters, contrast: samples });
  expect(relativeError(result.scattered, exact.scattered)).toBeLessThan(1e-9);
  expect(result.grid).toBe(45);
});

it("keeps its digits where k is a frequency of the grid, or nearly", async () => {
  const at = async (k) => (await mediumScattering({ ...FAR, k, contrast: GAUSSIAN, grid: 32 })).scattered;
  const [on, near] = [await at(Math.PI), await at(Math.PI + 1e-11)];
  expect(relativeError(on, near)).toBeLessThan(2e-11);
  // The optical theorem, which a lossless medium obeys.
  const { scattered } = await mediumScattering({
    ...FAR,
    k: Math.PI,
    contrast: GAUSSIAN,
    receivers: ring(32),
    grid: 32,
  });
  const power = ((2 * Math.PI) / 32) * Math.hypot(...scattered.re, ...scattered.im) ** 2;
  expect(power / (2 * (on.im[0] - on.re[0]))).toBeCloseTo(1, 9);
});

describe("error covers", () => {
  it.each([0.3004, 0.5013, 0.9992])("an edge along the grid, at %d", async (edge) => {
    // So weak that Born's approximation is exact.
    const result = await mediumScattering({ ...FAR, contrast: `1e-200*(abs(x) < ${edge})`, grid: 32 });
    const part = (1e-200 * 36 * 4 * edge) / Math.sqrt(16 * Math.PI * 6);
    expectCovered(result, { re: [part], im: [part] }, 2e-4);
  });

  /** Born's far field of a rectangle of contrast 1e-12, for a wave along x. */
  function weakRectangle(k, angle, halves, centre) {
    const receiver = [Math.cos(angle), Math.sin(angle)];
    const p = [k * (1 - receiver[0]), -k * receiver[1]];
    const integral = ((4 * Math.sin(p[0] * halves[0])) / p[0]) * (Math.sin(p[1] * halves[1]) / p[1]);
    const size = (1e-12 * k * k * integral) / Math.sqrt(8 * Math.PI * k);
    const phase = Math.PI / 4 + p[0] * centre[0] + p[1] * centre[1];
    return {
      layout: { ...FAR, k, receivers: [receiver] },
      formula: `1e-12*(abs(x - (${centre[0]})) < ${halves[0]})*(abs(y - (${centre[1]})) < ${halves[1]})`,
      exact: { re: [size * Math.cos(phase)], im: [size * Math.sin(phase)] },
    };
  }

  it.each([
    [6.3001827569, 0.5268144414, [0.1324728931, 0.0439859481], [-0.5899981226, -0.9262207811]],
    [1.7943228238, 4.5525364655, [0.6694671004, 0.774947764], [0.0505401198, 0.196992925]],
  ])("a datum on which two grids agree by chance: %#", async (...rectangle) => {
    const { layout, formula, exact } = weakRectangle(...rectangle);
    expectCovered(await mediumScattering({ ...layout, contrast: formula, grid: 32 }), exact, 0.1);
  });

  it("a thin wall between the lines of samples, beside a body", async () => {
    const [body, wall] = [weakRectangle(2, 1, [0.3, 0.3], [0, 0]), weakRectangle(2, 1, [0.0004, 0.9], [0.7015, 0])];
    const contrast = `${body.formula} + 50*${wall.formula}`;
    const [re, im] = ["re", "im"].map((part) => [body.exact[part][0] + 50 * wall.exact[part][0]]);
    const result = await mediumScattering({ ...body.layout, contrast, grid: 32 });
    expect(relativeError(result.scattered, { re, im })).toBeGreaterThan(0.05);
    expectCovered(result, { re, im }, 1);
  });

  // Born's integral, by Gauss's rule on panels that shrink towards the antenna.
  it("a source and a receiver that nearly touch the medium", async () => {
    const points = [[1.00327821, -0.06881138, 0.63657451]];
    const result = await mediumScattering({
      k: 1.61506519,
      size: 2,
      contrast: 1e-10,
      sources: points,
      receivers: points,
      grid: 16,
    });
    expectCovered(result, { re: [2.196508e-13], im: [3.217528e-12] }, 1);
  });

  it("a ripple that no grid in the comparison can hold", async () => {
    const on = (grid) => mediumScattering({ ...FAR, contrast: `${GAUSSIAN}*(1 + 10*cos(90*x))`, grid });
    expectCovered(await on(32), (await on(100)).scattered, 1);
  });

  it("a spike between the samples", async () => {
    const on = (peak, width) =>
      mediumScattering({ ...FAR, contrast: `${GAUSSIAN} + ${peak}*exp(-(x^2 + y^2)/${width}^2)`, grid: 32 });
    const sameIntegral = await on(1, 0.01);
    expectCovered(await on(1e4, 1e-4), sameIntegral.scattered, 1);
  });
});

it("reports a miss with its best result", async () => {
  const miss = (parameters, tolerance) => mediumScattering(parameters, { tolerance }).catch((caught) => caught);
  const coarse = await miss({ ...FAR, contrast: GAUSSIAN, grid: 16 }, 1e-6);
  expect(coarse).toBeInstanceOf(ToleranceError);
  expect(coarse).toMatchObject({ best: { grid: 16 }, message: expect.stringContaining("finer grid") });
  expect((await miss({ ...FAR, contrast: GAUSSIAN }, 1e-17)).message).toContain("Rounding");
});

it.each([{ grid: 8 }, {}])("does not give zero for a contrast that it never sees: %o", async (grid) => {
  const contrast = "abs(x - 0.123456) < 1e-9";
  const miss = await mediumScattering({ ...FAR, contrast, ...grid }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss).toMatchObject({ best: { error: 1 }, message: expect.stringContaining("zero wherever") });
});

it("has fields whose error is not that of interpolating them, with a source next to the cube", async () => {
  const contrast = "0.5*((x - 0.2)^2 + y^2 + z^2 < 0.25)";
  const parameters = { ...FAR_3D, k: 2, incidence: "point", sources: [[1.01, 0.3, 0.2]], contrast, grid: 16 };
  expect((await mediumScattering({ ...parameters, fields: true })).error).toBeLessThan(0.01);
});

it("warns of a coarse grid", async () => {
  const warnings = async (contrast) => (await mediumScattering({ ...FAR, contrast, grid: 8 })).warnings;
  expect(await warnings(0)).toEqual([]);
  expect(await warnings("2*(x^2 + y^2 < 0.5)")).toEqual([expect.stringContaining("too coarse")]);
});

it("stops when it is aborted", async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: ({ stage }) => stage === "grid 32" && controller.abort() };
  const running = mediumScattering({ ...FAR, contrast: "x > 0" }, { ...options, tolerance: 1e-12 });
  await expect(running).rejects.toMatchObject({ name: "AbortError" });
});

it("has tables, and draws the central slices of a cube", async () => {
  const parameters = { ...FAR_3D, k: 1, sources: sphere(7), contrast: new Float64Array(64), fields: true };
  const { result, settings } = await attempt(mediumScatteringTool, parameters);
  const [, { columns }] = mediumScatteringTool.tables(result, settings);
  const [source, x, y, z, u] = columns.map(({ values }) => values.re[2 * 64 + 27]);
  expect([source, x, y, z]).toEqual([2, 0.75, 0.25, -0.25]);
  const [a, b, c] = sphere(7)[2];
  expect(u).toBeCloseTo(Math.cos(a * x + b * y + c * z), 14);
  const figure = mediumScatteringTool.figure(result, settings);
  expect(figure.panels.map(({ xLabel, yLabel }) => xLabel + yLabel)).toEqual(["xy", "xz", "yz", "receiversource"]);
  const [dx, dy, dz] = sphere(7)[0];
  expect(figure.panels[1].values[3]).toBeCloseTo(Math.cos(0.75 * dx - 0.75 * dz) * Math.cos(0.25 * dy), 14);
  expect(figureSvg(figure)).toContain("z = 0");
});

it.each([
  [{ sources: [[1]] }, "sources", /2 or 3 coordinates/],
  [{ receivers: [[1, 0, 0]] }, "receivers", /2 coordinates/],
  [{ sources: [[1, 1]] }, "sources", /unit direction/],
  [{ incidence: "point" }, "sources", /outside the square.*incidence plane/],
  [{ measure: "near", receivers: [[1e12, 0]] }, "receivers", /within 1e\+9/],
  [{ k: 1e-12 }, "k", /reach starts/],
  [{ k: 1e4 }, "k", /out of reach/],
  [{ k: 60, grid: 32 }, "grid", /more than 2/],
  [{ contrast: 1000, grid: 32 }, "grid", /more than 2/],
  [{ contrast: "1 - 0.1*i" }, "contrast", /Im q ≥ 0/],
  [{ contrast: "1/sqrt(x^2 + y^2)" }, "contrast", /larger than 1e\+8.*\(0, 0\)/],
  [{ contrast: "z" }, "contrast", /no such variable/],
  [{ contrast: new Float64Array(50) }, "contrast", /50 samples/],
  [{ contrast: new Float64Array(64), grid: 16 }, "contrast", /grid\^2 = 256/],
  [{ contrast: { re: new Float64Array(64), shape: [4, 16] } }, "contrast", /shape \[4,16\]/],
  [{ contrast: { re: new Float64Array(64), shape: [4, 4, 4] } }, "contrast", /2 equal sides/],
  [{ contrast: [1, 2, 3, 4] }, "contrast", /4 to 1024/],
  [{ ...FAR_3D, grid: 129 }, "grid", /4 to 128 in 3-D/],
  [{ sources: ring(33), grid: 1024 }, "sources", /takes 32/],
])("refuses by name: %#", async (change, parameter, message) => {
  const error = await mediumScattering({ ...FAR, contrast: 1, ...change }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});
