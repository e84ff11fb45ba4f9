// sineGordon against exact solutions and finite differences.
import { describe, expect, it } from "vitest";
import { helpAfter } from "../../../src/cli/toolkit/help.js";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { attempt } from "../../../src/toolkit/call.js";
import { anyTool } from "../../../src/toolkit/tool.js";
import { type SineGordonParameters, sineGordon } from "../../../src/toolkit/waves/index.js";
import { sineGordonTool } from "../../../src/toolkit/waves/sine-gordon/tool.js";
import { uniform } from "../../support/random.js";
import { cube, errorsOf, KINKS, kink } from "./sine-gordon-closed-forms.js";
import { FAMILIES, randomProblem } from "./sine-gordon-random.js";

const gentle = kink(cube(2, 2), [1, 0.7], 0.6, [0, 1, 2]);

describe("points", () => {
  it("are SciPy's unscrambled Sobol points, less the first", async () => {
    const box = Array.from({ length: 7 }, () => [0, 1]);
    const { points } = await sineGordon({ box, initial: 0, t: 0, points: 12345 });
    const point = (k: number): number[] => [...points.subarray(7 * (k - 1), 7 * k)];
    // Rows of scipy.stats.qmc.Sobol(7, scramble=False).random(16384), times 2^14.
    const rows: [number, number[]][] = [
      [1, [8192, 8192, 8192, 8192, 8192, 8192, 8192]],
      [2, [12288, 4096, 4096, 4096, 12288, 12288, 4096]],
      [100, [6784, 4224, 12672, 11904, 14464, 12160, 384]],
      [1000, [3600, 1584, 8496, 11088, 4592, 14864, 752]],
      [8191, [2, 8738, 8218, 7682, 13986, 10162, 4510]],
      [12345, [10501, 13327, 2627, 8631, 14557, 965, 2085]],
    ];
    for (const [k, row] of rows) expect(point(k).map((x) => x * 2 ** 14)).toEqual(row);
  });

  it("may be in corners, and are returned as given", async () => {
    const points = [
      [-2, -2],
      [2, -2],
      [0.3, 2],
    ];
    const result = await sineGordon({ ...gentle.parameters, points }, { tolerance: 1e-6 });
    expect([...result.points]).toEqual(points.flat());
    expect(result.shape).toEqual([3, 3]);
    expect(errorsOf(result, gentle.exact).largest).toBeLessThan(1e-6);
  });
});

describe("on product nodes", () => {
  it("follows the paper's kink in the plane to the default tolerance", async () => {
    const result = await sineGordon(KINKS.plane.parameters);
    expect(result.shape).toEqual([4, 1024]);
    expect(errorsOf(result, KINKS.plane.exact).largest).toBeLessThanOrEqual(result.error);
    expect(result.error).toBeLessThan(1e-4);
  });

  it("asks only 0.1 above three dimensions", async () => {
    const { parameters, exact } = kink(cube(4, 2), [0.7, 0.7, 0.7, 0.5], 0.8, [1]);
    const result = await sineGordon({ ...parameters, points: 100 });
    expect(result.error).toBeGreaterThan(1e-4);
    expect(errorsOf(result, exact).largest).toBeLessThanOrEqual(result.error);
  });

  it("says so in the command's help", () => {
    expect(helpAfter("waves", anyTool(sineGordonTool))).toContain("1e-4, or 1e-1 above 3 dimensions");
  });

  it("works in microns", async () => {
    const { parameters, exact } = kink([[0, 1e-5]], [2e6], 1e6, [1e-6, 5e-6], -5);
    expect(errorsOf(await sineGordon(parameters, { tolerance: 1e-6 }), exact).largest).toBeLessThan(1e-6);
  });

  it("measures the error of the steps when the times are closer than a step", async () => {
    const t = Array.from({ length: 40 }, (_, k) => (k + 1) / 40);
    const result = await sineGordon({ box: [[0, 50]], initial: 0, velocity: 9, damping: 9, current: 0, t, points: 1 });
    const { largest } = errorsOf(result, (_, time) => 1 - Math.exp(-9 * time));
    expect(largest).toBeGreaterThan(1e-9);
    expect(largest).toBeLessThanOrEqual(result.error);
  });

  it("finds a narrow bump, and a short pulse on a wall", async () => {
    const linear = { box: [[0, 8]], initial: 0, current: 0, t: 2 };
    const bump = { ...linear, velocity: "exp(-((x1-3.21)/0.1)^2)/0.1", points: [[3]] };
    expect((await sineGordon(bump, { tolerance: 1e-2 })).u[0]).toBeCloseTo(Math.sqrt(Math.PI) / 2, 2);
    const pulse = { ...linear, box: [[0, 2]], gradient: "(1-x1/2)*exp(-((t-1.23)/0.04)^2)/0.04", points: [[0.2]] };
    expect((await sineGordon(pulse, { tolerance: 1e-2 })).u[0]).toBeCloseTo(-Math.sqrt(Math.PI), 2);
  });

  it("feels an impurity in current that lies between the first nodes", async () => {
    const parameters = { box: [[0, 2]], initial: 1, current: "exp(-((x1-0.777)/0.01)^2)", t: 5, points: [[0.777]] };
    // The junction swings as a whole, by u'' = -g sin u with g the mean current.
    const fall = (((0.01 * Math.sqrt(Math.PI)) / 2) * Math.sin(1) * 5 ** 2) / 2;
    expect(Math.abs((await sineGordon(parameters, { tolerance: 0.03 })).u[0] - (1 - fall))).toBeLessThan(0.03);
  });

  it("notices a wave that the steps of both runs have damped away", async () => {
    const standing = { box: [[0, 1]], initial: "cos(10*pi*x1)", current: 0, t: 300.03, points: 16 };
    const result = await sineGordon(standing, { tolerance: 0.1 });
    expect([...result.t]).toEqual([300.03]);
    const { largest } = errorsOf(result, ([x], t) => Math.cos(10 * Math.PI * x) * Math.cos(10 * Math.PI * t));
    expect(largest).toBeLessThan(result.error);
  });

  it("counts the waves from a wall that shakes too fast for the nodes", async () => {
    const shaken = { box: [[0, 1]], initial: 0, current: 0, gradient: "(1-x1)*sin(3000*t)^3", t: 0.9 };
    const result = await sineGordon(shaken, { tolerance: 1e-3 });
    const { largest } = errorsOf(result, ([x], t) => {
      const c = Math.cos(3000 * Math.max(0, t - x));
      return (c - c ** 3 / 3 - 2 / 3) / 3000;
    });
    expect(largest).toBeLessThan(result.error);
  });

  it.each([
    ["initial", { initial: "x1" }],
    ["velocity", { initial: 0, gradient: "sin(t)" }],
  ])("gives up early on a tolerance that %s at odds with gradient puts out of reach", async (_, data) => {
    const miss = await sineGordon({ box: [[-1, 1]], t: 3, ...data }, { tolerance: 1e-10 }).catch((thrown) => thrown);
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.best.nodeCount).toBeLessThan(200);
  });

  it("covers the slow error of data that are at odds with gradient", async () => {
    const result = await sineGordon({ box: [[-1, 1]], initial: "x1", current: 0, t: 0.5 }, { tolerance: 1e-2 });
    const { largest } = errorsOf(result, ([x]) => Math.max(-0.5, Math.min(0.5, x)));
    expect(largest).toBeLessThan(1.5 * result.error);
  });
});

describe("on scattered nodes", () => {
  it("takes the caller's nodes, with values at them", async () => {
    const random = uniform(5);
    const nodes = Array.from({ length: 300 }, () => [4 * random() - 2, 4 * random() - 2]);
    const initial = { values: nodes.map((x) => gentle.exact(x, 0)) };
    const velocity = { values: nodes.map(([x, y]) => -1.2 / Math.cosh(x + 0.7 * y)) };
    const current = { values: nodes.map(() => 1.13) };
    const result = await sineGordon({ ...gentle.parameters, nodes, initial, velocity, current });
    expect([...result.points]).toEqual(nodes.flat());
    expect(result.nodeCount).toBe(300);
    expect(errorsOf(result, gentle.exact).largest).toBeLessThan(Math.min(0.01, 3 * result.error));
    expect(result.error).toBeLessThan(0.01);
  });

  it("binds only if a tolerance is given", async () => {
    const parameters = { ...gentle.parameters, nodes: 64 };
    const { error, u } = await sineGordon(parameters);
    expect(error).toBeGreaterThan(1e-3);
    const miss = await sineGordon(parameters, { tolerance: 1e-4 }).catch((thrown) => thrown);
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.best.u).toEqual(u);
  });

  it("counts a spike that falls between the nodes", async () => {
    const { error } = await sineGordon({ box: [[-10, 10]], initial: "exp(-((x1-1.1)/0.02)^2)", t: 2, nodes: 63 });
    expect(error).toBeGreaterThan(0.5);
  });

  it("counts a narrow inflow through a wall", async () => {
    const gradient = ["(x1+1)*100*exp(-((x2+0.3984)/0.002)^2)", 0];
    const { error } = await sineGordon({ box: cube(2, 1), initial: 0, current: 0, gradient, t: 3, nodes: 127 });
    // The mean of u alone rises by 0.8.
    expect(error).toBeGreaterThan(0.8);
  });
});

describe("in a seeded sweep", () => {
  // Dimension, longest side, tolerance, nodes.
  const rows = [
    [1, 20, 0.1],
    [1, 10, 1e-6],
    [2, 8, 0.03],
    [3, 3, 0.03],
    [1, 12, 0, 40],
    [2, 6, 0, 128],
    [4, 2, 0, 128],
  ];
  it.each(rows.flatMap((row) => FAMILIES.map((family) => [family, row] as const)))(
    "error covers the true error: %s, %j",
    async (family, [dimension, longest, tolerance, nodes]) => {
      const { parameters, exact } = randomProblem(family, dimension, longest, 100 * dimension + longest);
      const result = await sineGordon({ points: 64, nodes, ...parameters }, nodes ? {} : { tolerance });
      expect(errorsOf(result, exact).largest).toBeLessThanOrEqual(Math.max(tolerance, 3 * result.error));
    },
  );
});

describe("refusals", () => {
  const line = { box: [[0, 1]], initial: "cos(pi*x1)", t: 1 };
  const crowded = Array.from({ length: 40 }, () => [0.5]);
  it.each<[string, Partial<SineGordonParameters>, RegExp]>([
    ["box", { box: cube(8, 1) }, /limit is 7/],
    ["box", { box: [[1, 0]] }, /from below to/],
    ["box", { box: [[0, 1, 2]] }, /pairs/],
    ["t", { t: [2, 1] }, /rising/],
    ["t", { t: -1 }, /from 0 up/],
    ["t", { t: 1e9 }, /out of reach/],
    ["t", { t: 1e300, nodes: 32 }, /out of reach/],
    ["t", { t: Array.from({ length: 100 }, (_, k) => k), points: 65536 }, /limit/],
    ["initial", { initial: "x2" }, /no such variable/],
    ["initial", { initial: "sign(x1-0.3)" }, /too rough/],
    ["initial", { initial: "exp(-((x1-0.31)/1e-4)^2)" }, /too rough/],
    ["velocity", { velocity: "1e3*cos(4096*pi*x1)" }, /too much detail/],
    ["initial", { initial: { values: [1, 2] } }, /only with nodes/],
    ["velocity", { velocity: { values: [1, 2] }, nodes: 32 }, /32 nodes/],
    ["current", { current: "1+t" }, /not depend on t/],
    ["gradient", { gradient: [1, 1] }, /each axis/],
    ["gradient", { box: cube(2, 1), gradient: ["sign(x2-0.3)*t", 0] }, /too rough/],
    ["damping", { damping: -1 }, /at least 0/],
    ["nodes", { nodes: 8193 }, /8192/],
    ["nodes", { nodes: 5 }, /at least 16/],
    ["nodes", { nodes: crowded }, /empty/],
    ["points", { points: [[1.01]] }, /outside the box/],
    ["points", { points: [[0, 0]] }, /2 coordinates/],
  ])("name %s (%#)", async (parameter, change, message) => {
    const error = await sineGordon({ ...line, ...change }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.parameter).toBe(parameter);
    expect(error.message).toMatch(message);
  });

  it.each([undefined, 3249])("stop at an abort, with nodes %s", async (nodes) => {
    const call = sineGordon({ ...KINKS.plane.parameters, nodes }, { tolerance: 1e-9, signal: AbortSignal.timeout(20) });
    await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
  });
});

it("draws a line against time, a plane, or single points, as the points allow", async () => {
  const t = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6];
  const kindsOf = async (points: number | number[][]) => {
    const parameters = { box: cube(3, 1), initial: 0, velocity: 1, current: 0, t, points };
    const { result, settings } = await attempt(sineGordonTool, parameters);
    return (await sineGordonTool.figure(result, settings)).panels.map(
      ({ kind, xLabel, yLabel }) => `${kind} ${xLabel} ${yLabel}`,
    );
  };
  expect(
    await kindsOf([
      [0, 0, 0],
      [0, 1, 0],
    ]),
  ).toEqual(["heat x2 t", "curves x2 u"]);
  expect(
    await kindsOf([
      [0, 0, 0],
      [1, 0, 1],
    ]),
  ).toEqual(["heat x1 x3", "heat x1 x3"]);
  expect(await kindsOf(8)).toEqual(["curves t u"]);
});
