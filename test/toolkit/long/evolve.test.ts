// The slower checks of evolve. EVOLVE_RUNS=1000 makes the sweep longer.
import { describe, expect, it } from "vitest";
import { ToleranceError } from "../../../src/errors.js";
import { exp, times } from "../../../src/numeric/complex.js";
import { nft } from "../../../src/toolkit/scattering/index.js";
import { evolve } from "../../../src/toolkit/waves/index.js";
import { maxDifference } from "../../support/random.js";
import { errorAgainst, initialOf, REFERENCES, range } from "../waves/evolve-solutions.js";
import { checkCase } from "../waves/evolve-sweep.js";

// The KdV rows take longer, so the benchmark checks them: evolve-kdv and evolve-shock.
it("meets the inverse scattering values for NLS at t = 150", async () => {
  const { parameters, tolerance, errorOf } = REFERENCES.nls;
  expect(errorOf(await evolve(parameters, { tolerance }))).toBeLessThan(tolerance);
});

describe("keeps the scattering data", () => {
  const interval = [-80, 80];
  const [x, xi] = [range(-80, 80, 2049), range(-2, 2, 40)];

  // nft's potential is minus the solution of KdV.
  it.each([
    { equation: "nls", transform: "focusing", initial: "1.6*(1 + x/3)*exp(0.5*i*x - x^2/3)", sign: "" },
    { equation: "kdv", transform: "kdv", initial: "1.5*(1 + x/4)*exp(-x^2/6)", sign: "-" },
  ])("of $equation", async ({ equation, transform, initial, sign }) => {
    const { q } = await evolve({ equation, initial, x, t: 0.5 }, { tolerance: 1e-9 });
    const spectrumOf = (signal) => nft({ equation: transform, q: signal, interval, xi }, { tolerance: 1e-8 });
    const [before, after] = [await spectrumOf(`${sign}(${initial})`), await spectrumOf(sign ? q.map((v) => -v) : q)];
    const sizes = ({ reflection: { re, im } }) => re.map((part, j) => Math.hypot(part, im[j]));
    expect(before.boundStates.re.length).toBeGreaterThan(1);
    expect(maxDifference(after.boundStates.re, before.boundStates.re)).toBeLessThan(1e-8);
    expect(maxDifference(after.boundStates.im, before.boundStates.im)).toBeLessThan(1e-8);
    expect(maxDifference(sizes(after), sizes(before))).toBeLessThan(1e-7);
    // The phases do turn.
    expect(maxDifference(after.reflection.re, before.reflection.re)).toBeGreaterThan(0.01);
  });
});

it("steps a batch that is too large for one group of rows", async () => {
  const waves = range(0.1, 0.6, 520).map((size) => (x, t) => times([size, 0], exp([0, x + (2 * size ** 2 - 1) * t])));
  const period = [0, 2 * Math.PI];
  const result = await evolve({ equation: "nls", initial: waves.map(initialOf), period, x: [0, 1], t: [0.1, 0.2] });
  expect(result.modes * waves.length).toBeGreaterThan(2 ** 16);
  expect(errorAgainst(result, ...waves)).toBeLessThan(1e-6);
});

it("follows an instability whose seed is far below the tolerance", async () => {
  // To first order the seed grows as cosh 2t in the real part and sinh 2t in the imaginary one.
  const solution = (x, t) => {
    const seed = 1e-9 * Math.cos(Math.SQRT2 * x);
    return times([1 + seed * Math.cosh(2 * t), seed * Math.sinh(2 * t)], exp([0, 2 * t]));
  };
  const period = [0, 100 * Math.SQRT2 * Math.PI];
  const result = await evolve({ equation: "nls", initial: initialOf(solution), period, x: [0, 1], t: 6 });
  expect(errorAgainst(result, solution)).toBeLessThan(1e-6);
});

it("gives up on an unstable level, and says why", async () => {
  const parameters = { equation: "nls", initial: "1 + 1e-14*cos(x)", period: [0, 2 * Math.PI], x: [0, 1], t: 14 };
  const miss = await evolve(parameters, { tolerance: 1e-10 }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss.message).toMatch(/Focusing NLS is unstable/);
});

// The quick tests have the first six families.
const seeds = Array.from({ length: Number(process.env.EVOLVE_RUNS ?? 3) }, (_, j) => 6 + j);
it.each(seeds)("is within the tolerance on seeded problem %i", checkCase);
