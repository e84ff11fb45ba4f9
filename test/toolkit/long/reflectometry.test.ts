// reflectometry on rough and extreme layers, mostly against the same slab described in another way.
import { expect, it } from "vitest";
import { reflectometry } from "../../../src/toolkit/scattering/index.js";
import { maxDifference, uniform } from "../../support/random.js";
import { bump, gaussian, sampled } from "../scattering/lines.js";

const slab = {
  pulse: gaussian(40e-12, 6e-12),
  step: 1e-12,
  count: 200,
  source: 377,
  load: 377,
  depths: [0.002, 0.007],
};
const gap = (x, y) => Math.max(...["reflected", "transmitted", "field"].map((name) => maxDifference(x[name], y[name])));
const pieces = (...lists) => lists.map(([length, permittivity]) => ({ length, permittivity }));
const spike = "1 + 50*exp(-((z - 0.0031)/1e-7)^2)";

it.each([
  ["a jump beside the middle", "1 + 3*(z > 0.005001)", pieces([0.005001, 1], [0.004999, 4])],
  ["a film", "1 + 300*(abs(z - 0.0031) < 1e-6)", pieces([0.003099, 1], [2e-6, 301], [0.006899, 1])],
  ["a kink", "1 + 300*abs(z - 0.0031)", pieces([0.0031, "1.93 - 300*z"], [0.0069, "0.07 + 300*z"])],
  ["a spike", spike, pieces([0.003099, 1], [2e-6, spike], [0.006899, 1])],
])("finds %s", async (_, permittivity, layers) => {
  const found = await reflectometry({ ...slab, layers: pieces([0.01, permittivity]) });
  const exact = await reflectometry({ ...slab, layers }, { tolerance: 1e-10 });
  expect(gap(found, exact)).toBeLessThanOrEqual(found.error + exact.error);
});

it("covers its error on random profiles, at a loose tolerance too", async () => {
  const next = uniform(4);
  for (let trial = 0; trial < 4; trial++) {
    const [depth, waves, jump, loss] = [0.9 * next(), 3000 * next(), 0.01 * next(), 10 ** (4 * next() - 2)];
    const permittivity = (z) => (z > jump ? 3 : 2) * (1 + depth * Math.sin(waves * z));
    const layers = [{ length: 0.01, permittivity, conductivity: (z) => loss * bump(z) }];
    const found = await reflectometry({ ...slab, layers }, { tolerance: 10 ** (-2 - 1.5 * trial) });
    expect(gap(found, await reflectometry({ ...slab, layers }))).toBeLessThanOrEqual(found.error);
  }
});

it("names a singularity", async () => {
  const call = reflectometry({ ...slab, layers: pieces([0.01, "1 + 1/sqrt(z)"]) });
  await expect(call).rejects.toMatchObject({ name: "ToleranceError", message: expect.stringMatching(/singularity/) });
});

it("does not overflow in a metal or a long stop band", async () => {
  const mirror = await reflectometry({ ...slab, layers: [{ length: 1, permittivity: 1, conductivity: 1e20 }] });
  expect(
    maxDifference(
      mirror.reflected,
      sampled(slab.pulse, 1e-12, 200).map((x) => -x),
    ),
  ).toBeLessThan(1e-8);
  const stack = (length) => Array.from({ length }, (_, k) => ({ length: 3e-4, permittivity: k % 2 ? 400 : 1 }));
  const [deep, shallow] = await Promise.all([2000, 40].map((n) => reflectometry({ ...slab, layers: stack(n) })));
  expect(maxDifference(deep.reflected, shallow.reflected)).toBeLessThan(1e-9);
});

it("refuses a noisy material, unless the tolerance allows its noise", async () => {
  const layers = pieces([0.01, (z) => Math.fround(bump(z))]);
  const refusal = { name: "InputError", parameter: "layers", message: expect.stringMatching(/larger tolerance/) };
  await expect(reflectometry({ ...slab, layers })).rejects.toMatchObject(refusal);
  const found = await reflectometry({ ...slab, layers }, { tolerance: 1e-3 });
  expect(gap(found, await reflectometry({ ...slab, layers: pieces([0.01, bump]) }))).toBeLessThan(found.error);
});
