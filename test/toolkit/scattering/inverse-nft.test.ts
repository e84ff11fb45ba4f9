// inverseNft against closed forms, values in 150 digits, and nft.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { exp, times } from "../../../src/numeric/complex.js";
import { attempt } from "../../../src/toolkit/call.js";
import { parametersFromFile } from "../../../src/toolkit/files/read.js";
import { resultJson } from "../../../src/toolkit/files/write.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { inverseNft, nft } from "../../../src/toolkit/scattering/index.js";
import { inverseNftTool } from "../../../src/toolkit/scattering/inverse-nft/tool.js";
import { nftTool } from "../../../src/toolkit/scattering/nft/tool.js";
import { uniform } from "../../support/random.js";
import { sech, sechSpectrum, sechStates, signalError } from "./inverse-nft-cases.js";
import { entry, sechData } from "./nls-closed-forms.js";

const t = spaced(-25, 25, 101);

/** The result meets the tolerance, and its `error` covers the true one. */
async function check(parameters, exact, tolerance = 1e-8, height = 0) {
  const result = await inverseNft({ t, ...parameters }, { tolerance });
  expect(signalError(result, parameters.t ?? t, exact, height)).toBeLessThanOrEqual(result.error);
  expect(result.error).toBeLessThanOrEqual(tolerance);
  return result;
}

describe("radiation", () => {
  it.each([
    [0.4, "b", 1],
    [0.4, "reflection", 1],
    [1.5, "b", -1],
    [1.5, "reflection", -1],
    [1e-200, "b", 1],
  ] as const)("gives %s sech t from %s, for the sign %i", async (amplitude, name, sign) => {
    await check(sechSpectrum(amplitude, name, sign), sech(amplitude), 1e-9);
  });

  it("finds a pulse that is far from t = 0, on a carrier, in SI units", async () => {
    const [width, centre, carrier] = [1e-12, 3e-10, 3e13];
    const b = (xi) => times(sechData(0.3, (xi - carrier) * width).b, exp([0, -2 * xi * centre]));
    const exact = (time) => times(sech(0.3 / width)((time - centre) / width), exp([0, -2 * carrier * (time - centre)]));
    await check({ t: t.map((x) => centre + x * width), band: [1e13, 6e13], b }, exact);
  });

  it("finds a narrow line beside a broad one, and an echo far behind its pulse", async () => {
    // So weak that the transform is the linear one.
    const b = "-1e-9*(exp(-xi^2) + exp(-(300*(xi - 1))^2) + 1e-4*exp(-xi^2 - 2*i*5000*xi))";
    const size = 1e-9 / Math.sqrt(Math.PI);
    const exact = (x) => {
      const [re, im] = exp([-((x / 300) ** 2), -2 * x]);
      return [size * (Math.exp(-x * x) + re / 300 + 1e-4 * Math.exp(-((x - 5000) ** 2))), (size * im) / 300];
    };
    await check({ t: [0, 1, 100, -400, 5000.5], band: [-6, 6], b }, exact, 1e-6);
  });

  it("warns of times that the samples of b cannot tell from earlier ones", async () => {
    const xi = spaced(-8, 8, 401);
    const { b } = await nft({ q: "0.3*exp(-(t - 80)^2/2)", interval: [70, 90], xi });
    const warningsAt = async (time) => (await inverseNft({ t: [time], band: [-8, 8], b })).warnings;
    expect(await warningsAt(80)).toEqual([expect.stringContaining("resolve only |t| < 39.3")]);
    expect(await warningsAt(39)).toEqual([]);
  });

  it("gives up early on tails that no window can hold", async () => {
    await expect(inverseNft({ t: [0], band: [-1, 1], b: 0.5 })).rejects.toThrow("was not tried");
  });

  it("gives the sinc of a flat spectrum, whose tails fall on no grid's zeros", async () => {
    const exact = (x) => [(1e-9 / Math.PI) * (x === 0 ? 2 : Math.sin(2 * x) / x), 0];
    await check({ band: [-1, 1], b: -1e-9 }, exact, 1e-3);
  });

  it("gives zero for a spectrum that is zero", async () => {
    const { q, error, warnings } = await inverseNft({ t: [0, 1], band: [-1, 1], b: 0 });
    expect([[...q.re, ...q.im], error, warnings]).toEqual([[0, 0, 0, 0], 0, []]);
  });
});

describe("solitons", () => {
  it("gives one in closed form", async () => {
    const [xi, eta, norming] = [0.75, 1.25, [-3, 4]] as const;
    const exact = (x) =>
      times(sech(-2 * eta)(2 * eta * x - Math.log(5)), exp([0, -Math.atan2(norming[1], norming[0]) - 2 * xi * x]));
    await check({ t: spaced(-8, 8, 257), boundStates: [[xi, eta]], normingConstants: [norming] }, exact, 1e-14);
  });

  it("gives 32 sech t, from its states in any order", async () => {
    const { boundStates, normingConstants } = sechStates(32);
    await check({ boundStates: boundStates.reverse(), normingConstants: normingConstants.reverse() }, sech(32), 1e-11);
  });

  it("gives 64 sech t", () => check(sechStates(64), sech(64), 1e-10));

  it.each([
    ["b", 5.4],
    ["reflection", 5.4],
    ["b", 20.3],
  ] as const)("adds them to the radiation of %s, for %s sech t", async (name, amplitude) => {
    await check(sechSpectrum(amplitude, name), sech(amplitude), 1e-9);
  });

  // By Darboux's steps in mpmath, on the Jost solutions of A sech t, which are hypergeometric.
  it.each([
    [
      0,
      [
        [-0.4665809271914472, -2.9658197357868397],
        [-3.338173858718315, -0.27580094635933355],
        [-4.1593268919389415, 0.5051575221531713],
        [0.2845941420933096, -2.8380960151938868],
        [-0.18200548229640467, 0.0008872164667701276],
      ],
    ],
    [
      0.375,
      [
        [-0.20791396879127255, -2.7330779988476652],
        [-3.451658770873877, -0.5420253402734395],
        [-3.832583998821833, 0.5635792854693169],
        [0.14557429181829637, -3.098033317877286],
        [0.05330068338898856, -0.16801585558672197],
      ],
    ],
  ])("puts 40 in three rows on %s sech t", async (amplitude, values) => {
    const boundStates = Array.from({ length: 40 }, (_, j) => [(j - 20) / 8, 1 + (j % 3) / 4]);
    const normingConstants = boundStates.map((_, j) => [1 + (j % 4), (j % 7) - 3]);
    const radiation = amplitude > 0 && sechSpectrum(amplitude, "b");
    await check({ ...radiation, t: [-9.5, -1.25, 0, 3, 17], boundStates, normingConstants }, (_, k) => values[k]);
  });

  it("takes any times, with solitons far outside the radiation", async () => {
    const [eta, centre] = [0.25, 1000];
    const list = [centre + 1, 0.3, -1e300, centre - 2.5, 0.3, 1.7e308, -5000];
    const states = { boundStates: [[0, eta]], normingConstants: [-Math.exp(2 * eta * centre)] };
    // Far to its right, the radiation divides the norming constant by its a(i / 4) = Gamma(0.75)^2 / (Gamma(1.05) Gamma(0.45)).
    const shift = Math.log(0.7837445583818166);
    const { q } = await inverseNft({ ...sechSpectrum(0.3, "b"), ...states, t: list });
    for (const k of [0, 3]) expect(q.re[k]).toBeCloseTo(sech(2 * eta)(2 * eta * (list[k] - centre) + shift)[0], 8);
    for (const k of [2, 5, 6]) expect(Math.hypot(...entry(q, k))).toBeLessThan(1e-100);
    expect(entry(q, 1)).toEqual(entry(q, 4));
  });

  it.each([
    ["32 states in phase", { ...sechStates(32), normingConstants: Array(32).fill(1) }],
    [
      "a pair closer than rounding",
      {
        boundStates: [
          [0, 1],
          [1e-30, 1],
        ],
        normingConstants: [1, 1],
      },
    ],
  ])("does not vouch for %s", async (_, states) => {
    const miss = await inverseNft({ t: 0.01, ...states }).catch((error) => error);
    expect(miss).toBeInstanceOf(ToleranceError);
    expect(miss.message).toContain("last digits");
    expect(miss.best.error).toBeGreaterThan(0.1);
  });
});

describe("samples", () => {
  const samples = (count) => spaced(-10, 10, count).map((xi) => sechData(5.4, xi).b[0]);

  it("are interpolated", async () => {
    const { warnings } = await check({ ...sechStates(5.4), band: [-10, 10], b: samples(513) }, sech(5.4), 1e-9);
    expect(warnings).toEqual([]);
  });

  it("get a warning if they are coarse", async () => {
    const { warnings } = await inverseNft({ t: [0], band: [-10, 10], b: samples(129) }, { tolerance: 1e-6 });
    expect(warnings).toEqual([expect.stringContaining("coarse")]);
  });

  it("that are only rounding noise leave the solitons as they are", async () => {
    const next = uniform(1);
    await check({ ...sechStates(2), band: [-8, 8], b: Array.from({ length: 300 }, () => 1e-14 * next()) }, sech(2));
  });

  it.each([
    ["xi,reflection\n0,0.1\n1,0.2", "reflection"],
    ["xi,reflection_re,reflection_im\n0,0.1,0\n1,0.2,0.1", "reflection"],
    ['{"xi": [0, 1], "rho": [0.1, 0.2]}', "reflection"],
    ["xi,re,im\n0,0.1,0\n1,0.2,0.1", "b"],
  ])("are what their file calls them: %#", async (text, name) => {
    expect(Object.keys(await parametersFromFile(inverseNftTool, text, { name: "" }))).toEqual([name, "band"]);
  });

  it("come from a file, whose axis gives the band", async () => {
    const rows = Array.from(samples(513), (b, k) => `${(k - 256) * (10 / 256)},${b}`);
    const given = await parametersFromFile(inverseNftTool, `xi,b\n${rows.join("\n")}`, { name: "b.csv" });
    await check({ ...given, ...sechStates(5.4) }, sech(5.4));
    const inTime = `t,q\n${rows.join("\n")}`;
    await expect(parametersFromFile(inverseNftTool, inTime, { name: "q.csv" })).rejects.toThrow("axis is time");
    const gapped = `xi,b\n${rows.toSpliced(9, 1).join("\n")}`;
    await expect(parametersFromFile(inverseNftTool, gapped, { name: "b.csv" })).rejects.toThrow("equally spaced");
  });
});

describe("after nft", () => {
  // The first has a bound state at the height 0.0015.
  it.each([
    ["focusing", 2, 1],
    ["focusing", 2.5, 2],
    ["defocusing", 0.7, 3],
  ] as const)("a random %s signal of size %s comes back", async (equation, size, seed) => {
    const next = uniform(seed);
    const pulses = [0, 1, 2].map(() => [size * next(), 6 * next() - 3, 3 * next() - 1.5, 6 * next()]);
    const q = (x) =>
      pulses
        .map(([height, centre, rate, phase]) => times([height, 0], exp([-((x - centre) ** 2), rate * x + phase])))
        .reduce(([a, b], [c, d]) => [a + c, b + d]);
    const band = [-20, 20] as const;
    const { b, boundStates, normingConstants } = await nft({
      equation,
      q,
      interval: [-10, 10],
      xi: spaced(...band, 1025),
    });
    expect(boundStates.re.length > 0).toBe(equation === "focusing");
    await check({ equation, band, b, boundStates, normingConstants }, q);
  });

  const saved = async (parameters) => {
    const { settings, result } = await attempt(nftTool, { q: "1.3*sech(t)", interval: [-30, 30], ...parameters });
    const text = [...resultJson("scattering", nftTool, result, settings)].join("");
    return parametersFromFile(inverseNftTool, text, { name: "spectrum.json" });
  };

  it.each(["focusing", "defocusing"])("a saved %s result is an input", async (equation) => {
    await check(await saved({ equation, xi: spaced(-10, 10, 601) }), sech(1.3));
  });

  it.each([
    [{}, "rising xi"],
    [{ xi: [0, 1, 2, 4] }, "equally spaced"],
    [{ xi: [0, 1, 2], discrete: false }, "no boundStates"],
    [{ xi: spaced(-8, 8, 401), q: "0.3*sech(t - 80)", interval: [50, 110] }, "resolve only |t| < 39.3"],
    [{ xi: [1, 2], equation: "kdv" }, "NLS only"],
  ])("a saved result with %j is refused", async (parameters, words) => {
    await expect(saved(parameters)).rejects.toThrow(words);
  });
});

describe("refusals", () => {
  const [band, one] = [[-5, 5], { boundStates: [[0, 1]], normingConstants: [1] }];
  it.each([
    [{}, "b", "needs b, reflection or boundStates"],
    [{ b: "0.1" }, "band", "needs band"],
    [{ band, ...one }, "band", "neither is given"],
    [{ band, b: 0.1, reflection: 0.1 }, "reflection", "do not go together"],
    [{ band, b: "1.0000001*sech(pi*(xi - 0.1234))" }, "b", "below 1 for the focusing"],
    [{ band, b: "sech(pi*xi)" }, "b", "below 1 for the focusing"],
    [{ band, reflection: [0, 0.5, 1.5, 0.5, 0], equation: "defocusing" }, "reflection", "below 1 for the defocusing"],
    [{ band, reflection: "1e9*sech(xi)" }, "reflection", "below 1e8"],
    [{ ...one, equation: "defocusing" }, "boundStates", "has no boundStates"],
    [{ ...one, equation: "kdv" }, "equation", "focusing"],
    [{ boundStates: [[0, 1]] }, "normingConstants", "one constant"],
    [{ ...one, boundStates: [[1, 0]] }, "boundStates", "above the real axis"],
    [{ ...one, normingConstants: [0] }, "normingConstants", "not be zero"],
    [
      {
        boundStates: [
          [0, 1],
          [0, 1],
        ],
        normingConstants: [1, 2],
      },
      "boundStates",
      "distinct",
    ],
    [
      { ...sechStates(64), boundStates: Array.from({ length: 64 }, (_, j) => [1e-7 * j, 1]) },
      "boundStates",
      "too close",
    ],
    [sechStates(65), "boundStates", "limit is 64"],
  ])("case %#", async (parameters, parameter, words) => {
    const error = await inverseNft({ t: 0, ...parameters }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ parameter, message: expect.stringContaining(words) });
  });
});
