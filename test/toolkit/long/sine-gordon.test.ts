// sineGordon on the reference problems. Those on product nodes in many dimensions, or to 1e-9, are cases of the benchmark.
import { expect, it } from "vitest";
import { sineGordon } from "../../../src/toolkit/waves/index.js";
import { errorsOf, KINKS } from "../waves/sine-gordon-closed-forms.js";

it.each([
  ["plane", 3249, 2e-3],
  ["smallFive", 2048, 0.06],
  ["smallSeven", 4096, 0.15],
] as const)("follows the kink %s on %i Sobol nodes to %f", async (name, nodes, allowed) => {
  const result = await sineGordon({ ...KINKS[name].parameters, nodes });
  const { largest } = errorsOf(result, KINKS[name].exact);
  expect(largest).toBeLessThan(allowed);
  expect(largest).toBeLessThan(result.error);
});

it("follows the kink in the plane to 1e-7 on product nodes", async () => {
  const result = await sineGordon(KINKS.plane.parameters, { tolerance: 1e-7 });
  expect(errorsOf(result, KINKS.plane.exact).largest).toBeLessThan(1e-7);
});
