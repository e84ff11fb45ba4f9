import fc from "fast-check";
import { expect, it } from "vitest";
import { solve, targets } from "../../src/index.js";
import { METHODS } from "../../src/types.js";
import { gqspError, qspError, somePoints } from "../support/oracle.js";
import { randomComplex } from "../support/polynomials.js";
import { maxDifference } from "../support/random.js";

const degrees = fc.oneof(fc.nat(12), fc.nat(400));
const peaks = fc.constantFrom(1e-9, 0.5, 0.9, 0.999, 1 - 1e-6, 1 - 1e-10, 1);

it("never reports less error than the direct product shows", async () => {
  const property = fc.asyncProperty(degrees, fc.nat(), peaks, async (degree, seed, scale) => {
    const target = await targets.random({ degree, seed, scale });
    const real = await solve(target);
    expect(qspError(real.phases, target.coefficients, somePoints(20))).toBeLessThanOrEqual(real.error);
    const gqsp = await randomComplex(degree, scale, seed);
    const complex = await solve({ gqsp });
    expect(gqspError(complex.phases, gqsp)).toBeLessThanOrEqual(complex.error);
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

it("finds the same phases by every method, on either host engine", async () => {
  const methods = METHODS.filter((method) => method !== "auto" && method !== "nlfft");
  const choices = [fc.nat(150), fc.nat(), fc.constantFrom(...methods), fc.constantFrom("cpu", "reference")];
  const property = fc.asyncProperty(...choices, async (degree, seed, method, backend) => {
    const target = await targets.random({ degree, seed });
    const [usual, other] = [await solve(target), await solve(target, { method, backend })];
    expect(maxDifference(usual.phases, other.phases)).toBeLessThan(1e-11);
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});
