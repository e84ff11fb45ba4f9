// Excess over 1, wrong parity and imaginary parts: what counts as rounding is solved, and the advice for the rest works.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, solve, solveMany, ToleranceError, targets, verify } from "../../src/index.js";
import { chebyshevValue, gqspError, qspError, qspResponse } from "../support/oracle.js";
import { chebyshevT, randomComplex, rejection } from "../support/polynomials.js";
import { noise } from "../support/random.js";

/** (-i)^n J_n(t) for n from -d to d, by Bessel's integral. Its rounding leaves |P| a little to either side of 1. */
function jacobiAnger(t, d) {
  const points = 4 * d;
  const [re, im] = [new Float64Array(2 * d + 1), new Float64Array(2 * d + 1)];
  for (let n = -d; n <= d; n++) {
    for (let j = 0; j < points; j++) {
      const angle = -t * Math.cos((2 * Math.PI * j) / points) - (2 * Math.PI * ((n * j) % points)) / points;
      re[n + d] += Math.cos(angle) / points;
      im[n + d] += Math.sin(angle) / points;
    }
  }
  return { re, im };
}

const real = (...re) => ({ re, im: re.map(() => 0) });

describe("a modulus of 1 all round", () => {
  it.each([
    ["t = 5", jacobiAnger(5, 22), undefined],
    ["t = 20", jacobiAnger(20, 46), undefined],
    ["t = 100", jacobiAnger(100, 150), undefined],
    ["t = 300", jacobiAnger(300, 400), undefined],
    ["t = 20, cut short", jacobiAnger(20, 38), 1e-4],
    ["z + 1e-13", real(1e-13, 1), undefined],
    ["z + 1e-9", real(1e-9, 1), 1e-6],
  ])("is solved for %s", async (_, gqsp, tolerance) => {
    const result = await solve({ gqsp }, { tolerance });
    expect(gqspError(result.phases, gqsp)).toBeLessThanOrEqual(result.error);
    expect(result).toMatchObject({ scale: 1, tolerance: tolerance ?? 1e-12 });
    expect((await verify(result, { gqsp })).ok).toBe(true);
  });

  it("is shrunk by little more than its excess", async () => {
    expect((await solve({ gqsp: real(1e-9, 1) }, { tolerance: 1e-6 })).error).toBeLessThan(1e-8);
  });

  it.each([0.06, 0.012])("is solved on a band whose edge is %d wide", async (delta) => {
    const { coefficients: c } = await targets.heaviside({ delta, epsilon: 1e-13, peak: 1 });
    const gqsp = real(...c.toReversed(), ...c.subarray(1));
    gqsp.re = gqsp.re.map((x, k) => (k === c.length - 1 ? x : x / 2));
    const result = await solve({ gqsp });
    expect(gqspError(result.phases, gqsp)).toBeLessThanOrEqual(result.error);
  });

  it("is solved in a batch", async () => {
    const outcomes = await solveMany([20, 21].map((t) => ({ gqsp: jacobiAnger(t, 50) })));
    expect(outcomes.map(({ ok }) => ok)).toEqual([true, true]);
  });
});

describe("an excess within the tolerance", () => {
  it.each([1, 20, 50, 500, 20000])("is solved and counted at degree %i", async (degree) => {
    const chebyshev = chebyshevT(degree, 1 + 1e-11);
    const result = await solve({ chebyshev }, { tolerance: 1e-3 });
    expect(result.error).toBeGreaterThanOrEqual(Math.max(1e-11, qspError(result.phases, chebyshev)));
  });

  it.each(["newton", "nlfft-split", "layer-stripping"])("is solved by %s", async (method) => {
    const chebyshev = chebyshevT(31, 1 + 4e-7);
    const result = await solve({ chebyshev }, { tolerance: 1e-6, method });
    expect(qspError(result.phases, chebyshev)).toBeLessThanOrEqual(result.error);
  });
});

describe("imaginary parts in real QSP", () => {
  it("are dropped and counted where they are rounding", async () => {
    const { phases } = await solve({ chebyshev: [0.5, 0.3], parity: "odd" });
    const noisy = await solve({ chebyshev: [[0.5, 3e-13], 0.3], parity: "odd" });
    expect(noisy.phases).toEqual(phases);
    expect(noisy.error).toBeGreaterThan(3e-13);
    expect((await solve({ monomial: { re: [0, 0.5], im: [1e-17, 0] } })).error).toBeLessThan(1e-15);
  });

  it("are named where they are meant", async () => {
    const { message } = await rejection(solve({ monomial: [0, [-2, 1], 0, 2] }));
    expect(message).toMatch(/complex.*1i T_1.*real and imaginary parts/);
    expect(message).not.toMatch(/--tolerance/);
  });

  it("are allowed for when the result is verified", async () => {
    const polynomial = { chebyshev: { re: [2e-8, 0.5], im: [0, 3e-8] } };
    const result = await solve(polynomial, { tolerance: 1e-6 });
    expect(result.error).toBeGreaterThanOrEqual(Math.hypot(2e-8, 3e-8));
    expect(await verify(result, polynomial)).toMatchObject({ ok: true, error: expect.closeTo(3.6e-8, 8) });
  });
});

describe("advice", () => {
  const advised = (message, flag) => {
    const found = new RegExp(`--${flag} (?:to )?(\\d[\\d.]*\\d(?:e-\\d+)?|\\d(?:e-\\d+)?)`).exec(message);
    return found ? Number(found[1]) : undefined;
  };
  const degrees = fc.integer({ min: 1, max: 150 });
  const decades = (from, to) => fc.integer({ min: 100 * from, max: 100 * to }).map((n) => 10 ** (n / 100));
  const shapes = fc.constantFrom("random", "chebyshev", "sign", "gqsp", "unit");
  const settings = { seed: 13, numRuns: 40 };

  /** A polynomial with this peak. */
  async function shaped(shape, degree, peak) {
    if (shape === "gqsp") return { gqsp: await randomComplex(degree, peak, degree) };
    if (shape === "unit") return { gqsp: chebyshevT(degree, peak) };
    if (shape === "chebyshev") return { chebyshev: chebyshevT(degree, peak) };
    const built =
      shape === "sign" ? targets.sign({ delta: 0.2, degree, peak: 1 }) : targets.random({ degree, peak: 1 });
    return { chebyshev: (await built).coefficients.map((c) => c * peak) };
  }

  it("on an excess works, and loses little more than it must", async () => {
    const property = fc.asyncProperty(
      shapes,
      degrees,
      decades(-11.5, 2),
      decades(-1, 1),
      async (shape, d, excess, scale) => {
        const polynomial = await shaped(shape, d, (1 + excess) / scale);
        const error = await rejection(solve(polynomial, { scale }));
        expect(error).toBeInstanceOf(InputError);
        const result = await solve(polynomial, { scale: advised(error.message, "scale") });
        expect(1 - (result.scale / scale) * (1 + excess)).toBeLessThan(Math.min(1.1e-3, excess / 5));
        const tolerance = advised(error.message, "tolerance");
        if (excess > 0.99e-3) return;
        expect(tolerance).toBeLessThan(2.3 * excess);
        expect((await solve(polynomial, { scale, tolerance })).error).toBeGreaterThan(0.99 * excess);
      },
    );
    await fc.assert(property, settings);
  });

  it("on noise of every kind at once works", async () => {
    const property = fc.asyncProperty(degrees, decades(-11, -5), fc.boolean(), async (degree, size, complex) => {
      const jitter = (seed) => noise(degree + 1, seed, size);
      const re = jitter(1).map((c, k) => c + Number(k === degree));
      re[degree - 1] = size;
      const chebyshev = complex ? { re, im: jitter(2) } : re;
      const error = await rejection(solve({ chebyshev }));
      const result = await solve({ chebyshev }, { tolerance: advised(error.message, "tolerance") });
      const [miss] = qspResponse(result.phases, [0.3]).map((value) => value - chebyshevValue(re, 0.3));
      expect(Math.hypot(miss, complex ? chebyshevValue(chebyshev.im, 0.3) : 0)).toBeLessThanOrEqual(result.error);
    });
    await fc.assert(property, settings);
  });

  it("on a missed tolerance works", async () => {
    const peaks = fc.constantFrom(0.5, 0.999, 1);
    const property = fc.asyncProperty(
      shapes,
      degrees,
      peaks,
      decades(-19, -16.5),
      async (shape, d, peak, tolerance) => {
        const polynomial = await shaped(shape, d, peak);
        const error = await rejection(solve(polynomial, { tolerance }));
        expect(error).toBeInstanceOf(ToleranceError);
        const looser = advised(error.message, "tolerance");
        expect(looser, error.message).toBeLessThanOrEqual(1e-12);
        expect((await solve(polynomial, { tolerance: looser })).error).toBeLessThanOrEqual(looser);
      },
    );
    await fc.assert(property, settings);
  });

  it("gives the scale for a built target as the option takes it", async () => {
    const target = await targets.cos({ tau: 9, scale: 0.5 });
    const scale = advised((await rejection(solve(target, { scale: 3 }))).message, "scale");
    expect((await solve(target, { scale })).scale).toBeCloseTo(1, 2);
  });
});
