// The slower reference cases of painleveWave, and a seeded sweep of its error.
import { expect, it } from "vitest";
import { painleveWave } from "../../../src/toolkit/waves/index.js";
import { blowUpByDifferences, exploding, seeded, travelling, trueError } from "../waves/painleve-wave-solutions.js";

it.each([
  ["dirichlet", 1, 16.33008],
  ["dirichlet", 1.5, 73.48073],
  ["sommerfeld", 0.3, 2.62014],
  ["sommerfeld", 1, 8.63709],
] as const)("%s walls at speed %f blow up at %f", async (walls, speed, time) => {
  const { blowUpTime } = await painleveWave({ speed, walls });
  expect(Math.abs((blowUpTime ?? 0) - time)).toBeLessThan(2e-5);
});

it("follows plain Painlevé I where the walls are not yet felt", async () => {
  const { blowUpTime, warnings } = await painleveWave({ speed: 0.1 });
  expect(Math.abs((blowUpTime ?? 0) - 2.60557)).toBeLessThan(1e-5);
  expect(warnings).toEqual([expect.stringContaining("one of several")]);
});

it.each([
  [false, 7.91769],
  [true, 5.14533],
])("finite differences converge to the same time (open wall: %s)", (isOpen, time) => {
  const [coarse, fine] = [50, 100].map((n) => blowUpByDifferences(0.8, isOpen, n));
  expect(Math.abs((4 * fine - coarse) / 3 - time)).toBeLessThan(1e-4);
});

it("never errs by more than both the tolerance and three times its error", async () => {
  const random = seeded(20120814);
  for (let k = 0; k < 9; k++) {
    const known = k % 3 === 2 ? exploding(random) : travelling(random, k % 3 ? "sommerfeld" : "dirichlet");
    const tolerance = 10 ** (-2 - 4 * random());
    const result = await painleveWave(known.parameters, { tolerance });
    expect(trueError(result, known), `case ${k}`).toBeLessThanOrEqual(Math.max(tolerance, 3 * result.error));
  }
});
