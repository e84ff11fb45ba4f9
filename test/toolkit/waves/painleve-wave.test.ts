// painleveWave, against converged reference values, closed forms and manufactured solutions.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { figureSvg } from "../../../src/plot/svg.js";
import { attempt } from "../../../src/toolkit/call.js";
import { painleveWave } from "../../../src/toolkit/waves/index.js";
import { painleveWaveTool } from "../../../src/toolkit/waves/painleve-wave/tool.js";
import type { PainleveWaveResult } from "../../../src/toolkit/waves/painleve-wave/types.js";
import { exploding, seeded, travelling, trueError } from "./painleve-wave-solutions.js";

const { PI, SQRT2, sin, cos, exp, abs } = Math;
const MODE = "sin(pi*x)*sin(pi*y)";
const failure = (parameters, options?) => painleveWave(parameters, options).catch((caught) => caught);
const timeOf = ({ blowUpTime }: PainleveWaveResult) => blowUpTime ?? Number.NaN;

describe("zero data", () => {
  it("blows up at the centre between Dirichlet walls", async () => {
    const result = await painleveWave({ speed: 0.8, x: 0.5, y: [0, 0.5], t: [0, 2, 8] });
    expect(abs(timeOf(result) - 7.91769)).toBeLessThan(1e-5);
    expect(result.blowUpPoint).toEqual(Float64Array.of(0.5, 0.5));
    expect([result.shape, result.t]).toEqual([[2, 1, 2], Float64Array.of(0, 2)]);
    expect([...result.u.subarray(0, 3)]).toEqual([0, 0, 0]);
    expect(abs(result.u[3] - 0.23768)).toBeLessThan(1e-5);
    expect(result.warnings).toEqual([expect.stringContaining("before 1 of the times")]);
  });

  it("blows up off the Sommerfeld wall", async () => {
    const result = await painleveWave({ speed: 0.8, walls: "sommerfeld" });
    expect(abs(timeOf(result) - 5.14533)).toBeLessThan(1e-5);
    expect(Array.from(result.blowUpPoint ?? [], (at) => at.toFixed(2))).toEqual(["0.72", "0.50"]);
    expect([result.shape, result.u.length, result.warnings]).toEqual([[50, 51, 51], 50 * 51 * 51, []]);
    expect(result.t[49]).toBeCloseTo(0.99 * 5.14533, 4);
  });
});

describe("the user's data", () => {
  it("follows a standing wave to 1e-9, with no blow-up", async () => {
    const result = await painleveWave(
      { speed: 1, initial: MODE, forcing: 0, until: 1, t: [0.3, 1] },
      { tolerance: 1e-9 },
    );
    expect([result.blowUpTime, result.blowUpPoint, result.shape]).toEqual([null, null, [2, 51, 51]]);
    const exact = (x, y, t) => sin(PI * x) * sin(PI * y) * cos(PI * SQRT2 * t);
    expect(trueError(result, { exact })).toBeLessThan(result.error);
  });

  it.each([
    ["a wave that leaves through the wall", travelling(seeded(123456789), "sommerfeld")],
    ["a peak between the nodes", exploding(seeded(987654321))],
  ])("follows %s", async (_, known) => {
    const result = await painleveWave(known.parameters);
    expect(trueError(result, known)).toBeLessThan(result.error);
    for (const [axis, at] of (known.blowUpPoint ?? []).entries()) expect(result.blowUpPoint?.[axis]).toBeCloseTo(at, 3);
  });

  it("finds a threshold that is passed only between two steps", async () => {
    const [speed, threshold] = [0.25, 1 - 2e-6];
    const rate = speed * PI * SQRT2;
    const result = await painleveWave({ speed, velocity: `${rate}*${MODE}`, forcing: 0, threshold, until: 2, t: 0 });
    expect(abs(timeOf(result) - Math.asin(threshold) / rate)).toBeLessThan(1e-4);
  });

  it("feels a pulse that is far shorter than a step", async () => {
    const [width, rate] = [3e-4, 0.2 * PI * SQRT2];
    const forcing = (_, x, y, t) =>
      (sin(PI * x) * sin(PI * y) * exp(-(((t - 0.4321) / width) ** 2))) / (width * Math.sqrt(PI));
    const { u } = await painleveWave({ speed: 0.2, forcing, until: 1, x: 0.5, y: 0.5, t: 1 });
    expect(abs(u[0] - sin(rate * (1 - 0.4321)) / rate)).toBeLessThan(1e-4);
  });

  it("feels a brief pulse that covers only a patch", async () => {
    const bump = (square) => Math.max(0, 1 - square) ** 4;
    const forcing = (_, x, y, t) =>
      1e3 * bump(((x - 0.33) ** 2 + (y - 0.35) ** 2) / 0.01) * bump(((t - 0.0321) / 0.001) ** 2);
    const { u } = await painleveWave(
      { speed: 0.01, forcing, until: 0.1, x: 0.33, y: 0.35, t: 0.1 },
      { tolerance: 1e-2 },
    );
    // The waves have no time to move, and the bump's integral is 256/315.
    expect(u[0]).toBeCloseTo((256 / 315) * (0.1 - 0.0321), 2);
  });

  it("gives up after its cheapest runs on a velocity that is at odds with the walls", async () => {
    const stages = new Set();
    const caught = await failure(
      { speed: 1, velocity: 1, until: 0.5 },
      { onProgress: ({ stage }) => stages.add(stage) },
    );
    expect(caught).toBeInstanceOf(ToleranceError);
    expect(caught.message).toMatch(/velocity is not 0 on a wall/);
    expect([...stages].filter((stage) => /pilot/.test(`${stage}`))).toEqual(["pilot from degree 17"]);
  });

  it("blows up downwards just as it does upwards", async () => {
    const down = await painleveWave(
      { speed: 0.8, walls: "sommerfeld", forcing: "-6*u^2-t", t: 0 },
      { tolerance: 1e-2 },
    );
    expect(abs(timeOf(down) - 5.14533)).toBeLessThan(1e-2);
  });

  const spike = (x, y) => exp(-((x - 0.477) ** 2 + (y - 0.477) ** 2) / 1e-5);
  it.each([
    ["initial", spike],
    ["velocity", (x, y) => 1e6 * spike(x, y)],
    ["forcing", (_, x, y) => 1e13 * spike(x, y)],
  ])("does not overlook a spike in %s", async (name, given) => {
    const caught = await failure({ speed: 0.1, [name]: given, until: 1e-6, x: 0.9, y: 0.9, t: 0 }, { tolerance: 1e-2 });
    expect(caught).toBeInstanceOf(ToleranceError);
    expect(caught.best.error).toBeGreaterThan(0.05);
  });
});

describe("refusals", () => {
  it.each([
    ["speed", { speed: 0 }],
    ["walls", { walls: "neumann" }],
    ["x", { x: [0.5, 1.5] }],
    ["t", { t: [-1] }],
    ["t", { t: [1, 1] }],
    ["t", { t: Array.from({ length: 4000 }, (_, k) => k) }],
    ["initial", { initial: [1, 2, 3] }],
    ["initial", { initial: "x*sin(pi*y)" }],
    ["threshold", { initial: MODE, threshold: 0.5 }],
    ["threshold", { forcing: (u) => exp(u) + 100 }],
    ["forcing", { forcing: "1/u" }],
  ])("names %s", async (parameter, given) => {
    const caught = await failure({ speed: 1, ...given });
    expect(caught).toBeInstanceOf(InputError);
    expect(caught.parameter).toBe(parameter);
  });

  it("stops when aborted", async () => {
    const signal = AbortSignal.timeout(50);
    expect(await failure({ speed: 100 }, { signal })).toBe(signal.reason);
  });
});

it.each([
  [{}, ["heat", "heat", "curves"]],
  [{ x: [0.9, 0.1, 0.2], y: 0.5 }, ["heat", "curves", "curves"]],
  [{ x: 0.5, y: 0.5, t: 0 }, ["curves"]],
  [{ t: 5 }, ["curves"]],
])("draws and tabulates %j", async (given, kinds) => {
  const { result, settings } = await attempt(painleveWaveTool, { speed: 1, until: 0.3, ...given });
  const figure = await painleveWaveTool.figure(result, settings);
  expect(figure.panels.map(({ kind }) => kind)).toEqual(kinds);
  expect(figureSvg(figure)).not.toMatch(/NaN|Infinity/);
  const [{ columns }] = painleveWaveTool.tables(result, settings);
  const last = [result.t, result.x, result.y, result.u].map((list) => (result.u.length > 0 ? list.at(-1) : undefined));
  expect(columns.map(({ values }) => values.re.at(-1))).toEqual(last);
});
