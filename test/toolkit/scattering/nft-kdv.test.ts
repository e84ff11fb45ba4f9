// nft for the KdV equation, against steps' exact matrices and the sech^2 wells.
import { expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { nft } from "../../../src/toolkit/scattering/index.js";
import { distanceFrom, sechSpectrum, sechWell, spectrumDistance, stepsSpectrum } from "./kdv-closed-forms.js";

const kdv = (parameters, options?) => nft({ equation: "kdv", ...parameters }, options);
const WELL = { q: -4, interval: [-4, 0] };
const stepped = (edges, heights) => (x) => heights[edges.findLastIndex((edge) => edge <= x)] ?? 0;

function expectCovered(result, xi, exact) {
  expect(spectrumDistance(Array.from(xi, exact), result)).toBeLessThanOrEqual(result.error);
}

it("gives the paper's well", async () => {
  const { reflection, boundStates, normingConstants, residues } = await kdv({ ...WELL, xi: 0.7 });
  expect(Math.hypot(reflection.re[0] + 0.679372213289, reflection.im[0] + 0.290058422413)).toBeLessThan(1e-12);
  const kappa = [1.899448036751944, 1.571342556813314, 0.876610362727433];
  const c2 = [0.038798932148319, 0.145167980693995, 0.257227284424067];
  expect(boundStates.im).toHaveLength(3);
  for (const [j, k] of kappa.entries()) {
    expect(boundStates.im[j]).toBeCloseTo(k, 14);
    expect(residues.im[j]).toBeCloseTo(c2[j], 14);
    // The well is symmetric about -2.
    expect(normingConstants.re[j] * Math.exp(4 * k)).toBeCloseTo((-1) ** j, 13);
    expect([boundStates.re[j], residues.re[j], normingConstants.im[j]]).toEqual([0, 0, 0]);
  }
});

it.each([
  ["a formula", "-12*sech(x)^2"],
  ["samples", spaced(-20, 20, 512).map((x) => -12 / Math.cosh(x) ** 2)],
])("finds no reflection from a sech^2 well, given as %s", async (_, q) => {
  const xi = spaced(-6, 6, 100);
  const result = await kdv({ q, interval: [-20, 20], xi });
  expectCovered(result, xi, (each) => sechSpectrum(3, each));
  expect(distanceFrom(sechWell(3), { kappa: result.boundStates.im, c2: result.residues.im })).toBeLessThan(
    result.error,
  );
  expect(Array.from(result.normingConstants.re)).toEqual([1, -1, 1].map((sign) => expect.closeTo(sign, 12)));
  expect(result.warnings).toEqual([]);
});

it("agrees with exact steps of both signs, at loose tolerances too", async () => {
  let seed = 9;
  const random = () => {
    seed = (seed * 16807) % 2147483647;
    return seed / 2147483647;
  };
  for (let round = 0; round < 12; round++) {
    const edges = [-3, -1, 0, 2].map((edge) => edge + 0.9 * random());
    const heights = [0, 1, 2].map(() => 16 * (random() - 0.6));
    const xi = [0, 1, 2, 3].map((k) => (-1) ** k * 10 ** (1 - 3 * random()));
    const parameters = { q: stepped(edges, heights), interval: [-3.5, 3.2], xi, discrete: false };
    const result = await kdv(parameters, { tolerance: round % 2 ? 1e-10 : 1e-5 });
    expectCovered(result, xi, (each) => stepsSpectrum(edges, heights, each));
    expect(result).not.toHaveProperty("boundStates");
  }
});

it("keeps every digit as xi goes to 0", async () => {
  const xi = [1e-3, -1e-8, 1e-16, 1e-90];
  const result = await kdv({ ...WELL, xi }, { tolerance: 1e-13 });
  expectCovered(result, xi, (each) => stepsSpectrum([-4, 0], [-4], each));
  expect(result.reflection.re[3]).toBeCloseTo(-1, 14);
});

it("owns up to the digits that a transparent well loses there", async () => {
  const well = { q: "-2*sech(x)^2", interval: [-25, 25] };
  expectCovered(await kdv({ ...well, xi: 1e-3 }), [1e-3], (each) => sechSpectrum(1, each));
  const miss = await kdv({ ...well, xi: 1e-9 }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expectCovered(miss.best, [1e-9], (each) => sechSpectrum(1, each));
});

it("holds |a| of 1e17 below a barrier beside 1 above it", async () => {
  const xi = [0.5, 9.9, 15];
  const result = await kdv({ q: 100, interval: [0, 4], xi });
  expectCovered(result, xi, (each) => stepsSpectrum([0, 4], [100], each));
  expect(result.boundStates.im).toHaveLength(0);
});

it("counts what a resonance between two barriers does to rounding", async () => {
  const [edges, heights, xi] = [[0, 1, 3, 4], [60, 0, 60], [1.390327767398089]];
  const miss = await kdv({ q: stepped(edges, heights), interval: [-1.3, 5], xi }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss.best.error).toBeLessThan(1e-5);
  expectCovered(miss.best, xi, (each) => stepsSpectrum(edges, heights, each));
});

it("takes rough samples, whose cells are no power of two", async () => {
  const xi = [0.3, 2];
  const { a, b, error } = await kdv({ q: [0, -3, 1, -2, -5, 0.5], interval: [0, 2], xi });
  const values = [0, -3, 1, -2, -5, 0.5];
  const lagrange = (x) =>
    values.reduce((sum, y, j) => sum + values.reduce((p, _, m) => (m === j ? p : (p * (2.5 * x - m)) / (j - m)), y), 0);
  const smooth = await kdv({ q: lagrange, interval: [0, 2], xi });
  const exact = (_, k) => [smooth.a, smooth.b].map(({ re, im }) => [re[k], im[k]]);
  expectCovered({ a, b, error: error + smooth.error }, xi, exact);
});

it("gives only the bound states without xi, however many", async () => {
  const { a, boundStates, warnings } = await kdv({ q: -100, interval: [-100, 0] });
  expect([a.re.length, boundStates.im.length]).toEqual([0, 319]);
  expect(warnings).toEqual([expect.stringContaining("underflow")]);
});

it.each([
  [{ ...WELL, xi: [1, 0] }, "xi", /xi\[1\] is 0/],
  [{ ...WELL, q: "i*sech(x)" }, "q", /must be real/],
  [{ ...WELL, q: { re: [1, 2], im: [0, 1] }, xi: 1, discrete: false }, "q", /must be real/],
  [{ q: 4e4, interval: [0, 5], xi: 1 }, "q", /passes 1e300/],
  [{ q: -100, interval: [0, 700] }, "q", /limit is 2000/],
  [{ ...WELL, xi: 1e9 }, "xi", /reach/],
])("refuses bad parameters by name: %#", async (parameters, parameter, message) => {
  const error = await kdv(parameters).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});
