// What every run of evolve would miss alike, so that no gap between two of them shows it.
import { expect, it } from "vitest";
import { ToleranceError } from "../../../src/errors.js";
import { type Complex, exp, plus, times } from "../../../src/numeric/complex.js";
import { evolve } from "../../../src/toolkit/waves/index.js";
import { entryOf, errorAgainst, gap, initialOf, range } from "./evolve-solutions.js";

it.each([
  [{ initial: "sech(x) + exp(-1e7*(x - 3.3)^2)" }, /too fine a detail/],
  [{ initial: "sech(x) + exp(-(300*(x - 60.37))^2)", t: 1e3 }, /waves as short as 0.00/],
  [{ initial: "sech(x)^2 + i*exp(-(x - 60)^2)", equation: "kdv" }, /must be real for kdv/],
  [{ initial: "sech(x - 1e12)", x: 1e12 }, /move the origin/],
])("sees what lies off the main bump: %j", async (more, message) => {
  await expect(evolve({ equation: "nls", x: [-10, 10], t: 1, ...more })).rejects.toThrow(message);
});

it("keeps a faint, narrow seed on an unstable level", async () => {
  const from = async (initial: string) =>
    entryOf(await evolve({ equation: "nls", initial, x: 0, t: 5 }, { tolerance: 1e-3 }), 0);
  // Only waves below k = 2 grow, and there the two seeds have one spectrum, to within a few percent.
  const narrow = await from("1 + 2e-4*exp(-(20*(x - 0.37))^2)");
  const wide = await from("1 + 4e-5*exp(-(4*(x - 0.37))^2)");
  expect(gap(wide, exp([0, 10]))).toBeGreaterThan(0.04);
  expect(gap(narrow, wide)).toBeLessThan(0.005);
});

it("keeps a faint, fast wave that grows as it crosses an Eckhaus pulse", async () => {
  const pulse = (x: number): number => 1.2 * Math.exp(-x * x);
  const initial = (x: number): Complex => plus([pulse(x), 0], exp([Math.log(3e-5) - (x - 8) ** 2, -30 * x]));
  const common = { equation: "eckhaus", x: -7, t: 0.25 } as const;
  const both = await evolve({ ...common, initial }, { tolerance: 1e-4 });
  const alone = await evolve({ ...common, initial: pulse });
  // It has spread by the factor 2^(1/4), and gained exp of the pulse's mass.
  const height = 3e-5 * 2 ** -0.25 * Math.exp(1.44 * Math.sqrt(Math.PI / 2));
  expect(gap(entryOf(both, 0), entryOf(alone, 0)) / height).toBeCloseTo(1, 1);
});

it("places points that are many periods away exactly", async () => {
  const k = (2 * Math.PI) / 3;
  const wave = (x: number, t: number): Complex => times([0.3, 0], exp([0, k * (x % 3) + (0.18 - k * k) * t]));
  const x = [1e10 + 0.25, -1e15, ...range(-4, 4, 9)];
  const result = await evolve({ equation: "nls", initial: initialOf(wave), period: [-1, 2], x, t: 1 });
  expect(errorAgainst(result, wave)).toBeLessThan(1e-10);
});

it("gives up at once on a level that rounding alone breaks up", async () => {
  const miss = await evolve({ equation: "nls", initial: "1 + sech(x)", x: 0, t: 19 }).catch((caught) => caught);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss.message).toMatch(/rounding errors alone/);
  expect(miss.best.error).toBe(Infinity);
});

it("does not trust two periodic runs that agree at one point", async () => {
  const parameters = {
    equation: "kdv",
    initial: "-0.424*exp(cos(x + 3.735) - 1)*cos(x) - 0.559*exp(cos(x + 3.178) - 1)*cos(3*x)",
    nonlinearity: -2.568177,
    dispersion: 0.923638,
    period: [0, 2 * Math.PI],
    x: 14.52995,
    t: 2.180075,
  } as const;
  const [loose, tight] = [await evolve(parameters, { tolerance: 3e-4 }), await evolve(parameters)];
  expect(Math.abs(loose.q[0] - tight.q[0])).toBeLessThan(loose.error);
});

it("follows the turning of the main waves in a period, even at a loose tolerance", async () => {
  const parameters = {
    equation: "kawahara",
    initial: "-(0.099*exp(cos(x + 3.476) - 1) + 0.061*exp(cos(x + 3.093) - 1))*cos(x)",
    nonlinearity: -0.825296,
    dispersion: -0.336956,
    fifth: -0.240802,
    period: [0, 2 * Math.PI],
    x: 5.627034,
    t: 5.194583,
  } as const;
  const [loose, tight] = [await evolve(parameters, { tolerance: 3e-4 }), await evolve(parameters)];
  expect(Math.abs(loose.q[0] - tight.q[0])).toBeLessThan(loose.error);
});
