// The host's check of a GPU, against the double-double product.
import { expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { ORDER, POINTS } from "../../src/engine/cpu/direct-product.js";
import { chebyshevToCircle } from "../../src/poly/chebyshev.js";
import { circuitsOf } from "../../src/qsp/response.js";
import { spotCheck } from "../../src/qsp/spot-check.js";
import { gqspError, qspError } from "../support/oracle.js";
import { noise } from "../support/random.js";

const context = { control: new Control() };
const turns = POINTS.map((point) => (2 * Math.PI * point) / ORDER);

async function distance(angles, b, expectedForm) {
  const { form, layers } = await circuitsOf([angles], context.control);
  expect(form).toBe(expectedForm);
  return (await spotCheck(context, form, [{ layers: layers[0], b }]))[0];
}

test("there are at least three points", () => expect(new Set(POINTS).size).toBeGreaterThanOrEqual(3));

// Large angles take a diagonal. Past ORDER, a list goes in several pieces.
test.each([
  [1, 0.3],
  [2, 0.3],
  [301, 0.01],
  [300, 2],
  [2 * ORDER, 0.005],
  [2 * ORDER + 3, 2],
])("measures the distance at its points: degree %i, angles up to %d", async (degree, size) => {
  const [phases, phi] = [noise(degree + 1, 1, size), noise(degree + 1, 2, 3)];
  const symmetric = phases.map((_, k) => phases[Math.min(k, degree - k)]);
  const chebyshev = noise(degree + 1, 3, 0.01).map((c, k) => ((degree - k) % 2 ? 0 : c));
  const [b, points] = [{ re: chebyshevToCircle(chebyshev) }, turns.map((turn) => Math.cos(turn / 2))];
  expect(await distance(phases, b, "qsp")).toBeCloseTo(qspError(phases, chebyshev, points), 10);
  expect(await distance(symmetric, b, "half")).toBeCloseTo(qspError(symmetric, chebyshev, points), 10);
  const [angles, complex] = [
    { psi: phases, phi },
    { re: noise(degree + 1, 4, 0.01), im: noise(degree + 1, 5, 0.01) },
  ];
  expect(await distance(angles, complex, "gqsp")).toBeCloseTo(gqspError(angles, complex, turns), 10);
});
