// kdvSolitons at the edge of its reach.
import { expect, it } from "vitest";
import { kdvSolitons } from "../../../src/toolkit/scattering/index.js";
import { distanceFrom, sechWell, squareWell, stepsOf } from "../scattering/kdv-closed-forms.js";

it("finds 2000 states in 10^5 steps", async () => {
  const result = await kdvSolitons(stepsOf(1e5, -628.2, 0, () => -100));
  expect(distanceFrom(squareWell(100, 628.2), result)).toBeLessThanOrEqual(result.error);
});

it("finds 400 states of a function", async () => {
  const result = await kdvSolitons({ potential: "-400*401*sech(x)^2", interval: [-25, 25] });
  expect(distanceFrom(sechWell(400), result)).toBeLessThanOrEqual(result.error);
});

it("finds the same states in rough ground from either side", async () => {
  const { edges, heights } = stepsOf(1e5, 100, 500, (x) => -50 + 50 * Math.sin(1e3 * x * x));
  const mirrored = { edges: edges.map((edge) => -edge).reverse(), heights: heights.slice().reverse() };
  const one = await kdvSolitons({ edges, heights }, { tolerance: 1e-3 });
  const other = await kdvSolitons(mirrored, { tolerance: 1e-3 });
  expect(one.kappa.length).toBeGreaterThan(850);
  expect(other.kappa).toHaveLength(one.kappa.length);
  expect(Math.max(...one.kappa.map((kappa, j) => Math.abs(kappa - other.kappa[j])))).toBeLessThan(1e-12);
});
