// kdvSolitons, against closed forms, values from 80-digit arithmetic, and a plain shooting method.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { figureSvg } from "../../../src/plot/svg.js";
import { attempt } from "../../../src/toolkit/call.js";
import { parametersFromFile } from "../../../src/toolkit/files/read.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { kdvSolitons } from "../../../src/toolkit/scattering/index.js";
import { kdvSolitonsTool } from "../../../src/toolkit/scattering/kdv-solitons/tool.js";
import { distanceFrom, sechWell, squareWell, stepsOf } from "./kdv-closed-forms.js";

const WELL = { edges: [-4, 0], heights: [-4] };
const sech2 = (x) => Math.cosh(x) ** -2;
const gap = (list, exact) =>
  list.length === exact.length ? Math.max(...Array.from(list, (each, k) => Math.abs(each - exact[k]))) : Infinity;
const failure = (parameters, options?) => kdvSolitons(parameters, options).catch((caught) => caught);
const seeded = (seed) => () => {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
};

function expectCovered(result, exact, most = 1e-11) {
  expect(distanceFrom(exact, result)).toBeLessThanOrEqual(result.error);
  expect(result.error).toBeLessThan(most);
}

describe("steps", () => {
  it("gives the paper's well", async () => {
    const { kappa, c2, phase, u, shape, warnings } = await kdvSolitons({ ...WELL, x: 12, t: 1 });
    expect(gap(kappa, [1.899448036751944, 1.571342556813314, 0.876610362727433])).toBeLessThan(2e-15);
    expect(gap(c2, [0.038798932148319, 0.145167980693995, 0.257227284424067])).toBeLessThan(2e-15);
    expect(gap(phase, [2.292036536118, 3.896273184776, 3.217557114277])).toBeLessThan(1e-12);
    expect(gap(u, [-0.269893711072])).toBeLessThan(1e-12);
    expect([shape, warnings]).toEqual([[1, 1], []]);
  });

  it("finds all 319 states of a wide well", async () => {
    const result = await kdvSolitons({ edges: [-100, 0], heights: [-100] });
    expect(result.kappa).toHaveLength(319);
    expectCovered(result, squareWell(100, 100));
    const ratios = result.kappa.map((k, j) => result.c2[j] / ((2 * k * (1 - (k * k) / 100)) / (2 + 100 * k)));
    expect(gap(ratios, Array(319).fill(1))).toBeLessThan(1e-10);
    expect(result).not.toHaveProperty("u");
  });

  it("finds 2000 states", async () => {
    expectCovered(await kdvSolitons({ edges: [-628.2, 0], heights: [-100] }), squareWell(100, 628.2), 1e-10);
  });

  it("gives the paper's Table 3 for 1000 steps, with the right c2", async () => {
    const { kappa, c2 } = await kdvSolitons(stepsOf(1000, -5, 5, (x) => -2 * sech2(x)));
    expect(gap(kappa, [0.999997769556372])).toBeLessThan(2e-15);
    expect(gap(c2, [1.9996413237])).toBeLessThan(1e-10);
  });

  it("loses no digits over 10^5 steps", async () => {
    expectCovered(await kdvSolitons(stepsOf(1e5, -4, 0, () => -4)), squareWell(4, 4), 1e-13);
  });

  it("agrees with plain shooting on random steps of both signs", async () => {
    const random = seeded(11);
    for (let round = 0; round < 40; round++) {
      const count = 1 + Math.floor(30 * random() ** 2);
      const edges = [-2, ...Array.from({ length: count - 1 }, () => 4 * random() - 2).sort((a, b) => a - b), 2];
      const heights = Array.from({ length: count }, () => 12 * (random() - 0.75));
      // phi at the right end, and kappa phi + phi', which vanishes at a state.
      const shoot = (kappa) => {
        let [y, dy] = [1, kappa];
        for (const [k, height] of heights.entries()) {
          const level = height + kappa ** 2;
          const p = Math.sqrt(Math.abs(level));
          const [c, s] = (level > 0 ? [Math.cosh, Math.sinh] : [Math.cos, Math.sin]).map((f) =>
            f(p * (edges[k + 1] - edges[k])),
          );
          [y, dy] = [c * y + (s / p) * dy, ((level * s) / p) * y + c * dy];
        }
        return [y, kappa * y + dy];
      };
      const signs = Array.from(spaced(0, 3.01, 400), (kappa) => Math.sign(shoot(kappa)[1]));
      const { kappa, c2 } = await kdvSolitons({ edges, heights });
      expect(kappa).toHaveLength(signs.filter((sign, k) => sign === -signs[k - 1]).length);
      for (const [j, k] of kappa.entries()) {
        const slope = (shoot(k + 1e-5)[1] - shoot(k - 1e-5)[1]) / 2e-5;
        expect(Math.abs(shoot(k)[1] / slope)).toBeLessThan(1e-13);
        expect((2 * k * shoot(k)[0] * Math.exp(4 * k)) / slope / c2[j]).toBeCloseTo(1, 5);
      }
    }
  });

  it.each([
    [8, [1.3472332291016824, 1.3472148861940907], [110669670652.18645, 110646660858.02232]],
    [16, [1.3472240585577242, 1.3472240581751351], [2.543636566418944e20, 2.543636547601752e20]],
  ])("tells twin states apart across a barrier %d wide", async (width, kappa, c2) => {
    const wells = { edges: [0, 1, 1 + width, 2 + width], heights: [-4, 0, -4] };
    const result = await kdvSolitons(wells, { tolerance: 1e-4 });
    const exact = kappa.map((each, j) => ({ kappa: each, logC2: Math.log(c2[j]) }));
    expect(gap(result.kappa, kappa)).toBeLessThan(1e-15);
    expect(distanceFrom(exact, result)).toBeLessThan(1e-15 / (kappa[0] - kappa[1]));
    expectCovered(result, exact, 1e-14 / (kappa[0] - kappa[1]));
  });

  it("keeps both of two twins that rounding cannot part, and does not vouch for their c2", async () => {
    const miss = await failure({ edges: [0, 1, 101, 102], heights: [-4, 0, -4], x: [0, 1] });
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.message).toMatch(/Two states at kappa = 1.34722/);
    expect(miss.best.error).toBeGreaterThan(1);
    expect(gap(miss.best.kappa, Array(2).fill(squareWell(4, 1)[0].kappa))).toBeLessThan(2e-15);
  });

  it("takes a well as narrow as a delta, and thick empty steps", async () => {
    expectCovered(await kdvSolitons({ edges: [0, 1e-30], heights: [-6e30] }), [{ kappa: 3, logC2: Math.log(3) }]);
    expectCovered(await kdvSolitons({ edges: [-1e6, -4, 0, 1e6], heights: [0, -4, 0] }), squareWell(4, 4));
  });

  it("drops a state below the tolerance, and says so", async () => {
    const shallow = { edges: [-1, 0], heights: [-1e-12] };
    const { kappa, warnings } = await kdvSolitons(shallow);
    expect([kappa.length, warnings]).toEqual([0, [expect.stringContaining("One state is left out")]]);
    expect((await kdvSolitons(shallow, { tolerance: 1e-13 })).kappa[0] / 5e-13).toBeCloseTo(1, 11);
  });

  it("owns up to the relative error of a barely bound state", async () => {
    const miss = await failure({ edges: [0, 1.570796336], heights: [-4] });
    expect(miss.message).toMatch(/barely bound/);
    expect(miss.best.kappa).toHaveLength(2);
  });

  it("keeps phase and u where c2 overflows", async () => {
    const near = await kdvSolitons({ ...WELL, x: 12, t: 1 });
    const far = await kdvSolitons({ edges: [996, 1000], heights: [-4], x: 1012, t: 1 });
    expect(far.warnings).toEqual([expect.stringContaining("overflow")]);
    const moved = near.phase.map((phase, j) => phase - 1000 * near.kappa[j]);
    expect(Math.max(gap(far.phase, moved), gap(far.u, near.u))).toBeLessThan(far.error);
  });
});

describe("functions", () => {
  it.each([
    ["one state", 1, 1, 0, [-25, 25]],
    ["many states", 40, 1, 0, [-25, 25]],
    ["nanometres", 3, 1e9, 2e-9, [-2e-8, 3e-8]],
    ["kilometres", 3, 1e-4, 0, [-2e5, 3e5]],
    ["a vast interval", 2, 1, 7, [-1e4, 2e4]],
  ])("gives the states of sech^2: %s", async (_, n, a, centre, interval) => {
    const result = await kdvSolitons({ potential: (x) => -n * (n + 1) * a * a * sech2(a * (x - centre)), interval });
    expectCovered(result, sechWell(n, a, centre));
    // These wells have one more state at 0. In nanometres, rounding alone can lift it above the tolerance.
    expect(result.warnings).toEqual(a > 1 ? [expect.stringContaining("0 to within")] : []);
  });

  it.each([512, 2 ** 16])("takes %d samples", async (count) => {
    const potential = spaced(-20, 20, count).map((x) => -12 * sech2(x));
    expectCovered(await kdvSolitons({ potential, interval: [-20, 20] }), sechWell(3));
  });

  it("takes noisy samples as the function through them, with a warning", async () => {
    const random = seeded(3);
    const potential = spaced(-12, 12, 2000).map((x) => -3.75 * sech2(x) + 0.01 * (random() - 0.5));
    const { kappa, warnings } = await kdvSolitons({ potential, interval: [-12, 12] });
    expect(gap(kappa, [1.5, 0.5])).toBeLessThan(1e-3);
    expect(warnings[0]).toMatch(/noisy/);
  });

  it("finds jumps wherever they lie", async () => {
    const random = seeded(5);
    for (let round = 0; round < 10; round++) {
      const interval = [-4 - 3 * random(), 3 * random()];
      expectCovered(await kdvSolitons({ potential: "2*sign(x) - 2*sign(x + 4)", interval }), squareWell(4, 4));
    }
  });

  it("finds a spike 10^5 times narrower than the interval", async () => {
    const potential = (x) => -6e6 * sech2(1e3 * (x - 0.0123));
    expectCovered(await kdvSolitons({ potential, interval: [-47, 53] }), sechWell(2, 1e3, 0.0123));
  });

  it("is not fooled by a carrier that midpoints alias", async () => {
    // A fast ripple of amplitude A acts as the well -A^2 / (2 k^2): here -2 sech^2 x.
    const k = 64 * Math.PI;
    const potential = (x) => (2 * k * Math.cos(k * x)) / Math.cosh(x);
    const { kappa } = await kdvSolitons({ potential, interval: [-16, 16] }, { tolerance: 1e-3 });
    expect(gap(kappa, [1])).toBeLessThan(1e-3);
  });

  it("owns up to a singularity that it cannot resolve", async () => {
    const centred = await kdvSolitons({ potential: "-1/sqrt(abs(x))", interval: [-1, 1] });
    const soft = await failure({ potential: "-1/sqrt(abs(x - 0.3) + 1e-20)", interval: [-0.7, 1.3] });
    expect(soft).toBeInstanceOf(ToleranceError);
    expect(gap(soft.best.kappa, centred.kappa)).toBeLessThan(soft.best.error);
  });

  it.each([0, "exp(-x^2)"])("finds no state in %s", async (potential) => {
    const result = await kdvSolitons({ potential, interval: [-9, 9], x: [0, 1] });
    expect([result.kappa.length, [...result.u], result.warnings]).toEqual([0, [0, 0], []]);
  });
});

describe("u", () => {
  it("is the two-soliton solution", async () => {
    const [x, t] = [spaced(-12, 12, 49), [-0.5, 0, 0.03, 0.6]];
    const { u, shape } = await kdvSolitons({ potential: "-6*sech(x)^2", interval: [-25, 25], x, t });
    const { cosh } = Math;
    const exact = (x, t) =>
      (-12 * (3 + 4 * cosh(2 * x - 8 * t) + cosh(4 * x - 64 * t))) / (3 * cosh(x - 28 * t) + cosh(3 * x - 36 * t)) ** 2;
    const all = t.flatMap((time) => Array.from(x, (place) => exact(place, time)));
    expect(gap(u, all)).toBeLessThan(2e-13);
    expect(shape).toEqual([4, 49]);
  });

  it("rebuilds a reflectionless well from 64 states", async () => {
    const x = spaced(-6, 6, 241);
    const { u } = await kdvSolitons({ potential: "-64*65*sech(x)^2", interval: [-25, 25], x });
    const exact = x.map((place) => -64 * 65 * sech2(place));
    expect(gap(u, exact) / (64 * 65)).toBeLessThan(1e-12);
  });

  it("keeps the mass and the energy of 64 crowded states", async () => {
    const x = spaced(-120, 100, 8801);
    const { u, kappa } = await kdvSolitons({ edges: [-40.1, 0], heights: [-25], x, t: 0.05 });
    const sum = (list, power) => list.reduce((total, each) => total + each ** power, 0);
    expect(kappa).toHaveLength(64);
    expect((0.025 * sum(u, 1)) / sum(kappa, 1)).toBeCloseTo(-4, 11);
    expect((0.025 * sum(u, 2)) / sum(kappa, 3)).toBeCloseTo(16 / 3, 11);
  });

  it("parts into single solitons with the phases given", async () => {
    const { kappa, phase } = await kdvSolitons(WELL);
    const x = [...kappa].flatMap((k) => [-3, -2, -1, 0].map((offset) => 400 * k * k + offset));
    const { u, warnings } = await kdvSolitons({ ...WELL, x, t: 100 });
    const single = (place) =>
      kappa.reduce((sum, k, j) => sum - 2 * k * k * sech2(k * place - 400 * k ** 3 + phase[j]), 0);
    expect(gap(u, x.map(single))).toBeLessThan(1e-11);
    expect(warnings).toEqual([]);
    expect((await kdvSolitons({ ...WELL, x, t: 1e9 })).warnings).toEqual([expect.stringContaining("travel so far")]);
  });
});

it.each([
  [{}, "edges", /needs edges with heights; or potential with interval/],
  [{ ...WELL, interval: [0, 1] }, "interval", /do not go together/],
  [{ potential: "-sech(x)" }, "interval", /needs interval/],
  [{ edges: [0, 1], heights: [1, 2] }, "edges", /one entry more/],
  [{ edges: [0, 1, 1], heights: [1, 2] }, "edges", /must rise/],
  [{ edges: [0, 1], heights: [-1e200] }, "heights", /between/],
  [stepsOf(100_001, 0, 1, () => -1), "edges", /limit is 100001/],
  [{ edges: [0, 629], heights: [-100] }, "heights", /2003 bound states.*2000/],
  [{ edges: [0, 1e90], heights: [-1e90] }, "heights", /limit is 2000/],
  [{ edges: [0, 20.2], heights: [-100], x: 0 }, "x", /up to 64 solitons, and there are 65/],
  [{ ...WELL, t: 1 }, "x", /t needs x/],
  [{ ...WELL, x: spaced(0, 1, 4096), t: spaced(0, 1, 4096) }, "t", /limit is 4194304/],
  [{ potential: "i*sech(x)", interval: [-1, 1] }, "potential", /not real/],
  [{ potential: "-1/abs(x)", interval: [-1, 1] }, "potential", /unbounded/],
])("refuses bad parameters by name: %#", async (parameters, parameter, message) => {
  const error = await failure(parameters);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});

it.each([
  ["layers", { potential: "-1e6*sech(x)^2", interval: [-25, 25] }],
  ["bound states", stepsOf(1e5, -600, 0, () => -100)],
  ["solitons", { edges: [-20, 0], heights: [-100], x: spaced(-20, 0, 1e6) }],
])("can be cancelled in the stage %s", async (stage, parameters) => {
  const controller = new AbortController();
  const onProgress = (progress) => progress.stage === stage && controller.abort();
  expect(await failure(parameters, { signal: controller.signal, onProgress })).toMatchObject({ name: "AbortError" });
});

it("reads the profile and its interval from a file", async () => {
  const rows = Array.from(spaced(-20, 20, 641), (x) => `${x},${-6 * sech2(x)}`);
  const parameters = await parametersFromFile(kdvSolitonsTool, ["x,u", ...rows].join("\n"), { name: "profile.csv" });
  expectCovered(await kdvSolitons(parameters), sechWell(2));
});

it.each([
  [{}, ["curves"]],
  [{ x: [3, 1, 2], t: [0, 1] }, ["curves", "curves"]],
  [{ x: 5, t: spaced(0, 1, 30) }, ["curves", "curves"]],
  [{ x: spaced(0, 9, 40), t: spaced(0, 1, 30) }, ["curves", "heat"]],
  [{ x: spaced(0, 9, 40), t: spaced(0, 1, 30).map(Math.exp) }, ["curves", "curves"]],
])("draws and tabulates: %#", async (grid, kinds) => {
  const { result, settings } = await attempt(kdvSolitonsTool, { ...WELL, ...grid });
  const figure = await kdvSolitonsTool.figure(result, settings);
  expect(figure.panels.map(({ kind }) => kind)).toEqual(kinds);
  const [, levels] = figure.panels[0].lines;
  expect([...levels.x.slice(0, 2), levels.y[0]]).toEqual([-4, 0, -(result.kappa[0] ** 2)]);
  expect(figureSvg(figure)).not.toMatch(/NaN|undefined/);
  const tables = kdvSolitonsTool.tables(result, settings);
  const last = tables.at(-1).columns.map(({ values }) => values.re.at(-1));
  const expected = result.u ? [settings.t, settings.x, result.u] : [result.kappa, result.c2, result.phase];
  expect(last).toEqual(expected.map((list) => list.at(-1)));
});
