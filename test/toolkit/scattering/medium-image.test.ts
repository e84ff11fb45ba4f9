import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { attempt } from "../../../src/toolkit/call.js";
import { parametersFromFile } from "../../../src/toolkit/files/read.js";
import { resultJson } from "../../../src/toolkit/files/write.js";
import { mediumImage, mediumScattering } from "../../../src/toolkit/scattering/index.js";
import { mediumImageTool } from "../../../src/toolkit/scattering/medium-image/tool.js";
import { mediumScatteringTool } from "../../../src/toolkit/scattering/medium-scattering/tool.js";
import { uniform } from "../../support/random.js";
import {
  cellMeans,
  errorOnMesh,
  fresnelLines,
  fresnelRod,
  relativeError,
  ring,
  rodSeries,
  withNoise,
} from "./medium-series.js";

const LAYOUT = { k: 5, sources: ring(9), receivers: ring(14), incidence: "plane", measure: "far" };
const ROD = { radius: 0.4, q: 0.7, centre: [0.3, -0.2] };
const data = withNoise(rodSeries({ ...LAYOUT, ...ROD }), 0.02, 1);
const SMALL = { ...LAYOUT, data, size: 2, grid: 16, noise: 0.02 };
const truth = cellMeans((x, y) => (Math.hypot(x - 0.3, y + 0.2) < 0.4 ? 0.7 : 0), 2, 16, 2, 16);

describe("a rod from its exact series", () => {
  const imaged = mediumImage(SMALL);

  it("is found, and error is the misfit of the returned contrast", async () => {
    const { contrast, shape, error, warnings } = await imaged;
    expect(relativeError(contrast, truth)).toBeLessThan(0.2);
    expect([shape, warnings]).toEqual([[16, 16], []]);
    const { scattered } = await mediumScattering({ ...LAYOUT, size: 2, contrast });
    expect(relativeError(scattered, data) / error).toBeCloseTo(1, 5);
    expect(error).toBeLessThan(0.03);
  });

  it("is the same in any unit of length", async () => {
    const scaled = { re: data.re.map((x) => 1e-6 * x), im: data.im.map((x) => 1e-6 * x), shape: [9, 14] };
    const result = await mediumImage({ ...SMALL, k: 5e12, size: 2e-12, data: scaled });
    expect(relativeError(result.contrast, (await imaged).contrast)).toBeLessThan(1e-3);
  });

  it("is found from points, with more sources than receivers and with gaps", async () => {
    const layout = { k: 5, sources: ring(40, 2), receivers: ring(9, 3) };
    const { re, im } = withNoise(rodSeries({ ...layout, ...ROD }), 0.02, 2);
    const gapped = { re: re.map((x, k) => (k % 7 ? x : Number.NaN)), im: im.map((x, k) => (k % 5 ? x : Number.NaN)) };
    const result = await mediumImage({ ...layout, data: gapped, size: 2, grid: 16, noise: 0.02 });
    expect(relativeError(result.contrast, truth)).toBeLessThan(0.2);
    expect(result.error).toBeLessThan(0.03);
  });

  it("keeps to its bounds, and misses a tolerance only if it is given one", async () => {
    const miss = await mediumImage({ ...SMALL, bounds: [0, 0.3, 0, 0] }, { tolerance: 0.03 }).catch((caught) => caught);
    expect(miss).toBeInstanceOf(ToleranceError);
    const { re, im } = miss.best.contrast;
    expect([Math.min(...re), Math.max(...re), Math.max(...im)]).toEqual([0, 0.3, 0]);
  });

  it.each([
    ["conjugated", { re: data.re, im: data.im.map((x) => -x) }],
    ["in the wrong unit", { re: data.re.map((x) => 1e200 * x), im: data.im.map((x) => 1e200 * x) }],
  ])("warns of data that are %s", async (_, wrong) => {
    const { warnings } = await mediumImage({ ...SMALL, data: wrong, grid: 12 });
    expect(warnings).toContainEqual(expect.stringContaining("does not explain the data"));
  });
});

describe("a small misfit on a wrong image", () => {
  const RAISED = expect.stringContaining("noise was taken as 0.01");
  const fromExact = (change, settings = {}) => {
    const layout = { ...LAYOUT, ...change };
    return mediumImage({ ...layout, data: rodSeries({ ...layout, ...ROD }), size: 2, grid: 16, noise: 0, ...settings });
  };

  it("does not come of noise 0", async () => {
    const { contrast, warnings } = await fromExact({});
    expect(relativeError(contrast, truth)).toBeLessThan(0.1);
    expect(warnings).toEqual([RAISED]);
  });

  it.each([{}, { sparsity: 3e3, variation: 1e3 }])("does not come of a faint contrast: %o", async (weights) => {
    const faint = withNoise(rodSeries({ ...LAYOUT, ...ROD, q: 0.7e-4 }), 0.1, 1);
    const { contrast } = await mediumImage({ ...SMALL, data: faint, noise: 0.1, ...weights });
    const [re, im] = [contrast.re, contrast.im].map((part) => part.map((q) => 1e4 * q));
    expect(relativeError({ re, im }, truth)).toBeLessThan(0.2);
  });

  it.each([
    ["few antennas", { sources: ring(2), receivers: ring(3) }, {}, "do not determine"],
    [
      "antennas on one side",
      { sources: ring(30).slice(0, 5), receivers: ring(30).slice(0, 5) },
      {},
      "do not determine",
    ],
    ["long waves", { k: 0.3 }, {}, "do not determine"],
    ["no total variation", {}, { variation: 0 }, "ripples"],
  ])("brings a warning if it comes of %s", async (_, change, settings, warning) => {
    const { contrast, error, warnings } = await fromExact(change, settings);
    expect(error).toBeLessThan(0.02);
    expect(relativeError(contrast, truth)).toBeGreaterThan(0.3);
    expect(warnings).toEqual([RAISED, expect.stringContaining(warning)]);
  });
});

it("images a saved result of mediumScattering", async () => {
  const contrast = "0.7*((x - 0.3)^2 + (y + 0.2)^2 < 0.16)";
  const { result, settings } = await attempt(mediumScatteringTool, { ...LAYOUT, size: 2, contrast, grid: 16 });
  const text = [...resultJson("scattering", mediumScatteringTool, result, settings)].join("");
  const imaged = await mediumImage(await parametersFromFile(mediumImageTool, text, { name: "saved.json" }));
  expect(relativeError(imaged.contrast, truth)).toBeLessThan(0.15);
});

it("images a rod from a Fresnel file", async () => {
  const random = uniform(3);
  const fresnel = fresnelLines([2, 3], () => 0.37 * (random() - 0.5)).join("\n");
  const result = await mediumImage({ fresnel, frequencies: 3e9, size: 0.15, grid: 32, noise: 0.15 });
  expect(errorOnMesh(result, fresnelRod, 0.15)).toBeLessThan(0.48);
  expect(result.error).toBeCloseTo(0.15, 1);
  expect(result.warnings).toEqual([]);
  const { values, xRange } = mediumImageTool.figure(result, { size: 0.15 }).panels[0];
  expect(values[21 * 32 + 16]).toBeGreaterThan(1.5);
  expect(xRange).toEqual([-0.075, 0.075]);
});

const FRESNEL = { fresnel: "1 37 3 1 2 3 4\n", size: 0.15, grid: 32 };

it.each([
  [{ size: 2, grid: 16 }, "data", /needs data with k with sources with receivers; or fresnel/],
  [{ ...SMALL, k: undefined }, "k", /needs k/],
  [{ ...SMALL, fresnel: "" }, "fresnel", /do not go together/],
  [{ ...SMALL, frequencies: 3e9 }, "frequencies", /only with fresnel/],
  [{ ...SMALL, k: [5, 4] }, "k", /rise/],
  [{ ...SMALL, k: [4, 5] }, "data", /126 entries.*\[2, 9, 14\]/],
  [{ ...SMALL, data: { ...data, shape: [14, 9] } }, "data", /shape \[14, 9\]/],
  [{ ...SMALL, data: new Float64Array(126).fill(Number.NaN) }, "data", /not all zero or missing/],
  [{ ...SMALL, data: new Float64Array(126) }, "data", /not all zero or missing/],
  [{ ...SMALL, bounds: [0, 1] }, "bounds", /four numbers/],
  [{ ...SMALL, bounds: [1, 0, 0, 1] }, "bounds", /four numbers/],
  [{ ...SMALL, bounds: [0, 1, -1, 1] }, "bounds", /negative/],
  [{ ...SMALL, noise: 15 }, "noise", /below 1/],
  [{ ...SMALL, k: 50 }, "grid", /more than 2/],
  [{ ...FRESNEL, grid: 1024 }, "grid", /limit is 2\^26/],
  [{ ...FRESNEL, size: 150 }, "size", /metres/],
  [{ ...FRESNEL, measure: "near" }, "measure", /does not go with fresnel/],
  [{ ...FRESNEL, frequencies: 3 }, "frequencies", /the file has 3e9 Hz/],
  [{ ...FRESNEL, frequencies: [3e9, 3e9] }, "frequencies", /twice/],
  [{ ...FRESNEL, fresnel: "1 37 3 1 2 1 2" }, "fresnel", /no scattered field/],
  [{ ...FRESNEL, fresnel: " ".repeat(2 ** 23 + 1) }, "fresnel", /limit is/],
])("refuses by name: %#", async (parameters, parameter, message) => {
  const error = await mediumImage(parameters).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});
